using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>Recognises the operations on memory, several of which Roslyn gives no interface of their own.</summary>
internal static class Shapes
{
    public static IMethodSymbol? Callee(this IOperation? call) =>
        call?.Kind switch
        {
            OperationKind.Invocation => ((IInvocationOperation)call).TargetMethod,
            OperationKind.ObjectCreation => ((IObjectCreationOperation)call).Constructor,
            _ => null,
        };

    /// <summary>A call's receiver and arguments as one list.</summary>
    public static IOperation? Operand(this IOperation call, int index) =>
        call is IInvocationOperation { Instance: { } receiver }
            ? index == 0
                ? receiver
                : call.Argument(index - 1)
            : call.Argument(index);

    [MethodImpl(Hot.Path)]
    public static ISymbol? Variable(this IOperation? operation) =>
        operation?.Kind switch
        {
            OperationKind.LocalReference => ((ILocalReferenceOperation)operation).Local,
            OperationKind.ParameterReference => ((IParameterReferenceOperation)operation).Parameter,
            OperationKind.FieldReference when operation is IFieldReferenceOperation { Instance: null or IInstanceReferenceOperation } field =>
                field.Field,
            _ => null,
        };

    /// <summary>The operation below any conversions that the language defines.</summary>
    public static IOperation Unconverted(this IOperation operation)
    {
        while (operation is IConversionOperation { OperatorMethod: null } conversion)
            operation = conversion.Operand;
        return operation;
    }

    /// <summary>What an array, string, view or pointer holds.</summary>
    [MethodImpl(Hot.Path)]
    public static ITypeSymbol? Element(this ITypeSymbol? type) =>
        type switch
        {
            IArrayTypeSymbol array => array.ElementType,
            IPointerTypeSymbol pointer => pointer.PointedAtType,
            INamedTypeSymbol named when named.IsView() => named.TypeArguments[0],
            _ => null,
        };

    /// <summary>Whether the result points at the same memory as the operand.</summary>
    public static bool KeepsTarget(this IConversionOperation conversion) =>
        (
            conversion.OperatorMethod is null
            || conversion.OperatorMethod.ContainingType.IsView()
            || conversion.OperatorMethod.ContainingType.SpecialType != SpecialType.None
        ) && (conversion.Type.Element() is not null || conversion.Type is { SpecialType: SpecialType.System_IntPtr or SpecialType.System_UIntPtr });

    /// <summary><c>*p</c>, <c>p-></c>, or <c>x[i]</c> on a pointer, an array, a view or an inline array. The index may be a range.</summary>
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
            [{ Type: IPointerTypeSymbol } pointer] when operation.Type is not IPointerTypeSymbol || !operation.IsPinning() => (pointer, null),
            [var buffer, var index]
                when operation.Syntax is ElementAccessExpressionSyntax
                    && (buffer.Type.Element() is not null || operation.Kind == NewerRoslyn.InlineArrayAccess) => (buffer, index),
            _ => null,
        };
    }

    /// <summary>The step from a buffer to its address in <c>fixed (T* p = buffer)</c>.</summary>
    public static bool IsPinning(this IOperation operation) =>
        operation is { Kind: OperationKind.None, IsImplicit: true }
        && operation.Syntax.Parent is EqualsValueClauseSyntax { Parent.Parent.Parent: FixedStatementSyntax };

    public static bool IsStackAlloc(this IOperation operation) =>
        operation is { Kind: OperationKind.None, Syntax: StackAllocArrayCreationExpressionSyntax or ImplicitStackAllocArrayCreationExpressionSyntax };

    public static bool IsRange(this IOperation? index) => index?.Type.Is("System.Range") == true;

    /// <summary>The lambda, local function or member whose frame the operation runs in.</summary>
    public static IMethodSymbol? EnclosingFunction(this IOperation operation) =>
        operation.SemanticModel?.GetEnclosingSymbol(operation.Syntax.SpanStart) as IMethodSymbol;
}
