using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Configuration;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Picks the few operations that the capacity rules care about, and reports what the rules find there.</summary>
internal sealed class Dispatcher(Knowledge knowledge)
{
    public static void Start(CompilationStartAnalysisContext start)
    {
        if (Settings.IsOff(start.Options))
            return;

        var dispatcher = new Dispatcher(new Knowledge(start.Compilation, start.Options));
        start.RegisterOperationAction(dispatcher.SiftCall, OperationKind.Invocation);
        start.RegisterOperationAction(
            dispatcher.SiftWrite,
            OperationKind.SimpleAssignment,
            OperationKind.CompoundAssignment,
            OperationKind.Increment
        );
        start.RegisterOperationAction(
            dispatcher.AnalyzeValue,
            OperationKind.ObjectCreation,
            OperationKind.ArrayCreation,
            OperationKind.MethodReference
        );
        if (NewerRoslyn.CollectionExpression > OperationKind.None)
            start.RegisterOperationAction(dispatcher.AnalyzeValue, NewerRoslyn.CollectionExpression);
    }

    private static void Report(OperationAnalysisContext context, Diagnostic? diagnostic)
    {
        if (diagnostic is not null && !context.Operation.IsInExpressionTree())
            context.ReportDiagnostic(diagnostic);
    }

    private static void CheckKept(OperationAnalysisContext context, Scope scope, IOperation site, Role role)
    {
        IMethodSymbol? helper = role == Role.None ? Helpers.Of(scope, site) : null;
        if (helper is null && !Origins.IsOrigin(site, role))
            return;

        foreach (Diagnostic kept in KeptValues.Check(scope, site, helper))
            context.ReportDiagnostic(kept);
    }

    /// <summary>Lets through the calls of a few known members, and those of the user's that may give a collection or repeat.</summary>
    [MethodImpl(Hot.Path)]
    private void SiftCall(OperationAnalysisContext context)
    {
        var call = (IInvocationOperation)context.Operation;
        IMethodSymbol method = call.TargetMethod;
        if (
            KnownApis.MayMakeOrResize(method.Name)
            || (
                knowledge.Sources.Declares(method)
                && (
                    call.Parent?.Kind == OperationKind.ExpressionStatement
                        ? call.IsInLoop() || Helpers.OutArgument(call) is not null
                        : !call.Type.IsScalar() || Helpers.OutArgument(call) is not null
                )
            )
        )
            AnalyzeCall(context, call);
    }

    /// <summary>Lets through the writes of a property, and of a variable that may hold a collection.</summary>
    [MethodImpl(Hot.Path)]
    private void SiftWrite(OperationAnalysisContext context)
    {
        IOperation write = context.Operation;
        IOperation target =
            write.Kind == OperationKind.Increment ? ((IIncrementOrDecrementOperation)write).Target : ((IAssignmentOperation)write).Target;
        if (
            !target.Type.IsScalar()
            || (target.Kind == OperationKind.PropertyReference && KnownApis.MayMakeOrResize(((IPropertyReferenceOperation)target).Property.Name))
        )
            AnalyzeWrite(context, target);
    }

    private Scope ScopeOf(OperationAnalysisContext context) => new(knowledge, Scope.MaxDepth, context.CancellationToken);

    private void AnalyzeValue(OperationAnalysisContext context) => CheckKept(context, ScopeOf(context), context.Operation, Role.None);

    private void AnalyzeCall(OperationAnalysisContext context, IInvocationOperation call)
    {
        Scope scope = ScopeOf(context);
        Role role = KnownApis.RoleOf(call.TargetMethod);
        CheckKept(context, scope, call, role);
        if (role is Role.Clear or Role.SetLength && Effects.Of(call) == Effect.Clear)
            Report(context, UncappedReuse.Check(scope, call));
        else if (role is Role.Resize or Role.ReserveExact or Role.Trim && call.IsInLoop() && Resize.Match(call, role) is { } resize)
            Report(context, QuadraticGrowth.Check(scope, resize));
        else if (role == Role.None && call.Parent?.Kind == OperationKind.ExpressionStatement && call.IsInLoop())
            Report(context, QuadraticGrowth.CheckCall(scope, call));
    }

    private void AnalyzeWrite(OperationAnalysisContext context, IOperation target)
    {
        IOperation write = context.Operation;
        if (write.Kind == OperationKind.SimpleAssignment)
        {
            IOperation value = ((ISimpleAssignmentOperation)write).Value;
            if (target.Kind == OperationKind.PropertyReference && value.Constant() == 0 && Effects.Of(target) == Effect.Clear)
                Report(context, UncappedReuse.Check(ScopeOf(context), target));

            // Properties are read too often to look at each read. One that is assigned at once is the one likely to be kept.
            if (
                (value.Kind == OperationKind.Conversion ? ((IConversionOperation)value).Operand : value) is
                { Kind: OperationKind.PropertyReference } property
            )
                CheckKept(context, ScopeOf(context), property, Role.None);
        }

        if (write.IsInLoop() && Resize.Match(write, Role.None) is { } resize)
            Report(context, QuadraticGrowth.Check(ScopeOf(context), resize));
    }
}
