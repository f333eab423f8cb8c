using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>What the private fields of the compilation always hold.</summary>
internal interface ISummaries
{
    /// <summary>Null if the field has not been asked for, and unknown if it has no one value.</summary>
    Value? Read(ISymbol field);

    /// <summary>Whether it would have one.</summary>
    bool Tells(ISymbol field);
}

/// <summary>Reads and writes variables, fields and elements. A variable that is not just a cell is a view of its memory.</summary>
internal sealed class Heap(Machine machine, Sizes sizes, Recorder recorder, ISummaries summaries)
{
    public Storage Statics { get; } = new(0, Root.Unknown, null) { Anchor = Anchor.Statics };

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

    /// <summary>The cell of a field or a property of an object, or of a static one.</summary>
    public Cell Member(Storage owner, ISymbol symbol, ITypeSymbol type, Lineage? getter = null)
    {
        ISymbol key = symbol.IsStatic ? symbol : symbol.OriginalDefinition;
        if (owner.Cells is not null && owner.Cells.TryGetValue(key, out Cell? known))
            return known;

        Member member = machine.Codebase.Describe(symbol);
        Value? stored = member.IsPrivate ? summaries.Read(member.Symbol) : Value.Unknown;
        Lineage lineage = (getter ?? (stored is null ? new(member.Symbol) { IsPromising = () => summaries.Tells(member.Symbol) } : owner.Lineage ?? new())) with
        {
            Doubt = (owner.Lineage?.Doubt ?? Doubt.None) | (symbol.IsStatic ? DoubtOf(symbol) : Doubt.None),
            About = owner.Anchor is Anchor.This or Anchor.Statics ? null : owner.Lineage?.About ?? owner,
        };
        Cell cell = machine.Part(owner, key, type, lineage);
        cell.Initial = stored is View view ? Import(view, cell) : stored is Number or Truth ? stored : null;
        return cell;
    }

    /// <summary>A static member that takes no data may tell of the machine, and of the type arguments if it has any.</summary>
    public static Doubt DoubtOf(ISymbol member) => Doubt.Machine | (Substitution.HasArgument(member, Substitution.IsOpen) ? Doubt.Types : Doubt.None);

    public Value Read(Cell cell)
    {
        cell.ReadAt = machine.Arithmetic.Time;
        if (cell.IsVolatile)
            return machine.Lost(cell.Type);
        if (cell is { Owner: not null, IsElement: false } && IsStale(cell, out ISymbol? culprit))
            machine.Set(cell, machine.Fresh(cell.Type, culprit is null ? cell.Lineage : new Lineage(culprit), cell, machine.Turn is null ? null : cell.Born));
        cell.CheckedAt = machine.Arithmetic.Time;
        return machine.Get(cell);
    }

    public void Write(Cell cell, Value value, IOperation at)
    {
        value = Settle(value, cell);
        if (value is not (Number or Truth) && (machine.Assigned(cell) ?? cell.Initial) is { } old and (View or Choice))
            machine.Each(old, one => machine.Each(value, next => Replace(cell, one, next, at)));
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
        (storage.Readings, storage.Items) = (null, null);
        if (view.Slot is { Outer: { } outer, Field: { } field } slot)
            Put(outer, Aggregate.With(Peek(outer), NameOf(field), machine.Fresh(slot.Type, lineage)));
        else if ((view.Slot?.Cell ?? storage.Cell) is { } cell)
            Forget(cell, lineage);
        else if (storage.IsBuffer)
            ForgetElements(storage, null);
    }

    public View Address(Cell cell) =>
        cell.Variable ??= new View(
            new Storage(cell.Born, cell.Root, cell.Type)
            {
                Holder = cell.Symbol,
                Cell = cell,
                Lineage = cell.Root == Root.Unknown ? cell.Lineage : null,
                CanMove = cell.Root == Root.ObjectField,
            }
        )
        {
            Element = cell.Type,
            Slot = new Slot(cell),
            Room = sizes.Of(cell.Type),
        };

    /// <summary>A variable for a value that has none.</summary>
    public View Temporary(Value value, ITypeSymbol? type)
    {
        Cell cell = machine.Local(null, machine.Real(type), machine.Frame);
        machine.Set(cell, Settle(value, cell));
        return Address(cell);
    }

    /// <summary>A variable that code which was not followed gives a ref to.</summary>
    public View Elsewhere(ITypeSymbol? type, Lineage? lineage = null) =>
        Address(machine.Foreign(null, type, new Storage(machine.Arithmetic.Tick(), Root.Unknown, null) { Lineage = lineage }));

