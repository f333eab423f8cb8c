using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers.Casts;

/// <summary>Finds, for a statement, the earlier ones in its block that may keep it from running.</summary>
internal sealed class GuardIndex
{
    /// <summary>A statement is judged under this many earlier guards of its block, the first and the nearest.</summary>
    private const int MaxGuards = 32;

    private readonly ConcurrentDictionary<IOperation, IOperation[]> _byBlock = new();

    public IEnumerable<IOperation> Before(IOperation statement)
    {
        IOperation[] guards = _byBlock.GetOrAdd(statement.Parent!, static block => [.. block.Children.Where(child => MayStop(child, 0))]);
        int count = Positions.CountBefore(guards, guard => guard.Syntax.SpanStart, statement.Syntax.SpanStart);
        for (int index = 0; index < count; index++)
        {
            if (index == MaxGuards / 2)
                index = Math.Max(index, count - (MaxGuards / 2));
            yield return guards[index];
        }
    }

    /// <summary>A call that may check its type arguments or a constant of the frame, or may never return.</summary>
    public static bool IsCheck(IInvocationOperation call) =>
        KnownApis.Of(call) is { } api
            ? api.Role == Role.Assert
            : call.TargetMethod is { ReturnsVoid: true } or { IsStatic: true, Parameters.IsEmpty: true }
                && call.Instance is null or IInstanceReferenceOperation;

    [MethodImpl(Hot.Path)]
    private static bool MayStop(IOperation statement, int depth) =>
        depth < 32
        && statement switch
        {
            IReturnOperation or IThrowOperation or IBranchOperation => depth > 0,
            IExpressionStatementOperation { Operation: IInvocationOperation call } => IsCheck(call),
            IExpressionStatementOperation { Operation: IThrowOperation } => true,
            IConditionalOperation or IBlockOperation or ISwitchOperation or ISwitchCaseOperation => statement.Children.Any(child =>
                MayStop(child, depth + 1)
            ),
            _ => false,
        };
}
