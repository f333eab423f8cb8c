namespace Snugcast.Analyzers.Capacity;

/// <summary>Follows a value forwards through expressions and variables, and records its <see cref="Trail"/>.</summary>
internal sealed partial class Tracer
{
    private const int MaxNesting = 128;
    private const int MaxSteps = 4 * Body.MaxReferences;

    private readonly Trail _trail = new();
    private readonly Scope _scope;
    private readonly bool _entersCallees;
    private HashSet<Question>? _seen;
    private int _steps;
    private int _nesting;

    private Tracer(Scope scope, bool entersCallees) => (_scope, _entersCallees) = (scope, entersCallees);

    /// <param name="scope">The look that this is part of.</param>
    /// <param name="value">Where the value appears.</param>
    /// <param name="wrapping">What it is inside there.</param>
    /// <param name="entersCallees">False for a first, cheap look that binds no other method.</param>
    public static Trail Follow(Scope scope, IOperation value, Wrapping wrapping, bool entersCallees = true)
    {
        var tracer = new Tracer(scope, entersCallees);
        foreach (IOperation member in (value as IObjectCreationOperation)?.Initializer?.Initializers.Take(Sizes.Small) ?? [])
        {
            IOperation use = (member as IAssignmentOperation)?.Target ?? member;
            tracer.Note(Effects.Of(use), use, value, Carried.In(wrapping));
        }

        if (Helpers.OutArgument(value) is { Parameter: { } parameter } result && scope.Sources.CanRead((IMethodSymbol)parameter.ContainingSymbol))
            tracer.Store(Undeclared(result.Value), value, Carried.In(wrapping));
        else
            tracer.Flow(value, Carried.In(wrapping));
        return tracer._trail;
    }

    /// <summary>Follows a variable from a position on.</summary>
    public static Trail Follow(Scope scope, Body body, ISymbol variable, int from = 0)
    {
        var tracer = new Tracer(scope, entersCallees: true);
        tracer.FlowFromEach(body.References(variable, from), Carried.In(default));
        return tracer._trail;
    }

    private bool IsFirstVisit(IOperation variable, Carried carried) => (_seen ??= []).Add(new Question("seen", variable, carried.Wrapping.Bits));

    private bool Spend()
    {
        _scope.Cancellation.ThrowIfCancellationRequested();
        _trail.GaveUp |= ++_steps > MaxSteps || _nesting > MaxNesting;
        return !_trail.GaveUp;
    }

    private void Flow(IOperation value, Carried carried)
    {
        _trail.GaveUp |= carried.Wrapping.IsFull;
        if (!Spend())
            return;

        bool isItself = carried.Wrapping.IsBare || (carried.Top == Layer.View && carried.Wrapping.Popped.IsBare);
        if (isItself && value is not IConversionOperation and not ISimpleAssignmentOperation && (carried.Exit is null || !IsChoice(value)))
            carried = carried with { Exit = value };
        _nesting++;
        FlowToParent(value, carried);
        _nesting--;
    }

    private static bool IsChoice(IOperation value) =>
        value
            is IConditionalOperation
                or ICoalesceOperation
                or ISwitchExpressionOperation
                or ICoalesceAssignmentOperation
                or IConditionalAccessOperation;

