using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>SNUG1012: a view of the stack is returned or stored, or a movable field passes through a pointer.</summary>
internal static class DanglingView
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1012",
        "A view outlives its storage",
        "{0}",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "The compiler cannot see through the cast that the storage ends with the method, or can be moved by the collector."
    );

    public static Fault? Check(Reinterpretation cast) =>
        cast.Role is Role.SpanCast or Role.ObjectCast or Role.ValueCast ? null : Escapes(cast) ?? Moves(cast);

    private static Fault? Escapes(Reinterpretation cast)
    {
        // Of a chain of casts, the last one is reported. A pointer is followed only as far as a span or a ref.
        if (
            !cast.Site.IsView
            || cast.Place.Root is not (Root.Variable or Root.StackAlloc)
            || cast.Touches.FirstOrDefault(touch => touch.Act == Act.Escape && !touch.Passed(Route.NewLifetime) && !IsParked(touch)) is not { } escape
            || !IsOnStack(cast, escape)
        )
        {
            return null;
        }

        return new(
            Rule,
            $"The view of {cast.Place.Name} is {(escape.Operand.Parent is IReturnOperation ? "returned" : "stored")}, but that storage ends with the method",
            cast.Place.Holder
        );
    }

    /// <summary>A pointer in a field is the usual way to lend a local to the calls that follow, and an address as a number may be only that.</summary>
    private static bool IsParked(Touch touch) =>
        !touch.IsVariable && touch.Operand is not ({ Type.IsRefLikeType: true } or { Type: IPointerTypeSymbol, Parent: IReturnOperation });

    /// <summary>A variable that a lambda captures lives on the heap, and an inner function returns before its parent.</summary>
    private static bool IsOnStack(Reinterpretation cast, Touch escape)
    {
        static IOperation? Function(IOperation operation) =>
            operation.Ancestors().FirstOrDefault(step => step is IAnonymousFunctionOperation or ILocalFunctionOperation);

        IOperation? function = Function(escape.Operand);
        if (cast.Place.Root == Root.StackAlloc)
            return Function(cast.Place.Creation!) == function;

        ISymbol variable = cast.Place.Holder!;
        IMethodSymbol? inner = (function as IAnonymousFunctionOperation)?.Symbol ?? (function as ILocalFunctionOperation)?.Symbol;
        return (inner is null || inner.SameAs(variable.ContainingSymbol))
            && cast.Frame.Body.References(variable)
                .Take(Flow.MaxTouches)
                .All(use => Function(use) is var user && (user == function || user is ILocalFunctionOperation));
    }

    private static Fault? Moves(Reinterpretation cast)
    {
        // Only the step back from the pointer counts. Under fixed, the object may be the one that is pinned.
        if (
            !cast.Place.WasUnpinned
            || cast.Site.Source.Type is not IPointerTypeSymbol
            || !cast.IsAccessed
            || cast.Place is not ({ Root: Root.ObjectField } or { Creation: IArrayCreationOperation })
            || cast.Site.Operation.Syntax.Ancestors().Any(node => node is FixedStatementSyntax)
            || MayBePinned(cast)
        )
        {
            return null;
        }

        return new(
            Rule,
            $"The address of {cast.Place.Name} passes through a pointer with nothing to pin it, so the collector can move it in between",
            cast.Place.Holder
        );
    }

    /// <summary>An array that other code has seen may have been given to a pinning handle.</summary>
    private static bool MayBePinned(Reinterpretation cast) =>
        cast.Place.Creation is not null
        && cast.Frame.Body.Flow.Before(cast.Place, cast.Site.Operation).Any(touch => touch is { Act: Act.Lend, Operand.Parent: IArgumentOperation });
}
