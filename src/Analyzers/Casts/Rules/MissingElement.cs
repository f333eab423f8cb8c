using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1009: a span is too short for an element that the code takes from its cast.</summary>
internal sealed class MissingElement() : CastRule(AlwaysThrows.Descriptor)
{
    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            cast is not { MemoryOp: MemoryOp.SpanCast, ChangesType: true }
            || cast is not { Place.Length: > 0 and long length, ToLayout.Size: var size }
        )
            return null;

        return
            cast.OwnUses.FirstOrDefault(use =>
                use.IsVariable && use.When == cast.Event.When && cast.Distance(use) / size >= length / size
            )
                is { } element
            ? new Finding(
                Reports,
                $"Element {cast.Distance(element) / size} is taken, but the source{Finding.Where} has "
                    + $"{Wording.Bytes(length)} "
                    + $"and each '{cast.ToName}' takes {size}, so it always throws. "
                    + $"{Packing.Advice(cast.ToLayout, length) ?? "Pass a longer span"}"
            )
            {
                Witness = element.At,
            }.Because(EvidenceLocations.OfLength(cast.Event.Source))
            : null;
    }
}
