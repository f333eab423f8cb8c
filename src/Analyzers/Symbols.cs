using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers;

/// <summary>Names symbols. Known APIs are matched by full name, which holds when two assemblies define one type.</summary>
internal static class Symbols
{
    private static readonly SymbolDisplayFormat Short = SymbolDisplayFormat.MinimallyQualifiedFormat.RemoveMiscellaneousOptions(
        SymbolDisplayMiscellaneousOptions.IncludeNullableReferenceTypeModifier
    );

    /// <summary>The name in metadata, such as <c>System.Collections.Generic.List`1</c>.</summary>
    public static string FullName(this ISymbol symbol) =>
        symbol.ContainingSymbol switch
        {
            INamedTypeSymbol outer => $"{outer.FullName()}+{symbol.MetadataName}",
            INamespaceSymbol { IsGlobalNamespace: false } space => $"{space.FullName()}.{symbol.MetadataName}",
            _ => symbol.MetadataName,
        };

    /// <summary>Whether <see cref="FullName"/> is the given name. It builds no string.</summary>
    public static bool Is(this ITypeSymbol? type, string fullName) =>
        type is INamedTypeSymbol && Spells(type, fullName, fullName.Length, withArity: true);

    /// <summary>As <see cref="Is"/>, for a namespace or a type, and without the arity of a generic one.</summary>
    public static bool IsNamed(this ISymbol? container, string fullName) =>
        container is not null && Spells(container, fullName, fullName.Length, withArity: false);

    [MethodImpl(Hot.Path)]
    private static bool Spells(ISymbol symbol, string fullName, int end, bool withArity)
    {
        string name = withArity ? symbol.MetadataName : symbol.Name;
        int start = end - name.Length;
        return start >= 0
            && string.CompareOrdinal(fullName, start, name, 0, name.Length) == 0
            && (
                symbol.ContainingSymbol is { } outer and not INamespaceSymbol { IsGlobalNamespace: true }
                    ? start > 0 && fullName[start - 1] is '.' or '+' && Spells(outer, fullName, start - 1, withArity)
                    : start == 0
            );
    }

    /// <summary>False when the project takes the analyzers alone.</summary>
    public static bool ReferencesRuntime(this Compilation compilation) =>
        compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name == "Snugcast");

    public static bool SameAs(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    public static AttributeData? Attribute(this ISymbol symbol, string fullName) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.Is(fullName));

    /// <summary>The type and its base classes, nearest first.</summary>
    public static IEnumerable<ITypeSymbol> AndBases(this ITypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
            yield return type;
    }

    /// <summary>The types in a namespace or a type, at any depth.</summary>
    public static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceOrTypeSymbol container)
    {
        var pending = new Stack<INamespaceOrTypeSymbol>([container]);
        while (pending.Count > 0)
        {
            INamespaceOrTypeSymbol next = pending.Pop();
            if (next is INamedTypeSymbol type)
                yield return type;
            foreach (INamespaceOrTypeSymbol inner in (next as INamespaceSymbol)?.GetMembers() ?? next.GetTypeMembers())
                pending.Push(inner);
        }
    }

    /// <summary>The type as a message shows it.</summary>
    public static string Display(this ITypeSymbol type) => type.ToDisplayString(Short);
}
