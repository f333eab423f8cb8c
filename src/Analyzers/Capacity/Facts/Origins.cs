namespace Snugcast.Analyzers.Capacity;

/// <summary>Recognises the expressions that make a collection or a buffer.</summary>
internal static class Origins
{
    /// <summary>The cheap test that comes before any other work on a site.</summary>
    public static bool IsOrigin(IOperation site, Role role) =>
        site.Kind switch
        {
            OperationKind.Invocation => role.IsOrigin(),
            OperationKind.ObjectCreation => site.Type.IsIn(Family.Growable) || site.Type?.SpecialType == SpecialType.System_String,
            OperationKind.ArrayCreation => site is IArrayCreationOperation { Initializer: null, DimensionSizes.Length: 1 } array
                && array.DimensionSizes[0].Constant() is null or > Sizes.Small,
            _ => site.IsCollectionExpression() && site.Children.Any(CollectionExpressions.IsSpread),
        };

    public static Wrapping WrappingOf(IOperation origin) => default(Wrapping).Push(origin.Type.IsIn(Family.Task) ? Layer.Task : Layer.None);

    public static Stock Describe(Scope scope, IOperation origin)
    {
        Wrapping wrapping = WrappingOf(origin);
        var stock = new Stock(origin, wrapping.IsBare ? origin.Type : (origin.Type as INamedTypeSymbol)?.TypeArguments.FirstOrDefault())
        {
            Wrapping = wrapping,
        };
        if (origin is IObjectCreationOperation creation)
            return Created(scope, creation, stock);
        if (origin.RoleOf() == Role.Allocate && stock.IsGrowable)
            return stock with { Size = origin.Argument(0) };
        if (Sizes.IsSmall(scope, origin))
            return stock;

        stock = stock with { IsFull = true, Length = Sizes.Exact(scope, origin) };
        return origin.RoleOf() switch
        {
            Role.ToList when Queries.ShapeOf(scope, origin.Receiver()) == Shape.Streamed => Doubled(stock, "'ToList'"),
            Role.ToTable when IsUncounted(scope, origin.Receiver(), origin.Type) => Doubled(stock, $"'{origin.Name()}'"),
            Role.FindAll => stock with { Doubling = "grows by doubling as 'FindAll' adds its matches" },
            _ when origin.IsCollectionExpression() => Spread(scope, stock),
            _ => stock,
        };
    }

    private static Stock Created(Scope scope, IObjectCreationOperation creation, Stock stock)
    {
        IOperation? first = creation.Argument(0)?.Bare();
        if (creation.Type?.SpecialType == SpecialType.System_String)
            return stock with
            {
                IsFull = true,
                Length = first?.Type?.SpecialType == SpecialType.System_Char ? creation.Argument(1).Constant() : null,
            };
        if (first?.Type.IsInteger() == true)
            return stock with { Size = first };

        // A stream over an array has no buffer of its own, and a comparer is no source.
        if (first?.Type.ElementType() is null || stock.Type.IsIn(Family.MemoryStream) || Sizes.IsSmall(scope, first))
            return stock;

        stock = stock with { IsFull = true, Length = stock.Type.IsIn(Family.Hashed) ? null : Sizes.Exact(scope, first) };
        return creation.Initializer is null && IsQuery(scope, first) ? Doubled(stock, "its constructor") : stock;
    }

    /// <summary>A list is made as <c>ToList</c> makes it. Any other target is filled one element at a time.</summary>
    private static Stock Spread(Scope scope, Stock stock)
    {
        if (stock.Type is not INamedTypeSymbol { Arity: 1 } target || !(target.IsIn(Family.List) || target.TypeKind == TypeKind.Interface))
            return stock;

        bool isMutable = target.IsIn(Family.List) || target.Implementation(SpecialType.System_Collections_Generic_ICollection_T) is not null;
        bool doubles =
            isMutable && stock.Origin.Children.Count() == 1
                ? Queries.ShapeOf(scope, stock.Origin.Spreads().First()) == Shape.Streamed
                : stock.Origin.Spreads().Any(spread => IsQuery(scope, spread));
        stock = stock with
        {
            Type = scope.Knowledge.Compilation.GetTypeByMetadataName("System.Collections.Generic.List`1")?.Construct(target.TypeArguments[0]),
        };
        return doubles ? Doubled(stock, "the collection expression") : stock;
    }

    private static bool IsQuery(Scope scope, IOperation? source) =>
        Queries.ShapeOf(scope, source) is Shape.Counted or Shape.Buffered or Shape.Streamed;

    // ToDictionary asks a query for its count on newer frameworks.
    private static bool IsUncounted(Scope scope, IOperation? source, ITypeSymbol? table) =>
        IsQuery(scope, source)
        && (table.IsIn(Family.HashSet) || (Queries.ShapeOf(scope, source) != Shape.Counted && scope.Resolve(source!).RoleOf() != Role.Sort));

    private static Stock Doubled(Stock stock, string collect) =>
        stock with
        {
            Doubling = $"grows by doubling as {collect} reads a sequence of unknown length",
        };
}
