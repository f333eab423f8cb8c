using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Analyzers.Tests.Support;

/// <summary>Does what an IDE does with one file: lists its diagnostics and their fixes, and applies them.</summary>
public sealed class Editor(CodeFixProvider fixes, params DiagnosticAnalyzer[] analyzers)
{
    public IEnumerable<MetadataReference> References { get; init; } = Code.References;

    public LanguageVersion Language { get; init; } = LanguageVersion.Latest;

    /// <summary>Lines of a global analyzer config.</summary>
    public string Settings { get; init; } = "";

    /// <summary>A layout lock or a slack profile.</summary>
    public (string Name, string Text)? StoredFile { get; init; }

    public Task<ImmutableArray<Diagnostic>> Diagnostics(string source) => Diagnostics(Open(source));

    /// <summary>The titles offered for the first diagnostic.</summary>
    public async Task<string[]> Titles(string source)
    {
        Document document = Open(source);
        return [.. (await Actions(document, (await Diagnostics(document))[0])).Select(action => action.Title)];
    }

    /// <summary>Works out every action of every diagnostic.</summary>
    public async Task<int> CountActions(string source)
    {
        Document document = Open(source);
        return (await Task.WhenAll((await Diagnostics(document)).Select(diagnostic => Actions(document, diagnostic)))).Sum(actions => actions.Count);
    }

    /// <summary>Applies one action of the first diagnostic.</summary>
    public async Task<string> Fix(string source, int action = 0)
    {
        Document document = Open(source);
        return await Text(await Apply(document, (await Actions(document, (await Diagnostics(document))[0]))[action]));
    }

    /// <summary>Applies the action of the first diagnostic to the settings, and gives those.</summary>
    public async Task<string> FixSettings(string source)
    {
        Document document = Open(source);
        foreach (CodeAction action in await Actions(document, (await Diagnostics(document))[0]))
            document = await Apply(document, action);
        return (await document.Project.AnalyzerConfigDocuments.Single().GetTextAsync()).ToString()["is_global = true\n".Length..];
    }

    /// <summary>Applies Fix All for each rule in turn, as <c>dotnet format analyzers</c> does.</summary>
    public async Task<string> FixAll(string source) => await Text(await FixAll(Open(source)));

    /// <summary>The stored file after Fix All.</summary>
    public async Task<string> FixAllInStoredFile(string source) => await StoredText(await FixAll(Open(source)));

    /// <summary>The stored file after the first action of the first diagnostic.</summary>
    public async Task<string> FixStoredFile(string source)
    {
        Document document = Open(source);
        return await StoredText(await Apply(document, (await Actions(document, (await Diagnostics(document))[0]))[0]));
    }

    private static async Task<string> StoredText(Document document) => (await document.Project.AdditionalDocuments.Single().GetTextAsync()).ToString();

    private async Task<Document> FixAll(Document document)
    {
        foreach (string id in (await Diagnostics(document)).Select(d => d.Id).Intersect(fixes.FixableDiagnosticIds).Order())
        {
            Diagnostic[] found = [.. (await Diagnostics(document)).Where(d => d.Id == id)];
            string key = found.Length == 0 ? null : (await Actions(document, found[0])).FirstOrDefault()?.EquivalenceKey;
            var context = new FixAllContext(document, fixes, FixAllScope.Document, key, [id], new Found(found), default);
            if (await fixes.GetFixAllProvider().GetFixAsync(context) is { } action)
                document = await Apply(document, action);
        }

        return document;
    }

    /// <summary>Fixes every diagnostic, requires that none but hidden ones is left, and runs the result.</summary>
    public async Task<(string Source, object Result)> FixAllAndRun(string source)
    {
        string repaired = await FixAll(source);
        Assert.True(repaired != source, $"Nothing was fixed of: {string.Join('\n', await Diagnostics(source))}");
        Code.Emit(await Open(repaired).Project.GetCompilationAsync());
        Diagnostic[] left = [.. (await Diagnostics(repaired)).Where(found => found.Severity != DiagnosticSeverity.Hidden)];
        Assert.True(left.Length == 0, $"{string.Join<Diagnostic>('\n', left)}\n{repaired}");
        return (repaired, Code.Run(repaired));
    }

    /// <summary>Fixes a program whose run is right, and requires that it gives what it gave, with no more allocation unless a copy is the cure.</summary>
    public async Task<string> FixAllAndCompare(string source, bool copies = false)
    {
        (string repaired, object result) = await FixAllAndRun(source);
        Assert.Equal(Code.Run(source), result);
        if (!copies)
            Assert.InRange(Code.Allocation(repaired), 0, Code.Allocation(source));
        return repaired;
    }

    private static async Task<string> Text(Document document) => (await document.GetTextAsync()).ToString();

    private static async Task<Document> Apply(Document document, CodeAction action) =>
        (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().SingleOrDefault()?.ChangedSolution.GetDocument(document.Id) ?? document;

    private Document Open(string source)
    {
        Project project = new AdhocWorkspace().AddProject("Test", LanguageNames.CSharp)
            .WithCompilationOptions(Code.Options).WithParseOptions(new CSharpParseOptions(Language)).WithMetadataReferences(References)
            .AddAnalyzerConfigDocument(".globalconfig", SourceText.From($"is_global = true\n{Settings}"), filePath: "/.globalconfig").Project;
        if (StoredFile is var (name, text))
            project = project.AddAdditionalDocument(name, text, filePath: $"/repository/{name}").Project;
        return project.AddDocument("Test.cs", source, filePath: "/Test.cs");
    }

    private async Task<ImmutableArray<Diagnostic>> Diagnostics(Document document)
    {
        var found = await (await document.Project.GetCompilationAsync()).WithAnalyzers([.. analyzers], document.Project.AnalyzerOptions).GetAnalyzerDiagnosticsAsync();
        Assert.True(found.All(diagnostic => diagnostic.Id != "AD0001"), string.Concat(found.Where(diagnostic => diagnostic.Id == "AD0001")));
        return [.. found.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)];
    }

    private async Task<List<CodeAction>> Actions(Document document, Diagnostic diagnostic)
    {
        var actions = new List<CodeAction>();
        if (fixes.FixableDiagnosticIds.Contains(diagnostic.Id))
            await fixes.RegisterCodeFixesAsync(new CodeFixContext(document, diagnostic, (action, _) => actions.Add(action), default));
        return actions;
    }

    private sealed class Found(IEnumerable<Diagnostic> found) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken token) => Task.FromResult(found);

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken token) => Task.FromResult<IEnumerable<Diagnostic>>([]);

        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken token) => Task.FromResult(found);
    }
}
