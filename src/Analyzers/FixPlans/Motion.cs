using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// Decides whether a fix may move, add or remove a statement. It looks at all the code between the old place and the
/// new, and agrees only if it can show each part to be harmless. It knows no lock by name: a call that it cannot read
/// may be one.
/// </summary>
internal static class Motion
{
    /// <summary>A few parts of a statement that are not quiet. A loop with many faults is read once.</summary>
    private static readonly ConditionalWeakTable<IOperation, List<IOperation>> Hazards = new();

    /// <summary>
    /// Whether a resize that belongs right after some code may stand after a statement around that code instead.
    /// </summary>
    /// <param name="from">The resize itself, or the change that calls for one.</param>
    /// <param name="to">The statement.</param>
    /// <param name="collection">The expression that names what is resized.</param>
    /// <param name="isPrivate">
    /// Whether no other code can reach the collection, so that no call can be its guard.
    /// </param>
    /// <param name="leavesFilters">
    /// Whether it may leave a test that picks some of a loop's elements. It leaves no other.
    /// </param>
    public static bool CanSink(
        IOperation from,
        IOperation to,
        IOperation collection,
        bool isPrivate,
        bool leavesFilters
    )
    {
        bool IsFilter(IOperation? test) => leavesFilters && test is not null && PicksElements(test, to, collection);
        bool MayLeave(IOperation outer) =>
            outer switch
            {
                IBlockOperation block => !block.Operations.Any(statement => statement is IUsingDeclarationOperation),
                IForEachLoopOperation or IExpressionStatementOperation => true,
                IForLoopOperation { Condition: var test } => test is null
                    || PicksElements(test, to, collection)
                    || isPrivate,
                IWhileLoopOperation { Condition: var test } => test is null
                    || PicksElements(test, to, collection)
                    || isPrivate,
                IConditionalOperation choice => choice.Condition.Syntax.Contains(from.Syntax)
                    || IsFilter(choice.Condition),
                ISwitchOperation choice => IsFilter(choice.Value),
                ISwitchCaseOperation => true,
                IConditionalAccessOperation access => IsSame(access.Operation, collection) && leavesFilters,
                IBinaryOperation
                {
                    OperatorKind: BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.ConditionalOr
                } both => both.LeftOperand.Syntax.Contains(from.Syntax) || IsFilter(both.LeftOperand),
                IVariableInitializerOperation
                or IVariableDeclaratorOperation
                or IVariableDeclarationOperation
                or IVariableDeclarationGroupOperation => true,
                IAssignmentOperation
                or IConversionOperation
                or IUnaryOperation
                or IBinaryOperation
                or IArgumentOperation
                or IInvocationOperation => true,
                _ => false,
            };

        // `if (closed) continue;` is a condition around the rest of the iteration.
        bool IsOnlyFiltered(IOperation jump) =>
            jump.Parent is ISwitchCaseOperation { Parent: ISwitchOperation choice }
                ? IsFilter(choice.Value)
                : jump.Syntax.SpanStart > from.Syntax.SpanStart
                    || Between(jump, to)
                        .All(outer => outer is not IConditionalOperation test || IsFilter(test.Condition));

        // What a known change runs, such as the predicate of RemoveAll, has ended when that returns.
        bool isKnown = KnownApis.Of(((from as IAssignmentOperation)?.Target ?? from).Member()) is not null;
        return Between(from, to).All(MayLeave)
            && RunsToEnd(to)
            && NamesOneThing(collection, to)
            && (isPrivate || to.Descendants().OfType<IBranchOperation>().All(IsOnlyFiltered))
            && (isPrivate || HazardsIn(to).TrueForAll(part => isKnown && from.Syntax.Span.Contains(part.Syntax.Span)));
    }

    /// <summary>
    /// Whether an operand may be evaluated before the statement that holds it, and a copy of it serve the call that
    /// takes it.
    /// </summary>
    public static bool CanHoist(IOperation operand)
    {
        IOperation? taker = Between(operand, null)
            .FirstOrDefault(outer =>
                outer is IInvocationOperation or IObjectCreationOperation or IVariableInitializerOperation
            );
        int end = (taker ?? operand).Syntax.Span.End;
        return Between(operand, null)
            .TakeWhile(outer => outer is not IBlockOperation)
            .SelectMany(outer => outer.Children)
            .All(other => other.Syntax.Contains(operand.Syntax) || other.Syntax.SpanStart >= end || other.IsPure());
    }

    /// <summary>
    /// Whether a run of statements may be put in a block of its own. That would end a <c>using var</c> among them
    /// early.
    /// </summary>
    public static bool CanEnclose(BlockSyntax block, SyntaxNode first, SyntaxNode last) =>
        last == block.Statements.Last()
        || !block.Statements.Any(statement =>
            statement is LocalDeclarationStatementSyntax { UsingKeyword.RawKind: not 0 }
            && statement.SpanStart >= first.SpanStart
            && statement.SpanStart <= last.SpanStart
        );

    /// <summary>Whether a statement that only makes room or gives it back may go, with the test around it.</summary>
    public static bool CanRemove(IOperation resize, IOperation? test) =>
        resize.Children.All(operand => operand.IsPure()) && test?.IsPure() != false;

