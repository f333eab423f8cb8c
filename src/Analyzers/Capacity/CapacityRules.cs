using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity;

/// <summary>The rules of SNUG20xx. Among those for one kind of subject, the gravest comes first.</summary>
internal static class CapacityRules
{
    public static readonly Dispatcher Findings = new(
        // A collection that is kept.
        new PinnedSource(),
        new RetainedCapacity(),
        new OversizedEntry(),
        new SealedList(),
        new DoublingCollect(),
        // A resize.
        new QuadraticGrowth(),
        // A change or a test of a collection.
        new DeadCap(),
        new CutInPlace(),
        new ClearedField(),
        new LoadedTable(),
        new UncappedReuse()
    );
}
