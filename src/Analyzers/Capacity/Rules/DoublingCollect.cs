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
        "A collect that does not know the length of its source doubles its storage as it reads. About half of the result may be unused for as long as it is kept."
    );

    public static Waste? Check(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        // A collection that is added to still has a use for its room.
        if (
            stock.Doubling is null
            || trail.Uses.Exists(use => use.Effect != Effect.Read && !use.Effect.Removes())
            || Upkeep.TrimsLater(scope, stock, escape)
        )
            return null;

        return new Waste(Rule, stock.Origin, stock.Type, stock.Doubling, ExactCollect(stock) ?? Shrinking.Plan(scope, stock, trail, escape));
    }

    private static Repair? ExactCollect(Stock stock)
    {
        IOperation collect = stock.Origin;
        IOperation? source =
            !collect.IsCollectionExpression() ? collect.Argument(0)
            : collect.Children.Count() == 1 ? collect.Spreads().First()
            : null;
        RepairKind? kind = collect.RoleOf() switch
        {
            Role.ToTable
                when stock.Type.IsIn(Family.Dictionary)
                    && collect.Argument(1)?.Type?.TypeKind != TypeKind.Delegate
                    && source?.Type.ElementType()?.IsTupleType == true => null,
            Role.ToList or Role.ToTable => RepairKind.SnugCollect,
            _ => collect is not IInvocationOperation && stock.Type.IsIn(Family.List) ? RepairKind.CollectSource : null,
        };
        return kind is null || source is null
            ? null
            : new(
                RepairStep.Of(
                    kind.Value,
                    stock.Type.IsIn(Family.List) && IsFoldable(source) ? RepairOptions.FoldFilter : RepairOptions.None,
                    collect,
                    source
                )
            );
    }

    /// <summary>A plain <c>Where</c> of LINQ to objects. A query provider's filter must stay with its provider.</summary>
    private static bool IsFoldable(IOperation source) =>
        source is IInvocationOperation { IsImplicit: false, TargetMethod: { Parameters.Length: 2 } method }
        && source.RoleOf() == Role.Filter
        && method.ContainingType.IsIn(Family.Enumerable)
        && method.Parameters[1].Type is INamedTypeSymbol { Arity: 2 };
}
