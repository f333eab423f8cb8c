using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>The sizes of types, as numbers.</summary>
internal sealed class Sizes(Machine machine)
{
    private readonly Dictionary<ISymbol, Number> _open = new(SymbolEqualityComparer.Default);

    /// <summary>The size that the code asks for. That of a type with no known layout is a term, the same one each time.</summary>
    public Number Asked(ITypeSymbol type) => (machine.Trace.LayoutOf(type) is { } layout ? Number.Of(layout.Size) : Open(type)) with { Unit = Unit.Bytes };

    /// <summary>The size that the engine needs to place a view. Null in a run that does not watch memory.</summary>
    public Number? Of(ITypeSymbol? type) =>
        type is null || !machine.Watches(Watch.Memory) ? null
        : type.SpecialType is SpecialType.System_Byte or SpecialType.System_Void ? Number.One
        : LayoutOf(type) is { } layout ? Number.Of(layout.Size)
        : Open(type);

    public Layout? LayoutOf(ITypeSymbol type) => machine.Codebase.Layouts(machine.Trace.Width).Of(type, machine.Trace.Cancellation);

    public Number? Bytes(Number? count, ITypeSymbol? element) =>
        count?.Known == 0 ? count : machine.Arithmetic.Multiply(count, count is null ? null : Of(element));

    /// <summary>The bytes that are known to follow the start of a view.</summary>
    public Number? Room(View view) => view.Room ?? Bytes(view.Count, view.Element);

    /// <summary>How many elements fit in some bytes.</summary>
    public Number Count(Number? bytes, ITypeSymbol? element) =>
        bytes is not null && Of(element)?.Known is long size
            ? machine.Arithmetic.Divide(bytes, size)
            : Number.Of(new Term(machine.Arithmetic.Tick(), "Length") { Min = 0 });

    private Number Open(ITypeSymbol type)
    {
        Number Unknown() =>
            Number.Of(
                new Term(machine.Arithmetic.Tick(), "sizeof")
                {
                    Born = 0,
                    Min = 1,
                    SizeOf = type,
                    Doubt = Doubt.Types,
                }
            );
        return !type.HasBoundedName() ? Unknown()
            : _open.TryGetValue(type, out Number? known) ? known
            : _open[type] = Unknown();
    }
}
