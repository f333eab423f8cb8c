namespace Snugcast.Analyzers.Compiler;

/// <summary>The runtime's rules for casting objects, which are wider than those of C#.</summary>
internal static class RuntimeCasts
{
    /// <summary>Whether two types are one type at run time. Null if that depends on a type parameter.</summary>
    public static bool? AreIdentical(ITypeSymbol first, ITypeSymbol second) =>
        (Plain(first), Plain(second)) switch
        {
            _ when !first.HasBoundedName() || !second.HasBoundedName() => null,
            var (left, right) when left.SameAs(right) || (IsObject(left) && IsObject(right)) => true,
            (ITypeParameterSymbol parameter, var other) when RulesOut(parameter, other) => false,
            (var other, ITypeParameterSymbol parameter) when RulesOut(parameter, other) => false,
            (ITypeParameterSymbol or IErrorTypeSymbol, _) or (_, ITypeParameterSymbol or IErrorTypeSymbol) => null,
            (IArrayTypeSymbol left, IArrayTypeSymbol right) => left.Rank == right.Rank
                & AreIdentical(left.ElementType, right.ElementType),
            (IPointerTypeSymbol left, IPointerTypeSymbol right) => AreIdentical(
                left.PointedAtType,
                right.PointedAtType
            ),
            (INamedTypeSymbol left, INamedTypeSymbol right)
                when left.OriginalDefinition.SameAs(right.OriginalDefinition) => Arguments(left, right)
                .Aggregate((bool?)true, (all, pair) => all & AreIdentical(pair.Left, pair.Right)),
            _ => false,
        };

    /// <summary>False only if no object can be an instance of both types.</summary>
    public static bool CanBeBoth(ITypeSymbol first, ITypeSymbol second) =>
        AreIdentical(first, second) != false
        || IsObject(first)
        || IsObject(second)
        || (first, second) switch
        {
            (ITypeParameterSymbol parameter, _) => CanExtend(parameter, second),
            (_, ITypeParameterSymbol parameter) => CanExtend(parameter, first),
            (IArrayTypeSymbol left, IArrayTypeSymbol right) => left.Rank == right.Rank
                && ElementsAgree(left.ElementType, right.ElementType),
            _ => CanDerive(first, second) || CanDerive(second, first),
        };

    /// <summary>Whether every array of one type is one of the other, as <c>uint[]</c> is an <c>int[]</c>.</summary>
    public static bool AreInterchangeable(ITypeSymbol first, ITypeSymbol second) =>
        first is IArrayTypeSymbol { ElementType: { IsValueType: true } left }
        && second is IArrayTypeSymbol { ElementType: var right }
        && !Substitution.IsOpen(left)
        && !Substitution.IsOpen(right)
        && CanBeBoth(first, second);

    private static ITypeSymbol Plain(ITypeSymbol type) =>
        (type as INamedTypeSymbol)?.NativeIntegerUnderlyingType ?? type;

    private static bool IsObject(ITypeSymbol type) =>
        type is IDynamicTypeSymbol or { SpecialType: SpecialType.System_Object };

    /// <summary>Whether its constraints keep a type parameter from being some type.</summary>
    private static bool RulesOut(ITypeParameterSymbol parameter, ITypeSymbol type) =>
        type is not IErrorTypeSymbol
        && (
            (parameter.IsReferenceType && type.IsValueType)
            || (parameter.IsValueType && type.IsReferenceType)
            || (
                type is not ITypeParameterSymbol
                && (
                    (parameter.HasConstructorConstraint && !IsCreatable(type))
                    || BoundsOf(parameter).Any(bound => !Meets(type, bound))
                )
            )
        );

    /// <summary>The constraints that do not depend on other type parameters.</summary>
    private static IEnumerable<ITypeSymbol> BoundsOf(ITypeParameterSymbol parameter) =>
        parameter.ConstraintTypes.Where(bound => IsSimple(bound) && bound is not IErrorTypeSymbol);

    private static bool Meets(ITypeSymbol type, ITypeSymbol bound) =>
        type.AndBases().Concat(type.AllInterfaces).Any(own => own is IErrorTypeSymbol || own.SameAs(bound));

    private static bool IsCreatable(ITypeSymbol type) =>
        type.IsValueType
        || IsObject(type)
        || (
            type is INamedTypeSymbol { TypeKind: TypeKind.Class, IsAbstract: false } named
            && named.InstanceConstructors.Any(constructor =>
                constructor is { Parameters.IsEmpty: true, DeclaredAccessibility: Accessibility.Public }
            )
        );

