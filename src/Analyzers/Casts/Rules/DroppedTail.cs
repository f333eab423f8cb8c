using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1010: a known length leaves a tail and the whole result is used.</summary>
internal sealed class DroppedTail() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1010",
        "The cast drops the last bytes",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A span cast rounds its length down, so bytes that do not fill an element are lost without an "
            + "error. Correct the length, or slice those bytes off to show that they are not wanted."
    );

    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [new("tail-handled", "Other code uses the bytes that the cast leaves over", TailIsHandled)];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            cast is not { MemoryOp: MemoryOp.SpanCast, Place.Length: long length, ToLayout.Size: var size }
            || length % size == 0
            || !IsUsedWhole(cast)
        )
            return null;

        string lost = length % size == 1 ? "byte" : $"{length % size} bytes";
        long? record = Packing.PackedSize(cast.ToLayout) is long packed && length % packed == 0 ? packed : null;
        string cure = Packing.Advice(cast.ToLayout, record) ?? $"Make the length a multiple of {size}";
        return new Finding(
            Descriptor,
            $"The source{Finding.Where} has {Wording.Bytes(length)} and each '{cast.ToName}' takes {size}, "
                + $"so the cast loses the last {lost}. {cure}"
        ).Because(EvidenceLocations.OfLength(cast.Event.Source));
    }

    public static bool IsUsedWhole(Reinterpretation cast) =>
        cast.Uses.Any(use => use.Kind != UseKind.Measure && !use.IsVariable && !use.Passed(Route.Part | Route.Copy));

    /// <summary>Whether other code uses a part of the source that may be the tail.</summary>
    public static bool TailIsHandled(Reinterpretation cast)
    {
        long? tail = cast.Place.Offset + cast.Place.Length - (cast.Place.Length % cast.ToLayout?.Size);
        return cast
            .After.Concat(cast.Before.Where(use => !use.MayWrite))
            .Any(use =>
                use.Kind != UseKind.Measure
                && use.Passed(Route.Part)
                && !cast.Uses.Exists(own => own.Time == use.Time)
                && !(cast.Known(use.View.Offset + use.Length) <= tail)
            );
    }
}
