using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Locking;

namespace Snugcast.CodeFixes.Layouts;

/// <summary>Adds a struct to the layout lock, or accepts a change of one. Fix All only ever adds.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(LayoutLockFixProvider))]
[Shared]
public sealed class LayoutLockFixProvider : CodeFixProvider
{
    private const string AddTitle = $"Add the layout to {LockFile.Name}";

    private const string AcceptTitle = "Accept the new layout, which breaks data in the old one";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        ImmutableArray.Create(LayoutLock.Changed.Id, LayoutLock.Missing.Id);

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new AddAll();

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        Project project = context.Document.Project;
        foreach (Diagnostic diagnostic in context.Diagnostics)
        {
            if (LayoutLock.EntryIn(diagnostic) is not { } entry || PathOfLock(project) is not { } path)
                continue;

            bool isNew = diagnostic.Id == LayoutLock.Missing.Id;
            string title = isNew ? AddTitle : AcceptTitle;
            context.RegisterCodeFix(
                CodeAction.Create(
                    title,
                    cancellation =>
                        EditAsync(
                            project.Solution,
                            path,
                            file => isNew ? LockEdits.Add(file, [entry]) : LockEdits.Replace(file, entry),
                            cancellation
                        ),
                    title
                ),
                diagnostic
            );
        }

        return Task.CompletedTask;
    }

    private static string? PathOfLock(Project project) =>
        project.AdditionalDocuments.FirstOrDefault(file => StoredFile.IsNamed(file.FilePath, LockFile.Name))?.FilePath;

    /// <summary>Each target framework of a project has a document of its own for the one file.</summary>
    private static async Task<Solution> EditAsync(
        Solution solution,
        string path,
        Func<LockFile, SourceText> edit,
        CancellationToken cancellation
    )
    {
        List<TextDocument> copies =
        [
            .. solution
                .Projects.SelectMany(project => project.AdditionalDocuments)
                .Where(file => file.FilePath == path),
        ];
        if (
            LockFile.Of(await copies[0].GetTextAsync(cancellation).ConfigureAwait(false))
            is not { Problem: null } before
        )
            return solution;

        SourceText text = edit(before);
        return copies.Aggregate(solution, (changed, copy) => changed.WithAdditionalDocumentText(copy.Id, text));
    }

    private sealed class AddAll : FixAllProvider
    {
        public override IEnumerable<string> GetSupportedFixAllDiagnosticIds(CodeFixProvider originalCodeFixProvider) =>
            [LayoutLock.Missing.Id];

        public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
        {
            List<Diagnostic> found = await FixAll.DiagnosticsAsync(context).ConfigureAwait(false);
            string? PathOf(Diagnostic each) =>
                context.Solution.GetDocument(each.Location.SourceTree) is { } document
                    ? PathOfLock(document.Project)
                    : null;

            Solution changed = context.Solution;
            foreach (
                IGrouping<string?, Diagnostic> missing in found
                    .Where(each => each.Id == LayoutLock.Missing.Id)
                    .GroupBy(PathOf)
            )
            {
                List<LockEntry> entries = [.. missing.Select(LayoutLock.EntryIn).OfType<LockEntry>()];
                if (missing.Key is { } path && entries.Count > 0)
                    changed = await EditAsync(
                            changed,
                            path,
                            file => LockEdits.Add(file, entries),
                            context.CancellationToken
                        )
                        .ConfigureAwait(false);
            }

            return CodeAction.Create(AddTitle, _ => Task.FromResult(changed));
        }
    }
}
