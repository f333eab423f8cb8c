using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// Reports reinterpreting casts that are not proved either way: SNUG11xx. It is an analyzer of its own because the
/// compiler skips one that has only suggestions to make, so an ordinary build does not pay for them.
/// </summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UncheckedCastAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        CastRules.Obligations.Descriptors;

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start => CastDriver.Start(start, reportsObligations: true));
    }
}
