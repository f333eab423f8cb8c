using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>SNUG1005: padding bytes are hashed, compared or sent.</summary>
internal static class PaddingLeak
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1005",
        "Padding bytes leave the process or decide a result",
        "{0}",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "Padding holds whatever was in memory before, so equal values give different bytes, and old data can leak."
    );

    public static Fault? Check(Reinterpretation cast) =>
        Leak.Of(cast)
            .SelectMany(leak =>
                leak.Layout.Padding.Take(64)
                    .Where(gap => IsBetweenFields(leak.Layout) && leak.Includes(gap))
                    .Select(gap => new Fault(
                        Rule,
                        $"'{leak.Name}' has {Wording.Describe(gap)}, and {(gap.Size == 1 ? "it is" : "they are")} {leak.Fate}",
                        gap.After
                    ))
            )
            .FirstOrDefault();

    /// <summary>A struct with a stated size and one field or none is an opaque block, whose bytes are all meant.</summary>
    public static bool IsBetweenFields(Layout layout) => layout.Fields.Count > 1 || (layout.Fields is [var only] && IsBetweenFields(only.Layout));
}
