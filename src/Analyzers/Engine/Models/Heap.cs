using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>
/// Reads and writes variables, fields and elements. A variable that is not just a cell is a view of its memory.
/// </summary>
internal sealed partial class Heap(Machine machine, Sizes sizes, Recorder recorder, ISummaries summaries)
{
    public MemoryRegion Statics { get; } =
        new(0, MemorySpace.Unknown, null) { Root = ExternalRoot.Statics, Origin = ValueOrigin.Input };

    /// <summary>
    /// While a loop is tested again, what other code can change is read afresh, or the loop could never end.
    /// </summary>
    public bool Rereads { get; set; }

    public static string NameOf(ISymbol field) => ((field as IFieldSymbol)?.CorrespondingTupleField ?? field).Name;

    public Value Default(ITypeSymbol? type) =>
        machine.Real(type) switch
        {
            { SpecialType: SpecialType.System_Boolean } => Truth.False,
            null or ITypeParameterSymbol { IsReferenceType: false } => Value.Unknown,
            var real => real.IsWhole() ? Number.Zero : Value.Null,
        };

    public Value Read(Cell cell)
    {
        (cell.ReadAt, cell.IsHoisted) = (machine.Arithmetic.Time, cell.IsHoisted || cell.IsSuspended);
        if (cell.IsVolatile)
            return machine.Lost(cell.Type);
        if (cell is { Owner: not null, IsElement: false } && IsStale(cell, out ISymbol? culprit))
            Refresh(cell, culprit);
        cell.CheckedAt = machine.Arithmetic.Time;
        return machine.Get(cell);
    }

    public void Write(Cell cell, Value value, IOperation at)
    {
        value = Settle(value, cell);
        if (
            value is not (Number or Truth)
            && (machine.Assigned(cell) ?? cell.Initial) is { } old and (View or GuardedValues)
        )
            ReplaceEach(cell, old, value, at);
        else if (value is View && machine.Iteration is not null && machine.Watches(WatchedEvents.Collections))
            machine.Trace.Note(cell, new Replacement(machine.Now(at), cell, IsRegrowth: false));
        else if (
            value is Number total
            && machine.Iteration is not null
            && total.Mentions(term => term.Induction is not null)
        )
            recorder.Mixes(total, at);

        if (cell.Owner is not null)
            Publish(value, cell.Owner, at, cell.IsElement ? null : cell.Symbol, cell);
        (cell.CheckedAt, cell.IsSuspended) = (machine.Arithmetic.Tick(), false);
        machine.Set(cell, value);
    }

    /// <summary>Other code may have assigned a cell.</summary>
    public void Forget(Cell cell, ValueOrigin? origin = null) =>
        machine.Set(cell, machine.Fresh(cell.Type, origin, cell.Owner is null ? null : cell));

    /// <summary>The memory that a view leads to has changed, in a way that is not known.</summary>
    public void Forget(View view, ValueOrigin? origin = null)
    {
        MemoryRegion region = view.Region;
        (region.Readings, region.Items, region.IsWritten) = (null, null, true);
        if (view.AccessPath is { Outer: { } outer, Field: { } field } accessPath)
            Put(outer, Aggregate.With(Peek(outer), NameOf(field), machine.Fresh(accessPath.Type, origin)));
        else if ((view.AccessPath?.Cell ?? region.Cell) is { } cell)
            Forget(cell, origin);
        else if (region.IsBuffer)
            ForgetElements(region, null);
    }

    /// <summary>A field of a struct value.</summary>
    public Value FieldIn(Value whole, string name, ITypeSymbol? type, ISymbol? field = null) =>
        whole switch
        {
            Aggregate fields => fields[name] ?? FieldIn(fields.Base ?? Value.Unknown, name, type, field),
            GuardedValues => machine.Each(whole, (self: this, name, type, field), static (one, the) =>
                the.self.FieldIn(one, the.name, the.type, the.field)
            ),
            View unknown when field is not null && type is not null => machine.Get(Member(unknown.Region, field, type)),
            View unknown => machine.Get(machine.Part(unknown.Region, name, type, unknown.Region.Origin)),
            _ => whole == Value.Null && field?.ContainingType.IsValueType == true ? Default(type) : Value.Unknown,
        };

    public Value Load(Value variable, IOperation at) =>
        variable is View view ? Load(view, at)
        : variable is GuardedValues
            ? machine.Each(variable, (self: this, at), static (one, the) => the.self.Load(one, the.at))
        : Value.Unknown;

