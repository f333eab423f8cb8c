using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2002: a collect that grows by doubling is kept as it is.</summary>
internal sealed class DoublingCollect() : Rule<RetainedValue>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2002",
        "A stored collection grew by doubling",
        Descriptors.Capacity,
        DiagnosticSeverity.Info,
        "A collection that is built from a sequence of unknown length doubles its storage as it reads. "
            + "Up to half of that stays unused for as long as a field or a cache refers to it. "
            + "Build it with ToSnugList, ToSnugHashSet or ToSnugDictionary, or trim it."
    );

    public const string Unused = "so up to half of its capacity is unused";

    protected override Exemption<RetainedValue>[] Exemptions { get; } =
    [
        new("collect-trimmed-later", "The type that keeps it trims such a collection in another place", retained =>
            retained.IsTrimmedLater
        ),
    ];

    protected override Finding? Check(RetainedValue retained, Trace trace)
    {
        // A collection that is added to still has a use for its room.
        if (
            retained.Allocation.Doubler is not { } doubler
            || retained.Changes.Exists(change => !change.Effect.Removes())
        )
            return null;

        string cure = retained.Allocation.Type.IsIn(Family.List)
            ? "Use ToSnugList, or call ShrinkToFit"
            : "Call ShrinkToFit or TrimExcess";
        return retained.Report(
            Descriptor,
            retained.Region.Made!,
            retained.Allocation.Type,
            $"grew by doubling in {doubler}, {Unused}",
            cure
        );
    }
}
