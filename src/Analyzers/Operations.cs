using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Snugcast.Analyzers;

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

    /// <summary>The argument for a parameter, wherever the caller wrote it. An extension's receiver is ordinal 0.</summary>
    public static IOperation? Argument(this IOperation call, int ordinal)
    {
        foreach (IArgumentOperation argument in call.Arguments())
        {
            if (argument.Parameter?.Ordinal == ordinal)
                return argument.Value;
        }

        return null;
    }

    public static IOperation Root(this IOperation operation)
    {
        while (operation.Parent is { } parent)
            operation = parent;
        return operation;
    }

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (IOperation? parent = operation.Parent; parent is not null; parent = parent.Parent)
            yield return parent;
    }

    /// <summary>Whether the operation is only described, in a lambda that becomes an expression tree.</summary>
    public static bool IsInExpressionTree(this IOperation operation)
    {
        for (IOperation? outer = operation.Parent; outer is not null; outer = outer.Parent)
        {
            if (
                outer.Kind == OperationKind.AnonymousFunction
                && (outer.Parent?.Type).AndBases().Any(type => type.Is("System.Linq.Expressions.Expression"))
            )
                return true;
        }

        return false;
    }
}
