using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2002: a list that a loop has built is stored as a type that cannot add to it.</summary>
internal sealed class SealedList() : Rule<Kept>(DoublingCollect.Descriptor)
{
    protected override Fault? Check(Kept kept, Trace trace) =>
        IsBuiltThenSealed(kept)
            ? kept.Waste(
                Reports,
                kept.Storage.Made!,
                kept.Stock.Type,
                $"grew by doubling in a loop, {DoublingCollect.Unused}",
                "Call ShrinkToFit or TrimExcess after the loop"
            )
            : null;

    /// <summary>Whether a store takes a list for a type that cannot add to it.</summary>
    public static bool Seals(Hold store) =>
        store.Value.Storage.Stock is { Verb: Verb.Create or Verb.None, Size: null, IsFull: false, Type: var type }
        && type.IsIn(Family.List)
        && (store.Value.Query?.Verb == Verb.Hold || (store.Value.IsWhole && store.Cell?.Type.IsReadOnlyCollection() == true));

    private static bool IsBuiltThenSealed(Kept kept) =>
        kept.Keeps.TrueForAll(keep => Seals(keep.First))
        && kept.Changes.TrueForAll(change => change.Effect.Grows() && !kept.IsDeferred(change) && change.Time < kept.Keep.First.Time)
        && kept.Changes.Exists(change => change.At.Turn?.Start > kept.Storage.Born && Cuts.IsBulkAdd(kept.Trace, change));
}
