using System.Collections.Immutable;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Configuration;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Finds memory that is kept but not used: SNUG2001 to SNUG2005.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class CapacityAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        ImmutableArray.Create(RetainedCapacity.Rule, DoublingCollect.Rule, PinnedSource.Rule, QuadraticGrowth.Rule, UncappedReuse.Rule);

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

        var knowledge = new Knowledge(start.Compilation, start.Options);
        start.RegisterOperationAction(
            context => OnValue(context, knowledge),
            OperationKind.Invocation,
            OperationKind.ObjectCreation,
            OperationKind.ArrayCreation,
            OperationKind.MethodReference
        );
        if (NewerRoslyn.CollectionExpression > OperationKind.None)
            start.RegisterOperationAction(context => OnValue(context, knowledge), NewerRoslyn.CollectionExpression);
        start.RegisterOperationAction(
            context => OnWrite(context, knowledge),
            OperationKind.SimpleAssignment,
            OperationKind.CompoundAssignment,
            OperationKind.Increment
        );
    }

    private static void OnValue(OperationAnalysisContext context, Knowledge knowledge)
    {
        var scope = new Scope(knowledge, Scope.MaxDepth, context.CancellationToken);
        IOperation site = context.Operation;
        Role role = site.Kind == OperationKind.Invocation ? site.RoleOf() : Role.None;
        CheckKept(context, scope, site, role);
        if (site.Kind != OperationKind.Invocation)
            return;
        if (role is Role.Clear or Role.SetLength && Effects.Of(site) == Effect.Clear)
            Report(context, UncappedReuse.Check(scope, site));
        else if (role is Role.Resize or Role.ReserveExact or Role.Trim && site.IsInLoop() && Resize.Match(site, role) is { } resize)
            Report(context, QuadraticGrowth.Check(scope, resize));
        else if (role == Role.None && site.Parent?.Kind == OperationKind.ExpressionStatement && site.IsInLoop())
            Report(context, QuadraticGrowth.CheckCall(scope, (IInvocationOperation)site));
    }

    private static void OnWrite(OperationAnalysisContext context, Knowledge knowledge)
    {
        var scope = new Scope(knowledge, Scope.MaxDepth, context.CancellationToken);
        IOperation site = context.Operation;
        if (site.Kind == OperationKind.SimpleAssignment && site is ISimpleAssignmentOperation { Target: var target, Value: var value })
        {
            if (target.Kind == OperationKind.PropertyReference && value.Constant() == 0 && Effects.Of(target) == Effect.Clear)
                Report(context, UncappedReuse.Check(scope, target));

            // Properties are read too often to look at each read. One that is assigned at once is the one likely to be kept.
            if (
                (value.Kind == OperationKind.Conversion ? ((IConversionOperation)value).Operand : value) is
                { Kind: OperationKind.PropertyReference } property
            )
                CheckKept(context, scope, property, Role.None);
        }

        if (site.IsInLoop() && Resize.Match(site, Role.None) is { } resize)
            Report(context, QuadraticGrowth.Check(scope, resize));
    }

    private static void CheckKept(OperationAnalysisContext context, Scope scope, IOperation site, Role role)
    {
        IMethodSymbol? helper = role == Role.None ? Helpers.Of(scope, site) : null;
        if (helper is null && !Origins.IsOrigin(site, role))
            return;

        foreach (Diagnostic kept in KeptValues.Check(scope, site, helper))
            context.ReportDiagnostic(kept);
    }

    private static void Report(OperationAnalysisContext context, Diagnostic? diagnostic)
    {
        if (diagnostic is not null && !context.Operation.IsInExpressionTree())
            context.ReportDiagnostic(diagnostic);
    }
}
