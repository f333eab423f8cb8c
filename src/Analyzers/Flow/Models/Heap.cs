using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>Reads and writes variables, fields and elements. A variable that is not just a cell is a view of its memory.</summary>
internal sealed partial class Heap(Machine machine, Sizes sizes, Recorder recorder, ISummaries summaries)
{
    public Storage Statics { get; } = new(0, Root.Unknown, null) { Anchor = Anchor.Statics, Lineage = Lineage.Input };

    /// <summary>While a loop is tested again, what other code can change is read afresh, or the loop could never end.</summary>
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
        cell.ReadAt = machine.Arithmetic.Time;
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
        if (value is not (Number or Truth) && (machine.Assigned(cell) ?? cell.Initial) is { } old and (View or Choice))
            ReplaceEach(cell, old, value, at);
        else if (value is View && machine.Turn is not null && machine.Watches(Watch.Collections))
            machine.Trace.Note(cell, new Replacement(machine.Now(at), cell, IsRegrowth: false));
        else if (value is Number total && machine.Turn is not null && total.Mentions(term => term.Counter is not null))
            recorder.Mixes(total, at);

        if (cell.Owner is not null)
            Publish(value, cell.Owner, at, cell.IsElement ? null : cell.Symbol, cell);
        cell.CheckedAt = machine.Arithmetic.Tick();
        machine.Set(cell, value);
    }

    /// <summary>Other code may have assigned a cell.</summary>
    public void Forget(Cell cell, Lineage? lineage = null) => machine.Set(cell, machine.Fresh(cell.Type, lineage, cell.Owner is null ? null : cell));

    /// <summary>The memory that a view leads to has changed, in a way that is not known.</summary>
    public void Forget(View view, Lineage? lineage = null)
    {
        Storage storage = view.Storage;
        (storage.Readings, storage.Items, storage.IsWritten) = (null, null, true);
        if (view.Slot is { Outer: { } outer, Field: { } field } slot)
            Put(outer, Aggregate.With(Peek(outer), NameOf(field), machine.Fresh(slot.Type, lineage)));
        else if ((view.Slot?.Cell ?? storage.Cell) is { } cell)
            Forget(cell, lineage);
        else if (storage.IsBuffer)
            ForgetElements(storage, null);
    }

    /// <summary>A field of a struct value.</summary>
    public Value FieldIn(Value whole, string name, ITypeSymbol? type, ISymbol? field = null) =>
        whole switch
        {
            Aggregate fields => fields[name] ?? FieldIn(fields.Base ?? Value.Unknown, name, type, field),
            Choice => machine.Each(whole, (self: this, name, type, field), static (one, the) => the.self.FieldIn(one, the.name, the.type, the.field)),
            View unknown when field is not null && type is not null => machine.Get(Member(unknown.Storage, field, type)),
            View unknown => machine.Get(machine.Part(unknown.Storage, name, type, unknown.Storage.Lineage)),
            _ => whole == Value.Null && field?.ContainingType.IsValueType == true ? Default(type) : Value.Unknown,
        };

    public Value Load(Value variable, IOperation at) =>
        variable is View view ? Load(view, at)
        : variable is Choice ? machine.Each(variable, (self: this, at), static (one, the) => the.self.Load(one, the.at))
        : Value.Unknown;

    public void Store(Value variable, Value value, IOperation at)
    {
        if (variable is View view)
            Store(view, value, at);
        else if (variable is Choice)
            StoreInEach(variable, value, at);
    }

    private void StoreInEach(Value variables, Value value, IOperation at) =>
        machine.Each(variables, one =>
        {
            Store(one, value, at);
            return Value.Unknown;
        });

    /// <summary>The value of a variable, with no event.</summary>
    public Value Peek(Slot slot) => slot is { Outer: { } outer, Field: { } field } ? FieldIn(Peek(outer), NameOf(field), slot.Type, field) : Read(slot.Cell);

    /// <summary>An element takes a new value, and any other that may be the same one is no longer known.</summary>
    public void WriteElement(Storage owner, Cell? cell, Value value, IOperation at)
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
        || KnownApis.Of(value.Unconverted().Member())?.Answer == Answer.Zero;

    private static bool IsComparedWithZero(IOperation value) =>
        value.Parent switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test => IsZero(test.LeftOperand)
                || IsZero(test.RightOperand),
            IIsPatternOperation { Pattern: var pattern } => ((pattern as INegatedPatternOperation)?.Pattern ?? pattern) is IConstantPatternOperation constant
                && IsZero(constant.Value),
            _ => false,
        };

    private Value Load(View variable, IOperation at)
    {
        recorder.Accesses(Act.Read, variable, at);
        Touch? read = recorder.Prepare(Act.Read, variable, at, isVariable: true);
        read = recorder.Raise(read is not null && IsComparedWithZero(at) ? read with { TestsForZero = true } : read);
        if (variable.Slot is { } slot)
            return Peek(slot);

        Storage storage = variable.Storage;
        if (variable is { Passage: not null, Element.IsReferenceType: true, Offset.Known: 0 } && storage.Cell is { } cell && Read(cell) is View instance)
            return instance with { Type = variable.Element, Element = variable.Element.Element(), Passage = variable.Passage };

        Reading? reading = variable.Offset is null || Rereads ? null : new(variable.Offset, variable.Element?.SpecialType ?? 0, machine.Turn);
        if (reading is null || !variable.Element.IsScalar() || !(storage.Readings ??= []).TryGetValue(reading, out Value? value))
        {
            value = AnyElement(storage, variable.Element);

            // A bool that is read as a number is 0 or 1.
            if (
                variable is
                { Passage.Lens.Source.SpecialType: SpecialType.System_Boolean, Element.SpecialType: SpecialType.System_Byte or SpecialType.System_SByte }
            )
                value = Number.Of(new Term(machine.Arithmetic.Tick(), "bit") { Min = 0, Max = 1, Loss = Loss.Total });
            if (reading is not null && variable.Element.IsScalar())
                storage.Readings![reading] = value;
        }

        recorder.Read(value, read);
        return value;
    }

    private void Store(View variable, Value value, IOperation at)
    {
        recorder.Accesses(Act.Write, variable, at);
        recorder.Raise(recorder.Prepare(Act.Write, variable, at, isVariable: true) is { } write ? write with { Value = value } : null);
        variable.Storage.Readings = null;
        if (variable.Slot is { Outer: { } outer, Field: { } field } slot)
        {
            value = value == Value.Unknown ? machine.Fresh(slot.Type) : value;
            if (slot.Cell.Owner is { } owner)
                Publish(value, owner, at, slot.Cell.IsElement ? field : slot.Cell.Symbol, null);
            if (machine.Watches(Watch.Stores))
                machine.Trace.Stores.Add((field, value));
            Put(outer, machine.Each(Peek(outer), whole => Aggregate.With(whole, NameOf(field), value)));
        }
        else if (variable.Slot?.Cell is { } cell && !variable.Storage.IsBuffer)
        {
            Write(cell, value, at);
        }
        else if (variable.Storage.Cell is not null)
        {
            Forget(variable);
        }
        else
        {
            WriteElement(variable.Storage, variable.Slot?.Cell, value, at);
        }
    }

    /// <summary>Sets a variable, with no event.</summary>
    public void Put(Slot slot, Value value)
    {
        if (slot is { Outer: { } outer, Field: { } field })
            Put(outer, machine.Each(Peek(outer), whole => Aggregate.With(whole, NameOf(field), value)));
        else
            machine.Set(slot.Cell, value);
    }

    private void Publish(Value value, Storage owner, IOperation at, ISymbol? member, Cell? cell)
    {
        recorder.Hold(value, owner, at, member, cell);
        if (owner.Root != Root.StackAlloc)
            recorder.Escape(value, at, cell ?? machine.Foreign(member, null, owner));
        if (member is not null && machine.Watches(Watch.Stores))
            machine.Trace.Stores.Add((member, value));
    }

    /// <summary>A value as a variable holds it. An unknown one gains an identity, so that two reads agree.</summary>
    private Value Settle(Value value, Cell cell)
    {
        if (value is Choice choice && Array.Exists(choice.Alternatives, one => one.Value is View { Passage: not null } or View { Storage.Holder: null }))
            return new Choice(Array.ConvertAll(choice.Alternatives, one => one with { Value = Settle(one.Value, cell) }));
        if (value is Number { Term: { Name: "?" } term } && cell.Symbol is not null)
            term.Name = cell.Symbol.Name;
        if (value is not View view)
            return ReferenceEquals(value, Value.Unknown) ? machine.Fresh(cell.Type) : value;

        view.Storage.Holder ??= cell.Symbol;
        return view.Passage is null ? view : view.Via(Route.Local);
    }

    private void ReplaceEach(Cell cell, Value old, Value value, IOperation at) =>
        machine.Each(old, one => machine.Each(value, next => Replace(cell, one, next, at)));

    /// <summary>Notes that a variable lets a buffer or a collection go, perhaps for a copy of it.</summary>
    private Value Replace(Cell cell, Value old, Value value, IOperation at)
    {
        if (old is not View before || (value is View same && same.Storage == before.Storage) || cell.Symbol is null && cell.Owner is null)
            return old;

        Resize? regrowth = null;
        if (value is View { IsWhole: true, Storage: { Stock: { } stock, Made: { } made } } after)
        {
            int copies = stock.Pieces.Count(piece => piece?.Storage == before.Storage && piece.IsWhole);
            if (stock.Pieces is [{ } source] && source.Storage == before.Storage)
                recorder.Raise(recorder.Prepare(Effect.CheckCapacity, before, at));
            if (
                stock.Verb == Verb.Resize
                || (stock.Verb == Verb.Allocate && before.Count?.Terms.Length > 0 && after.Count?.Mentions(before.Count.Terms.Contains) == true)
            )
                regrowth = new(machine.Now(at), before, stock.Verb == Verb.Resize ? "Array.Resize" : "new[]") { Cell = cell, Total = after.Count };
            else if (copies == 1 && stock.Pieces.Length > 1)
                regrowth = new(machine.Now(at), before, made.Operation.Member()?.Name ?? "[..]") { Cell = cell };
        }

        if (regrowth is not null && machine.Turn is not null)
            machine.Trace.Resizes.Add(regrowth);
        if (machine.Watches(Watch.Collections) || before.Passage is not null || before.Address is not null)
        {
            var replacement = new Replacement(machine.Now(at), cell, regrowth is not null);
            machine.Trace.Note(cell, replacement);
            machine.Trace.Note(before.Storage, replacement);
        }

        return old;
    }

    private void ForgetElements(Storage owner, Cell? written)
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

    private sealed record Reading(Number Offset, SpecialType Type, Turn? Turn);
}
