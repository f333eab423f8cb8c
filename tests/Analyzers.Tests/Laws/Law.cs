using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Laws;

/// <summary>What holds of any source. The helpers of the rule tests check it on each one that they are given.</summary>
public static class Law
{
    /// <summary>Most tests are too small to feel a half or a quarter, so the budget is also cut to almost nothing, and to nothing.</summary>
    private static readonly double[] Shares = [1.0 / 2, 1.0 / 4, 1.0 / 256, 0];

    public static void HoldsOn(Compilation compilation)
    {
        string[] warnings = Verdicts(compilation);
        LessWorkAddsNoWarning(compilation, warnings);
        OnlyTheCodeDecides(compilation, warnings);
    }

    private static void LessWorkAddsNoWarning(Compilation compilation, string[] warnings)
    {
        foreach (double share in Shares)
        {
            string[] added = [.. Verdicts(compilation, share).Except(warnings)];
            Assert.True(added.Length == 0, $"{share:P1} of the budget adds {string.Join(", ", added)}, beside {string.Join(", ", warnings)}.");
        }
    }

    private static void OnlyTheCodeDecides(Compilation compilation, string[] warnings)
    {
        SyntaxTree plain = compilation.SyntaxTrees.Single();
        string[] disguised = Verdicts(compilation.ReplaceSyntaxTree(plain, Disguise.Of(plain)));
        Assert.True(warnings.SequenceEqual(disguised), $"A disguise turns {string.Join(", ", warnings)} into {string.Join(", ", disguised)}.");
    }

    /// <summary>Each warning, by its rule and the count of tokens before it, which a disguise leaves alone.</summary>
    private static string[] Verdicts(Compilation compilation, double share = 1) =>
    [
        .. Examination.Of(compilation, share).Warnings
            .Select(warning => $"{warning.Id} at token {TokensBefore(warning.Location)}")
            .Order(),
    ];

    private static int TokensBefore(Location place) =>
        place.SourceTree.GetRoot().DescendantTokens().TakeWhile(token => token.SpanStart < place.SourceSpan.Start).Count();
}
