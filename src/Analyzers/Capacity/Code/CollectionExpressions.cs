namespace Snugcast.Analyzers.Capacity;

/// <summary>Reads collection expressions, which are newer than the compiler API that this assembly is built against.</summary>
internal static class CollectionExpressions
{
    public static bool IsCollectionExpression(this IOperation? operation) => operation?.Kind == NewerRoslyn.CollectionExpression;

    public static bool IsSpread(this IOperation? operation) => operation?.Kind == NewerRoslyn.Spread;

    /// <summary>The operands of the <c>..</c> elements.</summary>
    public static IEnumerable<IOperation> Spreads(this IOperation collection) =>
        collection.Children.Where(IsSpread).SelectMany(spread => spread.Children);
}
