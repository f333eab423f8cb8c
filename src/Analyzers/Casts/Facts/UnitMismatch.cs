using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>A number that is used in the wrong unit.</summary>
/// <param name="Use">Where.</param>
/// <param name="Element">The type whose size is missing, or is there twice.</param>
/// <param name="IsTooFew">Whether elements stand for bytes, and not the reverse.</param>
internal sealed record UnitMismatch(SizeUse Use, ITypeSymbol Element, bool IsTooFew)
{
    /// <summary>Whether a number is known to count elements that are wider than a byte.</summary>
    public static bool CountsElements(Trace trace, Number number) =>
        number.Unit is { IsBytes: false, Type: { } type } && trace.LayoutOf(type)?.Size != 1;
}