    /// <summary>A field of a struct variable.</summary>
    public View FieldOf(View whole, ISymbol field, ITypeSymbol type)
    {
        type = machine.Real(type);
        string name = NameOf(field);
        Field? placed =
            machine.Watches(Watch.Memory) && sizes.LayoutOf(machine.Real(field.ContainingType)) is { } layout
                ? Overlay.FieldNamed(layout, field.IsImplicitlyDeclared ? name.TrimStart('<').Split('>')[0] : name)
                : null;
        ITypeSymbol element = field is IFieldSymbol { IsFixedSizeBuffer: true } ? type.Element()! : type;
        return Moved(whole, placed is null ? null : Number.Of(placed.Offset), Route.Field) with
        {
            Element = element,
            FieldType = element,
            Slot = whole.Slot is { } outer && element == (object)type && !machine.Codebase.Describe(field).SharesBytes ? new(outer.Cell, outer, field, type) : null,
        };
    }

    /// <summary>An element of a buffer, or what a pointer leads to.</summary>
    public View ElementOf(View buffer, Number? index, ITypeSymbol? type)
    {
        View element = (index is null ? buffer with { Count = null, Room = sizes.Room(buffer) } : Moved(buffer, sizes.Bytes(index, type), Route.Part)) with
        {
            Type = null,
            Element = type,
            Window = null,
        };
        if (index?.Known == 0 && buffer.Slot is not null)
            return element with { Slot = buffer.Slot };

        // The elements of an array are told apart while they are few, unless they are plain numbers.
        Storage array = buffer.Storage;
        return index is not null && buffer.Type is IArrayTypeSymbol && !type.IsScalar() && buffer.Passage is null && CellOf(array, index, type) is { } cell
            ? element with { Slot = new(cell) }
            : element;
    }

    /// <summary>The cell of the element at an index or a key. Null past the cap.</summary>
    public Cell? CellOf(Storage owner, Value key, ITypeSymbol? type)
    {
        int born = (key as View)?.Storage.Born ?? 0;
        (key as Number)?.Visit(term => born = Math.Max(born, term.Born));
        return key is Number or View && (owner.Cells is not { Count: >= Limits.Items } cells || cells.ContainsKey(key))
            ? machine.Part(owner, key, type, owner.Lineage, born)
            : null;
    }

    /// <summary>An element of a collection, of which nothing else is known.</summary>
    public Value AnyElement(Storage owner, ITypeSymbol? type) =>
        type.IsScalar() ? machine.Fresh(type) : machine.Fresh(type, owner.Lineage, machine.Foreign(null, type, owner));

    /// <summary>A ref or pointer some bytes further on.</summary>
    public View Moved(View view, Number? bytes, Route step) =>
        view.Via(step) with
        {
            Offset = view.Offset + bytes,
            Room = bytes?.Max < 0 ? null : sizes.Room(view) - bytes,
            Count = null,
            Slot = null,
            FieldType = bytes?.Known == 0 ? view.FieldType : null,
        };

    /// <summary>A field of a struct value.</summary>
    public Value FieldIn(Value whole, string name, ITypeSymbol? type, ISymbol? field = null) =>
        whole switch
        {
            Aggregate fields => fields[name] ?? FieldIn(fields.Base ?? Value.Unknown, name, type, field),
            Choice => machine.Each(whole, one => FieldIn(one, name, type, field)),
            View unknown when field is not null && type is not null => machine.Get(Member(unknown.Storage, field, type)),
            View unknown => machine.Get(machine.Part(unknown.Storage, name, type, unknown.Storage.Lineage)),
            _ => whole == Value.Null && field?.ContainingType.IsValueType == true ? Default(type) : Value.Unknown,
        };

    public Value Load(Value variable, IOperation at) =>
        variable is View view ? Load(view, at)
        : variable is Choice ? machine.Each(variable, one => Load(one, at))
        : Value.Unknown;

    public void Store(Value variable, Value value, IOperation at) =>
        machine.Each(variable, one =>
        {
            if (one is View view)
                Store(view, value, at);
            return Value.Unknown;
        });

    /// <summary>The value of a variable, with no event.</summary>
    public Value Peek(Slot slot) => slot is { Outer: { } outer, Field: { } field } ? FieldIn(Peek(outer), NameOf(field), slot.Type, field) : Read(slot.Cell);

    /// <summary>An element takes a new value, and any other that may be the same one is no longer known.</summary>
    public void WriteElement(Storage owner, Cell? cell, Value value, IOperation at)
    {
        ForgetElements(owner, cell);
        (owner.Readings, owner.Items) = (null, null);
        if (cell is null)
            Publish(value, owner, at, null, null);
        else
            Write(cell, value, at);
    }

