using System.Reflection;

namespace Snugcast.Analyzers.Compiler;

/// <summary>Reaches what newer compilers know and the Roslyn 4.0.1 API does not name.</summary>
internal static class NewerRoslyn
{
    public static readonly OperationKind Utf8String = Kind(nameof(Utf8String));
    public static readonly OperationKind ImplicitIndexerReference = Kind(nameof(ImplicitIndexerReference));
    public static readonly OperationKind InlineArrayAccess = Kind(nameof(InlineArrayAccess));
    public static readonly OperationKind CollectionExpression = Kind(nameof(CollectionExpression));
    public static readonly OperationKind Spread = Kind(nameof(Spread));
    public static readonly OperationKind FunctionPointerInvocation = Kind(nameof(FunctionPointerInvocation));
    public static readonly OperationKind ListPattern = Kind(nameof(ListPattern));
    public static readonly OperationKind SlicePattern = Kind(nameof(SlicePattern));

    /// <summary>The <c>SyntaxKind</c> of <c>"x"u8</c>, of a collection expression, and of <c>..x</c> in one.</summary>
    public const int Utf8Literal = 8756,
        CollectionLiteral = 9076,
        SpreadElement = 9078;

    private static readonly PropertyInfo? FieldRefKind = typeof(IFieldSymbol).GetProperty("RefKind");
    private static readonly PropertyInfo? AllowsRefLike = typeof(ITypeParameterSymbol).GetProperty("AllowsRefLikeType");
    private static readonly PropertyInfo? Extended = typeof(INamedTypeSymbol).GetProperty("ExtensionParameter");
    private static readonly PropertyInfo? Utf8Value = typeof(IOperation)
        .Assembly.GetType($"{typeof(IBlockOperation).Namespace}.IUtf8StringOperation")
        ?.GetProperty("Value");

    public static bool IsRefField(IFieldSymbol field) => FieldRefKind?.GetValue(field) is RefKind and not RefKind.None;

    /// <summary>The receiver of an extension block. Null for any other type, all of which have names.</summary>
    public static IParameterSymbol? ExtensionParameter(INamedTypeSymbol? type) =>
        type is { Name: "" } ? Extended?.GetValue(type) as IParameterSymbol : null;

    public static bool AllowsRefStruct(ITypeSymbol type) =>
        type is ITypeParameterSymbol && AllowsRefLike?.GetValue(type) is true;

    public static string? Utf8Text(IOperation operation) =>
        operation.Kind == Utf8String ? Utf8Value?.GetValue(operation) as string : null;

    private static OperationKind Kind(string name) =>
        Enum.TryParse(name, out OperationKind kind) ? kind : (OperationKind)(-1);

    /// <summary>The member of an extension block that a call in static form runs. Any other method is itself.</summary>
    public static IMethodSymbol InExtensionForm(this IMethodSymbol method)
    {
        if (
            method is not { IsStatic: true, IsImplicitlyDeclared: true, MethodKind: MethodKind.Ordinary }
            || method.DeclaringSyntaxReferences is not [var code]
        )
            return method;
        foreach (INamedTypeSymbol block in method.ContainingType.GetTypeMembers(""))
        {
            int index = block
                .GetMembers()
                .ToList()
                .FindIndex(member =>
                    member is IMethodSymbol { DeclaringSyntaxReferences: [var own] }
                    && (own.SyntaxTree, own.Span) == (code.SyntaxTree, code.Span)
                );
            if (index < 0)
                continue;
            var member = (IMethodSymbol)
                (block.Arity == 0 ? block : block.Construct([.. method.TypeArguments.Take(block.Arity)])).GetMembers()[
                    index
                ];
            return member.Arity == 0 ? member : member.Construct([.. method.TypeArguments.Skip(block.Arity)]);
        }
        return method;
    }
}
