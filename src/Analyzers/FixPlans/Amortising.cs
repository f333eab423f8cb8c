using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Chooses how a quadratic resize is made linear.</summary>
internal static class Amortising
{
    /// <param name="trace">The run.</param>
    /// <param name="resize">The resize.</param>
    /// <param name="loops">The loops around it that all work on the same collection, innermost first.</param>
    public static FixPlan?[] Plan(Trace trace, Resize resize, List<Iteration> loops)
    {
        if (resize.Cell is not null)
            return [Gathering.Plan(trace, resize, loops)];

        // A capacity that the code goes on to rely on has to stay as it is. Other members may take a field's whole
        // buffer.
        if (
            trace.OwnCode(resize.At) is not { Parent: IExpressionStatementOperation } site
            || (
                site is IInvocationOperation
                    ? site.Operand(0)
                    : (site.Children.First() as IPropertyReferenceOperation)?.Instance
            )?.Unconverted()
                is not { } collection
            || loops.Exists(loop => loop.LoopBounds.Exists(bound => IsCapacity(bound.Term, resize)))
            || trace.ReliesOnCapacity
            || AssignedValues.IsTakenWhole(trace, collection)
        )
            return [];
        return resize.IsTrim
            ? Trim(trace, resize, site, collection, loops)
            : [Drop(trace, resize, site), Doubling(resize, site, collection)];
    }

    private static bool IsCapacity(Term term, Resize resize) =>
        term.IsCapacity && term.Measures == resize.Collection.Region;

    /// <summary>
    /// One trim after the loop. Where it cannot move, it stays, and runs only when half of the room is unused.
    /// </summary>
    private static FixPlan?[] Trim(
        Trace trace,
        Resize resize,
        IOperation site,
        IOperation collection,
        List<Iteration> loops
    )
    {
        // A loop may run no iteration, and the collection then need not exist.
        Iteration outermost = loops[loops.Count - 1];
        bool isPrivate = Sharing.IsPrivate(trace, resize.Collection.Region, outermost.End);
        return
        [
            loops.TrueForAll(iteration => iteration.Kind == IterationKind.Loop)
            && site.OutermostLoop(loops.Count) is { } loop
            && Sharing.ExistsBefore(trace, resize.Collection, collection, outermost)
            && Motion.CanSink(site, loop, collection, isPrivate, leavesFilters: false)
                ? FixPlan.Of(FixKind.TrimAfterLoop, site.Syntax, loop.Syntax)
                : null,
            collection.IsPure() ? FixPlan.Of(FixKind.TrimWhenSparse, site.Syntax, collection.Syntax) : null,
        ];
    }

    /// <summary>
    /// An add makes its own room. A test that only guards the resize goes with it, and so does a local that only it
    /// reads.
    /// </summary>
    private static FixPlan? Drop(Trace trace, Resize resize, IOperation site)
    {
        bool isAdded = trace
            .Of(resize.Collection.Region, resize.At.Iteration!)
            .Exists(each => each is Change add && add.Effect.Grows() && trace.MayPrecede(resize.At, add.At));
        IOperation whole = site.Parent!;
        var guard = (whole.Parent is IBlockOperation { Operations.Length: 1 } block ? block : whole).Parent
            is IConditionalOperation { WhenFalse: null } test
            ? test
            : null;
        if (!isAdded || !Motion.CanRemove(site, guard?.Condition))
            return null;

        whole = guard ?? whole;
        IEnumerable<SyntaxNode> locals =
            from use in whole.Descendants().OfType<ILocalReferenceOperation>()
            where CodeIndex.Around(use).Mentions(use.Local).All(other => whole.Syntax.Contains(other.Syntax))
            from declared in use.Local.DeclaringSyntaxReferences
            let local = trace.Cache.Sources.Written(declared.GetSyntax(trace.Cancellation), trace.Cancellation)
                as IVariableDeclaratorOperation
            where
                local is { Initializer.Value: var value, Syntax.Parent.Parent: LocalDeclarationStatementSyntax }
                && value.Declarator() is not null
                && value.IsPure()
            select local.Syntax.Parent!.Parent!;
        return whole.Syntax.Parent is BlockSyntax
            ? FixPlan.Of(FixKind.DropResize, [whole.Syntax, .. locals.Distinct()])
            : null;
    }

    private static FixPlan? Doubling(Resize resize, IOperation site, IOperation collection)
    {
        if (!collection.IsPure())
            return null;

        FixOptions options = resize.When.Mentions(term => IsCapacity(term, resize))
            ? FixOptions.Guarded
            : FixOptions.None;
        (IOperation? step, IOperation? total) = site switch
        {
            ICompoundAssignmentOperation add => (add.Value, null),
            ISimpleAssignmentOperation set => Split(set.Value, collection),
            IInvocationOperation call => KnownApis.Of(call.TargetMethod)?.Has(ApiTrait.TakesTotal) == true
                ? Split(call.Operand(1)!, collection)
                : (call.Operand(1), null),
            _ => (null, null),
        };
        return new(
            (step ?? total) is { } amount
                ? FixStep.Of(
                    step is null ? FixKind.ReserveTotal : FixKind.Reserve,
                    options,
                    site.Syntax,
                    collection.Syntax,
                    amount.Syntax
                )
                : FixStep.Of(FixKind.Reserve, options, site.Syntax, collection.Syntax)
        );
    }

    /// <summary>
    /// What a new size adds to the collection's own, if it is written as that sum, or else the whole of it.
    /// </summary>
    private static (IOperation? Step, IOperation? Total) Split(IOperation size, IOperation collection) =>
        size.Unconverted()
            is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add, Type.SpecialType: SpecialType.System_Int32 } sum
        && sum.LeftOperand.Unconverted() is IPropertyReferenceOperation { Instance: { } measured } own
        && KnownApis.Of(own.Property)?.CollectionOp
            is CollectionOp.Length
                or CollectionOp.Capacity
                or CollectionOp.Position
        && SyntaxFactory.AreEquivalent(measured.Syntax, collection.Syntax)
            ? (sum.RightOperand, null)
            : (null, size);
}