    /// <summary>
    /// Whether the stores to a local may wait until a loop has ended: no handler, jump, lambda or ref can see it before
    /// that.
    /// </summary>
    public static bool CanDeferStores(ILocalSymbol local, IOperation loop) =>
        !local.IsRef
        && !loop.Descendants().Any(IsGoto)
        && CodeIndex
            .Around(loop)
            .Mentions(local)
            .Append(loop)
            .All(use =>
                use.Syntax.Parent is not RefExpressionSyntax
                && Between(use, null)
                    .TakeWhile(outer => !outer.Declares(local))
                    .All(outer =>
                        outer is not (IAnonymousFunctionOperation or ILocalFunctionOperation)
                        && (use != loop || outer is not ITryOperation)
                    )
            );

    /// <summary>The operations around one, up to and with another. With none, up to the member.</summary>
    public static IEnumerable<IOperation> Between(IOperation inner, IOperation? outer)
    {
        for (IOperation current = inner; current != outer && current.Parent is { } parent; current = parent)
            yield return parent;
    }

    private static List<IOperation> HazardsIn(IOperation statement) =>
        Hazards.GetValue(statement, static code => [.. code.DescendantsAndSelf().Where(part => !part.IsQuiet())]);

    private static bool IsGoto(IOperation part) => part is IBranchOperation { BranchKind: BranchKind.GoTo };

    /// <summary>
    /// Whether only an exception keeps control from the code after a statement. An iterator may be dropped at a yield.
    /// </summary>
    private static bool RunsToEnd(IOperation statement) =>
        !statement
            .DescendantsAndSelf()
            .Any(part =>
                IsGoto(part)
                || (
                    part is IReturnOperation
                    && !Between(part, statement)
                        .Any(outer => outer is IAnonymousFunctionOperation or ILocalFunctionOperation)
                )
                || (part is IBranchOperation && statement is not ILoopOperation)
            );

    /// <summary>Whether an expression can be written after a statement, and gives there what it gave inside.</summary>
    private static bool NamesOneThing(IOperation collection, IOperation statement) =>
        collection.IsPure()
        && collection
            .DescendantsAndSelf()
            .Select(part => part.Variable() ?? part.Member())
            .All(name =>
                name is null
                || !statement
                    .DescendantsAndSelf()
                    .Any(part =>
                        part.Declares(name) || (name.SameAs(part.Variable() ?? part.Member()) && !part.IsOnlyLoaded())
                    )
            );

    /// <summary>
    /// Whether each part of a test is about the iteration's own element or counter, or about what the collection holds.
    /// Any other test, such as <c>!_frozen</c>, may be what makes the change safe.
    /// </summary>
    private static bool PicksElements(IOperation test, IOperation loop, IOperation collection) =>
        test switch
        {
            IBinaryOperation
            {
                Type.SpecialType: SpecialType.System_Boolean,
                LeftOperand.Type.SpecialType: SpecialType.System_Boolean
            } both => (both.RightOperand.ConstantValue.HasValue || PicksElements(both.RightOperand, loop, collection))
                && PicksElements(both.LeftOperand, loop, collection),
            IUnaryOperation { OperatorKind: UnaryOperatorKind.Not } not => PicksElements(not.Operand, loop, collection),
            _ => test.ConstantValue.HasValue
                || test.DescendantsAndSelf()
                    .Any(part =>
                        Varies(part, loop)
                        || (part != test && IsSame(part, collection) && part.Parent.Member() is not null)
                    ),
        };

    /// <summary>
    /// A number that the loop steps, or a local of the loop that is no mere copy of something outside it.
    /// </summary>
    private static bool Varies(IOperation use, IOperation loop) =>
        use is ILocalReferenceOperation { Local: var local }
        && loop.DescendantsAndSelf()
            .Any(part =>
                part switch
                {
                    IForEachLoopOperation each => each.Locals.Contains(local),
                    IVariableDeclaratorOperation { Initializer.Value: var value } declared => declared.Symbol.SameAs(
                        local
                    )
                        && value
                            .Descendants()
                            .Any(source =>
                                source.Syntax.SpanStart > declared.Syntax.SpanStart
                                && !local.SameAs(source.Variable())
                                && Varies(source, loop)
                            ),
                    _ => local.Type.IsWhole()
                        && local.SameAs(
                            (
                                (part as IIncrementOrDecrementOperation)?.Target
                                ?? (part as ICompoundAssignmentOperation)?.Target
                            ).Variable()
                        ),
                }
            );

    private static bool IsSame(IOperation one, IOperation other) =>
        (one.Variable() ?? one.Member()) is { } name && name.SameAs(other.Variable() ?? other.Member());

    private static bool Declares(this IOperation scope, ISymbol variable) =>
        variable is ILocalSymbol local
        && scope switch
        {
            IBlockOperation block => block.Locals.Contains(local),
            ILoopOperation loop => loop.Locals.Contains(local),
            ISwitchOperation choice => choice.Locals.Contains(local),
            _ => false,
        };
}
