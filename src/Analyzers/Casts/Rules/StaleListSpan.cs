using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a span of a list's elements is written after the list may have moved them.</summary>
internal sealed class StaleListSpan() : Rule<Reallocation>(DanglingView.Descriptor)
{
    protected override Exemption<Reallocation>[] Exemptions { get; } =
    [
        new("reserved-list", "A list that was given a capacity may have room for all that is added", growth =>
            growth.Span.List is { IsReserved: true } or { Allocation.Size: not null }
            && KnownApis.Of(growth.At.Operation.Member())?.CollectionOp
                is CollectionOp.Add
                    or CollectionOp.AddMany
                    or CollectionOp.SetLength
        ),
    ];

    protected override Finding? Check(Reallocation growth, Trace trace)
    {
        // The old array keeps its elements, so a read gives what the list held.
        bool IsStale(MemoryUse use) =>
            use is { MayWrite: true, Kind: not UseKind.PassWritable }
            && (
                trace.MayPrecede(growth.At, use.At)
                || growth
                    .At.IterationsAfter(growth.Span.Born)
                    .Exists(loop =>
                        use.At.IterationsAfter(growth.Span.Born).Contains(loop)
                        && loop.MaxTrips > 1
                        && trace.Logic.Meet(growth.When, loop.Repeats)
                    )
            );
        return trace.Of<MemoryUse>(growth.Span).Find(IsStale) is { } write
            ? new(
                Reports,
                $"'{growth.At.Operation.Name()}'{Finding.Where} may move the list's elements to a new array, "
                    + "and this write to the old one is then lost. Take the span again afterwards"
            )
            {
                At = write.At,
                Main = growth.At.Location(),
                Related = [growth.At.Location()],
                Witness = growth.Time < write.Time ? growth.At : null,
                Memory = growth.Span,
            }
            : null;
    }
}
