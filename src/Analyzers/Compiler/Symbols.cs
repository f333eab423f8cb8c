using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Compiler;

/// <summary>
/// Names symbols. Known APIs are matched by full name, which holds when two assemblies define one type.
/// </summary>
internal static class Symbols
{
    private static readonly ConditionalWeakTable<AssemblyIdentity, object> Frameworks = new();
    private static readonly SymbolDisplayFormat Short =
        SymbolDisplayFormat.MinimallyQualifiedFormat.RemoveMiscellaneousOptions(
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
        // The name in metadata is made anew each time, so its arity is compared apart.
        int arity = withArity && symbol.Kind == SymbolKind.NamedType ? ((INamedTypeSymbol)symbol).Arity : 0;
        if (arity > 0 && (end < 2 || fullName[end - 2] != '`' || fullName[end - 1] != '0' + arity))
            return false;
        string name = symbol.Name;
        int start = end - name.Length - (arity > 0 ? 2 : 0);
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

    public static Location? SourceLocation(this ISymbol? symbol) =>
        symbol?.Locations.FirstOrDefault(place => place.IsInSource);

    public static bool SameAs(this ISymbol? symbol, ISymbol? other) =>
        SymbolEqualityComparer.Default.Equals(symbol, other);

    public static AttributeData? Attribute(this ISymbol symbol, string fullName) =>
        symbol.GetAttributes() is { IsEmpty: false } all ? Named(all, fullName) : null;

    public static int? FirstNumber(this AttributeData attribute) =>
        attribute.ConstructorArguments.FirstOrDefault() switch
        {
            { Kind: TypedConstantKind.Array } => null,
            { Value: int number } => number,
            { Value: short number } => number,
            _ => null,
        };

    public static int? NamedNumber(this AttributeData attribute, string name) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value.Value as int?;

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

    /// <summary>
    /// A member as a message shows it. The field behind a primary constructor's parameter goes by that name.
    /// </summary>
    public static string Shown(this ISymbol member) => member.Name.TrimStart('<').Split('>')[0];

    /// <summary>The type as a message shows it.</summary>
    public static string Display(this ITypeSymbol type) => type.ToDisplayString(Short);

    public static bool IsFramework(this ISymbol symbol) =>
        (symbol as IAssemblySymbol ?? symbol.ContainingAssembly)?.Identity is { } assembly
        && (bool)
            Frameworks.GetValue(assembly, static identity => FrameworkTypes.IsFrameworkKey(identity.PublicKeyToken));

    /// <summary>
    /// False for a name past <see cref="Limits.TypesInName"/>: comparing or printing it could take for ever.
    /// </summary>
    public static bool HasBoundedName(this ITypeSymbol type)
    {
        int left = Limits.TypesInName;
        return Fits(type, ref left);
    }

    /// <summary>Whether the values of a type are whole numbers, as those of a <c>char</c> or an enum are.</summary>
    public static bool IsWhole(this ITypeSymbol? type) =>
        type?.SpecialType
            is (>= SpecialType.System_Char and <= SpecialType.System_UInt64)
                or SpecialType.System_IntPtr
                or SpecialType.System_UIntPtr
        || type?.TypeKind == TypeKind.Enum;

    /// <summary>Whether a type is <c>void</c>, a number, an enum or a <c>bool</c>, and so leads to no memory.</summary>
    public static bool IsScalar(this ITypeSymbol? type) =>
        type?.SpecialType
            is >= SpecialType.System_Void
                and <= SpecialType.System_UIntPtr
                and not SpecialType.System_String
        || type?.TypeKind == TypeKind.Enum;

    public static bool IsNativeAddress(this ITypeSymbol? type) =>
        type is IPointerTypeSymbol or { SpecialType: SpecialType.System_IntPtr or SpecialType.System_UIntPtr };

    /// <summary>Whether a number of this type holds all of an address.</summary>
    public static bool CanHoldAddress(this ITypeSymbol? type) =>
        type.IsNativeAddress() || type?.SpecialType is SpecialType.System_Int64 or SpecialType.System_UInt64;

    /// <summary>The type of a field or a property.</summary>
    public static ITypeSymbol? ValueType(this ISymbol member) =>
        (member as IFieldSymbol)?.Type ?? (member as IPropertySymbol)?.Type;

    /// <summary>Whether another assembly can call a member.</summary>
    public static bool IsExported(this ISymbol member) =>
        member is INamespaceSymbol
        || (
            member.DeclaredAccessibility
                is Accessibility.Public
                    or Accessibility.Protected
                    or Accessibility.ProtectedOrInternal
            && member.ContainingSymbol.IsExported()
        );

    /// <summary>Whether a member is a constructor, or a field or property as the owner of its initializer.</summary>
    public static bool IsConstruction(this ISymbol member) =>
        member is not IMethodSymbol { MethodKind: not (MethodKind.Constructor or MethodKind.StaticConstructor) };

    /// <summary>Whether a member is part of disposing of its object, which is then about to go.</summary>
    public static bool IsDisposal(this ISymbol member) =>
        member is IMethodSymbol { IsStatic: false } method
        && (
            method.MethodKind == MethodKind.Destructor
            || (method.ExplicitInterfaceImplementations.FirstOrDefault() ?? method).Name.StartsWith(
                WellKnownMemberNames.DisposeMethodName,
                StringComparison.Ordinal
            )
        );

    public static bool IsDeclaredAt(this ISymbol member, SyntaxNode code) =>
        member.Locations is [var name, ..] && name.SourceTree == code.SyntaxTree && code.Span.Contains(name.SourceSpan);

    public static bool IsNullable(this ITypeSymbol? type) =>
        type is { IsValueType: true, OriginalDefinition.SpecialType: SpecialType.System_Nullable_T };

    public static bool IsExpressionTree(this ITypeSymbol? type) =>
        type.AndBases().Any(outer => outer.Is("System.Linq.Expressions.Expression"));

    public static ITypeSymbol Underlying(this ITypeSymbol type) =>
        (type as INamedTypeSymbol)?.EnumUnderlyingType ?? type;

    /// <summary>The type of the elements of an array, a string or a generic sequence.</summary>
    public static ITypeSymbol? ItemType(this ITypeSymbol? type) =>
        type is IArrayTypeSymbol array
            ? array.ElementType
            : type.Implementation(SpecialType.System_Collections_Generic_IEnumerable_T)?.TypeArguments[0];

    public static INamedTypeSymbol? Implementation(this ITypeSymbol? type, SpecialType generic) =>
        type?.OriginalDefinition.SpecialType == generic
            ? type as INamedTypeSymbol
            : type?.AllInterfaces.FirstOrDefault(implemented => implemented.OriginalDefinition.SpecialType == generic);

    /// <summary>The field that holds a parameter of a primary constructor, if a member uses that parameter.</summary>
    public static IFieldSymbol? CapturingField(this IParameterSymbol parameter) =>
        parameter.ContainingType.GetMembers($"<{parameter.Name}>P").FirstOrDefault() as IFieldSymbol;

    private static AttributeData? Named(IEnumerable<AttributeData> attributes, string fullName) =>
        attributes.FirstOrDefault(attribute => attribute.AttributeClass.Is(fullName));

    [MethodImpl(Hot.Path)]
    private static bool Fits(ITypeSymbol type, ref int left)
    {
        if (--left < 0)
            return false;
        if (type is IArrayTypeSymbol or IPointerTypeSymbol)
            return Fits((type as IArrayTypeSymbol)?.ElementType ?? ((IPointerTypeSymbol)type).PointedAtType, ref left);

        for (var named = type as INamedTypeSymbol; named is not null; named = named.ContainingType)
        {
            foreach (ITypeSymbol argument in named.TypeArguments)
            {
                if (!Fits(argument, ref left))
                    return false;
            }
        }

        return true;
    }
}
