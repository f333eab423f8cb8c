using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.CodeFixes;

/// <summary>
/// Applies the default rewrite of many sites. One may reach into another file, so all of them are made in one solution.
/// </summary>
internal sealed class FixAll(RewriteFixProvider provider) : FixAllProvider
{
    public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
    {
        // A key that is taken from an action outside Fix All stands for the defaults, so that it stops no other site's
        // fix.
        string? title =
            context.CodeActionEquivalenceKey is { } key and not RewriteFixProvider.DefaultKey
            && !key.StartsWith(RewriteFixProvider.OptInKey, StringComparison.Ordinal)
                ? key
                : null;
        List<Diagnostic> sites =
        [
            .. (await DiagnosticsAsync(context).ConfigureAwait(false))
                .OrderBy(found => found.Location.SourceSpan.Length)
                .ThenBy(found => found.Location.SourceSpan.Start),
        ];
        var rehearsal = new Rehearsal(context.Solution, context.CancellationToken);
        List<Choice> chosen = await ChooseAsync(context, sites, title, rehearsal).ConfigureAwait(false);
        List<Choice> wanted = WithoutStrayZeroing(sites, chosen);
        if (wanted.Count < chosen.Count)
            chosen = await ChooseAsync(context, wanted.ConvertAll(choice => choice.Site), title, rehearsal)
                .ConfigureAwait(false);

        // With no action at all, dotnet format would call a rule that has nothing to fix a failure.
        return CodeAction.Create(title ?? "Apply Snugcast's default fixes", cancellation =>
            RewriteFixProvider.ApplyAsync(
                context.Solution,
                chosen.SelectMany(choice => choice.Rewrite.Edits),
                cancellation
            )
        );
    }

    /// <summary>
    /// A struct's padding is dealt with in one way. Once it is declared, no use needs a call that zeroes it. And while
    /// one site goes on comparing or hashing raw bytes, zeroed bytes from another would no longer match them.
    /// </summary>
    private static List<Choice> WithoutStrayZeroing(List<Diagnostic> sites, List<Choice> chosen)
    {
        static bool Declares(FixPlan plan) => plan.Steps[0].Kind == FixKind.DeclarePadding;
        HashSet<string> declared =
        [
            .. chosen
                .Select(choice => choice.Rewrite.Plan)
                .Where(Declares)
                .SelectMany(plan => plan.Steps)
                .Select(step => step.Words[0]),
        ];
        bool IsCured(Diagnostic site) =>
            FixPlanText
                .Read(site.Properties)
                .Exists(plan => Declares(plan) && plan.Steps.All(step => declared.Contains(step.Words[0])));

        // A file that several target frameworks share has each diagnostic once for each.
        static (string?, int) Place(Diagnostic site) =>
            (site.Location.SourceTree?.FilePath, site.Location.SourceSpan.Start);
        HashSet<(string?, int)> rewritten = [.. chosen.Select(choice => Place(choice.Site))];
        HashSet<string> leftRaw =
        [
            .. from site in sites
            let padding = PaddingSite.In(site.Properties)
            where padding is { IsMatched: true } && !rewritten.Contains(Place(site)) && !IsCured(site)
            select padding.Struct,
        ];
        return chosen.FindAll(choice =>
            Declares(choice.Rewrite.Plan)
            || PaddingSite.In(choice.Site.Properties) is not { } padding
            || !(IsCured(choice.Site) || leftRaw.Contains(padding.Struct))
        );
    }

    public static async Task<List<Diagnostic>> DiagnosticsAsync(FixAllContext context)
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

    /// <summary>The first rewrite of each site that works beside those of the sites before it.</summary>
    private async Task<List<Choice>> ChooseAsync(
        FixAllContext context,
        List<Diagnostic> sites,
        string? title,
        Rehearsal rehearsal
    )
    {
        var cautions = new Cautions(context.Solution, context.CancellationToken);
        var chosen = new List<Choice>();
        var edits = new List<Edit>();
        var owners = new Dictionary<string, SyntaxTree>();
        foreach (Diagnostic site in sites)
        {
            if (context.Solution.GetDocument(site.Location.SourceTree) is not { } document)
                continue;
            foreach (
                Rewrite rewrite in await provider
                    .RewritesAsync(document, site, edits, cautions, context.CancellationToken)
                    .ConfigureAwait(false)
            )
            {
                // A file that several target frameworks share is edited as one of them sees it.
                if (
                    rewrite.Edits.Any(edit =>
                        edit.File!.FilePath.Length > 0
                        && owners.TryGetValue(edit.File.FilePath, out SyntaxTree? owner)
                        && owner != edit.File
                    )
                )
                    break;
                if (
                    rewrite.IsOptIn
                    || (title ?? rewrite.Title) != rewrite.Title
                    || rewrite.Edits.Any(edit => edits.Exists(edit.ConflictsWith))
                )
                    continue;
                if (!await rehearsal.PassesAsync(site, rewrite, edits).ConfigureAwait(false))
                    continue;
                chosen.Add(new(site, rewrite));
                edits.AddRange(rewrite.Edits);
                foreach (Edit edit in rewrite.Edits)
                    owners[edit.File!.FilePath] = edit.File;
                break;
            }
        }

        return chosen;
    }

    private sealed record Choice(Diagnostic Site, Rewrite Rewrite);
}
