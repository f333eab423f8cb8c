using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a view of the stack is returned or stored.</summary>
internal sealed class DanglingView() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1012",
        "A span or pointer outlives its memory",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "The cast hides from the compiler that the memory ends with the method, or that the garbage collector can move it. Hand out a copy, or pin the memory with 'fixed' while the pointer is used."
    );

    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [new("lent-pointer", "A pointer in a field is the usual way to lend a local to the calls that follow", cast => Escapes(cast).All(IsParked))];

    protected override Fault? Check(Reinterpretation cast)
    {
        if (Escapes(cast).OrderBy(IsParked).FirstOrDefault() is not { } escape)
            return null;

        (string done, string cure) = escape.Cell is null ? ("returned", "Return") : ("stored", "Store");
        return new Fault(
            Descriptor,
            $"This points into {cast.Place.Name} and is {done}{Fault.Where}, but that memory is gone when the method ends. {cure} a copy"
        )
        {
            Witness = escape.At,
        }.Also(cast.Place.Holder.SourceLocation());
    }

    /// <summary>Of a chain of casts, only the last one has any. A pointer is followed only as far as a span or a ref.</summary>
    private static IEnumerable<Touch> Escapes(Reinterpretation cast) =>
        cast is { Site.IsView: true, Role: not Role.SpanCast, Place.Root: Root.Variable or Root.StackAlloc }
            ? cast.Touches.Where(touch => touch.Act == Act.Escape && !touch.Passed(Route.NewLifetime | Route.Copy) && Outlives(cast, touch))
            : [];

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
