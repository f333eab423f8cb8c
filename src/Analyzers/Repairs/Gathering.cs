using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Finds the local arrays that a loop grows by one and does not read, so that a list can gather their elements.</summary>
internal static class Gathering
{
    public static Repair? Plan(Trace trace, Resize resize, List<Turn> loops)
    {
        if (
            resize is not { At.Frame.IsOwn: true, Cell: { Symbol: ILocalSymbol { IsRef: false } local, IsCaptured: false } }
            || loops.Exists(turn => turn.Kind != TurnKind.Loop)
            || resize.At.Operation.Syntax.FirstAncestorOrSelf<StatementSyntax>() is not { } statement
            || statement.OutermostLoop(loops.Count) is not { Parent: BlockSyntax } loop
            || trace.Codebase.Sources.Written(statement, trace.Cancellation) is not IExpressionStatementOperation growth
            || Added(growth, local) is not var (item, statements)
        )
            return null;

        // A handler or a jump would find the array as it was before the loop.
        List<IOperation> mentions = [.. CodeIndex.Around(growth).Mentions(local).Where(mention => loop.Span.Contains(mention.Syntax.Span))];
        bool isAlone = mentions.TrueForAll(mention => statements.Any(own => own.Contains(mention.Syntax)) && !item.Syntax.Contains(mention.Syntax));
        bool mayLeave =
            loop.DescendantNodes().Any(node => node is GotoStatementSyntax)
            || loop.Ancestors()
                .Any(outer => outer is TryStatementSyntax && !local.DeclaringSyntaxReferences.Any(declared => outer.Span.Contains(declared.Span)));
        return isAlone && !mayLeave ? Repair.Of(RepairKind.Gather, [loop, mentions[0].Syntax, item.Syntax, .. statements]) : null;
    }

    /// <summary>The one item that some statements put at the end of the array.</summary>
    private static (IOperation Item, SyntaxNode[] Statements)? Added(IExpressionStatementOperation growth, ILocalSymbol local)
    {
        bool IsArray(IOperation? operation) => local.SameAs(operation?.AsWritten().Variable());
        bool IsLengthPlus(IOperation? number, BinaryOperatorKind sign) =>
            number is IBinaryOperation { LeftOperand: IPropertyReferenceOperation { Property.Name: "Length" } length, RightOperand.ConstantValue.Value: 1 } sum
            && sum.OperatorKind == sign
            && IsArray(length.Instance);
        bool IsLast(IOperation index) =>
            IsLengthPlus(index, BinaryOperatorKind.Subtract)
            || index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat, Operand.ConstantValue.Value: 1 };

        if (growth.Operation is ISimpleAssignmentOperation assignment && IsArray(assignment.Target))
        {
            IOperation? item = assignment.Value.AsWritten() switch
            {
                IInvocationOperation { TargetMethod.Name: "Add", Arguments: [var one] } add when IsArray(add.Instance) => one.Value,
                IInvocationOperation { TargetMethod.Name: "ToArray", Arguments: [var query] }
                    when query.Value.AsWritten() is IInvocationOperation { TargetMethod.Name: "Append", Arguments: [var all, var one] } && IsArray(all.Value) =>
                    one.Value,
                var list
                    when list.Kind == NewerRoslyn.CollectionExpression
                        && list.Children.ToList() is [var spread, var one]
                        && spread.Kind == NewerRoslyn.Spread
                        && IsArray(spread.Children.FirstOrDefault())
                        && one.Kind != NewerRoslyn.Spread => one,
                _ => null,
            };
            return item is null ? null : (item, [growth.Syntax]);
        }

        return
            growth is { Operation: IInvocationOperation { TargetMethod.Name: "Resize" } resize, Parent: IBlockOperation block }
            && IsLengthPlus(resize.Argument(1), BinaryOperatorKind.Add)
            && block.Operations.ElementAtOrDefault(block.Operations.IndexOf(growth) + 1)
                is IExpressionStatementOperation { Operation: ISimpleAssignmentOperation store } next
            && store.Target.Children.ToList() is [var array, var index]
            && IsArray(array)
            && IsLast(index)
            ? (store.Value, [next.Syntax, growth.Syntax])
            : null;
    }
}
