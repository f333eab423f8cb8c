using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Finds memory that is kept but not used: SNUG2001 to SNUG2006.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CapacityAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        CapacityRules.Findings.Descriptors;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(CapacityDriver.Start);
    }
}
