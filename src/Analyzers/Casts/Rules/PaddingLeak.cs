using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Reports;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1005: padding bytes are hashed, compared or sent.</summary>
internal static class PaddingLeak
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1005",
        "Padding bytes leave the process or decide a result",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "Padding holds whatever was in memory before, so equal values give different bytes, and old data can leak. Reinterpret.Write and Reinterpret.CopyBytes zero it, and so does declaring it as fields."
    );

    public static Fault? Check(Reinterpretation cast) =>
        Leak.Of(cast)
            .SelectMany(leak =>
                leak.Layout.Padding.Take(Limits.Gaps)
                    .Where(gap => gap.After is not null && leak.Includes(gap))
                    .Select(gap => new Fault(
                        Rule,
                        $"'{leak.Name}' has {Wording.Describe(gap)}, and {(gap.Size == 1 ? "it is" : "they are")} {leak.Sent.Fate}. {Cure(leak.Sent)}",
                        gap.After
                    )
                    {
                        Witness = leak.Sent.At,
                    })
            )
            .FirstOrDefault();

    private static string Cure(Touch sent) =>
        sent.Fate is KnownApis.Streamed or KnownApis.Piped ? "Use Reinterpret.Write, which zeroes padding"
        : sent.Fate is KnownApis.Compared ? "Declare the padding as fields"
        : "Use Reinterpret.CopyBytes, which zeroes padding";
}
