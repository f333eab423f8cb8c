using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Declarations;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.FixPlans;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// Reports the faults that need no run: those of a type's declaration, of the type arguments that a contract
/// restricts, and of atomic operations on packed fields.
/// </summary>
internal sealed class DeclarationDriver(
    CompilationCache cache,
    AnalyzerOptions options,
    Func<SyntaxTree, IReadOnlyList<Width>> widthsOf,
    bool reportsObligations
)
{
    /// <summary>Gets the exemptions that apply, for whoever debugs a rule.</summary>
    public TextWriter? Log { get; init; }

    private readonly ConcurrentDictionary<ISymbol, bool> _isFramework = new(SymbolEqualityComparer.Default);
    private readonly bool _hasContracts = cache.Compilation.ReferencesRuntime();

    public void Register(CompilationStartAnalysisContext start)
    {
        start.RegisterSymbolAction(CheckType, SymbolKind.NamedType);
        if (reportsObligations)
            start.RegisterOperationAction(CheckAtomic, OperationKind.Invocation);
        if (_hasContracts)
            start.RegisterOperationAction(
                CheckUse,
                OperationKind.Invocation,
                OperationKind.ObjectCreation,
                OperationKind.MethodReference,
                OperationKind.PropertyReference
            );
    }

    /// <summary>The fault of a type's own declaration, or of the type arguments of its bases.</summary>
    public Finding? Check(INamedTypeSymbol type, SyntaxTree file, CancellationToken cancellation) =>
        (type.GetAttributes().IsEmpty ? null : OnEachWidth(type, type, file, cancellation))
        ?? type.Interfaces.Append(type.BaseType)
            .Where(parent => _hasContracts && parent is { IsGenericType: true })
            .Select(parent => OnEachWidth(new GenericUse(parent!), type, file, cancellation))
            .FirstOrDefault(finding => finding is not null);

    private void CheckType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (
            type.Locations is [{ SourceTree: { } file } name, ..]
            && Check(type, file, context.CancellationToken) is { } finding
        )
            Report(context.ReportDiagnostic, finding, type, finding.Declaration ?? name);
    }

    /// <summary>Runs for nearly every call in the program. Only a constructed generic member can matter.</summary>
    private void CheckUse(OperationAnalysisContext context)
    {
        // An instance was checked where it was created.
        IOperation use = context.Operation;
        if (
            use.Member() is { IsDefinition: false, ContainingAssembly: { } owner } member
            && (
                member.IsStatic
                || member
                    is IMethodSymbol { MethodKind: MethodKind.Constructor }
                        or IMethodSymbol { IsGenericMethod: true }
            )
            && !_isFramework.GetOrAdd(owner, Symbols.IsFramework)
            && new GenericUse(member) is { IsRestricted: true } generic
            && OnEachWidth(generic, member, use.Syntax.SyntaxTree, context.CancellationToken) is { } broken
            && !use.IsOnlyDescribed()
        )
            Report(context.ReportDiagnostic, broken, context.ContainingSymbol, use.Syntax.GetLocation());
    }

    private void CheckAtomic(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        if (
            call.TargetMethod is not { IsStatic: true, Parameters: [{ RefKind: not RefKind.None }, ..] } method
            || !method.IsAtomic()
        )
            return;
        if (
            call.Arguments.FirstOrDefault(argument => argument.Parameter?.Ordinal == 0)?.Value
            is not IFieldReferenceOperation field
        )
            return;

        // The wider platform asks for more alignment.
        Trace trace = NewTrace(
            context.ContainingSymbol,
            widthsOf(call.Syntax.SyntaxTree)[0],
            context.CancellationToken
        );
        if (CastRules.Obligations.Check(new AtomicUse(method, field), trace) is { } finding)
            Report(context.ReportDiagnostic, finding, context.ContainingSymbol, call.Syntax.GetLocation());
    }

    /// <summary>A declaration runs no code, so its trace has no events, and serves only to give layouts.</summary>
    private Finding? OnEachWidth<TSubject>(
        TSubject subject,
        ISymbol owner,
        SyntaxTree file,
        CancellationToken cancellation
    )
        where TSubject : notnull
    {
        IReadOnlyList<Width> widths = widthsOf(file);
        Trace first = NewTrace(owner, widths[0], cancellation);
        Finding? finding = CastRules.Findings.Check(subject, first);
        if (widths.Count == 1 || !first.SawWidth)
            return finding;

        Finding? narrow = CastRules.Findings.Check(subject, NewTrace(owner, widths[1], cancellation));
        return narrow is null ? OnlyOn(widths[0], finding) : finding ?? OnlyOn(widths[1], narrow);
    }

    private static Finding? OnlyOn(Width width, Finding? finding) =>
        finding?.OnlyOn(width).SuggestedIf(finding.Rule is Contradiction { MaySuitOneWidth: true });

    private Trace NewTrace(ISymbol owner, Width width, CancellationToken cancellation) =>
        new(cache, owner, width, cache.NewBudget(cancellation)) { Log = Log };

    private void Report(Action<Diagnostic> report, Finding finding, ISymbol member, Location location)
    {
        if (finding.IsObligation == reportsObligations)
            report(
                finding.Describe(member, location, cache.Compilation, options, CastPlanner.Properties(finding, cache))
            );
    }
}
