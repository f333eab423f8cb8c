using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a view of the stack is returned or stored, or a movable field passes through a pointer.</summary>
internal static class DanglingView
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1012",
        "A view outlives its storage",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "The compiler cannot see through the cast that the storage ends with the method, or can be moved by the collector."
    );

    public static Fault? Check(Reinterpretation cast) => cast.Role is Role.SpanCast or Role.ObjectCast or Role.ValueCast ? null : Escapes(cast) ?? Moves(cast);

    private static Fault? Escapes(Reinterpretation cast)
    {
        // Of a chain of casts, the last one is reported. A pointer is followed only as far as a span or a ref.
        if (
            !cast.Site.IsView
            || cast.Place.Root is not (Root.Variable or Root.StackAlloc)
            || cast.Touches.Find(touch => touch.Act == Act.Escape && !touch.Passed(Route.NewLifetime | Route.Copy) && !IsParked(touch) && Outlives(cast, touch))
                is not { } escape
        )
        {
            return null;
        }

        return new(
            Rule,
            $"The view of {cast.Place.Name} is {(escape.Cell is null ? "returned" : "stored")}, but that storage ends with the method",
            cast.Place.Holder
        )
        {
            Witness = escape.At,
        };
    }

    /// <summary>A pointer in a field is the usual way to lend a local to the calls that follow, and an address as a number may be only that.</summary>
    private static bool IsParked(Touch touch) =>
        !touch.IsVariable && touch is not ({ View.Type.IsRefLikeType: true } or { View.Type: IPointerTypeSymbol, Cell: null, IsInside: false });

    /// <summary>A variable that a lambda captures lives on the heap, an inner function returns before its parent, and a store may be taken back.</summary>
    private static bool Outlives(Reinterpretation cast, Touch escape)
    {
        Storage storage = cast.Event.Source.Storage;
        Activation? owner = storage.Cell?.Frame ?? storage.Made?.Frame;
        return storage.Cell is not { IsCaptured: true }
            && (
                escape.Cell is null
                    ? owner == escape.At.Frame
                    : owner is { IsOwn: true } && !cast.Trace.Of<Replacement>(escape.Cell).Exists(later => cast.Trace.MayPrecede(escape.At, later.At))
            );
    }

    private static Fault? Moves(Reinterpretation cast)
    {
        // Only the step back from the pointer counts. Under fixed, the object may be the one that is pinned.
        if (
            cast.Event is not { Source: { WasUnpinned: true, Storage: { CanMove: true } storage }, IsUnderPin: false }
            || cast.Site.Source.Type is not IPointerTypeSymbol
            || !cast.IsAccessed
            || cast.Place.Root is not (Root.ObjectField or Root.Allocation)
            // An array that other code has seen may have been given to a pinning handle.
            || (storage.Made is not null && cast.Before.Exists(touch => touch.Act == Act.Lend))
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
}
