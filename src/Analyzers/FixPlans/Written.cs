using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Questions about code as it is written, which decide whether a rewrite can move or retype it.</summary>
internal static class Written
{
    /// <summary>
    /// The operation of a program point as it is written, which the flow graph has taken apart. Null in a callee, which
    /// no fix plan edits.
    /// </summary>
    public static IOperation? OwnCode(this Trace trace, ProgramPoint? point) =>
        point is { Frame.IsOwn: true } ? trace.Cache.Sources.Written(point.Operation.Syntax, trace.Cancellation) : null;

    /// <summary>The outermost of the nearest few loops around some code. Null if it has fewer.</summary>
    public static IOperation? OutermostLoop(this IOperation code, int loops) =>
        Motion.Between(code, null).OfType<ILoopOperation>().ElementAtOrDefault(loops - 1);

    /// <summary>The operation that takes a value, past the conversions that nobody wrote.</summary>
    public static IOperation? User(this IOperation value) =>
        value.Parent is IConversionOperation { IsImplicit: true } conversion ? conversion.User() : value.Parent;

    /// <summary>The operation below the conversions that nobody wrote, such as that of an array to a span.</summary>
    public static IOperation AsWritten(this IOperation value) =>
        value is IConversionOperation { IsImplicit: true } conversion ? conversion.Operand.AsWritten() : value;

    /// <summary>Whether it is <c>sizeof</c> or <c>Unsafe.SizeOf</c>, and of which type.</summary>
    public static bool IsSizeOf(this IOperation operation, out ITypeSymbol? type)
    {
        type = operation.Unconverted() switch
        {
            ISizeOfOperation size => size.TypeOperand,
            IInvocationOperation { TargetMethod: { TypeArguments: [var measured] } method }
                when KnownApis.Of(method)?.QueryOp == QueryOp.SizeOf => measured,
            _ => null,
        };
        return type is not null;
    }

    /// <summary>The local that a value initialises, if it is declared alone.</summary>
    public static IVariableDeclaratorOperation? Declarator(this IOperation value) =>
        value.User() is IVariableInitializerOperation { Parent: IVariableDeclaratorOperation local }
        && local is { Symbol.IsRef: false, Parent: IVariableDeclarationOperation { Declarators.Length: 1 } }
            ? local
            : null;

    /// <summary>The places that use a value: itself, or the mentions of the local that it initialises.</summary>
    public static IReadOnlyList<IOperation> Uses(this IOperation value) =>
        value.Declarator() is { } local ? CodeIndex.Around(value).Mentions(local.Symbol) : [value];

    /// <summary>The element that a use of a buffer or a list picks.</summary>
    public static IOperation? Element(this IOperation use) =>
        use.User() is { Syntax: ElementAccessExpressionSyntax } access
        && access.Children.FirstOrDefault()?.AsWritten() == use
        && !access.Type.SameAs(use.Type)
            ? access
            : null;

    /// <summary>The loop over a use, if its variable is an element.</summary>
    public static IForEachLoopOperation? Iteration(this IOperation use) =>
        use.User() is IForEachLoopOperation { LoopControlVariable: IVariableDeclaratorOperation } loop
        && loop.Collection.AsWritten() == use
            ? loop
            : null;

    public static bool IsMeasured(this IOperation use) =>
        use.User() is IPropertyReferenceOperation read
        && KnownApis.Of(read.Property)
            is { QueryOp: QueryOp.Length or QueryOp.IsEmpty }
                or { CollectionOp: CollectionOp.Length };

    public static bool IsCopiedNext(this IOperation use) =>
        use.User() is IInvocationOperation { Arguments.IsEmpty: true } call
        && KnownApis.Of(call.TargetMethod)
            is { MemoryOp: MemoryOp.Duplicate }
                or { CollectionOp: CollectionOp.ToArray };

    /// <summary>
    /// The one mention, in the next statement, of the local that a value with no effect initialises. Else the value
    /// itself.
    /// </summary>
    public static IOperation OnlyUse(this IOperation value) =>
        value.Uses() is [var use]
        && value.OwnStatement() is { Parent: BlockSyntax block } statement
        && use.OwnStatement() is { } next
        && block.Statements.IndexOf(next) == block.Statements.IndexOf(statement) + 1
        && value.Children.All(operand => operand.IsPure())
        && Motion.CanHoist(use)
            ? use
            : value;

    /// <summary>Whether only its value is taken, and not its place.</summary>
    public static bool IsOnlyLoaded(this IOperation variable) =>
        variable.Syntax.Parent is not (RefExpressionSyntax or ArgumentSyntax { RefKindKeyword.RawKind: not 0 })
        && variable.Parent switch
        {
            IAssignmentOperation assignment => assignment.Target != variable,
            IIncrementOrDecrementOperation or IAddressOfOperation or ITupleOperation => false,
            _ => true,
        };

    /// <summary>
    /// The statement of a block that always evaluates an expression, once, so that code can go before it.
    /// </summary>
    public static StatementSyntax? OwnStatement(this IOperation expression)
    {
        for (IOperation inner = expression; inner.Parent is { } outer; inner = outer)
        {
            bool mayBeSkipped =
                outer
                is IConditionalOperation
                    or ICoalesceOperation
                    or IConditionalAccessOperation
                    or ISwitchExpressionOperation
                    or ICoalesceAssignmentOperation
                    or IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalAnd }
                    or IBinaryOperation { OperatorKind: BinaryOperatorKind.ConditionalOr };
            if (
                outer is ILoopOperation or IAnonymousFunctionOperation
                || (mayBeSkipped && outer.Children.First() != inner)
            )
                return null;
            if (outer.Syntax is StatementSyntax statement && !outer.IsImplicit)
                return statement.Parent is BlockSyntax ? statement : null;
        }

        return null;
    }

    /// <summary>The expression body that always evaluates an expression, and could be a block.</summary>
    public static ArrowExpressionClauseSyntax? OwnArrow(this IOperation expression) =>
        expression
            .Syntax.Ancestors()
            .FirstOrDefault(outer =>
                outer
                    is not (
                        ArgumentSyntax
                        or ArgumentListSyntax
                        or InvocationExpressionSyntax
                        or MemberAccessExpressionSyntax
                        or CastExpressionSyntax
                    )
            )
            is ArrowExpressionClauseSyntax { Parent: MethodDeclarationSyntax } arrow
            ? arrow
            : null;
}
