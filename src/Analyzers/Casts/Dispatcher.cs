using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Configuration;
using Snugcast.Analyzers.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>The rules that an analyzer reports.</summary>
internal enum Tier
{
    Proofs,

    /// <summary>These are reported only where no proof is.</summary>
    Obligations,
}

/// <summary>Picks the few operations and types that the cast rules care about, and reports what the rules find there.</summary>
internal sealed class Dispatcher(Compilation compilation, Tier tier)
{
    private readonly ConcurrentDictionary<ISymbol, bool> _isFramework = new(SymbolEqualityComparer.Default);
    private readonly bool _hasContracts = compilation.ReferencesRuntime();
    private CastContext? _casts;

    private CastContext Casts => _casts ?? LazyInitializer.EnsureInitialized(ref _casts, () => new CastContext(compilation))!;

    public static void Start(CompilationStartAnalysisContext start, Tier tier)
    {
        if (Settings.IsOff(start.Options))
            return;

        var dispatcher = new Dispatcher(start.Compilation, tier);
        start.RegisterOperationAction(
            dispatcher.AnalyzeUse,
            OperationKind.Invocation,
            OperationKind.ObjectCreation,
            OperationKind.MethodReference,
            OperationKind.PropertyReference
        );
        start.RegisterSymbolAction(dispatcher.AnalyzeType, SymbolKind.NamedType);
        if (start.Compilation.Options is CSharpCompilationOptions { AllowUnsafe: true })
            start.RegisterOperationAction(dispatcher.AnalyzeConversion, OperationKind.Conversion);
    }

    private void AnalyzeConversion(OperationAnalysisContext context)
    {
        if (!context.Operation.IsImplicit && context.Operation.Type is IPointerTypeSymbol)
            AnalyzeSite(context);
    }

    /// <summary>Runs for nearly every call in the program. Only a constructed generic member can matter.</summary>
    private void AnalyzeUse(OperationAnalysisContext context)
    {
        ISymbol? member = context.Operation.Member();
        if (
            member is null
            || member.IsDefinition
            || (member is IMethodSymbol method && KnownApis.MayBeSite(method) && AnalyzeSite(context))
            || member.ContainingAssembly is not { } owner
        )
            return;

        if (_hasContracts && !_isFramework.GetOrAdd(owner, SymbolLayouts.IsFramework) && AnalyzeContract(context, member))
            return;
        if (owner.SameAs(compilation.Assembly))
            AnalyzeWrapper(context);
    }

    private bool AnalyzeSite(OperationAnalysisContext context)
    {
        if (Site.Recognise(context.Operation, compilation) is not { } site)
            return false;
        Report(context, JudgeAt(context).InPlace(site, tier));
        return true;
    }

    private bool AnalyzeContract(OperationAnalysisContext context, ISymbol member)
    {
        // An instance was checked where it was created.
        bool namesArguments =
            member.IsStatic || member is IMethodSymbol { MethodKind: MethodKind.Constructor } or IMethodSymbol { IsGenericMethod: true };
        Fault? broken =
            namesArguments && Contracts.Constrains(member)
                ? new Contracts(Casts, Platforms.For(context.Options, context.Operation.Syntax.SyntaxTree), context.CancellationToken).OfUse(member)
                : null;
        Report(context, broken);
        return broken is not null;
    }

    private void AnalyzeWrapper(OperationAnalysisContext context)
    {
        if (Casts.Wrappers.GenericCallee(context.Operation) is { } callee && Casts.Wrappers.MayHaveFault(callee, context.CancellationToken))
            Report(context, Casts.Wrappers.Check(callee, JudgeAt(context), context.CancellationToken));
    }

    private void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.Locations is not [{ SourceTree: { } tree } name, ..])
            return;

        if (_hasContracts && new Contracts(Casts, Platforms.For(context.Options, tree), context.CancellationToken).OfDeclaration(type) is { } broken)
            Report(context, broken, name);
        else if (!type.GetAttributes().IsEmpty && ForgedReference.CheckUnion(type) is { Culprit.Locations: [var field, ..] } union)
            Report(context, union with { Culprit = null }, field);
    }

    private Judge JudgeAt(OperationAnalysisContext context) =>
        new(Casts, Platforms.For(context.Options, context.Operation.Syntax.SyntaxTree), context.CancellationToken);

    private bool IsOurs(Fault fault) => fault.IsProved == (tier == Tier.Proofs);

    private void Report(SymbolAnalysisContext context, Fault fault, Location location)
    {
        if (IsOurs(fault))
            context.ReportDiagnostic(fault.At(location, compilation));
    }

    private void Report(OperationAnalysisContext context, Fault? fault)
    {
        if (
            fault is not null
            && IsOurs(fault)
            && !context.Operation.IsInExpressionTree()
            && !context.Operation.Ancestors().Any(outer => outer is INameOfOperation)
        )
            context.ReportDiagnostic(fault.At(context.Operation.Syntax.GetLocation(), compilation));
    }
}
