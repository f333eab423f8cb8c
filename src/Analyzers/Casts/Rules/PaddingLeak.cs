using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1005: padding bytes are hashed, compared or sent.</summary>
internal sealed class PaddingLeak() : CastRule(Descriptor)
{
    /// <summary>The runs of padding in one struct that are looked at.</summary>
    public const int MostGaps = 64;

    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1005",
        "Padding bytes leave the process or decide a result",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "Padding holds whatever was in memory before, so equal values give different bytes, and old data "
            + "can leak. Reinterpret.Write and Reinterpret.CopyBytes zero it, and so does declaring it as fields."
    );

    protected override Finding? Check(Reinterpretation cast) =>
        (
            from leak in ExposedBytes.Of(cast)
            from gap in leak.Layout.Padding.Take(MostGaps)
            where gap.After is not null && leak.Includes(gap)
            let subject = gap.Size == 1 ? "it is" : "they are"
            select new Finding(
                Descriptor,
                $"'{leak.Name}' has {Wording.Describe(gap)}, "
                    + $"and {subject} {leak.Sent.SinkText}{Finding.Where}. {Cure(cast, leak, gap)}"
            )
            {
                Witness = leak.Sent.At,
            }.About(gap.After)
        ).FirstOrDefault();

    private static string Cure(Reinterpretation cast, ExposedBytes leak, Gap gap)
    {
        // Zeroes in a gap that the format does not have would only make the wrong bytes tidy.
        if (Packing.Advice(leak.Layout, cast.Known(leak.Sent.Length)) is { } pack)
            return pack;

        bool isInside = gap.Offset + gap.Size < leak.Layout.Size && leak.Layout.FreeOrder is null;
        return leak.Sent.SinkText switch
        {
            KnownApis.Compared => "Declare the padding as fields",
            KnownApis.Hashed => "Use Reinterpret.CopyBytes, which zeroes padding",
            var sink => $"Use Reinterpret.{(sink is KnownApis.Streamed or KnownApis.Piped ? "Write" : "CopyBytes")}"
                + (isInside ? " to zero padding, or Pack = 1 to drop it" : ", which zeroes padding"),
        };
    }
}
