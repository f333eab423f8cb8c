using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>One element, or a sequence of them.</summary>
internal sealed record Piece(IOperation Value, bool IsMany);

/// <summary>Code that puts some pieces at the end of a local array.</summary>
/// <param name="Statement">The statement that names the pieces.</param>
/// <param name="Pieces">In order.</param>
/// <param name="Resize">The statement before it, if that makes the room.</param>
internal sealed record Append(IOperation Statement, List<Piece> Pieces, IOperation? Resize = null)
{
    public bool Covers(IOperation use) =>
        Statement.Syntax.Contains(use.Syntax) || Resize?.Syntax.Contains(use.Syntax) == true;
}

/// <summary>
/// Reads how a loop uses a local array. The analyzer asks whether a rewrite fits, and the fix where its parts are.
/// </summary>
internal sealed class Appends(ILocalSymbol local, IOperation loop)
{
    public IEnumerable<IOperation> Mentions =>
        CodeIndex.Around(loop).Mentions(local).Where(use => loop.Syntax.Contains(use.Syntax));

    public bool IsUsedBefore => CodeIndex.Around(loop).Mentions(local)[0].Syntax.SpanStart < loop.Syntax.SpanStart;

    public List<Append> All =>
        field ??= [.. loop.Descendants().OfType<IExpressionStatementOperation>().Select(Read).OfType<Append>()];

    /// <summary>The mentions that are no part of an append.</summary>
    public IEnumerable<IOperation> Others => Mentions.Where(use => !All.Exists(append => append.Covers(use)));

    public static bool IsLength(IOperation use) =>
        use.Parent is IPropertyReferenceOperation read
        && KnownApis.Of(read.Property) is { QueryOp: QueryOp.Length } or { CollectionOp: CollectionOp.Length };

    public static bool IsReturned(IOperation use) => use.User() is { Kind: OperationKind.Return };

    /// <summary>The statement <c>Array.Resize(ref a, size)</c> that a mention is the array of.</summary>
    public static IInvocationOperation? Resize(IOperation use) =>
        use.Parent is IArgumentOperation { Parameter.Ordinal: 0, Parent: IInvocationOperation call }
        && call.Parent is IExpressionStatementOperation
        && KnownApis.Of(call.TargetMethod)?.CollectionOp == CollectionOp.Resize
            ? call
            : null;

    private bool IsArray(IOperation? operation) => local.SameAs(operation?.AsWritten().Variable());

    private Append? Read(IExpressionStatementOperation statement)
    {
        if (statement.Operation is ISimpleAssignmentOperation assignment && IsArray(assignment.Target))
            return Joined(assignment.Value) is [_, ..] pieces ? new(statement, pieces) : null;

        bool IsLengthPlus(IOperation? number, BinaryOperatorKind sign) =>
            number is IBinaryOperation { RightOperand.ConstantValue.Value: 1 } sum
            && sum.LeftOperand is IPropertyReferenceOperation { Instance: { } measured }
            && sum.OperatorKind == sign
            && IsArray(measured)
            && IsLength(measured);
        bool IsLast(IOperation index) =>
            IsLengthPlus(index, BinaryOperatorKind.Subtract)
            || index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat, Operand.ConstantValue.Value: 1 };
        return
            statement is { Operation: IInvocationOperation resize, Parent: IBlockOperation block }
            && resize.Argument(0) is { } resized
            && IsArray(resized)
            && Resize(resized) is not null
            && IsLengthPlus(resize.Argument(1), BinaryOperatorKind.Add)
            && block.Operations.ElementAtOrDefault(block.Operations.IndexOf(statement) + 1)
                is IExpressionStatementOperation { Operation: ISimpleAssignmentOperation store } next
            && store.Target.Children.ToList() is [var array, var index]
            && IsArray(array)
            && IsLast(index)
            ? new(next, [new(store.Value, IsMany: false)], statement)
            : null;
    }

    /// <summary>The pieces that follow the array in an expression that starts with it.</summary>
    private List<Piece>? Joined(IOperation value)
    {
        value = value.AsWritten();
        if (IsArray(value))
            return [];
        if (value.Kind == NewerRoslyn.CollectionExpression)
        {
            List<Piece> parts =
            [
                .. value.Children.Select(part =>
                    part.Kind == NewerRoslyn.Spread ? new Piece(part.Children.First(), true) : new(part, false)
                ),
            ];
            return parts is [{ IsMany: true } first, ..] && Joined(first.Value) is { } start
                ? [.. start, .. parts.Skip(1)]
                : null;
        }

        if (
            value is not IInvocationOperation { TargetMethod: var method } call
            || !method.ContainingType.IsIn(Family.Enumerable | Family.Immutable)
            || call.Operand(0) is not { } source
            || call.Operand(2) is not null
            || Joined(source) is not { } before
        )
            return null;
        return (method.Name, call.Operand(1)) switch
        {
            ("ToArray" or "ToImmutableArray", null) => before,
            ("Append" or "Add", { } one) => [.. before, new(one, IsMany: false)],
            ("Concat" or "AddRange", { } many) when !many.AsWritten().IsImplicit =>
            [
                .. before,
                new(many, IsMany: true),
            ],
            _ => null,
        };
    }
}
