namespace Snugcast.Analyzers.Capacity;

/// <summary>SNUG2002: a collect that grows by doubling is kept as it is.</summary>
internal static class DoublingCollect
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2002",
        "A kept collection grew by doubling",
        "{0} {1}, and is kept in '{2}': its capacity stays at up to about 2x its count",
        Descriptor.Capacity,
        DiagnosticSeverity.Info,
        "A collect that does not know the length of its source doubles its storage as it reads. About half of the result may be unused for as long as it is kept.");

    public static Waste? Check(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        // A collection that is added to still has a use for its room.
        if (stock.Doubling is null || trail.Uses.Exists(use => use.Effect != Effect.Read && !use.Effect.Removes()) || Upkeep.TrimsLater(scope, stock, escape))
            return null;

        return new Waste(Rule, stock.Origin, stock.Type, stock.Doubling, ExactCollect(stock) ?? Shrinking.Plan(scope, stock, trail, escape));
    }

    private static Repair? ExactCollect(Stock stock)
    {
        IOperation collect = stock.Origin;
        if (collect.RoleOf() is Role.ToList or Role.ToTable)
            return FoldableFilter(collect) is { } filter ? Repair.Of(RepairKind.SnugCollect, collect, filter) : Repair.Of(RepairKind.SnugCollect, collect);

        IOperation? source = collect is IObjectCreationOperation ? collect.Argument(0) : collect.IsCollectionExpression() && collect.Children.Count() == 1 ? collect.Spreads().First() : null;
        return source is not null && stock.Type.IsIn(Family.List) ? Repair.Of(RepairKind.CollectSource, collect, source) : null;
    }

    /// <summary>A plain <c>Where</c> of LINQ to objects right under the collect. A query provider's filter must stay with its provider.</summary>
    private static IInvocationOperation? FoldableFilter(IOperation collect) =>
        collect.RoleOf() == Role.ToList && collect.Argument(0) is IInvocationOperation { IsImplicit: false, TargetMethod: { Parameters.Length: 2 } method } filter
        && filter.RoleOf() == Role.Filter && method.ContainingType.IsIn(Family.Enumerable) && method.Parameters[1].Type is INamedTypeSymbol { Arity: 2 } ? filter : null;
}
