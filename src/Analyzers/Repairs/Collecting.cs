using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Chooses the rewrites that collect or copy to an exact size.</summary>
internal static class Collecting
{
    /// <summary>The exact twin of the collect that made a collection, if it has one.</summary>
    public static Repair? Exact(Trace trace, Storage storage)
    {
        Stock stock = storage.Stock!;
        if (stock.Verb == Verb.CollectAsync || storage.Made!.Operation.IsImplicit || trace.OwnCode(storage.Made) is not { } collect)
            return null;

        IOperation? source =
            collect.Kind != NewerRoslyn.CollectionExpression ? collect.Argument(0)
            : collect.Children.ToList() is [var spread] ? spread.Children.FirstOrDefault()
            : null;
        RepairKind? kind = stock.Verb switch
        {
            Verb.ToTable
                when stock.Type.IsIn(Family.Dictionary)
                    && collect.Argument(1)?.Type?.TypeKind != TypeKind.Delegate
                    && source?.Type.ItemType()?.IsTupleType == true => null,
            Verb.ToList or Verb.ToTable => RepairKind.SnugCollect,
            _ => collect is not IInvocationOperation && stock.Type.IsIn(Family.List) ? RepairKind.CollectSource : null,
        };
        return kind is null || source is null
            ? null
            : new(
                RepairStep.Of(
                    kind.Value,
                    stock.Type.IsIn(Family.List) && IsFoldable(source) ? RepairOptions.FoldFilter : RepairOptions.None,
                    collect.Syntax,
                    source.Syntax
                )
            );
    }

    /// <summary>A copy of a kept view. It would miss a later write to the source or to what a query reads, and would not stay at a pinned address.</summary>
    public static Repair Copy(Trace trace, Storage storage, Keep keep, SyntaxNode view)
    {
        Window window = keep.Value.Window!;
        bool isAtHand = window.Last.Frame.IsOwn || window.Last.Outermost.Type.SameAs(keep.Value.Type);
        return
            isAtHand
            && !IsPinned(trace, storage, view)
            && !window.ReadsMutableState
            && storage.NamedAt < window.Last.Time
            && !trace.Of<Change>(storage).Exists(change => change.Time > window.Last.Time && change.Effect != Effect.Read)
            ? Repair.Of(RepairKind.CopyView, view)
            : Repair.None;
    }

    /// <summary>A list that is collected from a collection and cut by the next statement can be collected through the opposite test.</summary>
    public static Repair? FoldCut(Trace trace, Storage storage, List<Change> changes)
    {
        if (
            changes is not [{ Verb: Verb.RemoveWhere } only]
            || !storage.Stock!.Type.IsIn(Family.List)
            || trace.OwnCode(only.At)
                is not IInvocationOperation
                {
                    Instance: ILocalReferenceOperation list,
                    Parent: IExpressionStatementOperation,
                    Arguments: [{ Value: IDelegateCreationOperation { Target: IAnonymousFunctionOperation test } }]
                } cut
            || trace.OwnCode(storage.Made) is not { } collect
            || !(collect is IObjectCreationOperation { Initializer: null } || storage.Stock.Verb == Verb.ToList)
            || collect.Arguments() is not [{ Value: var argument }]
            || !list.Local.SameAs(collect.Declarator()?.Symbol)
            || collect.Syntax.FirstAncestorOrSelf<StatementSyntax>() is not { Parent: BlockSyntax block } declaration
            || block.Statements.IndexOf(declaration) + 1 != block.Statements.IndexOf(statement => statement == cut.Parent!.Syntax)
        )
            return null;

        // The test now runs while the source is read, so the source runs no code of its own, and the test changes nothing.
        IOperation source = argument.AsWritten();
        bool isStill = source.Type is IArrayTypeSymbol || source.Type.IsIn(Family.List | Family.Hashed | Family.Immutable);
        bool isHarmless = test.OnlyComputes() && !test.Descendants().Any(part => list.Local.SameAs(part.Variable()));
        return
            isStill && isHarmless && source.Type.ItemType().SameAs(list.Type.ItemType()) && test.Syntax is LambdaExpressionSyntax { ExpressionBody: not null }
            ? Repair.Of(RepairKind.FoldCut, collect.Syntax, source.Syntax, cut.Syntax)
            : null;
    }

    /// <summary>An array is made pinned, or the member pins something, which may be that array.</summary>
    private static bool IsPinned(Trace trace, Storage storage, SyntaxNode view) =>
        storage is { Stock.Type: IArrayTypeSymbol, Made: not null, CanMove: false }
        || (trace.Codebase.Sources.Written(view, trace.Cancellation) is { } written && CodeIndex.Around(written).Pins);

    /// <summary>A plain <c>Where</c> of LINQ to objects. A query provider's filter must stay with its provider.</summary>
    private static bool IsFoldable(IOperation source) =>
        source is IInvocationOperation { IsImplicit: false, TargetMethod: { Parameters: [_, { Type: INamedTypeSymbol { Arity: 2 } }] } method }
        && KnownApis.Of(method)?.Verb == Verb.Filter
        && method.ContainingType.IsIn(Family.Enumerable);
}
