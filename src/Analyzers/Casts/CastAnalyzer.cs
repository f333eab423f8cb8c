using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Snugcast.Analyzers.Casts;

/// <summary>Reports reinterpreting casts that are proved wrong: SNUG10xx.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CastAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = CastRules.Findings.Descriptors;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start => CastDriver.Start(start, reportsObligations: false));
    }
}
