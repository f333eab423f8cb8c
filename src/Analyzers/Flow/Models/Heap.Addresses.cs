using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Flow.Models;

// The views that lead to variables, fields and elements.
internal sealed partial class Heap
{
    public View Address(Cell cell) =>
        cell.Variable ??= new View(
            new Storage(cell.Born, cell.Root, cell.Type)
            {
                Holder = cell.Symbol,
                Cell = cell,
                Lineage =
                    cell.Root == Root.Unknown ? cell.Lineage
                    : cell.Symbol is IParameterSymbol && machine.Assigned(cell) is null ? Lineage.Input
                    : null,
                CanMove = cell.Root == Root.ObjectField,
            }
        )
        {
            Element = cell.Type,
            Slot = new Slot(cell),
            Room = sizes.Of(cell.Type),
            Fence = sizes.Of(cell.Type) is { } size ? new(size) : null,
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
            Slot =
                whole.Slot is { } outer && element == (object)type && !machine.Codebase.Describe(field).SharesBytes
                    ? new(outer.Cell, outer, field, type)
                    : null,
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
            Fence = sizes.FenceOf(buffer),
            Cursor = buffer.Count is null ? buffer.Cursor : null,
            Address = null,
        };
        if (index?.Known == 0 && buffer.Slot is not null)
            return element with { Slot = buffer.Slot };

        // The elements of an array are told apart while they are few, unless they are plain numbers.
        Storage array = buffer.Storage;
        return index is not null && buffer.Type is IArrayTypeSymbol && !type.IsScalar() && buffer.Passage is null && CellOf(array, index, type) is { } cell
            ? element with
            {
                Slot = new(cell),
            }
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
        type.IsScalar() ? machine.Fresh(type, owner.HoldsInput ? Lineage.Input : null) : machine.Fresh(type, owner.Lineage, machine.Foreign(null, type, owner));

    /// <summary>A ref or a pointer that the code moves with no check: by some elements, or with no type by some bytes.</summary>
    public View Stepped(View view, Number amount, ITypeSymbol? element, int sign, IOperation at)
    {
        recorder.Counts(amount, view, element, at);
        view.Storage.IsStepped |= view.Element.SameAs(view.Storage.Type) && (view.Route & Route.Field) == 0;
        Route route = amount.Known == 0 ? Route.Part : Route.Part | Route.Step;
        return Moved(view, (element is null ? amount : sizes.Bytes(amount, element)) * sign, route) with { Cursor = machine.Now(at) };
    }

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
}
