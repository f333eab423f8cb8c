using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2002: a collect that grows by doubling is kept as it is.</summary>
internal sealed class DoublingCollect() : Rule<Kept>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2002",
        "A stored collection grew by doubling",
        Descriptors.Capacity,
        DiagnosticSeverity.Info,
        "A collection that is built from a sequence of unknown length doubles its storage as it reads. Up to half of that stays unused for as long as a field or a cache refers to it. Build it with ToSnugList, ToSnugHashSet or ToSnugDictionary, or trim it."
    );

    public const string Unused = "so up to half of its capacity is unused";

    protected override Exemption<Kept>[] Exemptions { get; } =
    [new("collect-trimmed-later", "The type that keeps it trims such a collection in another place", kept => kept.IsTrimmedLater)];

    protected override Fault? Check(Kept kept, Trace trace)
    {
        // A collection that is added to still has a use for its room.
        if (kept.Stock.Doubler is not { } doubler || kept.Changes.Exists(change => !change.Effect.Removes()))
            return null;

        string cure = kept.Stock.Type.IsIn(Family.List) ? "Use ToSnugList, or call ShrinkToFit" : "Call ShrinkToFit or TrimExcess";
        return kept.Waste(Descriptor, kept.Storage.Made!, kept.Stock.Type, $"grew by doubling in {doubler}, {Unused}", cure);
    }
}
