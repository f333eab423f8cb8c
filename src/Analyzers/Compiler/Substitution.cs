using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers.Compiler;

internal sealed record Binding(ITypeSymbol Parameter, ITypeSymbol Argument);

/// <summary>The real types that stand for type parameters, in a callee or under a guard.</summary>
internal sealed class Substitution(Compilation compilation, List<Binding> bindings)
{
    // Constructing a type is dear, and every run of a callee asks for the same ones.
    private ConcurrentDictionary<ISymbol, Substitution>? _inner;
    private ConcurrentDictionary<ISymbol, ITypeSymbol>? _applied;

    public bool IsEmpty => bindings.Count == 0;

    public static bool IsOpen(ITypeSymbol? type) =>
        type?.Kind switch
        {
            SymbolKind.TypeParameter => true,
            SymbolKind.NamedType or SymbolKind.ErrorType => ((INamedTypeSymbol)type).IsGenericType
                && type.HasBoundedName()
                && HasArgument(type, IsOpen),
            SymbolKind.ArrayType => IsOpen(((IArrayTypeSymbol)type).ElementType),
            SymbolKind.PointerType => IsOpen(((IPointerTypeSymbol)type).PointedAtType),
            _ => false,
        };

    /// <summary>Whether a member or a type around it has such a type argument.</summary>
    [MethodImpl(Hot.Path)]
    public static bool HasArgument(ISymbol member, Func<ITypeSymbol, bool> matches)
    {
        for (ISymbol? owner = member; owner is not null; owner = owner.ContainingSymbol)
        {
            SymbolKind kind = owner.Kind;
            if (kind == SymbolKind.Namespace)
                break;
            if (kind is not (SymbolKind.Method or SymbolKind.NamedType or SymbolKind.ErrorType))
                continue;

            var arguments =
                kind == SymbolKind.Method
                    ? ((IMethodSymbol)owner).TypeArguments
                    : ((INamedTypeSymbol)owner).TypeArguments;
            foreach (ITypeSymbol argument in arguments)
            {
                if (matches(argument))
                    return true;
            }
        }

        return false;
    }

    /// <summary>The type parameters of a member and of the types around it, each with its argument.</summary>
    public static List<Binding> BindingsOf(ISymbol member)
    {
        var found = new List<Binding>();
        for (ISymbol? owner = member; owner is not (null or INamespaceSymbol); owner = owner.ContainingSymbol)
        {
            if (owner is IMethodSymbol { Arity: > 0 } method)
                Add(method.OriginalDefinition.TypeParameters, method.TypeArguments);
            else if (owner is INamedTypeSymbol { Arity: > 0 } type)
                Add(type.OriginalDefinition.TypeParameters, type.TypeArguments);
        }

        return found;

        void Add(ImmutableArray<ITypeParameterSymbol> parameters, ImmutableArray<ITypeSymbol> arguments)
        {
            for (int index = 0; index < parameters.Length; index++)
                found.Add(new(parameters[index], arguments[index]));
        }
    }

    public Substitution With(ITypeSymbol parameter, ITypeSymbol argument) =>
        new(compilation, [new(parameter, argument), .. bindings]);

    /// <summary>The substitution inside a member that code under this one uses.</summary>
    public Substitution Inside(ISymbol member)
    {
        if (IsEmpty && member.IsDefinition)
            return this;
        _inner ??= new(concurrencyLevel: 1, capacity: 4, SameObject.Comparer);
        return _inner.TryGetValue(member, out Substitution? known) ? known : _inner[member] = Bind(member);
    }

    public ITypeSymbol Apply(ITypeSymbol type)
    {
        if (IsEmpty || type.SpecialType != SpecialType.None)
            return type;
        _applied ??= new(concurrencyLevel: 1, capacity: 8, SameObject.Comparer);
        return _applied.TryGetValue(type, out ITypeSymbol? known) ? known : _applied[type] = Replace(type);
    }

    private Substitution Bind(ISymbol member) =>
        new(
            compilation,
            BindingsOf(member)
                .ConvertAll(binding => binding with { Argument = Apply(binding.Argument) })
                .FindAll(binding =>
                    !IsSameParameter(binding.Parameter, binding.Argument) && binding.Argument.HasBoundedName()
                )
        );

    private ITypeSymbol Replace(ITypeSymbol type) =>
        !IsOpen(type)
            ? type
            : type switch
            {
                ITypeParameterSymbol => ArgumentOf(type),
                IArrayTypeSymbol array => compilation.CreateArrayTypeSymbol(Apply(array.ElementType), array.Rank),
                IPointerTypeSymbol pointer => compilation.CreatePointerTypeSymbol(Apply(pointer.PointedAtType)),
                INamedTypeSymbol { TypeKind: not TypeKind.Error, IsAnonymousType: false } named => Replace(named),
                _ => type,
            };

    private ITypeSymbol ArgumentOf(ITypeSymbol parameter)
    {
        foreach (Binding binding in bindings)
        {
            if (IsSameParameter(binding.Parameter, parameter))
                return binding.Argument;
        }

        return parameter;
    }

    /// <summary>
    /// Each semantic model has its own symbols for a local function, and each part of a partial method has its own.
    /// </summary>
    private static bool IsSameParameter(ITypeSymbol first, ITypeSymbol second) =>
        first.SameAs(second)
        || (
            first is ITypeParameterSymbol { DeclaringMethod.PartialImplementationPart: { } implementation } declared
            && implementation.TypeParameters[declared.Ordinal].SameAs(second)
        )
        || (
            first.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
            && first.Locations.SequenceEqual(second.Locations)
        );

    private INamedTypeSymbol Replace(INamedTypeSymbol type)
    {
        INamedTypeSymbol definition = type.ContainingType is { } outer
            ? Replace(outer).GetTypeMembers(type.Name, type.Arity).FirstOrDefault() ?? type.ConstructedFrom
            : type.OriginalDefinition;
        return type.Arity == 0 ? definition : definition.Construct([.. type.TypeArguments.Select(Apply)]);
    }
}
