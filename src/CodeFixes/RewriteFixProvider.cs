using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Repairs;

namespace Snugcast.CodeFixes;

/// <summary>Offers the rewrites of a site that pass their rehearsal as code actions, and applies them to one site or to all.</summary>
public abstract class RewriteFixProvider : CodeFixProvider
{
    // Every default shares one key: dotnet format takes the key of a rule's first site for all of its sites.
    private const string DefaultKey = "Snugcast.Default";
    private const string OptInKey = "Snugcast.OptIn";

    private static readonly bool[] RuntimeFirst = [true, false];

    private protected RewriteFixProvider() { }

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Solution solution = context.Document.Project.Solution;
        var rehearsal = new Rehearsal(solution, context.CancellationToken);
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            var titles = new HashSet<string>();
            foreach (Rewrite rewrite in await RewritesAsync(context.Document, diagnostic, [], context.CancellationToken).ConfigureAwait(false))
            {
                if (titles.Contains(rewrite.Title) || !await rehearsal.PassesAsync(diagnostic, rewrite, []).ConfigureAwait(false))
                    continue;
                string key =
                    rewrite.IsOptIn ? $"{OptInKey}: {rewrite.Title}"
                    : titles.Count == 0 ? DefaultKey
                    : rewrite.Title;
                titles.Add(rewrite.Title);
                context.RegisterCodeFix(CodeAction.Create(rewrite.Title, cancellation => ApplyAsync(solution, rewrite.Edits, cancellation), key), diagnostic);
            }
        }
    }

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => new FixAll(this);

    /// <summary>Adds the edits of one step of a repair, and returns its title. Null if the step cannot be written so.</summary>
    private protected abstract string? Write(Writer writer, RepairStep step);

    private static async Task<Solution> ApplyAsync(Solution solution, IEnumerable<Edit> edits, CancellationToken cancellation)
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

    /// <summary>Best first: each repair with the runtime and then with the framework alone, and those that need a person last.</summary>
    private async Task<IEnumerable<Rewrite>> RewritesAsync(
        Document document,
        Diagnostic diagnostic,
        IReadOnlyList<Edit> earlier,
        CancellationToken cancellation
    )
    {
        if (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
            return [];
        var own = new FixSite(model, diagnostic.Location.SourceSpan, earlier) { IsShared = !document.GetLinkedDocumentIds().IsEmpty };
        return from repair in Repair.In(diagnostic.Properties).OrderBy(repair => repair.Steps[0].Has(RepairOptions.OptIn))
               let site = repair.Steps[0].Has(RepairOptions.InCallee) ? own.At(diagnostic.AdditionalLocations is [var callee, ..] ? callee : null) : own
               where site is not null
               from usesRuntime in RuntimeFirst.Skip(site.HasRuntime ? 0 : 1)
               let writer = new Writer(site, usesRuntime)
               let titles = repair.Steps.Select(step => Write(writer, step)).ToList()
               where !writer.HasFailed && !titles.Contains(null)
               select writer.Finish(titles[0]) with
               {
                   IsOptIn = repair.Steps[0].Has(RepairOptions.OptIn),
               };
    }

    /// <summary>A rewrite may reach into another file, so all of them are made in one solution.</summary>
    private sealed class FixAll(RewriteFixProvider provider) : FixAllProvider
    {
        public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
        {
            // A key that is taken from an action outside Fix All stands for the defaults, so that it stops no other site's fix.
            string? title =
                context.CodeActionEquivalenceKey is { } key && key != DefaultKey && !key.StartsWith(OptInKey, StringComparison.Ordinal) ? key : null;
            var rehearsal = new Rehearsal(context.Solution, context.CancellationToken);
            var edits = new List<Edit>();
            var owners = new Dictionary<string, SyntaxTree>();
            foreach (
                Diagnostic diagnostic in (await DiagnosticsAsync(context).ConfigureAwait(false))
                    .OrderBy(found => found.Location.SourceSpan.Length)
                    .ThenBy(found => found.Location.SourceSpan.Start)
            )
            {
                if (context.Solution.GetDocument(diagnostic.Location.SourceTree) is not { } document)
                    continue;
                foreach (Rewrite rewrite in await provider.RewritesAsync(document, diagnostic, edits, context.CancellationToken).ConfigureAwait(false))
                {
                    // A file that several target frameworks share is edited as one of them sees it.
                    if (
                        rewrite.Edits.Any(edit =>
                            edit.File!.FilePath.Length > 0 && owners.TryGetValue(edit.File.FilePath, out SyntaxTree? owner) && owner != edit.File
                        )
                    )
                        break;
                    if (rewrite.IsOptIn || (title ?? rewrite.Title) != rewrite.Title || rewrite.Edits.Any(edit => edits.Exists(edit.ConflictsWith)))
                        continue;
                    if (!await rehearsal.PassesAsync(diagnostic, rewrite, edits).ConfigureAwait(false))
                        continue;
                    edits.AddRange(rewrite.Edits);
                    foreach (Edit edit in rewrite.Edits)
                        owners[edit.File!.FilePath] = edit.File;
                    break;
                }
            }

            // With no action at all, dotnet format would call a rule that has nothing to fix a failure.
            return CodeAction.Create(title ?? "Apply Snugcast's default fixes", cancellation => ApplyAsync(context.Solution, edits, cancellation));
        }

        private static async Task<List<Diagnostic>> DiagnosticsAsync(FixAllContext context)
        {
            if (context is { Scope: FixAllScope.Document, Document: { } document })
                return [.. await context.GetDocumentDiagnosticsAsync(document).ConfigureAwait(false)];
            var all = new List<Diagnostic>();
            foreach (
                Project project in context.Scope == FixAllScope.Solution
                    ? context.Solution.Projects.Where(each => each.Language == LanguageNames.CSharp)
                    : [context.Project]
            )
                all.AddRange(await context.GetAllDiagnosticsAsync(project).ConfigureAwait(false));
            return all;
        }
    }
}
