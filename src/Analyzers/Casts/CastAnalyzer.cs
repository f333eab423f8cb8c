using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Configuration;

namespace Snugcast.Analyzers.Casts;

/// <summary>Reports reinterpreting casts that are wrong (SNUG10xx) or unchecked (SNUG11xx).</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CastAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = ImmutableArray.Create(
        Overrun.Rule, ForgedReference.Rule, ImpossibleObject.Rule, FreeOrder.Rule, PaddingLeak.Rule, InvalidBits.Rule, FieldConflict.Rule,
        WidthMismatch.Rule, AlwaysThrows.Rule, DroppedTail.Rule, MisalignedFloat.Rule, DanglingView.Rule, LiteralStore.Rule, BrokenContract.Rule,
        OpenLength.Rule, OpenAlignment.Rule, OpenTypes.Rule, OpenByteOrder.Rule, OpenPadding.Rule, OpenValidity.Rule);

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(Start);
    }

    private static void Start(CompilationStartAnalysisContext start)
    {
        if (Settings.IsOff(start.Options))
            return;

        var casts = new CastContext(start.Compilation);
        start.RegisterOperationAction(
            context => AnalyzeUse(context, casts), OperationKind.Invocation, OperationKind.ObjectCreation, OperationKind.MethodReference, OperationKind.PropertyReference);
        start.RegisterSymbolAction(context => AnalyzeType(context, casts), SymbolKind.NamedType);
        if (start.Compilation.Options is CSharpCompilationOptions { AllowUnsafe: true })
            start.RegisterOperationAction(context => AnalyzeConversion(context, casts), OperationKind.Conversion);
    }

    private static void AnalyzeConversion(OperationAnalysisContext context, CastContext casts)
    {
        if (!context.Operation.IsImplicit && context.Operation.Type is IPointerTypeSymbol && Site.Recognise(context.Operation, casts.Compilation) is { } site)
            Report(context, JudgeAt(context, casts).InPlace(site));
    }

    private static void AnalyzeUse(OperationAnalysisContext context, CastContext casts)
    {
        IOperation operation = context.Operation;
        ISymbol? member = operation.Callee() ?? (operation as IMemberReferenceOperation)?.Member;
        if (member is null || member.IsDefinition)
            return;

        if (member is IMethodSymbol method && KnownApis.MayBeSite(method) && Site.Recognise(operation, casts.Compilation) is { } site)
        {
            Report(context, JudgeAt(context, casts).InPlace(site));
            return;
        }

        // An instance was checked where it was created.
        Fault? broken = (member.IsStatic || member is IMethodSymbol { MethodKind: MethodKind.Constructor } or IMethodSymbol { IsGenericMethod: true }) && Contracts.Constrains(member)
            ? new Contracts(casts, Platforms.For(context.Options, operation.Syntax.SyntaxTree), context.CancellationToken).OfUse(member)
            : null;
        Report(context, broken ?? (casts.Wrappers.GenericCallee(operation) is { } callee ? casts.Wrappers.Check(callee, JudgeAt(context, casts), context.CancellationToken) : null));
    }

    private static void AnalyzeType(SymbolAnalysisContext context, CastContext casts)
    {
        var type = (INamedTypeSymbol)context.Symbol;
        if ((type.GetAttributes().IsEmpty && type.BaseType is not { IsGenericType: true } && type.Interfaces.IsEmpty) || type.Locations is not [{ SourceTree: { } tree } name, ..])
            return;

        var contracts = new Contracts(casts, Platforms.For(context.Options, tree), context.CancellationToken);
        if ((contracts.OfDeclaration(type) ?? type.Interfaces.Append(type.BaseType).OfType<ISymbol>().Select(contracts.OfUse).FirstOrDefault(fault => fault is not null)) is { } broken)
            context.ReportDiagnostic(broken.At(name, casts.Compilation));
        else if (ForgedReference.CheckUnion(type) is { Culprit.Locations: [var field, ..] } union)
            context.ReportDiagnostic((union with { Culprit = null }).At(field, casts.Compilation));
    }

    private static Judge JudgeAt(OperationAnalysisContext context, CastContext casts) =>
        new(casts, Platforms.For(context.Options, context.Operation.Syntax.SyntaxTree), context.CancellationToken);

    private static void Report(OperationAnalysisContext context, Fault? fault)
    {
        if (fault is not null && !context.Operation.IsInExpressionTree() && !context.Operation.Ancestors().Any(outer => outer is INameOfOperation))
            context.ReportDiagnostic(fault.At(context.Operation.Syntax.GetLocation(), context.Compilation));
    }
}
