namespace Snugcast.Analyzers;

/// <summary>Names symbols. Known APIs are matched by full name, which holds when two assemblies define one type.</summary>
internal static class Symbols
{
    private static readonly SymbolDisplayFormat Short = SymbolDisplayFormat.MinimallyQualifiedFormat
        .RemoveMiscellaneousOptions(SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier);

    /// <summary>The name in metadata, such as <c>System.Collections.Generic.List`1</c>.</summary>
    public static string FullName(this ISymbol symbol) => symbol.ContainingSymbol switch
    {
        INamedTypeSymbol outer => $"{outer.FullName()}+{symbol.MetadataName}",
        INamespaceSymbol { IsGlobalNamespace: false } space => $"{space.FullName()}.{symbol.MetadataName}",
        _ => symbol.MetadataName,
    };

    /// <summary>Whether <see cref="FullName"/> is the given name. A miss allocates nothing.</summary>
    public static bool Is(this ITypeSymbol? type, string fullName) =>
        type is INamedTypeSymbol && fullName.EndsWith(type.MetadataName, StringComparison.Ordinal) && type.FullName() == fullName;

    public static bool SameAs(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    public static AttributeData? Attribute(this ISymbol symbol, string fullName) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.Is(fullName));

    /// <summary>The type and its base classes, nearest first.</summary>
    public static IEnumerable<ITypeSymbol> AndBases(this ITypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
            yield return type;
    }

    /// <summary>The type as a message shows it.</summary>
    public static string Display(this ITypeSymbol type) => type.ToDisplayString(Short);
}
