using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Reports the faults that need no run: those of a type's declaration, and of the type arguments that a contract restricts.</summary>
internal sealed class Declarations(Codebase codebase, Func<SyntaxTree, IReadOnlyList<Width>> widthsOf, bool reportsObligations)
{
    private readonly ConcurrentDictionary<ISymbol, bool> _isFramework = new(SymbolEqualityComparer.Default);
    private readonly bool _hasContracts = codebase.Compilation.ReferencesRuntime();

    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterSymbolAction(CheckType, SymbolKind.NamedType);
        if (_hasContracts)
            start.RegisterOperationAction(
                CheckUse,
                OperationKind.Invocation,
                OperationKind.ObjectCreation,
                OperationKind.MethodReference,
                OperationKind.PropertyReference
            );
    }

    private void CheckType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.Locations is not [{ SourceTree: { } tree } name, ..])
            return;

        if (_hasContracts && new Contracts(codebase, widthsOf(tree), context.CancellationToken).OfDeclaration(type) is { } broken)
            Report(context.ReportDiagnostic, broken, name);
        else if (!type.GetAttributes().IsEmpty && ForgedReference.CheckUnion(type) is { Culprit.Locations: [var field, ..] } union)
            Report(context.ReportDiagnostic, union with { Culprit = null }, field);
    }

    /// <summary>Runs for nearly every call in the program. Only a constructed generic member can matter.</summary>
    private void CheckUse(OperationAnalysisContext context)
    {
        // An instance was checked where it was created.
        IOperation use = context.Operation;
        if (
            use.Member() is { IsDefinition: false, ContainingAssembly: { } owner } member
            && (member.IsStatic || member is IMethodSymbol { MethodKind: MethodKind.Constructor } or IMethodSymbol { IsGenericMethod: true })
            && !_isFramework.GetOrAdd(owner, Symbols.IsFramework)
            && Contracts.Constrains(member)
            && new Contracts(codebase, widthsOf(use.Syntax.SyntaxTree), context.CancellationToken).OfUse(member) is { } broken
            && !use.IsOnlyDescribed()
        )
            Report(context.ReportDiagnostic, broken, use.Syntax.GetLocation());
    }

    private void Report(Action<Diagnostic> report, Fault fault, Location location)
    {
        if (fault.IsObligation == reportsObligations)
            report(fault.Describe(location, codebase.Compilation));
    }
}
