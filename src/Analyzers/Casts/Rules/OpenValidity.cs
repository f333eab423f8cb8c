using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1106: bits that may not be a valid value.</summary>
internal sealed class OpenValidity() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1106",
        "The validity of a cast is not checked",
        Descriptors.UncheckedCasts,
        DiagnosticSeverity.Info,
        "The target forbids some bit patterns, and the source may hold one. Compare a byte with 0, "
            + "or use Reinterpret, which validates each value."
    );

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            !cast.ChangesType
            || cast is not { FromLayout: { HasReferences: false } from, ToLayout: { HasReferences: false } to }
        )
            return null;

        // A narrower target that is not repeated lies on the first fields of its source alone.
        bool isPrefix =
            cast.MemoryOp is not (MemoryOp.SpanCast or MemoryOp.MakeSpan) && to.Size < from.Size && !from.HasOverlap;
        bool IsOpen(Part part) =>
            !isPrefix
            || !from.Parts(part => part.IsRestricted)
                .Exists(held => (held.Offset, held.Layout) == (part.Offset, part.Layout));
        if (
            Tiling.UnprovedParts(from, to).Find(IsOpen) is { } read
            && Provenance.OfTarget(cast).Source != BitSource.Checked
        )
            return new Finding(
                Descriptor,
                $"An unchecked '{cast.FromName}' is read as {InvalidBits.Describe(cast.ToName, read)}. "
                    + $"{InvalidBits.Cure(read)}"
            )
                .About(read)
                .SuggestedIf(
                    to.Restriction == Restriction.Bool
                        && !Provenance.MayHoldRealValues(cast)
                        && cast.MemoryOp is not (MemoryOp.SpanCast or MemoryOp.MakeSpan)
                );
        return
            Tiling.UnprovedParts(to, from).Find(part => !isPrefix || part.Offset < to.Size || to.IsRaw()) is { } stored
            && Provenance.OfSource(cast).Source != BitSource.Checked
            ? new Finding(
                Descriptor,
                $"Any '{cast.ToName}' can be stored over {InvalidBits.Describe(cast.FromName, stored)}. "
                    + "Use a read-only view, or a copy"
            ).About(stored)
            : null;
    }
}
