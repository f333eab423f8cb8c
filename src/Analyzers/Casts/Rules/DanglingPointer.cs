using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1012: a method hands its caller the address of its own stack memory.</summary>
internal sealed class DanglingPointer() : Rule<StackEscape>(DanglingView.Descriptor)
{
    protected override Finding? Check(StackEscape escape, Trace trace)
    {
        MemoryRegion region = escape.Pointer.Region;
        if ((region.Cell?.Frame ?? region.Made?.Frame) != escape.At.Frame || region.Lifetime != Lifetime.Frame)
            return null;
        return new Finding(
            Reports,
            $"This hands the caller a pointer into {Place.NameOf(region)}{Finding.Where}, "
                + "but that memory is gone when the method ends. Hand out a copy"
        )
        {
            At = escape.At,
            Memory = region,
        }.Because(EvidenceLocations.OfSize(region));
    }
}
