using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>The sizes of types, as numbers.</summary>
internal sealed class Sizes(Machine machine)
{
    private readonly Dictionary<ISymbol, Number> _open = new(SymbolEqualityComparer.Default),
        _marshalled = new(SymbolEqualityComparer.Default);
    private Number? _vector;

    /// <summary>
    /// The size that the code asks for. That of a type with no known layout is a term, the same one each time.
    /// </summary>
    public Number Asked(ITypeSymbol type) =>
        (machine.Trace.LayoutOf(type) is { } layout ? Number.Of(layout.Size) : Open(type)) with
        {
            Unit = Unit.Bytes(type),
        };

    /// <summary>
    /// What <c>Marshal.SizeOf</c> gives. Unless that is the managed size, it is a term, so that all that is computed
    /// from it shows so.
    /// </summary>
    public Number Marshalled(ITypeSymbol type)
    {
        Layout? managed = machine.Trace.LayoutOf(type);
        long? size = machine.Cache.Layouts(machine.Trace.Width).Marshalled.SizeOf(managed);
        if (size is not null && size == managed!.Size)
            return Asked(type);
        return _marshalled.TryGetValue(type, out Number? known)
            ? known
            : _marshalled[type] = Number.Of(
                new Term(machine.Arithmetic.Tick(), "Marshal.SizeOf")
                {
                    Born = 0,
                    Min = size ?? 1,
                    Max = size ?? double.PositiveInfinity,
                    Marshals = type,
                    Loss = Loss.Widen(null, size is null ? Dependence.Types : Dependence.None),
                }
            ) with
            {
                Unit = Unit.Bytes(type),
            };
    }

    /// <summary>The size that the engine needs to place a view. Null in a run that does not watch memory.</summary>
    public Number? Of(ITypeSymbol? type) =>
        type is null || !machine.Watches(WatchedEvents.Memory) ? null
        : type.SpecialType is SpecialType.System_Byte or SpecialType.System_Void ? Number.One
        : LayoutOf(type) is { } layout ? Number.Of(layout.Size)
        : Open(type);

    public Layout? LayoutOf(ITypeSymbol type) =>
        machine.Cache.Layouts(machine.Trace.Width).Of(type, machine.Trace.Cancellation);

    public Number? Bytes(Number? count, ITypeSymbol? element) =>
        count?.Known == 0 ? count : machine.Arithmetic.Multiply(count, count is null ? null : Of(element));

    /// <summary>The bytes that are known to follow the start of a view.</summary>
    public Number? Room(View view) => view.BytesLeft ?? Bytes(view.Count, view.Element);

    /// <summary>
    /// The bounds of a ref or a pointer that is taken from a view. A variable stays one whole, whatever spans are laid
    /// over it.
    /// </summary>
    public MemoryBounds? BoundsOf(View view) =>
        view.Count is null || view.Region.Cell is not null || !machine.Watches(WatchedEvents.Memory) ? view.Bounds
        // A text is followed by a terminator, which may be read.
        : Bytes(
            view.Type?.SpecialType == SpecialType.System_String ? view.Count + Number.One : view.Count,
            view.Element
        )
            is { } size
            ? new(size, view)
        : null;

    /// <summary>How many elements fit in some bytes.</summary>
    public Number Count(Number? bytes, ITypeSymbol? element) =>
        bytes is not null && Of(element)?.Known is long size
            ? machine.Arithmetic.Divide(bytes, size)
            : machine.Arithmetic.AnyLength(bytes is null ? null : new([bytes]));

    private Number Open(ITypeSymbol type)
    {
        // Every Vector<T> has one size, which the machine decides.
        if (type.IsMachineVector())
            return _vector ??= (
                Number.Of(
                    new Term(machine.Arithmetic.Tick(), "Vector.Width")
                    {
                        Born = 0,
                        Min = 1,
                        Max = 4,
                        IsVectorWidth = true,
                        Loss = Loss.Widen(null, Dependence.Machine),
                    }
                ) * 16
            )!;

        Number Unknown() =>
            Number.Of(
                new Term(machine.Arithmetic.Tick(), "sizeof")
                {
                    Born = 0,
                    Min = 1,
                    SizeOf = type,
                    // The callers choose the size of a type parameter. That of a real type is fixed, and not known
                    // here.
                    Loss = type is ITypeParameterSymbol ? null : Loss.Widen(null, Dependence.Types),
                }
            );
        return !type.HasBoundedName() ? Unknown()
            : _open.TryGetValue(type, out Number? known) ? known
            : _open[type] = Unknown();
    }
}
