using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a view of the stack is returned or stored.</summary>
internal static class DanglingView
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1012",
        "A span or pointer outlives its memory",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "The cast hides from the compiler that the memory ends with the method, or that the garbage collector can move it. Hand out a copy, or pin the memory with 'fixed' while the pointer is used."
    );

    public static Fault? Check(Reinterpretation cast)
    {
        // Of a chain of casts, the last one is reported. A pointer is followed only as far as a span or a ref.
        if (
            !cast.Site.IsView
            || cast.Role == Role.SpanCast
            || cast.Place.Root is not (Root.Variable or Root.StackAlloc)
            || cast.Touches.Find(touch => touch.Act == Act.Escape && !touch.Passed(Route.NewLifetime | Route.Copy) && !IsParked(touch) && Outlives(cast, touch))
                is not { } escape
        )
        {
            return null;
        }

        return new(
            Rule,
            $"This points into {cast.Place.Name} and is {(escape.Cell is null ? "returned" : "stored")}, but that memory is gone when the method ends. {(escape.Cell is null ? "Return" : "Store")} a copy",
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
}
