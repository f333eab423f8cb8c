using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.CodeFixes;

/// <summary>Offers a site's rewrites as code actions, and applies them to one site or to all.</summary>
public abstract class RewriteFixProvider : CodeFixProvider
{
    // Every default shares one key: dotnet format takes the key of a rule's first site for all of its sites.
    private const string DefaultKey = "Snugcast.Default";

    private protected RewriteFixProvider() { }

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (FixSite site in await SitesAsync(context.Document, context.Diagnostics, context.CancellationToken).ConfigureAwait(false))
        {
            foreach ((string key, Rewrite rewrite) in Keyed(site))
            {
                context.RegisterCodeFix(
                    CodeAction.Create(rewrite.Title, _ => Task.FromResult(Apply(context.Document, site.Text, rewrite.Edits)), key),
                    site.Diagnostic
                );
            }
        }
    }

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(FixAllAsync);

    /// <summary>The sound rewrites of a site, best first.</summary>
    private protected abstract IEnumerable<Rewrite> Rewrites(FixSite site);

    private static async Task<IEnumerable<FixSite>> SitesAsync(Document document, IEnumerable<Diagnostic> diagnostics, CancellationToken cancellation)
    {
        SemanticModel? model = await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false);
        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        return model?.SyntaxTree.GetRoot(cancellation) is CompilationUnitSyntax root
            ? diagnostics.Select(diagnostic => new FixSite(diagnostic, model, root, text))
            : [];
    }

    private static Document Apply(Document document, SourceText text, IEnumerable<Edit> edits) =>
        document.WithText(
            text.WithChanges(
                edits.Distinct().OrderBy(edit => edit.Span.Start).ThenBy(edit => edit.Order).Select(edit => new TextChange(edit.Span, edit.Text))
            )
        );

    private IEnumerable<(string Key, Rewrite Rewrite)> Keyed(FixSite site)
    {
        int safe = 0;
        foreach (Rewrite rewrite in Rewrites(site).OrderBy(rewrite => rewrite.OptIn is not null))
        {
            // An opt-in that stood first would be taken for the default.
            if (rewrite.OptIn is null || safe > 0)
                yield return (
                    rewrite.OptIn is { } name ? $"Snugcast.{name}"
                    : safe++ == 0 ? DefaultKey
                    : rewrite.Title,
                    rewrite
                );
        }
    }

    private async Task<Document?> FixAllAsync(FixAllContext context, Document document, ImmutableArray<Diagnostic> diagnostics)
    {
        var innermostFirst = diagnostics.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Length);
        var edits = new List<Edit>();
        foreach (FixSite site in await SitesAsync(document, innermostFirst, context.CancellationToken).ConfigureAwait(false))
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            Rewrite? chosen = Keyed(site).FirstOrDefault(offer => offer.Key == (context.CodeActionEquivalenceKey ?? DefaultKey)).Rewrite;
            if (chosen is not null && !chosen.Edits.Any(edit => edits.Any(edit.ConflictsWith)))
                edits.AddRange(chosen.Edits);
        }

        return Apply(document, await document.GetTextAsync(context.CancellationToken).ConfigureAwait(false), edits);
    }
}