    private static bool IsZero(IOperation value) =>
        value.Unconverted() is IDefaultValueOperation or { ConstantValue.Value: 0 or 0u or 0L or 0UL } || KnownApis.Of(value.Unconverted().Member())?.Answer == Answer.Zero;

    private static bool IsComparedWithZero(IOperation value) =>
        value.Parent switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test => IsZero(test.LeftOperand) || IsZero(test.RightOperand),
            IIsPatternOperation { Pattern: var pattern } => ((pattern as INegatedPatternOperation)?.Pattern ?? pattern) is IConstantPatternOperation constant
                && IsZero(constant.Value),
            _ => false,
        };

    private Value Load(View variable, IOperation at)
    {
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
            if (variable is { Passage.Lens.Source.SpecialType: SpecialType.System_Boolean, Element.SpecialType: SpecialType.System_Byte or SpecialType.System_SByte })
                value = Number.Of(new Term(machine.Arithmetic.Tick(), "bit") { Min = 0, Max = 1 });
            if (reading is not null && variable.Element.IsScalar())
                storage.Readings![reading] = value;
        }

        recorder.Read(value, read);
        return value;
    }

    private void Store(View variable, Value value, IOperation at)
    {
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
            if (stock.Verb == Verb.Resize || (stock.Verb == Verb.Allocate && before.Count?.Terms.Length > 0 && after.Count?.Mentions(before.Count.Terms.Contains) == true))
                regrowth = new(machine.Now(at), before, stock.Verb == Verb.Resize ? "Array.Resize" : "new[]") { Cell = cell, Total = after.Count };
            else if (copies == 1 && stock.Pieces.Length > 1)
                regrowth = new(machine.Now(at), before, made.Operation.Member()?.Name ?? "[..]") { Cell = cell };
        }

        if (regrowth is not null && machine.Turn is not null)
            machine.Trace.Resizes.Add(regrowth);
        if (machine.Watches(Watch.Collections) || before.Passage is not null)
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
            if (part.Value != written && part.Value.IsElement && machine.Assigned(part.Value) is not null && !(isAtConstant && part.Key is Number { Known: not null }))
                Forget(part.Value);
        }
    }

    /// <summary>Whether code that was not followed may have changed a field or property since it was last read or written.</summary>
    private bool IsStale(Cell cell, out ISymbol? culprit)
    {
        culprit = null;
        List<Call> skipped = machine.Trace.Skipped;
        bool isTouched = cell.Owner!.ChangedAt > cell.CheckedAt,
            isSet = machine.Assigned(cell) is not null;
        if ((!isSet && cell.Initial is null) || (!Rereads && !isTouched && !(skipped.Count > 0 && skipped[skipped.Count - 1].Time > cell.CheckedAt)))
            return false;

        Member field = machine.Codebase.Describe(cell.Symbol!);
        if (field.IsFixed)
            return false;
        if ((Rereads && cell.Type.IsScalar() && !(isSet && field.IsStorage)) || (isTouched && (isSet || !field.IsStorage) && (field.IsStorage || cell.Type.IsScalar())))
            return true;

        for (int index = skipped.Count - 1; field.IsOwn && index >= 0 && skipped[index].Time > cell.CheckedAt; index--)
        {
            Member callee = skipped[index].Member;
            if (skipped.Count - index > Limits.Neighbours)
                return true;
            if (callee.Code is not null && (isSet || callee.Symbol.ContainingType.SameAs(field.Symbol.ContainingType)) && machine.Codebase.Outlines.MayAssign(callee, field.Symbol))
            {
                culprit = callee.Symbol;
                return true;
            }
        }

        return false;
    }

    /// <summary>The view that a field always holds, as another run found it, on a storage of this run.</summary>
    private static View Import(View view, Cell home)
    {
        Storage source = view.Storage;
        var storage = new Storage(home.Born, source.Root == Root.Literal ? Root.Literal : Root.Unknown, source.Type)
        {
            Home = home,
            Holder = home.Symbol,
            Count = source.Count?.Known is null ? null : source.Count,
            IsBuffer = source.IsBuffer,
            IsAligned = source.IsAligned,
            CanMove = source.CanMove,
            HasArrived = source.HasArrived,
            Ceiling = home.Symbol!.IsStatic ? source.Ceiling : null,
        };
        return new View(storage)
        {
            Type = view.Type,
            Element = view.Element,
            Offset = view.Offset?.Known is null ? null : view.Offset,
            Count = view.Count is { Known: null } ? Number.Of(new Term(-home.Index - 1, "Length") { Born = home.Born, Min = 0, Measures = storage }) : view.Count,
        };
    }

    private sealed record Reading(Number Offset, SpecialType Type, Turn? Turn);
}