    /// <summary>Whether an instance of a type parameter that is not just some type can still be one of it.</summary>
    private static bool CanExtend(ITypeParameterSymbol parameter, ITypeSymbol type) =>
        type is ITypeParameterSymbol
        || parameter.IsValueType
        || BoundsOf(parameter).All(bound => CanBeBoth(bound, type));

    private static IEnumerable<(ITypeSymbol Parameter, ITypeSymbol Left, ITypeSymbol Right)> Arguments(
        INamedTypeSymbol left,
        INamedTypeSymbol right
    ) =>
        Substitution
            .BindingsOf(left)
            .Zip(Substitution.BindingsOf(right), (one, other) => (one.Parameter, one.Argument, other.Argument));

    private static bool CanDerive(ITypeSymbol type, ITypeSymbol ancestor)
    {
        if (ancestor.TypeKind != TypeKind.Interface)
            return type.AndBases().Any(candidate => candidate is IErrorTypeSymbol || Varies(candidate, ancestor))
                || (type.TypeKind == TypeKind.Interface && ancestor is { TypeKind: TypeKind.Class, IsSealed: false });
        if (type is IArrayTypeSymbol array && ancestor is INamedTypeSymbol { TypeArguments: [var wanted] } list)
            return array.AllInterfaces.Any(own => own.OriginalDefinition.SameAs(list.OriginalDefinition))
                && ElementsAgree(array.ElementType, wanted);
        return type
                is { TypeKind: TypeKind.Interface }
                    or { TypeKind: TypeKind.Class, IsSealed: false }
                    or INamedTypeSymbol { IsComImport: true }
            || type.AllInterfaces.Any(own =>
                own is IErrorTypeSymbol
                || own.Is("System.Runtime.InteropServices.IDynamicInterfaceCastable")
                || Varies(own, ancestor)
            );
    }

    /// <summary>One generic definition, with arguments that are equal or that its variance can reconcile.</summary>
    private static bool Varies(ITypeSymbol first, ITypeSymbol second) =>
        first is INamedTypeSymbol left
        && second is INamedTypeSymbol right
        && left.OriginalDefinition.SameAs(right.OriginalDefinition)
        && Arguments(left, right)
            .All(pair =>
                AreIdentical(pair.Left, pair.Right) != false
                || (
                    ((ITypeParameterSymbol)pair.Parameter).Variance is not VarianceKind.None and var variance
                    && !pair.Left.IsValueType
                    && !pair.Right.IsValueType
                    && (
                        variance == VarianceKind.In
                        || !IsSimple(pair.Left)
                        || !IsSimple(pair.Right)
                        || CanBeBoth(pair.Left, pair.Right)
                    )
                )
            );

    /// <summary>Generic classes can inherit from ever larger types, so the search does not descend into them.</summary>
    private static bool IsSimple(ITypeSymbol type) => type is INamedTypeSymbol { IsGenericType: false };

    private static bool ElementsAgree(ITypeSymbol left, ITypeSymbol right) =>
        AreIdentical(left, right) != false
        || (
            left.IsReferenceType && right.IsReferenceType ? CanBeBoth(left, right)
            : left is ITypeParameterSymbol || right is ITypeParameterSymbol
                ? !(left.IsValueType && right.IsReferenceType) && !(left.IsReferenceType && right.IsValueType)
            : Signed(left) is not SpecialType.None and var reduced && reduced == Signed(right)
        );

    /// <summary>Arrays ignore the sign of an integer, and take an enum for its underlying type.</summary>
    private static SpecialType Signed(ITypeSymbol type) =>
        ((type as INamedTypeSymbol)?.EnumUnderlyingType ?? type).SpecialType switch
        {
            SpecialType.System_SByte or SpecialType.System_Byte => SpecialType.System_SByte,
            SpecialType.System_Int16 or SpecialType.System_UInt16 => SpecialType.System_Int16,
            SpecialType.System_Int32 or SpecialType.System_UInt32 => SpecialType.System_Int32,
            SpecialType.System_Int64 or SpecialType.System_UInt64 => SpecialType.System_Int64,
            SpecialType.System_IntPtr or SpecialType.System_UIntPtr => SpecialType.System_IntPtr,
            _ => SpecialType.None,
        };
}
