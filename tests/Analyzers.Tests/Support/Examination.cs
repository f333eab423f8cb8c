using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Tests.Support;

/// <summary>Both halves run over each member, without the compiler's driver, so that the budget can be set and its use read.</summary>
public sealed record Examination(Diagnostic[] Warnings, long Operations)
{
    public static Examination Of(Compilation compilation, double budgetShare = 1, CancellationToken cancellation = default)
    {
        var codebase = new CompilationCache(compilation) { BudgetShare = budgetShare };
        var options = new AnalyzerOptions([]);
        Driver[] halves = [new CastDriver(codebase, options), new CapacityDriver(codebase, options)];
        var found = new List<Diagnostic>();
        foreach (SyntaxNode code in Symbols.TypesIn(compilation.Assembly.GlobalNamespace).SelectMany(codebase.Sources.CodeIn).Distinct())
        {
            if (codebase.Sources.MemberOf(code, cancellation) is { } member && codebase.Sources.Written(code, cancellation) is { } body)
                found.AddRange(halves.SelectMany(half => half.Analyze(body, member, cancellation)));
        }

        return new([.. found.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Warning)], codebase.Operations);
    }
}
