using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Compiler;

/// <summary>Small questions about an operation that every analyzer asks.</summary>
internal static class Operations
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ISymbol? Member(this IOperation? operation) =>
        operation?.Kind switch
        {
            OperationKind.Invocation => ((IInvocationOperation)operation).TargetMethod,
            OperationKind.ObjectCreation => ((IObjectCreationOperation)operation).Constructor,
            OperationKind.FieldReference or OperationKind.PropertyReference or OperationKind.MethodReference => (
                (IMemberReferenceOperation)operation
            ).Member,
            _ => null,
        };

    public static ImmutableArray<IArgumentOperation> Arguments(this IOperation call) =>
        call switch
        {
            IInvocationOperation invocation => invocation.Arguments,
            IObjectCreationOperation creation => creation.Arguments,
            IPropertyReferenceOperation property => property.Arguments,
            _ => ImmutableArray<IArgumentOperation>.Empty,
        };

    /// <summary>
    /// The argument for a parameter, wherever the caller wrote it. An extension's receiver is ordinal 0.
    /// </summary>
    public static IOperation? Argument(this IOperation call, int ordinal)
    {
        foreach (IArgumentOperation argument in call.Arguments())
        {
            if (argument.Parameter?.Ordinal == ordinal)
                return argument.Value;
        }

        return null;
    }

    /// <summary>
    /// Whether the operation never runs: it is in a <c>nameof</c>, or in a lambda that becomes an expression tree.
    /// </summary>
    public static bool IsOnlyDescribed(this IOperation operation)
    {
        for (IOperation? outer = operation.Parent; outer is not null; outer = outer.Parent)
        {
            if (
                outer.Kind == OperationKind.NameOf
                || (outer.Kind == OperationKind.AnonymousFunction && (outer.Parent?.Type).IsExpressionTree())
            )
                return true;
        }

        return false;
    }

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
            OperationKind.FieldReference
                when operation is IFieldReferenceOperation { Instance: null or IInstanceReferenceOperation } field =>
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

    /// <summary>The step from a buffer to its address in <c>fixed (T* p = buffer)</c>.</summary>
    public static bool IsPinning(this IOperation operation) =>
        operation is { Kind: OperationKind.None, IsImplicit: true } && operation.IsFixedInitializer();

    public static bool IsFixedInitializer(this IOperation operation) =>
        operation.Syntax.Parent is EqualsValueClauseSyntax { Parent.Parent.Parent: FixedStatementSyntax };

    public static bool IsStackAlloc(this IOperation operation) =>
        operation.Kind == OperationKind.None
        && operation.Syntax
            is StackAllocArrayCreationExpressionSyntax
                or ImplicitStackAllocArrayCreationExpressionSyntax;

    /// <summary>How a message names a variable or a member.</summary>
    public static string Name(this IOperation operation) =>
        (operation.Variable() ?? operation.Member()) is { } symbol and not IPropertySymbol { IsIndexer: true }
            ? symbol.Name
            : operation.Children.FirstOrDefault()?.Name() ?? operation.Type?.Display() ?? "?";

    public static bool IsLoop(SyntaxNode code) =>
        code is ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax;
}
