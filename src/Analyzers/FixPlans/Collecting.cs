using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Chooses the rewrites that collect or copy to an exact size.</summary>
internal static class Collecting
{
    /// <summary>The exact twin of the collect that made a collection, if it has one.</summary>
    public static FixPlan? Exact(Trace trace, MemoryRegion region)
    {
        AllocationFacts allocation = region.Allocation!;
        if (
            allocation.CollectionOp == CollectionOp.CollectAsync
            || region.Made!.Operation.IsImplicit
            || trace.OwnCode(region.Made) is not { } collect
        )
            return null;

        IOperation? source =
            collect.Kind != NewerRoslyn.CollectionExpression ? collect.Argument(0)
            : collect.Children.ToList() is [var spread] ? spread.Children.FirstOrDefault()
            : null;
        FixKind? kind = allocation.CollectionOp switch
        {
            CollectionOp.ToTable
                when allocation.Type.IsIn(Family.Dictionary)
                    && collect.Argument(1)?.Type?.TypeKind != TypeKind.Delegate
                    && source?.Type.ItemType()?.IsTupleType == true => null,
            CollectionOp.ToList or CollectionOp.ToTable => FixKind.SnugCollect,
            _ => collect is not IInvocationOperation && allocation.Type.IsIn(Family.List)
                ? FixKind.CollectSource
                : null,
        };
        return kind is null || source is null
            ? null
            : new(
                FixStep.Of(
                    kind.Value,
                    allocation.Type.IsIn(Family.List) && IsFoldable(source) ? FixOptions.FoldFilter : FixOptions.None,
                    collect.Syntax,
                    source.Syntax
                )
            );
    }

    /// <summary>
    /// A copy of a kept view. It would miss a later write to the source or to what a query reads, and would not stay at
    /// a pinned address.
    /// </summary>
    public static FixPlan Copy(Trace trace, MemoryRegion region, EscapePath escape, SyntaxNode view)
    {
        RetainingView retainer = escape.Value.Retainer!;
        bool isAtHand = retainer.Last.Frame.IsOwn || retainer.Last.Outermost.Type.SameAs(escape.Value.Type);
        return
            isAtHand
            && !IsPinned(trace, region, view)
            && !retainer.ReadsMutableState
            && region.NamedAt < retainer.Last.Time
            && !trace
                .Of<Change>(region)
                .Exists(change => change.Time > retainer.Last.Time && change.Effect != Effect.Read)
            ? FixPlan.Of(FixKind.CopyView, view)
            : FixPlan.None;
    }

    /// <summary>
    /// A list that is collected from a collection and cut by the next statement can be collected through the opposite
    /// test.
    /// </summary>
    public static FixPlan? FoldCut(Trace trace, MemoryRegion region, List<Change> changes)
    {
        if (
            changes is not [{ CollectionOp: CollectionOp.RemoveWhere } only]
            || !region.Allocation!.Type.IsIn(Family.List)
            || trace.OwnCode(only.At)
                is not IInvocationOperation
                {
                    Instance: ILocalReferenceOperation list,
                    Parent: IExpressionStatementOperation,
                    Arguments: [{ Value: IDelegateCreationOperation { Target: IAnonymousFunctionOperation test } }]
                } cut
            || trace.OwnCode(region.Made) is not { } collect
            || !(
                collect is IObjectCreationOperation { Initializer: null }
                || region.Allocation.CollectionOp == CollectionOp.ToList
            )
            || collect.Arguments() is not [{ Value: var argument }]
            || !list.Local.SameAs(collect.Declarator()?.Symbol)
            || collect.Syntax.FirstAncestorOrSelf<StatementSyntax>() is not { Parent: BlockSyntax block } declaration
            || block.Statements.IndexOf(declaration) + 1
                != block.Statements.IndexOf(statement => statement == cut.Parent!.Syntax)
        )
            return null;

        // The test now runs while the source is read, so the source runs no code of its own, and the test changes
        // nothing.
        IOperation source = argument.AsWritten();
        bool isStill =
            source.Type is IArrayTypeSymbol || source.Type.IsIn(Family.List | Family.Hashed | Family.Immutable);
        bool isHarmless = test.OnlyComputes() && !test.Descendants().Any(part => list.Local.SameAs(part.Variable()));
        return
            isStill
            && isHarmless
            && source.Type.ItemType().SameAs(list.Type.ItemType())
            && test.Syntax is LambdaExpressionSyntax { ExpressionBody: not null }
            ? FixPlan.Of(FixKind.FoldCut, collect.Syntax, source.Syntax, cut.Syntax)
            : null;
    }

    /// <summary>An array is made pinned, or the member pins something, which may be that array.</summary>
    private static bool IsPinned(Trace trace, MemoryRegion region, SyntaxNode view) =>
        region is { Allocation.Type: IArrayTypeSymbol, Made: not null, CanMove: false }
        || (trace.Cache.Sources.Written(view, trace.Cancellation) is { } written && CodeIndex.Around(written).Pins);

    /// <summary>
    /// A plain <c>Where</c> of LINQ to objects. A query provider's filter must stay with its provider.
    /// </summary>
    private static bool IsFoldable(IOperation source) =>
        source is IInvocationOperation { IsImplicit: false, TargetMethod: var method }
        && method.Parameters is [_, { Type: INamedTypeSymbol { Arity: 2 } }]
        && KnownApis.Of(method)?.CollectionOp == CollectionOp.Filter
        && method.ContainingType.IsIn(Family.Enumerable);
}
