using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1004: the runtime may reorder unlike fields, and they meet another layout, leave or arrive.</summary>
internal sealed class FreeOrder() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1004",
        "The runtime may reorder these fields",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "The order of the fields of a tuple, of an Auto struct and of a struct that holds a reference "
            + "differs between runtimes. Copy the fields one by one, or use a struct of sequential layout."
    );

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            !cast.ChangesType
            || cast is not { FromLayout: { } from, ToLayout: { } to }
            || (from.FreeOrder is null && to.FreeOrder is null)
        )
            return null;

        bool repeats = cast.MemoryOp is MemoryOp.SpanCast or MemoryOp.MakeSpan;

        bool IsSettled(Layout layout, long read) => layout.FreeOrder is null || (!repeats && read <= AlikeUpTo(layout));
        if (IsSettled(from, to.IsShapeless() ? long.MaxValue : to.Size) && IsSettled(to, 0))
            return null;

        if (
            ExposedBytes
                .Of(cast)
                .FirstOrDefault(leak =>
                    leak.Layout.FreeOrder is not null
                    && (AlikeUpTo(leak.Layout) is null || leak.Includes(leak.Layout.Padding[0]))
                ) is
            { } leak
        )
            return Found(
                leak.Name,
                FreeParts(leak.Layout)[0],
                $"its bytes are {leak.Sent.SinkText}{Finding.Where}"
            ) with
            {
                Witness = leak.Sent.At,
            };
        if (to.FreeOrder is not null && from.IsRaw() && Provenance.OfTarget(cast) is { Source: BitSource.Outside } read)
            return Found(
                cast.ToName,
                FreeParts(to)[0],
                $"it is read from bytes that come from outside{Finding.Where}"
            ) with
            {
                Witness = read.Arrival,
            };
        if (
            from.FreeOrder is not null
            && to.IsRaw()
            && Provenance.OfSource(cast) is { Source: BitSource.Outside } filled
        )
            return Found(
                cast.FromName,
                FreeParts(from)[0],
                $"it is filled with bytes that come from outside{Finding.Where}"
            ) with
            {
                Witness = filled.Arrival,
            };

        // Bytes that stay in the process, and words that are only copied or cleared, depend on no order.
        if (
            from.IsShapeless()
            || to.IsShapeless()
            || !cast.IsAccessed
            || (
                cast.MemoryOp is MemoryOp.SpanCast or MemoryOp.MakeSpan
                && cast.OwnUses.All(use =>
                    use.Kind is UseKind.Measure or UseKind.Wipe or UseKind.CopyOut || use.MemoryOp == MemoryOp.CopyTo
                )
            )
        )
        {
            return null;
        }

        return Unmatched(from, to, repeats) is { } source
                ? Found(cast.FromName, source, $"the cast to '{cast.ToName}' relies on their order")
            : Unmatched(to, from, repeats: true) is { } target
                ? Found(cast.ToName, target, $"the cast from '{cast.FromName}' relies on their order")
            : null;
    }

    public static List<Part> FreeParts(Layout layout) =>
        layout.FreeOrder is null ? [] : layout.Parts(part => part.FreeOrder == part);

    /// <summary>
    /// Where the fields of a struct end, if they are all alike and its only hole follows them. No order of such fields
    /// differs.
    /// </summary>
    private static long? AlikeUpTo(Layout layout) =>
        layout is { Padding: [var hole], HasReferences: false }
        && hole.Offset + hole.Size == layout.Size
        && layout.Fields.All(field =>
            field.Layout is { FreeOrder: null, Padding.Count: 0 } && field.Size == layout.Fields[0].Size
        )
        && !Overlay.IsMixed(layout)
            ? hole.Offset
            : null;

    /// <summary>
    /// A part of free order that lies on the other layout, and not on a part that is placed in the same way.
    /// </summary>
    private static Part? Unmatched(Layout layout, Layout other, bool repeats)
    {
        ILookup<long, Part> others = FreeParts(other).ToLookup(part => part.Offset);
        return FreeParts(layout)
            .Find(part =>
                (repeats || part.Offset < other.Size)
                && !others[part.Offset % other.Size].Any(match => Overlay.AreCongruent(part.Layout, match.Layout))
            );
    }

    private static Finding Found(string type, Part part, string consequence) =>
        new Finding(
            Descriptor,
            "The runtime may reorder the fields of "
                + $"{Wording.Name(type, part)}{(part.Field is null ? "" : $" at offset {part.Offset}")}, and "
                + $"{consequence}. Copy them one by one"
        ).About(part);
}
