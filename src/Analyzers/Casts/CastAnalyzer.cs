using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Snugcast.Analyzers.Casts;

/// <summary>Reports reinterpreting casts that are proved wrong: SNUG10xx.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CastAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = CastRules.Faults.Descriptors;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start => CastExaminer.Start(start, reportsObligations: false));
    }
}
