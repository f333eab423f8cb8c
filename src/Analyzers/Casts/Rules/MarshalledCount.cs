using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>
/// SNUG1016: <c>Marshal.SizeOf</c> gives a count or an offset of bytes, in managed memory that holds its type.
/// </summary>
internal sealed class MarshalledCount() : Rule<SizeUse>(MarshalledSize.Descriptor)
{
    protected override Finding? Check(SizeUse size, Trace trace) =>
        (OfOwnType(size) ?? OfOpenType(size, trace)) is { } type
        && MarshalledSize.Found(trace, type, onlyIfSmaller: false) is { } finding
            ? finding with
            {
                At = size.At,
                Memory = size.Memory.Region,
            }
            : null;

    private static ITypeSymbol? OfOwnType(SizeUse size) =>
        size.Element is not null
            ? null
            : MarshalledSize.Measured(size.Number, size.Memory.Element)
                ?? MarshalledSize.Measured(size.Number, size.Memory.Region.Type);

    /// <summary>
    /// Untyped memory holds managed values if its class casts to a type parameter, and never marshals.
    /// </summary>
    private static ITypeSymbol? OfOpenType(SizeUse size, Trace trace)
    {
        ITypeSymbol? open = null;
        size.Number.Visit(term => open ??= term.Marshals as ITypeParameterSymbol);
        if (open is null || (size.IsChecked && size.Memory.CastChain is null))
            return null;
        SyntaxHint hints = trace
            .Cache.CodeAround(trace.Member)
            .Aggregate(SyntaxHint.None, (all, code) => all | trace.Cache.SyntaxSummaries.Of(code).Hints);
        return (hints & (SyntaxHint.OpenCasts | SyntaxHint.Marshals)) == SyntaxHint.OpenCasts ? open : null;
    }
}
