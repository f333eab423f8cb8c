using Snugcast.Analyzers.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>The real types that stand for type parameters, in a callee or under a guard.</summary>
internal sealed class Substitution(Compilation compilation, IReadOnlyList<(ITypeSymbol Parameter, ITypeSymbol Argument)> bindings)
{
    public bool IsEmpty => bindings.Count == 0;

    /// <summary>The type parameters that a type mentions.</summary>
    public static IEnumerable<ITypeSymbol> ParametersIn(ITypeSymbol? type) => type switch
    {
        ITypeParameterSymbol => [type],
        INamedTypeSymbol { IsGenericType: true } named when SymbolLayouts.HasBoundedName(named) =>
            named.TypeArguments.SelectMany(ParametersIn).Concat(ParametersIn(named.ContainingType)),
        IArrayTypeSymbol or IPointerTypeSymbol => ParametersIn(type.Element()),
        _ => [],
    };

    public static bool IsOpen(ITypeSymbol? type) => ParametersIn(type).Any();

    /// <summary>The type parameters of a member and of the types around it, each with its argument.</summary>
    public static IEnumerable<(ITypeSymbol Parameter, ITypeSymbol Argument)> BindingsOf(ISymbol member)
    {
        for (ISymbol? owner = member; owner is not (null or INamespaceSymbol); owner = owner.ContainingSymbol)
        {
            var (parameters, arguments) = owner switch
            {
                IMethodSymbol method => (method.OriginalDefinition.TypeParameters, method.TypeArguments),
                INamedTypeSymbol type => (type.OriginalDefinition.TypeParameters, type.TypeArguments),
                _ => default,
            };
            for (int index = 0; !parameters.IsDefault && index < parameters.Length; index++)
                yield return (parameters[index], arguments[index]);
        }
    }

    public Substitution With(ITypeSymbol parameter, ITypeSymbol argument) => new(compilation, [(parameter, argument), .. bindings]);

    /// <summary>The substitution inside a member that code under this one uses.</summary>
    public Substitution Inside(ISymbol member) => new(compilation, [.. BindingsOf(member).Select(binding => (binding.Parameter, Apply(binding.Argument)))]);

    public ITypeSymbol Apply(ITypeSymbol type) => IsEmpty || !IsOpen(type) ? type : type switch
    {
        ITypeParameterSymbol => bindings.FirstOrDefault(binding => IsSameParameter(binding.Parameter, type)).Argument ?? type,
        IArrayTypeSymbol array => compilation.CreateArrayTypeSymbol(Apply(array.ElementType), array.Rank),
        IPointerTypeSymbol pointer => compilation.CreatePointerTypeSymbol(Apply(pointer.PointedAtType)),
        INamedTypeSymbol { TypeKind: not TypeKind.Error, IsAnonymousType: false } named => Apply(named),
        _ => type,
    };

    /// <summary>Each semantic model has its own symbols for a local function.</summary>
    private static bool IsSameParameter(ITypeSymbol first, ITypeSymbol second) =>
        first.SameAs(second) || (first.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction } && first.Locations.SequenceEqual(second.Locations));

    private INamedTypeSymbol Apply(INamedTypeSymbol type)
    {
        INamedTypeSymbol definition = type.ContainingType is { } outer
            ? Apply(outer).GetTypeMembers(type.Name, type.Arity).FirstOrDefault() ?? type.ConstructedFrom
            : type.OriginalDefinition;
        return type.Arity == 0 ? definition : definition.Construct([.. type.TypeArguments.Select(Apply)]);
    }
}
