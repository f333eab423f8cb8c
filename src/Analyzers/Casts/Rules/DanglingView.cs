using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a view of the stack is returned or stored.</summary>
internal sealed class DanglingView() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1012",
        "A span or pointer outlives its memory",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "The cast hides from the compiler that the memory ends with the method, or that the garbage "
            + "collector can move it. Hand out a copy, or pin the memory with 'fixed' while the pointer is used."
    );

    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new("lent-pointer", "A pointer in a field is the usual way to lend a local to the calls that follow", cast =>
            Escapes(cast).All(IsParked)
        ),
    ];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (Escapes(cast).OrderBy(IsParked).FirstOrDefault() is not { } escape)
            return null;

        (string done, string cure) = escape.Cell is null ? ("returned", "Return") : ("stored", "Store");
        return new Finding(
            Descriptor,
            $"This points into {cast.Place.Name} and is {done}{Finding.Where}, "
                + $"but that memory is gone when the method ends. {cure} a copy"
        )
        {
            Witness = escape.At,
        }.Also(cast.Place.Holder.SourceLocation());
    }

    /// <summary>
    /// Of a chain of casts, only the last one has any. A pointer is followed only as far as a span or a ref.
    /// </summary>
    private static IEnumerable<MemoryUse> Escapes(Reinterpretation cast) =>
        cast is { Site.IsView: true, MemoryOp: not MemoryOp.SpanCast }
        && cast.Event.Source.Region.Lifetime == Lifetime.Frame
            ? cast.Uses.Where(use =>
                use.Kind == UseKind.Escape && !use.Passed(Route.NewLifetime | Route.Copy) && Outlives(cast, use)
            )
            : [];

    private static bool IsParked(MemoryUse use) =>
        !use.IsVariable
        && use.View.Type is not { IsRefLikeType: true }
        && use is not { View.Type: IPointerTypeSymbol, Cell: null, IsInside: false };

    /// <summary>
    /// Whether the variable is gone while the view lives on. A later store may take the view back.
    /// </summary>
    private static bool Outlives(Reinterpretation cast, MemoryUse escape)
    {
        MemoryRegion region = cast.Event.Source.Region;
        StackFrame? owner = region.Cell?.Frame ?? region.Made?.Frame;
        return (
            escape.Cell is null
                ? owner == escape.At.Frame
                : owner is { IsOwn: true }
                    && !cast
                        .Trace.Of<Replacement>(escape.Cell)
                        .Exists(later => cast.Trace.MayPrecede(escape.At, later.At))
        );
    }
}
