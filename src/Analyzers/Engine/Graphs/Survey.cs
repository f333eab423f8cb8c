using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>
/// One pass over a graph. It finds the captures of variables, and the variables that each loop updates from themselves.
/// </summary>
internal sealed class Survey : OperationWalker
{
    private readonly HashSet<int> _variables = [];
    private readonly List<IFlowCaptureOperation> _aliases = [];
    private readonly Loop? _loop;
    private int _depth;

    public Survey(ControlFlowGraph graph, Loop?[] loops)
    {
        foreach (BasicBlock block in graph.Blocks)
        {
            while (_loop?.Last < block.Ordinal)
                _loop = _loop.Outer;
            for (Loop? starting = loops[block.Ordinal]; starting is not null; starting = starting.Twin)
                _loop = starting;

            foreach (IOperation statement in block.Operations)
                Visit(statement);
            Visit(block.BranchValue);
        }

        for (int index = _aliases.Count - 1; index >= 0; index--)
        {
            if (CapturesVariable(_aliases[index].Id))
                _variables.Add(((IFlowCaptureReferenceOperation)_aliases[index].Value).Id.GetHashCode());
        }
    }

    public int Size { get; private set; }

    public bool CapturesVariable(CaptureId id) => _variables.Contains(id.GetHashCode());

    public override void Visit(IOperation? operation)
    {
        if (operation is null || _depth == Limits.Nesting)
            return;

        Size++;
        _depth++;
        operation.Accept(this);
        _depth--;
    }

    public override void VisitFlowCapture(IFlowCaptureOperation operation)
    {
        if (operation.Value.Kind == OperationKind.FlowCaptureReference)
            _aliases.Add(operation);
        base.VisitFlowCapture(operation);
    }

    public override void VisitFlowCaptureReference(IFlowCaptureReferenceOperation operation)
    {
        if (IsVariable(operation))
            _variables.Add(operation.Id.GetHashCode());
    }

    public override void VisitIncrementOrDecrement(IIncrementOrDecrementOperation operation)
    {
        _loop?.Updates(operation.Target, operation.Kind == OperationKind.Increment ? 1 : -1);
        base.VisitIncrementOrDecrement(operation);
    }

    public override void VisitCompoundAssignment(ICompoundAssignmentOperation operation)
    {
        _loop?.Updates(operation.Target, StepOf(operation.OperatorKind, operation.Value));
        base.VisitCompoundAssignment(operation);
    }

    public override void VisitSimpleAssignment(ISimpleAssignmentOperation operation)
    {
        if (_loop is not null && operation.Target.Variable() is { } variable)
        {
            if (operation.Value is IBinaryOperation sum && variable.SameAs(sum.LeftOperand.Variable()))
                _loop.Updates(operation.Target, StepOf(sum.OperatorKind, sum.RightOperand));
            else if (Mentions(operation.Value, variable, Limits.TermDepth))
                _loop.Updates(operation.Target, null);
        }

        base.VisitSimpleAssignment(operation);
    }

    private static bool Mentions(IOperation value, ISymbol variable, int depth) =>
        variable.SameAs(value.Variable())
        || (depth > 0 && value.Children.Any(child => Mentions(child, variable, depth - 1)));

    private static long? StepOf(BinaryOperatorKind kind, IOperation amount) =>
        amount.Unconverted().ConstantValue is { HasValue: true, Value: int step }
        && kind is BinaryOperatorKind.Add or BinaryOperatorKind.Subtract
            ? (kind == BinaryOperatorKind.Add ? step : -(long)step)
            : null;

    private static bool IsVariable(IOperation use) =>
        use.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target == use
                || assignment is ISimpleAssignmentOperation { IsRef: true },
            IArgumentOperation argument => argument.Parameter?.RefKind != RefKind.None,
            ITupleOperation tuple => IsVariable(tuple),
            IMemberReferenceOperation or IInvocationOperation => use.Type is { IsValueType: true } type
                && !type.IsView()
                && !type.IsNullable(),
            IIncrementOrDecrementOperation or IAddressOfOperation => true,
            null => use.Syntax.Parent is RefExpressionSyntax,
            _ => false,
        };
}