    private void FlowToParent(IOperation value, Carried carried)
    {
        switch (value.Parent)
        {
            case IConversionOperation { OperatorMethod: not null } conversion:
                if (conversion.Type.IsIn(Family.Memory))
                    Flow(conversion, carried.Top == Layer.View ? carried : carried.Push(Layer.View));
                break;
            case IConditionalAccessOperation access when access.Operation == value:
                if (access.WhenNotNull.DescendantsAndSelf().FirstOrDefault(part => part is IConditionalAccessInstanceOperation) is { } tested)
                    Flow(tested, carried);
                break;
            case IConversionOperation or ITranslatedQueryOperation or IDelegateCreationOperation or ICoalesceOperation or IConditionalAccessOperation:
            case IConditionalOperation branch when branch.Condition != value:
            case IWithOperation when carried.Top == Layer.Object:
                Flow(value.Parent, carried);
                break;
            case ISwitchExpressionArmOperation { Parent: { } choice } arm when arm.Value == value:
                Flow(choice, carried);
                break;
            case IAwaitOperation awaited when carried.Top == Layer.Task:
                Flow(awaited, carried.Popped);
                break;
            case IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator }:
                FlowThroughVariable(declarator.Symbol, declarator, carried);
                break;
            case IIsPatternOperation test:
                if (test.Pattern.Descendants().Any(part => part.RoleOf() == Role.Capacity))
                    Note(Effect.CheckCapacity, test, value, carried);
                if (Declared(test.Pattern) is { } declared)
                    FlowThroughVariable(declared, test, carried);
                break;
            case IForEachLoopOperation { LoopControlVariable: IVariableDeclaratorOperation element }
                when carried.Top is Layer.Element or Layer.Pending:
                FlowThroughVariable(element.Symbol, value, carried.Popped);
                break;
            case IFieldInitializerOperation { InitializedFields.IsEmpty: false } field:
                LeaveInMember(field.InitializedFields[0], value, carried.Push(Layer.Object));
                break;
            case IPropertyInitializerOperation { InitializedProperties.IsEmpty: false } property:
                LeaveInMember(property.InitializedProperties[0], value, carried.Push(Layer.Object));
                break;
            case IAssignmentOperation assignment and (ISimpleAssignmentOperation or ICoalesceAssignmentOperation) when assignment.Value == value:
                Store(assignment.Target, assignment, carried);
                Flow(assignment, carried);
                break;
            case IReturnOperation exit:
                Return(exit, carried);
                break;
            case ITupleOperation tuple:
                FlowIntoTuple(tuple, value, carried);
                break;
            case IArrayInitializerOperation { Parent: { } array }:
                Flow(array, carried.Push(Layer.Element));
                break;
            case IArgumentOperation { Parent: { } call, Parameter: { } parameter }:
                Pass(call, parameter, value, carried);
                break;
            case IInvocationOperation or IPropertyReferenceOperation:
                CallOn(value.Parent, value, carried);
                break;
            case { } other:
                FlowIntoNewerSyntax(other, value, carried);
                break;
        }
    }

    private void FlowIntoNewerSyntax(IOperation parent, IOperation value, Carried carried)
    {
        if (parent.IsCollectionExpression())
            Flow(parent, carried.Push(Layer.Element));
        else if (parent.IsSpread() && parent.Parent is { } collection && carried.Top is Layer.Element or Layer.Pending)
            Flow(collection, carried.Popped.Push(Layer.Element));
        else if (
            carried.Top == Layer.View
            && parent.Type.IsIn(Family.Memory)
            && parent.Children.FirstOrDefault() == value
            && Slices.RangeOf(parent) is not null
        )
            View(parent, carried);
        else if (parent is IDynamicInvocationOperation or IDynamicMemberReferenceOperation or IInvalidOperation or IMethodReferenceOperation)
            Note(Effect.Unknown, parent, value, carried);
    }

    private static ISymbol? Declared(IPatternOperation pattern) =>
        pattern switch
        {
            IDeclarationPatternOperation declaration => declaration.DeclaredSymbol,
            IRecursivePatternOperation recursive => recursive.DeclaredSymbol,
            _ => null,
        };

    private void FlowIntoTuple(ITupleOperation tuple, IOperation element, Carried carried)
    {
        if (tuple.Consumer() is not IDeconstructionAssignmentOperation assignment)
            Flow(tuple, carried.Push(Layer.Object));
        else if (Undeclared(assignment.Target) is ITupleOperation targets && targets.Elements.Length == tuple.Elements.Length)
            Store(Undeclared(targets.Elements[tuple.Elements.IndexOf(element)]), assignment, carried);
    }

    private static IOperation Undeclared(IOperation target) =>
        target is IDeclarationExpressionOperation declaration ? declaration.Expression : target;

    private void Return(IReturnOperation exit, Carried carried)
    {
        IOperation? function = exit.Function();
        IMethodSymbol? symbol = (function as IAnonymousFunctionOperation)?.Symbol ?? (function as ILocalFunctionOperation)?.Symbol;
        bool isAsync =
            (symbol ?? exit.SemanticModel?.GetEnclosingSymbol(exit.Syntax.SpanStart, _scope.Cancellation)) is IMethodSymbol { IsAsync: true };
        carried = carried.Push(
            exit.Kind == OperationKind.YieldReturn ? Layer.Pending
            : isAsync ? Layer.Task
            : Layer.None
        );
        if (function is IAnonymousFunctionOperation)
            Flow(function, carried.Push(Layer.Factory));
        else
            _trail.Escapes.Add(new Escape(Fate.Returned, exit, symbol, carried));
    }

    private void Note(Effect effect, IOperation at, IOperation reference, Carried carried)
    {
        if (carried.Wrapping.IsBare)
            _trail.Uses.Add(new Use(effect, at, reference));
    }
}
