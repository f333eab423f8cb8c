using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.FindSymbols;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;

namespace Snugcast.CodeFixes;

/// <summary>
/// Tries a rewrite on a copy of the solution. It passes if the members that it uses, on every target framework, and the
/// callers that it depends on, gain no error or warning of the compiler's or of Snugcast's, and lose the warning that
/// it is for.
/// </summary>
internal sealed class Rehearsal(Solution solution, CancellationToken cancellation)
{
    /// <summary>A generic wrapper may be called through others. Past these limits a call is not looked at.</summary>
    private const int CallerDepth = 3,
        MaxCallers = 64;

    private static readonly ImmutableArray<DiagnosticAnalyzer> Analyzers = ImmutableArray.Create<DiagnosticAnalyzer>(
        new CastAnalyzer(),
        new CapacityAnalyzer()
    );

    private readonly Dictionary<(DocumentId, TextSpan), List<string>> _before = [];

    /// <param name="diagnostic">What it is for.</param>
    /// <param name="rewrite">The rewrite.</param>
    /// <param name="earlier">The edits that it has to work beside.</param>
    public async Task<bool> PassesAsync(Diagnostic diagnostic, Rewrite rewrite, IReadOnlyList<Edit> earlier)
    {
        SyntaxNode MemberAt(SyntaxTree file, int position) =>
            file.GetRoot(cancellation).FindToken(position).Parent!.Member();
        SyntaxNode home = MemberAt(diagnostic.Location.SourceTree!, diagnostic.Location.SourceSpan.Start);
        HashSet<SyntaxNode> members =
        [
            home,
            .. rewrite.Edits.Where(edit => !edit.IsImport).Select(edit => MemberAt(edit.File!, edit.Span.Start)),
        ];
        ILookup<SyntaxTree, Edit> edits = rewrite
            .Edits.Concat(earlier.Where(edit => members.Any(member => member.SyntaxTree == edit.File)))
            .Distinct()
            .ToLookup(edit => edit.File!);
        if (
            rewrite.DependsOnCallers
            && await solution.GetDocument(home.SyntaxTree)!.GetSemanticModelAsync(cancellation).ConfigureAwait(false)
                is { } model
        )
            await AddUsersAsync(model.GetDeclaredSymbol(home, cancellation), members, CallerDepth)
                .ConfigureAwait(false);
        await AddUsersAsync(rewrite.Reshaped, members, depth: 1).ConfigureAwait(false);

        Solution changed = solution;
        foreach (IGrouping<SyntaxTree, Edit> file in edits)
        {
            // A generated file cannot be edited.
            if (solution.GetDocument(file.Key) is not { } document || document is SourceGeneratedDocument)
                return false;
            changed = changed.WithDocumentText(
                [document.Id, .. document.GetLinkedDocumentIds()],
                Edit.Apply(await file.Key.GetTextAsync(cancellation).ConfigureAwait(false), file)
            );
        }

        foreach (SyntaxNode member in members)
        {
            if (solution.GetDocument(member.SyntaxTree) is not { } document || document is SourceGeneratedDocument)
                continue;
            int Shift(Func<Edit, bool> counts) =>
                edits
                    .Where(file => IsSameFile(file.Key, member.SyntaxTree))
                    .SelectMany(file => file)
                    .Where(counts)
                    .Sum(edit => edit.Text.Length - edit.Span.Length);
            TextSpan span = member.FullSpan;
            var moved = TextSpan.FromBounds(
                span.Start + Shift(edit => edit.Span.Start < span.Start),
                span.End + Shift(edit => edit.Span.Start <= member.Span.End)
            );
            foreach (DocumentId id in document.GetLinkedDocumentIds().Insert(0, document.Id))
            {
                if (!_before.TryGetValue((id, span), out List<string>? before))
                    _before[(id, span)] = before = await ProblemsAsync(solution.GetDocument(id)!, span)
                        .ConfigureAwait(false);
                List<string> after = await ProblemsAsync(changed.GetDocument(id)!, moved).ConfigureAwait(false);
                int Gain(string rule) => after.Count(found => found == rule) - before.Count(found => found == rule);
                if (
                    after.Exists(rule => Gain(rule) > 0)
                    || (
                        member == home
                        && id == document.Id
                        && before.Contains(diagnostic.Id)
                        && Gain(diagnostic.Id) == 0
                    )
                )
                    return false;
            }
        }

        return true;
    }

    /// <summary>Each target framework has a tree of its own for a file.</summary>
    private static bool IsSameFile(SyntaxTree first, SyntaxTree second) =>
        first == second || (first.FilePath.Length > 0 && first.FilePath == second.FilePath);

    private async Task AddUsersAsync(ISymbol? used, HashSet<SyntaxNode> members, int depth)
    {
        if (used is null || depth == 0)
            return;
        foreach (
            ReferenceLocation use in (
                await SymbolFinder.FindReferencesAsync(used, solution, cancellation).ConfigureAwait(false)
            ).SelectMany(found => found.Locations)
        )
        {
            if (
                members.Count >= MaxCallers
                || await use.Document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model
            )
                return;
            SyntaxNode user = (await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false))
                .FindToken(use.Location.SourceSpan.Start)
                .Parent!.Member();
            if (
                !members.Any(known => IsSameFile(known.SyntaxTree, user.SyntaxTree) && known.Span == user.Span)
                && members.Add(user)
                && model.GetDeclaredSymbol(user, cancellation)
                    is IMethodSymbol { IsGenericMethod: true }
                        or IMethodSymbol { ContainingType.IsGenericType: true }
            )
                await AddUsersAsync(model.GetDeclaredSymbol(user, cancellation), members, depth - 1)
                    .ConfigureAwait(false);
        }
    }

    /// <summary>The IDs of what is wrong in a part of a file.</summary>
    private async Task<List<string>> ProblemsAsync(Document document, TextSpan span)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false))!;
        CompilationWithAnalyzers analysis = model.Compilation.WithAnalyzers(
            Analyzers,
            document.Project.AnalyzerOptions,
            cancellation
        );
        return
        [
            .. model
                .GetDiagnostics(span, cancellation)
                .Where(found => found.Severity >= DiagnosticSeverity.Warning)
                .Select(found => found.Id),
            .. (await analysis.GetAnalyzerSemanticDiagnosticsAsync(model, span, cancellation).ConfigureAwait(false))
                .Where(found => span.Contains(found.Location.SourceSpan))
                .Select(found => found.Id),
        ];
    }
}
