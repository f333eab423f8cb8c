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
        "A kept collection grew by doubling",
        Descriptor.Capacity,
        DiagnosticSeverity.Info,
        "A collect that does not know the length of its source doubles its storage as it reads. About half of the result may be unused for as long as it is kept."
    );

    public static Fault? Check(Kept kept)
    {
        // A collection that is added to still has a use for its room.
        if (kept.Stock.Doubler is not { } doubler || kept.Changes.Exists(change => !change.Effect.Removes()) || kept.IsTrimmedLater)
            return null;

        return kept.Waste(
            Rule,
            kept.Storage.Made!,
            kept.Stock.Type,
            $"grows by doubling as {doubler} {(kept.Stock.Verb == Verb.FindAll ? "adds its matches" : "reads a sequence of unknown length")}",
            "its capacity stays at up to about 2x its count",
            Shrinking.ExactCollect(kept.Trace, kept.Storage) ?? Shrinking.Plan(kept.Trace, kept.Storage, kept.Keep)
        );
    }
}