    public void Store(Value variable, Value value, IOperation at)
    {
        if (variable is View view)
            Store(view, value, at);
        else if (variable is GuardedValues)
            StoreInEach(variable, value, at);
    }

    private void StoreInEach(Value variables, Value value, IOperation at) => machine.Each(variables, one =>
        {
            Store(one, value, at);
            return Value.Unknown;
        });

    /// <summary>The value of a variable, with no event.</summary>
    public Value Peek(AccessPath accessPath) =>
        accessPath is { Outer: { } outer, Field: { } field }
            ? FieldIn(Peek(outer), NameOf(field), accessPath.Type, field)
            : Read(accessPath.Cell);

    /// <summary>An element takes a new value, and any other that may be the same one is no longer known.</summary>
    public void WriteElement(MemoryRegion owner, Cell? cell, Value value, IOperation at)
    {
        ForgetElements(owner, cell);
        (owner.Readings, owner.Items, owner.IsWritten) = (null, null, true);
        if (cell is null)
            Publish(value, owner, at, null, null);
        else
            Write(cell, value, at);
    }

    private static bool IsZero(IOperation value) =>
        value.Unconverted() is IDefaultValueOperation or { ConstantValue.Value: 0 or 0u or 0L or 0UL }
        || KnownApis.Of(value.Unconverted().Member())?.QueryOp == QueryOp.Zero;

