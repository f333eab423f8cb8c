using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.Analyzers.Casts;

/// <summary>What a method's signature alone says that a call can pass in or get back.</summary>
internal static class Signatures
{
    public static IMethodSymbol? MethodOf(IOperation use) =>
        use.Member() is var member && member is IPropertySymbol property
            ? property.GetMethod
            : (member as IMethodSymbol)?.InExtensionForm();

    /// <summary>Whether a method is handed memory, or gives some back.</summary>
    public static bool PassesMemory(IMethodSymbol method) =>
        GivesMemory(method)
        || method is { IsStatic: false, ContainingType: { IsValueType: true } or { Name: "" } }
        || method.Parameters.Any(parameter => parameter.RefKind != RefKind.None || IsMemory(parameter.Type));

    public static bool HasRealArgument(ISymbol member, Substitution types) =>
        (!member.IsDefinition || !types.IsEmpty)
        && Substitution.HasArgument(member, argument => types.Apply(argument).Kind != SymbolKind.TypeParameter);

    public static bool GivesMemory(IMethodSymbol method) =>
        method.RefKind != RefKind.None
        || IsMemory(method.ReturnType)
        || method.Parameters.Any(parameter =>
            parameter.RefKind is RefKind.Out or RefKind.Ref && IsMemory(parameter.Type)
        );

    private static bool IsMemory(ITypeSymbol type) =>
        type.Element() is not null
        || type.IsRefLikeType
        || (
            type is INamedTypeSymbol { TypeArguments: [_, ..] parts }
            && (type.IsValueType || type.IsIn(Family.Task))
            && parts.Any(part => part.Element() is not null)
        );
}
