using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Engine.Models;

// The views that lead to variables, fields and elements.
internal sealed partial class Heap
{
    public View Address(Cell cell) =>
        cell.Variable ??= new View(
            new MemoryRegion(cell.Born, cell.Space, cell.Type)
            {
                Holder = cell.Symbol,
                Cell = cell,
                Origin =
                    cell.Space == MemorySpace.Unknown ? cell.Origin
                    : cell.Symbol is IParameterSymbol && machine.Assigned(cell) is null ? ValueOrigin.Input
                    : null,
                CanMove = cell.Space == MemorySpace.ObjectField || IsBoxedStatic(cell),
            }
        )
        {
            Element = cell.Type,
            AccessPath = new AccessPath(cell),
            BytesLeft = sizes.Of(cell.Type),
            Bounds = sizes.Of(cell.Type) is { } size ? new(size) : null,
        };

    /// <summary>A variable for a value that has none.</summary>
    public View Temporary(Value value, ITypeSymbol? type)
    {
        Cell cell = machine.Local(null, machine.Real(type), machine.Frame);
        machine.Set(cell, Settle(value, cell));
        return Address(cell);
    }

    /// <summary>A variable that code which was not inlined gives a ref to.</summary>
    public View Elsewhere(ITypeSymbol? type, ValueOrigin? origin = null) =>
        Address(
            machine.Foreign(
                null,
                type,
                new MemoryRegion(machine.Arithmetic.Tick(), MemorySpace.Unknown, null) { Origin = origin }
            )
        );

    /// <summary>A field of a struct variable.</summary>
    public View FieldOf(View whole, ISymbol field, ITypeSymbol type)
    {
        type = machine.Real(type);
        string name = NameOf(field);
        Field? placed =
            machine.Watches(WatchedEvents.Memory) && sizes.LayoutOf(machine.Real(field.ContainingType)) is { } layout
                ? Overlay.FieldNamed(layout, field.IsImplicitlyDeclared ? name.TrimStart('<').Split('>')[0] : name)
                : null;
        ITypeSymbol element = field is IFieldSymbol { IsFixedSizeBuffer: true } ? type.Element()! : type;
        View part = Moved(whole, placed is null ? null : Number.Of(placed.Offset), Route.Field);

        // A last buffer, or one of a single element, may stand for the data that follows its struct.
        if (
            placed is { IsFixedBuffer: true, Count: > 1 }
            && part.Offset is not null
            && sizes.LayoutOf(machine.Real(field.ContainingType))!.Fields.Any(other => other.Offset > placed.Offset)
        )
            part = part with { Bounds = new(Number.Of(placed.Size), part) { IsDeclared = true } };
        return part with
        {
            Element = element,
            FieldType = element,
            AccessPath =
                whole.AccessPath is { } outer && element == (object)type && !machine.Cache.Describe(field).SharesBytes
                    ? new(outer.Cell, outer, field, type)
                    : null,
        };
    }

    /// <summary>An element of a buffer, or what a pointer leads to.</summary>
    public View ElementOf(View buffer, Number? index, ITypeSymbol? type)
    {
        View element = (
            index is null
                ? buffer with
                {
                    Count = null,
                    BytesLeft = sizes.Room(buffer),
                }
                : Moved(buffer, sizes.Bytes(index, type), Route.Part)
        ) with
        {
            Type = null,
            Element = type,
            Retainer = null,
            Bounds = sizes.BoundsOf(buffer),
            Cursor = buffer.Count is null ? buffer.Cursor : null,
            Address = null,
        };
        if (index?.Known == 0 && buffer.AccessPath is not null)
            return element with { AccessPath = buffer.AccessPath };

        // The elements of an array are told apart while they are few, unless they are plain numbers.
        MemoryRegion array = buffer.Region;
        return
            index is not null
            && buffer.Type is IArrayTypeSymbol
            && !type.IsScalar()
            && buffer.CastChain is null
            && CellOf(array, index, type) is { } cell
            ? element with
            {
                AccessPath = new(cell),
            }
            : element;
    }

    /// <summary>The cell of the element at an index or a key. Null past the cap.</summary>
    public Cell? CellOf(MemoryRegion owner, Value key, ITypeSymbol? type)
    {
        int born = (key as View)?.Region.Born ?? 0;
        (key as Number)?.Visit(term => born = Math.Max(born, term.Born));
        return key is Number or View && (owner.Cells is not { Count: >= Limits.Items } cells || cells.ContainsKey(key))
            ? machine.Part(owner, key, type, owner.Origin, born)
            : null;
    }

    /// <summary>An element of a collection, of which nothing else is known.</summary>
    public Value AnyElement(MemoryRegion owner, ITypeSymbol? type) =>
        type.IsScalar()
            ? machine.Fresh(type, owner.HoldsInput ? ValueOrigin.Input : null)
            : machine.Fresh(type, owner.Origin, machine.Foreign(null, type, owner));

    /// <summary>
    /// A ref or a pointer that the code moves with no check: by some elements, or with no type by some bytes.
    /// </summary>
    public View Stepped(View view, Number amount, ITypeSymbol? element, int sign, IOperation at)
    {
        recorder.Counts(amount, view, element, at);
        view.Region.IsStepped |= view.Element.SameAs(view.Region.Type) && (view.Route & Route.Field) == 0;
        Route route = amount.Known == 0 ? Route.Part : Route.Part | Route.Step;
        return Moved(view, (element is null ? amount : sizes.Bytes(amount, element)) * sign, route) with
        {
            Cursor = machine.Now(at),
        };
    }

    /// <summary>A ref or pointer some bytes further on.</summary>
    public View Moved(View view, Number? bytes, Route step) =>
        view.Via(step) with
        {
            Offset = view.Offset + bytes,
            BytesLeft = bytes?.Max < 0 ? null : sizes.Room(view) - bytes,
            Count = null,
            AccessPath = null,
            FieldType = bytes?.Known == 0 ? view.FieldType : null,
        };

    /// <summary>A static struct that holds references lives in a box on the heap.</summary>
    private bool IsBoxedStatic(Cell cell) =>
        cell is { Space: MemorySpace.StaticField, Type: { IsValueType: true } type }
        && sizes.LayoutOf(type) is { HasReferences: true }
        && cell.Symbol!.Attribute("System.Runtime.CompilerServices.FixedAddressValueTypeAttribute") is null;
}
