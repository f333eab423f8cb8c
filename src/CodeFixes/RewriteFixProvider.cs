using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes;

/// <summary>
/// Offers the rewrites of a site that pass their rehearsal as code actions, and applies them to one site or to all.
/// </summary>
public abstract class RewriteFixProvider : CodeFixProvider
{
    // Every default shares one key: dotnet format takes the key of a rule's first site for all of its sites.
    internal const string DefaultKey = "Snugcast.Default";
    internal const string OptInKey = "Snugcast.OptIn";

    private static readonly bool[] RuntimeFirst = [true, false];

    private protected RewriteFixProvider() { }

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Solution solution = context.Document.Project.Solution;
        var rehearsal = new Rehearsal(solution, context.CancellationToken);
        var cautions = new Cautions(solution, context.CancellationToken);
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            var titles = new HashSet<string>();
            foreach (
                Rewrite rewrite in await RewritesAsync(
                        context.Document,
                        diagnostic,
                        [],
                        cautions,
                        context.CancellationToken
                    )
                    .ConfigureAwait(false)
            )
            {
                if (
                    titles.Contains(rewrite.Title)
                    || !await rehearsal.PassesAsync(diagnostic, rewrite, []).ConfigureAwait(false)
                )
                    continue;
                string key =
                    rewrite.IsOptIn ? $"{OptInKey}: {rewrite.Title}"
                    : titles.Count == 0 ? DefaultKey
                    : rewrite.Title;
                titles.Add(rewrite.Title);
                context.RegisterCodeFix(
                    CodeAction.Create(
                        rewrite.Title,
                        cancellation => ApplyAsync(solution, rewrite.Edits, cancellation),
                        key
                    ),
                    diagnostic
                );
            }
        }
    }

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => new FixAll(this);

    /// <summary>
    /// Adds the edits of one step of a fix plan, and returns its title. Null if the step cannot be written so.
    /// </summary>
    private protected abstract string? Write(Writer writer, FixStep step);

    internal static async Task<Solution> ApplyAsync(
        Solution solution,
        IEnumerable<Edit> edits,
        CancellationToken cancellation
    )
    {
        Solution changed = solution;
        foreach (IGrouping<SyntaxTree?, Edit> file in edits.GroupBy(edit => edit.File))
        {
            Document document = solution.GetDocument(file.Key)!;
            SourceText text = await Tidier.ApplyAsync(document, file, cancellation).ConfigureAwait(false);
            changed = changed.WithDocumentText([document.Id, .. document.GetLinkedDocumentIds()], text);
        }

        return changed;
    }

    /// <summary>
    /// Best first: each fix plan with the runtime and then with the framework alone, and those that need a person last.
    /// </summary>
    internal async Task<IEnumerable<Rewrite>> RewritesAsync(
        Document document,
        Diagnostic diagnostic,
        IReadOnlyList<Edit> earlier,
        Cautions cautions,
        CancellationToken cancellation
    )
    {
        if (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
            return [];

        var own = new FixSite(model, diagnostic.Location.SourceSpan, earlier)
        {
            IsShared = !document.GetLinkedDocumentIds().IsEmpty,
        };
        var rewrites = new List<Rewrite>();
        foreach (FixPlan plan in FixPlanText.Read(diagnostic.Properties))
        {
            if (
                (
                    plan.Steps[0].Has(FixOptions.InCallee)
                        ? own.At(diagnostic.AdditionalLocations is [var callee, ..] ? callee : null)
                        : own
                )
                is not { } site
            )
                continue;
            foreach (
                Writer writer in RuntimeFirst
                    .Skip(site.HasRuntime ? 0 : 1)
                    .Select(usesRuntime => new Writer(site, usesRuntime))
            )
            {
                List<string?> titles = [.. plan.Steps.Select(step => Write(writer, step))];
                if (writer.HasFailed || titles.Contains(null))
                    continue;
                Rewrite rewrite = writer.Finish(titles[0]!);
                bool isOptIn =
                    plan.Steps[0].Has(FixOptions.OptIn)
                    || await cautions.ApplyToAsync(rewrite, site).ConfigureAwait(false);
                rewrites.Add(rewrite with { Plan = plan, IsOptIn = isOptIn });
            }
        }

        return rewrites.OrderBy(rewrite => rewrite.IsOptIn);
    }
}
