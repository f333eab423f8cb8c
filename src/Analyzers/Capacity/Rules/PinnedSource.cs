using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>
/// SNUG2003: a small view is all that is kept of a large source, and it keeps the whole source alive.
/// </summary>
internal sealed class PinnedSource() : Rule<RetainedValue>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2003",
        "A small stored view holds a large source in memory",
        Descriptors.Capacity,
        DiagnosticSeverity.Warning,
        "A slice, a lazy query, one group of a grouping and a regex match each refer to their whole source, "
            + "which cannot be collected while they are stored. Store a copy of the part instead. "
            + "It is a warning when constants prove a source of 4 kB or more and 8 times the view, "
            + "and a suggestion otherwise."
    );

    /// <summary>
    /// A source is large from this many times its view. With more views than this, it is shared out as a slab.
    /// </summary>
    private const int SmallShare = 8,
        ViewsOfSlab = 4;

    protected override Exemption<RetainedValue>[] Exemptions { get; } =
    [
        new(
            "snapshot",
            "A query such as ToArray().Where(x => x.IsOn) filters one snapshot afresh each time",
            retained => retained.Escape.Value.Retainer!.IsSnapshot
        ),
        new("as-rented", "A view of as much as was rented is most of its block", retained =>
            retained.Allocation is { CollectionOp: CollectionOp.Rent, Size: { } asked }
            && retained.Escape.Value.Count?.Mentions(asked.Terms.Contains) == true
        ),
    ];

    protected override Finding? Check(RetainedValue retained, Trace trace)
    {
        // A grouping is a source only once one group is picked from it.
        AllocationFacts allocation = retained.Allocation;
        if (
            retained.Escape.Value.Retainer is not { } retainer
            || (allocation.CollectionOp == CollectionOp.Group && !retainer.PicksGroup)
            || retained.Region.Fetched is not null
        )
            return null;
        if (
            retained.Changes.Exists(change => change.Effect == Effect.Recycle)
            || !MayBeLarge(retained)
            || !IsAllThatIsShown(retained, out long? shown)
        )
            return null;

        long? length =
            IsWriter(allocation) ? allocation.Size?.Known
            : retained.Changes.Count == 0 ? allocation.Length
            : null;
        long element = retained
            .Trace.Cache.Layouts(Width.Bits32)
            .Of(allocation.Type.ItemType() ?? retained.Trace.Cache.Byte)
            ?.Size
            ?? 1;
        if (length * element < AllocationFacts.LargeSource || length < shown * SmallShare)
            return null;

        string source = allocation.Type?.Display() ?? "source";
        bool isProved = length is not null && shown is not null;
        string reason = isProved
            ? FormattableString.Invariant(
                $"shows {shown:N0} of {length:N0} elements, and holds the whole '{source}' in memory"
            )
            : $"shows only a part of its '{source}', and holds all of it in memory";
        return retained
            .Report(Descriptor, retainer.Last, retainer.Last.Operation.Type, reason, "Store a copy of that part")
            .Also(retained.Region.Made?.Location()) with
        {
            Severity = isProved ? DiagnosticSeverity.Warning : DiagnosticSeverity.Info,
        };
    }

    private static bool MayBeLarge(RetainedValue retained) =>
        retained.Allocation.IsFull
        || (
            IsWriter(retained.Allocation)
                ? !(retained.Allocation.Size?.Max < AllocationFacts.LargeSource)
                : retained.Changes.Exists(change => Removals.IsBulkAdd(retained.Trace, change))
        );

    /// <summary>A writer holds a block of its own, however little is written.</summary>
    private static bool IsWriter(AllocationFacts allocation) =>
        allocation.Type.IsIn(Family.Buffer | Family.MemoryStream) && allocation.CollectionOp == CollectionOp.Create;

    /// <summary>False when the source itself leaves too, is shared out as a slab, or is mostly shown.</summary>
    private static bool IsAllThatIsShown(RetainedValue retained, out long? shown)
    {
        PathLogic logic = retained.Trace.Logic;
        var views = retained
            .Escapes.Where(other => logic.Meet(other.When, retained.Escape.When))
            .Select(other => other.Value)
            .GroupBy(view => view.Retainer?.Last)
            .Select(same => same.First())
            .ToList();
        shown = views.Aggregate((long?)0, (sum, view) =>
            sum
            + (
                view.Count?.Known
                ?? (
                    view.Query is { Narrows: true } query && query.Ceiling < retained.Allocation.Length
                        ? query.Ceiling
                        : null
                )
            )
        );
        return views.TrueForAll(view =>
                view.Retainer is { } retainer
                && !retainer
                    .Last.IterationsAfter(retained.Region.Born)
                    .Exists(iteration =>
                        iteration.Kind == IterationKind.Deferred || logic.Meet(retainer.Last.When, iteration.Repeats)
                    )
            ) && (views is [var only] ? only.Retainer!.IsNarrow : views.Count <= ViewsOfSlab && shown is not null);
    }
}
