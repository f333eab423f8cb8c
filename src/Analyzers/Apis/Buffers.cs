using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Apis;

/// <summary>
/// Recognises the types that lead to memory and the operations on them, several of which Roslyn gives no interface of
/// their own.
/// </summary>
internal static class Buffers
{
    public static readonly string[] Views =
    [
        "System.Span`1",
        "System.ReadOnlySpan`1",
        "System.Memory`1",
        "System.ReadOnlyMemory`1",
        "System.ArraySegment`1",
    ];

    /// <summary>Whether the type is a span, a memory or an array segment.</summary>
    public static bool IsView(this ITypeSymbol? type) =>
        type is INamedTypeSymbol { SpecialType: SpecialType.None, Arity: 1 }
        && type.Name is "Span" or "ReadOnlySpan" or "Memory" or "ReadOnlyMemory" or "ArraySegment"
        && type.ContainingSymbol is INamespaceSymbol { Name: "System", ContainingNamespace.IsGlobalNamespace: true };

    public static bool IsReadOnlyView(this ITypeSymbol? type) =>
        type is { Name: "ReadOnlySpan" or "ReadOnlyMemory" } && type.IsView();

    /// <summary>What an array, string, view or pointer holds.</summary>
    [MethodImpl(Hot.Path)]
    public static ITypeSymbol? Element(this ITypeSymbol? type) =>
        type?.Kind switch
        {
            SymbolKind.ArrayType => ((IArrayTypeSymbol)type).ElementType,
            SymbolKind.PointerType => ((IPointerTypeSymbol)type).PointedAtType,
            SymbolKind.NamedType when type.IsView() => ((INamedTypeSymbol)type).TypeArguments[0],
            _ => null,
        };

    /// <summary>Whether the result points at the same memory as the operand.</summary>
    public static bool KeepsTarget(this IConversionOperation conversion) =>
        (
            conversion.OperatorMethod is null
            || conversion.OperatorMethod.ContainingType.IsView()
            || conversion.OperatorMethod.ContainingType.SpecialType != SpecialType.None
        )
        && (
            conversion.Type.Element() is not null
            || conversion.Type is { SpecialType: SpecialType.System_IntPtr or SpecialType.System_UIntPtr }
        );

    /// <summary>
    /// <c>*p</c>, <c>p-></c>, or <c>x[i]</c> on a pointer, an array, a view or an inline array. The index may be a
    /// range.
    /// </summary>
    public static (IOperation Buffer, IOperation? Index)? AsAccess(this IOperation operation)
    {
        if (operation is IArrayElementReferenceOperation { Indices.Length: 1 } element)
            return (element.ArrayReference, element.Indices[0]);
        if (operation is IPropertyReferenceOperation { Arguments.Length: 1, Instance: { } view } indexer)
            return view.Type.IsView() ? (view, indexer.Arguments[0].Value) : null;
        if (
            operation.Kind != OperationKind.None
            && operation.Kind != NewerRoslyn.ImplicitIndexerReference
            && operation.Kind != NewerRoslyn.InlineArrayAccess
        )
            return null;

        return operation.Children.Take(3).ToArray() switch
        {
            [{ Type: IPointerTypeSymbol } pointer]
                when operation.Type is not IPointerTypeSymbol || !operation.IsPinning() => (pointer, null),
            [var buffer, var index]
                when operation.Syntax is ElementAccessExpressionSyntax
                    && (buffer.Type.Element() is not null || operation.Kind == NewerRoslyn.InlineArrayAccess) => (
                buffer,
                index
            ),
            _ => null,
        };
    }
}
