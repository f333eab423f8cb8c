using System.Collections.Immutable;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Names the fixes of a capacity fault, best first.</summary>
internal static class CapacityPlanner
{
    public static ImmutableDictionary<string, string?> Properties(Fault fault) => RepairText.Write(Plan(fault, fault.Trace!));

    private static Repair?[] Plan(Fault fault, Trace trace) =>
        (fault.Rule, fault.Subjects) switch
        {
            (_, [Kept only]) => ForStore(fault, only),
            (_, [Kept, ..]) => ForAllStores(fault),
            (QuadraticGrowth, [Resize resize]) => Amortising.Plan(trace, resize, Regrowth.LoopsOverOneCollection(trace, resize)),
            (CutInPlace or Released, [Change cut]) => [Shrinking.After(trace, cut)],
            (UncappedReuse, [Change clear]) => [Shrinking.CapClear(trace, clear)],
            (DeadCap, [Change test]) when fault.Detail is Change clear => [Shrinking.TestCapacity(trace, test, clear)],
            _ => [],
        };

    private static Repair?[] ForStore(Fault fault, Kept kept) =>
        fault.Rule switch
        {
            PinnedSource => [Collecting.Copy(kept.Trace, kept.Storage, kept.Keep, fault.Syntax)],

            // A cut that another member makes has to be cured there.
            RetainedCapacity when fault.Detail is Change =>
            [
                Collecting.FoldCut(kept.Trace, kept.Storage, kept.Changes),
                Shrinking.Plan(kept.Trace, kept.Storage, kept.Keep),
            ],
            SealedList => [Shrinking.Plan(kept.Trace, kept.Storage, kept.Keep)],
            DoublingCollect => [Collecting.Exact(kept.Trace, kept.Storage) ?? Shrinking.Plan(kept.Trace, kept.Storage, kept.Keep, isFromStart: true)],
            _ => [],
        };

    /// <summary>One fix with a step for each store. The last of a store's repairs asks the least of the code around it.</summary>
    private static Repair?[] ForAllStores(Fault fault)
    {
        List<Repair?> repairs = [.. fault.Subjects.Cast<Kept>().Select(kept => ForStore(fault, kept).LastOrDefault(repair => repair is { Steps.Length: > 0 }))];
        return repairs.Contains(null) ? [] : [new([.. repairs.SelectMany(repair => repair!.Steps).Distinct()])];
    }
}
