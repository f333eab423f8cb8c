using System.Collections.Immutable;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Names the fixes of a capacity fault, best first.</summary>
internal static class CapacityPlanner
{
    public static ImmutableDictionary<string, string?> Properties(Finding finding) =>
        FixPlanText.Write(Plan(finding, finding.Trace!));

    private static FixPlan?[] Plan(Finding finding, Trace trace) =>
        (finding.Rule, finding.Subjects) switch
        {
            (_, [RetainedValue only]) => ForStore(finding, only),
            (_, [RetainedValue, ..]) => ForAllStores(finding),
            (QuadraticGrowth, [Resize resize]) => Amortising.Plan(
                trace,
                resize,
                Regrowth.LoopsOverOneCollection(trace, resize)
            ),
            (CutInPlace or ClearedField or LoadedTable, [Change cut]) => [Shrinking.After(trace, cut)],
            (UncappedReuse, [Change clear]) => [Shrinking.CapClear(trace, clear)],
            (DeadCap, [Change test]) when finding.Detail is Change clear =>
            [
                Shrinking.TestCapacity(trace, test, clear),
            ],
            _ => [],
        };

    private static FixPlan?[] ForStore(Finding finding, RetainedValue retained) =>
        finding.Rule switch
        {
            PinnedSource => [Collecting.Copy(retained.Trace, retained.Region, retained.Escape, finding.Syntax)],

            // A cut that another member makes has to be cured there.
            RetainedCapacity when finding.Detail is Change =>
            [
                Collecting.FoldCut(retained.Trace, retained.Region, retained.Changes),
                Shrinking.Plan(retained.Trace, retained.Region, retained.Escape),
            ],
            SealedList => [Shrinking.Plan(retained.Trace, retained.Region, retained.Escape)],
            DoublingCollect =>
            [
                Collecting.Exact(retained.Trace, retained.Region)
                    ?? Shrinking.Plan(retained.Trace, retained.Region, retained.Escape, isFromStart: true),
            ],
            _ => [],
        };

    /// <summary>
    /// One fix with a step for each store. The last of a store's fix plans asks the least of the code around it.
    /// </summary>
    private static FixPlan?[] ForAllStores(Finding finding)
    {
        List<FixPlan?> plans =
        [
            .. finding
                .Subjects.Cast<RetainedValue>()
                .Select(retained => ForStore(finding, retained).LastOrDefault(plan => plan is { Steps.Length: > 0 })),
        ];
        return plans.Contains(null) ? [] : [new([.. plans.SelectMany(plan => plan!.Steps).Distinct()])];
    }
}
