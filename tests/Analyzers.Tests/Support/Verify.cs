using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Tests.Laws;

namespace Snugcast.Analyzers.Tests.Support;

/// <summary>Checks that an analyzer reports exactly the <c>{|SNUG1001:marked|}</c> spans of a source that compiles.</summary>
public sealed class Verify<TAnalyzer> : CSharpAnalyzerTest<TAnalyzer, DefaultVerifier>
    where TAnalyzer : DiagnosticAnalyzer, new()
{
    public Verify(string source, string editorConfig = null, IEnumerable<MetadataReference> references = null)
    {
        TestCode = source;
        ReferenceAssemblies = new ReferenceAssemblies("net10.0");
        TestState.AdditionalReferences.AddRange(references ?? Code.References);
        TestBehaviors = TestBehaviors.SkipSuppressionCheck | TestBehaviors.SkipGeneratedCodeCheck;
        MarkupOptions = MarkupOptions.UseFirstDescriptor;
        if (editorConfig is not null)
            TestState.AnalyzerConfigFiles.Add(("/.globalconfig", $"is_global = true\n{editorConfig}"));
    }

    /// <summary>Leaves suggestions out of the comparison.</summary>
    public bool WarningsOnly { get; init; }

    /// <summary>Runs beside <typeparamref name="TAnalyzer"/>.</summary>
    public DiagnosticAnalyzer Also { get; init; }

    protected override IEnumerable<DiagnosticAnalyzer> GetDiagnosticAnalyzers() => Also is null ? [new TAnalyzer()] : [new TAnalyzer(), Also];

    protected override async Task RunImplAsync(CancellationToken cancellationToken)
    {
        await base.RunImplAsync(cancellationToken);
        TestFileMarkupParser.GetSpans(TestState.Sources[0].content.ToString(), out string source, out ImmutableArray<TextSpan> _);
        Law.HoldsOn(Code.Compile(source).WithReferences(TestState.AdditionalReferences));
    }

    protected override ParseOptions CreateParseOptions() => Code.ParseOptions;

    protected override CompilationOptions CreateCompilationOptions() => Code.Options;

    protected override ImmutableArray<(Project project, Diagnostic diagnostic)> FilterDiagnostics(
        ImmutableArray<(Project project, Diagnostic diagnostic)> diagnostics) =>
        [.. diagnostics.Where(found => !WarningsOnly || found.diagnostic.Severity >= DiagnosticSeverity.Warning)];
}
