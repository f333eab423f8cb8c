using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Configuration;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>The rules that an analyzer reports.</summary>
internal enum Tier
{
    Proofs,

    /// <summary>These are reported only where no proof is.</summary>
    Obligations,
}

/// <summary>Picks the few operations and types that the cast rules care about, and reports what the rules find there.</summary>
internal sealed class Dispatcher(Compilation compilation, AnalyzerOptions options, Tier tier)
{
    private readonly ConcurrentDictionary<ISymbol, bool> _isFramework = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<SyntaxTree, IReadOnlyList<Width>> _widths = new();
    private readonly bool _hasContracts = compilation.ReferencesRuntime();
    private readonly IAssemblySymbol _assembly = compilation.Assembly;
    private CastContext? _casts;

    private CastContext Casts => _casts ??= CastContext.Of(compilation);

    public static void Start(CompilationStartAnalysisContext start, Tier tier)
    {
        if (Settings.IsOff(start.Options))
            return;

        var dispatcher = new Dispatcher(start.Compilation, start.Options, tier);
        if (tier == Tier.Obligations)
            dispatcher.Casts.WantsObligations = true;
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

    [MethodImpl(Hot.Path)]
    private void AnalyzeConversion(OperationAnalysisContext context)
    {
        if (context.Operation is { IsImplicit: false, Type.Kind: SymbolKind.PointerType })
            AnalyzeSite(context);
    }

    /// <summary>Runs for nearly every call in the program. Only a constructed generic member can matter.</summary>
    [MethodImpl(Hot.Path)]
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
        if (ReferenceEquals(owner, _assembly) && Wrappers.HasRealArgument(member))
            AnalyzeWrapper(context);
    }

    private bool AnalyzeSite(OperationAnalysisContext context)
    {
        if (Site.Recognise(context.Operation, compilation) is not { } site)
            return false;
        if (!Casts.WantsObligations || !TrySettle(context, site, out Diagnostic? open))
            Report(context, JudgeAt(context).InPlace(site, tier));
        else if (open is not null && tier == Tier.Obligations)
            context.ReportDiagnostic(open);
        return true;
    }

    /// <summary>When both analyzers run, the first to reach a site that has no proof judges it for both.</summary>
    private bool TrySettle(OperationAnalysisContext context, Site site, out Diagnostic? open)
    {
        ConcurrentDictionary<IOperation, Diagnostic?> settled = Casts.BodyOf(site.Operation).Settled;
        if (settled.TryGetValue(site.Operation, out open))
            return true;
        if (!JudgeAt(context).TryObligations(site, out Fault? fault))
            return false;
        settled[site.Operation] = open = Describe(site.Operation, fault);
        return true;
    }

    private bool AnalyzeContract(OperationAnalysisContext context, ISymbol member)
    {
        // An instance was checked where it was created.
        bool namesArguments =
            member.IsStatic || member is IMethodSymbol { MethodKind: MethodKind.Constructor } or IMethodSymbol { IsGenericMethod: true };
        Fault? broken =
            namesArguments && Contracts.Constrains(member)
                ? new Contracts(Casts, WidthsOf(context.Operation.Syntax.SyntaxTree), context.CancellationToken).OfUse(member)
                : null;
        Report(context, broken);
        return broken is not null;
    }

    private void AnalyzeWrapper(OperationAnalysisContext context) =>
        Report(context, Casts.Wrappers.Check(context.Operation, () => JudgeAt(context), context.CancellationToken));

    private void AnalyzeType(SymbolAnalysisContext context)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if (type.Locations is not [{ SourceTree: { } tree } name, ..])
            return;

        if (_hasContracts && new Contracts(Casts, WidthsOf(tree), context.CancellationToken).OfDeclaration(type) is { } broken)
            Report(context, broken, name);
        else if (!type.GetAttributes().IsEmpty && ForgedReference.CheckUnion(type) is { Culprit.Locations: [var field, ..] } union)
            Report(context, union with { Culprit = null }, field);
    }

    private Judge JudgeAt(OperationAnalysisContext context) => new(Casts, WidthsOf(context.Operation.Syntax.SyntaxTree), context.CancellationToken);

    private IReadOnlyList<Width> WidthsOf(SyntaxTree tree) =>
        _widths.TryGetValue(tree, out IReadOnlyList<Width>? known) ? known : _widths[tree] = Platforms.For(options, tree);

    private bool IsOurs(Fault fault) => fault.IsProved == (tier == Tier.Proofs);

    private void Report(SymbolAnalysisContext context, Fault fault, Location location)
    {
        if (IsOurs(fault))
            context.ReportDiagnostic(fault.At(location, compilation));
    }

    private void Report(OperationAnalysisContext context, Fault? fault)
    {
        if (fault is not null && IsOurs(fault) && Describe(context.Operation, fault) is { } diagnostic)
            context.ReportDiagnostic(diagnostic);
    }

    private Diagnostic? Describe(IOperation use, Fault? fault) =>
        fault is null || use.IsInExpressionTree() || use.Ancestors().Any(outer => outer.Kind == OperationKind.NameOf)
            ? null
            : fault.At(use.Syntax.GetLocation(), compilation);
}
