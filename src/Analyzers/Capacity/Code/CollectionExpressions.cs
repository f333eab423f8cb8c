namespace Snugcast.Analyzers.Capacity;

/// <summary>Reaches collection expressions, which are newer than the compiler API that this assembly is built against.</summary>
internal static class CollectionExpressions
{
    /// <summary>Null in a host that has no collection expressions.</summary>
    public static readonly OperationKind? Kind = Find("CollectionExpression");

    private static readonly OperationKind? SpreadKind = Find("Spread");

    public static bool IsCollectionExpression(this IOperation? operation) => operation is not null && operation.Kind == Kind;

    public static bool IsSpread(this IOperation? operation) => operation is not null && operation.Kind == SpreadKind;

    /// <summary>The operands of the <c>..</c> elements.</summary>
    public static IEnumerable<IOperation> Spreads(this IOperation collection) => collection.Children.Where(IsSpread).SelectMany(spread => spread.Children);

    private static OperationKind? Find(string name) => Enum.TryParse(name, out OperationKind kind) ? kind : null;
}
