namespace Snugcast.Analyzers.Casts;

/// <summary>Tells when two operations that follow each other in the source do not run one after the other.</summary>
internal static class Paths
{
    /// <summary>False if they are in different branches of one choice, or the earlier one is in a block that leaves the method.</summary>
    public static bool CanFollow(IOperation earlier, IOperation later)
    {
        IOperation inner = earlier;
        for (int depth = 0; inner.Parent is { } outer && depth < 64; inner = outer, depth++)
        {
            if (outer.Syntax.Span.Contains(later.Syntax.Span))
                return outer is not (IConditionalOperation or ISwitchOperation or ISwitchExpressionOperation) || inner == outer.Children.First();
            if (
                ((outer as IBlockOperation)?.Operations ?? (outer as ISwitchCaseOperation)?.Body) is [.., var last]
                && last is IReturnOperation { Kind: OperationKind.Return, IsImplicit: false } or IThrowOperation
                && outer.Parent is IConditionalOperation or ISwitchOperation
            )
            {
                return false;
            }
        }

        return true;
    }
}
