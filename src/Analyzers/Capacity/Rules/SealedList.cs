using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2002: a list that a loop has built is stored as a type that cannot add to it.</summary>
internal sealed class SealedList() : Rule<RetainedValue>(DoublingCollect.Descriptor)
{
    protected override Finding? Check(RetainedValue retained, Trace trace) =>
        IsBuiltThenSealed(retained)
            ? retained.Report(
                Reports,
                retained.Region.Made!,
                retained.Allocation.Type,
                $"grew by doubling in a loop, {DoublingCollect.Unused}",
                "Call ShrinkToFit or TrimExcess after the loop"
            )
            : null;

    /// <summary>
    /// Whether a store takes a list for a type that cannot add to it, or loads a table that nothing adds to.
    /// </summary>
    public static bool Seals(Trace trace, HeapStore store) =>
        store.Value.Region.Allocation
            is { CollectionOp: CollectionOp.Create or CollectionOp.None, Size: null, IsFull: false, Type: var type }
        && (
            (
                type.IsIn(Family.List)
                && (
                    store.Value.Query?.CollectionOp == CollectionOp.Hold
                    || (store.Value.IsWhole && store.Cell?.Type.IsReadOnlyCollection() == true)
                )
            )
            || (
                type.IsIn(Family.List | Family.Hashed)
                && store.Value is { IsWhole: true, Region.Ceiling: null }
                && LoadedTable.MayLoad(trace, store.Member)
                && LoadedTable.IsNeverChangedAgain(trace, store.Member!)
            )
        );

    private static bool IsBuiltThenSealed(RetainedValue retained) =>
        retained.Escapes.TrueForAll(escape => Seals(retained.Trace, escape.First))
        && retained.Changes.TrueForAll(change =>
            change.Effect.Grows()
            && !retained.IsDeferred(change)
            && (
                change.Time < retained.Escape.First.Time
                || LoadedTable.MayLoad(retained.Trace, retained.Escape.First.Member)
            )
        )
        && retained.Changes.Exists(change =>
            change.At.Iteration?.Start > retained.Region.Born && Removals.IsBulkAdd(retained.Trace, change)
        );
}
