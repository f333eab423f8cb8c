using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Finds the written number that is in the wrong unit.</summary>
internal static class Scaling
{
    /// <summary>A loop's counter is right, and its bound or its step is not, so that is left to a person.</summary>
    public static Repair? Of(Trace trace, Quantity quantity, RepairKind kind, ITypeSymbol element) =>
        (kind == RepairKind.Scale || quantity.IsCount || !quantity.Number.Mentions(term => term.Counter is not null))
        && trace.OwnCode(quantity.At) is { } written
        && NumberOf(written, quantity)?.AsWritten() is { IsImplicit: false } number
            ? Repair.Of(kind, element, number.Syntax)
            : null;

    /// <summary>The count of a span is the bytes that its memory holds, or a whole multiple of its element's size that fits once divided.</summary>
    public static Repair? RightCount(Reinterpretation cast, Site site) =>
        site.Role == Role.MakeSpan
        && cast.Known(cast.Count) is long count
        && cast.ToSize is > 1 and long size
        && cast.Place.Extent - cast.Place.Offset is long room
        && count % size == 0
        && (count == room || (count < room && cast.Count!.Unit is { IsBytes: true }))
            ? Repair.Of(RepairKind.Unscale, site.To, site.Operation.Argument(1)!.AsWritten().Syntax)
            : null;

    private static IOperation? NumberOf(IOperation written, Quantity quantity)
    {
        if (quantity.Ordinal is int ordinal)
            return written.Argument(ordinal);
        List<IOperation> numbers =
        [
            .. written
                .Arguments()
                .Where(argument => argument.Parameter!.Type.IsWhole())
                .OrderBy(argument => argument.Parameter!.Ordinal)
                .Select(argument => argument.Value),
        ];
        return (KnownApis.Of(written.Member())?.Role, written) switch
        {
            (Role.Slice, _) => numbers.ElementAtOrDefault(quantity.IsCount ? 1 : 0),
            (Role.MakeSpan or (>= Role.AddElements and <= Role.SubtractBytes), _) => written.Argument(1),
            (_, IBinaryOperation { Type: IPointerTypeSymbol } step) => step.RightOperand.Type is IPointerTypeSymbol ? step.LeftOperand : step.RightOperand,
            _ => written.AsAccess()?.Index switch
            {
                IRangeOperation { LeftOperand: null } range when quantity.IsCount => range.RightOperand,
                { Type: var type } index when type.IsWhole() => index,
                _ => null,
            },
        };
    }
}
