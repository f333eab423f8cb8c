namespace Snugcast.Analyzers.Capacity;

/// <summary>Which operations of one body can run together, read off their nesting. It needs no flow graph.</summary>
internal static class Order
{
    public static bool Contains(this IOperation? outer, IOperation inner) => outer is not null && outer.Syntax.Span.Contains(inner.Syntax.Span);

    public static int End(this IOperation operation) => operation.Syntax.Span.End;

    public static bool IsFunction(this IOperation operation) => operation is IAnonymousFunctionOperation or ILocalFunctionOperation;

    /// <summary>The nearest lambda or local function, or null in the member's own code.</summary>
    public static IOperation? Function(this IOperation operation)
    {
        IOperation? parent = operation.Parent;
        while (parent is not null && !parent.IsFunction())
            parent = parent.Parent;
        return parent;
    }

    /// <summary>The cheap test that comes before <see cref="Loops"/>.</summary>
    public static bool IsInLoop(this IOperation operation)
    {
        IOperation? parent = operation.Parent;
        while (parent is { Kind: not OperationKind.Loop })
            parent = parent.Parent;
        return parent is not null;
    }

    /// <summary>The loops that repeat an operation within its function, innermost first.</summary>
    public static IEnumerable<ILoopOperation> Loops(this IOperation operation)
    {
        for (IOperation child = operation; child.Parent is { } parent && !parent.IsFunction(); child = parent)
        {
            if (parent is ILoopOperation loop && loop.Repeats(child))
                yield return loop;
        }
    }

    public static bool Repeats(this ILoopOperation loop, IOperation inner) =>
        loop.Contains(inner)
        && loop switch
        {
            IForLoopOperation counting => counting.Before.IsEmpty || inner.End() > counting.Before[counting.Before.Length - 1].End(),
            IForEachLoopOperation => loop.Body.Contains(inner),
            _ => true,
        };

    /// <summary>The innermost loop that repeats <paramref name="operation"/> but not <paramref name="origin"/>.</summary>
    public static ILoopOperation? LoopAfter(this IOperation operation, IOperation origin) =>
        operation.Loops().FirstOrDefault() is { } loop && !loop.Repeats(origin) ? loop : null;

    /// <summary>Whether some path runs both, without going round a loop.</summary>
    public static bool SharesPathWith(this IOperation first, IOperation second) => first.MayPrecede(second) || second.MayPrecede(first);

    /// <summary>Whether some path runs <paramref name="first"/> and then <paramref name="second"/>, without going round a loop.</summary>
    public static bool MayPrecede(this IOperation first, IOperation second)
    {
        if (first.End() > second.End())
            return false;

        IOperation? exit = ExitOf(first);
        for (IOperation child = first; child.Parent is { } parent; child = parent)
        {
            if (parent.Contains(second))
                return parent is ITryOperation guarded && guarded.Finally.Contains(second)
                    || (exit is null && !AreAlternatives(parent, child, second));
            exit = StillLeaving(exit ?? ExitOf(parent), parent);
        }

        return true;
    }

    /// <summary>Whether every path to <paramref name="second"/> has run <paramref name="first"/>.</summary>
    public static bool Dominates(this IOperation first, IOperation second)
    {
        for (IOperation child = first; child.Parent is { } parent; child = parent)
        {
            if (parent.Contains(second))
                return first.End() <= second.End() && !AreAlternatives(parent, child, second);
            if (IsOptional(parent, child))
                return false;
        }

        return false;
    }

    /// <summary>Whether every turn of a loop that runs <paramref name="first"/> and is not the last goes on to run <paramref name="second"/>.</summary>
    public static bool IsFollowedBy(this IOperation first, IOperation second)
    {
        bool Skips(IOperation part) =>
            part is IBranchOperation { BranchKind: not BranchKind.Break } jump
            && jump.End() < second.End()
            && first.MayPrecede(jump)
            && (jump.BranchKind == BranchKind.GoTo || jump.Loops().FirstOrDefault().Contains(second));

        for (IOperation child = second; child.Parent is { } parent; child = parent)
        {
            if (parent.Contains(first))
                return first.MayPrecede(second) && !parent.Descendants().Take(16 * Body.MaxReferences).Any(Skips);
            if (IsOptional(parent, child))
                return false;
        }

        return false;
    }

    /// <summary>Whether a jump ends the loop on the same turn that runs the operation.</summary>
    public static bool RunsOnceIn(this IOperation operation, ILoopOperation loop)
    {
        IOperation? exit = null;
        for (IOperation? parent = operation.Parent; parent is not null && parent != loop; parent = parent.Parent)
            exit = StillLeaving(exit ?? ExitOf(parent), parent);
        return exit is not null and not IBranchOperation { BranchKind: BranchKind.Continue };
    }

    /// <summary>The conditions that decide, inside <paramref name="scope"/>, whether an operation runs.</summary>
    public static IEnumerable<IOperation> Guards(this IOperation operation, IOperation scope) =>
        operation
            .Ancestors()
            .TakeWhile(ancestor => ancestor != scope)
            .Select(ancestor =>
                ancestor switch
                {
                    IConditionalOperation branch => branch.Condition,
                    ISwitchOperation choice => choice.Value,
                    _ => null,
                }
            )
            .OfType<IOperation>()
            .Where(condition => !condition.Contains(operation));

    private static IOperation? ExitOf(IOperation operation)
    {
        IOperation? last = operation switch
        {
            IBlockOperation block => block.Operations.LastOrDefault(),
            ISwitchCaseOperation section => section.Body.LastOrDefault(),
            _ => operation,
        };
        return
            last
                is IThrowOperation
                    or IBranchOperation { BranchKind: not BranchKind.GoTo }
                    or IReturnOperation { Kind: not OperationKind.YieldReturn }
            ? last
            : null;
    }

    /// <summary>The jump, unless it lands at the end of <paramref name="reached"/>.</summary>
    private static IOperation? StillLeaving(IOperation? exit, IOperation reached) =>
        (exit, reached) switch
        {

            (IBranchOperation, ILoopOperation)
            or
            (IBranchOperation { BranchKind: BranchKind.Break }, ISwitchOperation)
            or (IThrowOperation, ITryOperation) => null,
            _ => reached.IsFunction() ? null : exit,
        };

    private static bool AreAlternatives(IOperation parent, IOperation child, IOperation other) =>
        parent switch
        {
            IConditionalOperation branch => child == branch.WhenTrue && branch.WhenFalse.Contains(other),
            _ => child is ISwitchCaseOperation or ISwitchExpressionArmOperation or ICatchClauseOperation && !child.Contains(other),
        };

    private static bool IsOptional(IOperation parent, IOperation child) =>
        parent switch
        {
            IConditionalOperation branch => child != branch.Condition,
            ICoalesceOperation coalesce => child == coalesce.WhenNull,
            IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr } logic => child
                == logic.RightOperand,
            ILoopOperation loop => loop.Repeats(child),
            _ => parent is ISwitchCaseOperation or ISwitchExpressionArmOperation or ICatchClauseOperation || parent.IsFunction(),
        };
}
