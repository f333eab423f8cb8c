using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes.Casts;

/// <summary>Rewrites a cast in the ways that its diagnostic lists.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CastFixProvider))]
[Shared]
public sealed class CastFixProvider : RewriteFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.CreateRange(
            Enumerable
                .Range(1001, 16)
                .Except([1002, 1008])
                .Concat(Enumerable.Range(1101, 6))
                .Select(number => $"SNUG{number}")
        );

    private protected override string? Write(Writer writer, FixStep step) =>
        step.Kind switch
        {
            FixKind.DeclarePadding => PaddingFields.Declare(writer, step),
            >= FixKind.CopyLiteral => new RawRewrites(writer, step).Write(),
            _ => CastAt(writer.Site) switch
            {
                null => null,
                var cast when step.Kind >= FixKind.Convert => new FrameworkRewrites(writer, cast, step).Write(),
                var cast => writer.UsesRuntime ? new RuntimeRewrites(writer, cast, step).Write() : null,
            },
        };

    private static Site? CastAt(FixSite site) =>
        site.Model.GetOperation(site.Node) is { } operation ? Site.Recognise(operation, site.Model.Compilation) : null;
}
