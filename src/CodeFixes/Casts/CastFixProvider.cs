using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Repairs;

namespace Snugcast.CodeFixes.Casts;

/// <summary>Rewrites a cast in the ways that its diagnostic lists.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CastFixProvider))]
[Shared]
public sealed class CastFixProvider : RewriteFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create(
            "SNUG1001",
            "SNUG1003",
            "SNUG1005",
            "SNUG1006",
            "SNUG1009",
            "SNUG1010",
            "SNUG1011",
            "SNUG1101",
            "SNUG1102",
            "SNUG1103",
            "SNUG1104",
            "SNUG1105",
            "SNUG1106"
        );

    private protected override IEnumerable<Rewrite> Rewrites(FixSite site)
    {
        if (
            site.Property(CastRepairs.Key) is not { } names
            || site.Node is not ExpressionSyntax node
            || site.Model.GetOperation(node) is not { } operation
            || Site.Recognise(operation, site.Model.Compilation) is not { } cast
        )
        {
            yield break;
        }

        foreach (string name in names.Split(','))
        {
            if (
                Enum.TryParse(name, out CastRepair repair)
                && (
                    repair >= CastRepair.Widen ? new FrameworkRewrites(site, cast).For(repair)
                    : site.HasRuntime ? new RuntimeRewrites(site, cast).For(repair)
                    : null
                )
                    is { } rewrite
            )
            {
                yield return rewrite;
            }
        }
    }
}
