using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;

namespace Snugcast.Analyzers.Tests.Support;

/// <summary>Runs both halves, as a build does.</summary>
public static class Analysis
{
    /// <summary>An analyzer that crashes gives the warning AD0001.</summary>
    public static async Task<Diagnostic[]> Warnings(Compilation compilation) =>
    [
        .. (await compilation.WithAnalyzers([new CastAnalyzer(), new UncheckedCastAnalyzer(), new CapacityAnalyzer()]).GetAnalyzerDiagnosticsAsync())
            .Where(diagnostic => diagnostic.Severity >= DiagnosticSeverity.Warning),
    ];
}