    private static bool IsComparedWithZero(IOperation value) =>
        value.Parent switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test => IsZero(
                test.LeftOperand
            ) || IsZero(test.RightOperand),
            IIsPatternOperation { Pattern: var pattern } => ((pattern as INegatedPatternOperation)?.Pattern ?? pattern)
                is IConstantPatternOperation constant
                && IsZero(constant.Value),
            _ => false,
        };

    private Value Load(View variable, IOperation at)
    {
        recorder.Accesses(UseKind.Read, variable, at);
        MemoryUse? read = recorder.Prepare(UseKind.Read, variable, at, isVariable: true);
        read = recorder.Raise(read is not null && IsComparedWithZero(at) ? read with { TestsForZero = true } : read);
        if (variable.AccessPath is { } accessPath)
            return Peek(accessPath);

        MemoryRegion region = variable.Region;
        if (
            variable is { CastChain: not null, Element.IsReferenceType: true, Offset.Known: 0 }
            && region.Cell is { } cell
            && Read(cell) is View instance
        )
            return instance with
            {
                Type = variable.Element,
                Element = variable.Element.Element(),
                CastChain = variable.CastChain,
            };

        Reading? reading =
            variable.Offset is null || Rereads
                ? null
                : new(variable.Offset, variable.Element?.SpecialType ?? 0, machine.Iteration);
        if (
            reading is null
            || !variable.Element.IsScalar()
            || !(region.Readings ??= []).TryGetValue(reading, out Value? value)
        )
        {
            value = AnyElement(region, variable.Element);

            // A bool that is read as a number is 0 or 1.
            if (
                variable is
                {
                    CastChain.Cast.Source.SpecialType: SpecialType.System_Boolean,
                    Element.SpecialType: SpecialType.System_Byte or SpecialType.System_SByte
                }
            )
                value = Number.Of(
                    new Term(machine.Arithmetic.Tick(), "bit")
                    {
                        Min = 0,
                        Max = 1,
                        Loss = Loss.Total,
                    }
                );
            if (reading is not null && variable.Element.IsScalar())
                region.Readings![reading] = value;
        }

        recorder.Read(value, read);
        return value;
    }

    private void Store(View variable, Value value, IOperation at)
    {
        recorder.Accesses(UseKind.Write, variable, at);
        recorder.Raise(
            recorder.Prepare(UseKind.Write, variable, at, isVariable: true) is { } write
                ? write with
                {
                    Value = value,
                }
                : null
        );
        variable.Region.Readings = null;
        if (variable.AccessPath is { Outer: { } outer, Field: { } field } accessPath)
        {
            value = value == Value.Unknown ? machine.Fresh(accessPath.Type) : value;
            if (accessPath.Cell.Owner is { } owner)
                Publish(value, owner, at, accessPath.Cell.IsElement ? field : accessPath.Cell.Symbol, null);
            if (machine.Watches(WatchedEvents.Stores))
                machine.Trace.Stores.Add((field, value));
            Put(outer, machine.Each(Peek(outer), whole => Aggregate.With(whole, NameOf(field), value)));
        }
        else if (variable.AccessPath?.Cell is { } cell && !variable.Region.IsBuffer)
        {
            Write(cell, value, at);
        }
        else if (variable.Region.Cell is not null)
        {
            Forget(variable);
        }
        else
        {
            WriteElement(variable.Region, variable.AccessPath?.Cell, value, at);
        }
    }

    /// <summary>Sets a variable, with no event.</summary>
    public void Put(AccessPath accessPath, Value value)
    {
        if (accessPath is { Outer: { } outer, Field: { } field })
            Put(outer, machine.Each(Peek(outer), whole => Aggregate.With(whole, NameOf(field), value)));
        else
            machine.Set(accessPath.Cell, value);
    }

    private void Publish(Value value, MemoryRegion owner, IOperation at, ISymbol? member, Cell? cell)
    {
        recorder.RecordStore(value, owner, at, member, cell);
        if (owner.Space != MemorySpace.StackAlloc)
            recorder.Escape(value, at, cell ?? machine.Foreign(member, null, owner));
        if (member is not null && machine.Watches(WatchedEvents.Stores))
            machine.Trace.Stores.Add((member, value));
    }

    /// <summary>A value as a variable holds it. An unknown one gains an identity, so that two reads agree.</summary>
    private Value Settle(Value value, Cell cell)
    {
        if (
            value is GuardedValues choice
            && Array.Exists(choice.Alternatives, one =>
                one.Value is View { CastChain: not null } or View { Region.Holder: null }
            )
        )
            return new GuardedValues(
                Array.ConvertAll(choice.Alternatives, one => one with { Value = Settle(one.Value, cell) })
            );
        if (value is Number { Term: { Name: "?" } term } && cell.Symbol is not null)
            term.Name = cell.Symbol.Name;
        if (value is not View view)
            return ReferenceEquals(value, Value.Unknown) ? machine.Fresh(cell.Type) : value;

        view.Region.Holder ??= cell.Symbol;
        return view.CastChain is null ? view : view.Via(Route.Local);
    }

    private void ReplaceEach(Cell cell, Value old, Value value, IOperation at) =>
        machine.Each(old, one => machine.Each(value, next => Replace(cell, one, next, at)));

    /// <summary>Notes that a variable lets a buffer or a collection go, perhaps for a copy of it.</summary>
    private Value Replace(Cell cell, Value old, Value value, IOperation at)
    {
        if (
            old is not View before
            || (value is View same && same.Region == before.Region)
            || cell.Symbol is null && cell.Owner is null
        )
            return old;

        Resize? regrowth = null;
        if (value is View { IsWhole: true, Region: { Allocation: { } allocation, Made: { } made } } after)
        {
            int copies = allocation.Pieces.Count(piece => piece?.Region == before.Region && piece.IsWhole);
            if (allocation.Pieces is [{ } source] && source.Region == before.Region)
                recorder.Raise(recorder.Prepare(Effect.CheckCapacity, before, at));
            if (
                allocation.CollectionOp == CollectionOp.Resize
                || (
                    allocation.CollectionOp == CollectionOp.Allocate
                    && before.Count?.Terms.Length > 0
                    && after.Count?.Mentions(before.Count.Terms.Contains) == true
                )
            )
                regrowth = new(
                    machine.Now(at),
                    before,
                    allocation.CollectionOp == CollectionOp.Resize ? "Array.Resize" : "new[]"
                )
                {
                    Cell = cell,
                    Total = after.Count,
                };
            else if (copies == 1 && allocation.Pieces.Length > 1)
                regrowth = new(machine.Now(at), before, made.Operation.Member()?.Name ?? "[..]") { Cell = cell };
        }

        if (regrowth is not null && machine.Iteration is not null)
            machine.Trace.Resizes.Add(regrowth);
        if (machine.Watches(WatchedEvents.Collections) || before.CastChain is not null || before.Address is not null)
        {
            var replacement = new Replacement(machine.Now(at), cell, regrowth is not null);
            machine.Trace.Note(cell, replacement);
            machine.Trace.Note(before.Region, replacement);
        }

        return old;
    }

    private void ForgetElements(MemoryRegion owner, Cell? written)
    {
        if (owner.Cells is null)
            return;

        bool isAtConstant = owner.Cells.Any(part => part.Value == written && part.Key is Number { Known: not null });
        foreach (KeyValuePair<object, Cell> part in owner.Cells.ToList())
        {
            if (
                part.Value != written
                && part.Value.IsElement
                && machine.Assigned(part.Value) is not null
                && !(isAtConstant && part.Key is Number { Known: not null })
            )
                Forget(part.Value);
        }
    }

    private sealed record Reading(Number Offset, SpecialType Type, Iteration? Iteration);
}
