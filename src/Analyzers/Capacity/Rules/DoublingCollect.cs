using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2002: a collect that grows by doubling is kept as it is.</summary>
internal static class DoublingCollect
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2002",
        "A stored collection grew by doubling",
        Descriptor.Capacity,
        DiagnosticSeverity.Info,
        "A collection that is built from a sequence of unknown length doubles its storage as it reads. Up to half of that stays unused for as long as a field or a cache refers to it. Build it with ToSnugList, ToSnugHashSet or ToSnugDictionary, or trim it."
    );

    private const string Unused = "so up to half of its capacity is unused";

    public static Fault? Check(Kept kept)
    {
        if (IsBuiltThenSealed(kept))
            return kept.Waste(
                Rule,
                kept.Storage.Made!,
                kept.Stock.Type,
                $"grew by doubling in a loop, {Unused}",
                "Call ShrinkToFit or TrimExcess after the loop",
                Shrinking.Plan(kept.Trace, kept.Storage, kept.Keep)
            );

        // A collection that is added to still has a use for its room.
        if (kept.Stock.Doubler is not { } doubler || kept.Changes.Exists(change => !change.Effect.Removes()) || kept.IsTrimmedLater)
            return null;
        return kept.Waste(
            Rule,
            kept.Storage.Made!,
            kept.Stock.Type,
            $"grew by doubling in {doubler}, {Unused}",
            kept.Stock.Type.IsIn(Family.List) ? "Use ToSnugList, or call ShrinkToFit" : "Call ShrinkToFit or TrimExcess",
            Collecting.Exact(kept.Trace, kept.Storage) ?? Shrinking.Plan(kept.Trace, kept.Storage, kept.Keep, isFromStart: true)
        );
    }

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
