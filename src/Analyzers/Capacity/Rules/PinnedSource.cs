using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2003: a small view is all that is kept of a large source, and it keeps the whole source alive.</summary>
internal sealed class PinnedSource() : Rule<Kept>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2003",
        "A small stored view holds a large source in memory",
        Descriptors.Capacity,
        DiagnosticSeverity.Warning,
        "A slice, a lazy query, one group of a grouping and a regex match each refer to their whole source, which cannot be collected while they are stored. Store a copy of the part instead. "
            + "It is a warning when constants prove a source of 4 kB or more and 8 times the view, and a suggestion otherwise."
    );

    /// <summary>A source is large from this many times its view. With more views than this, it is shared out as a slab.</summary>
    private const int SmallShare = 8,
        ViewsOfSlab = 4;

    protected override Exemption<Kept>[] Exemptions { get; } =
    [
        new("snapshot", "A query such as ToArray().Where(x => x.IsOn) filters one snapshot afresh each time", kept => kept.Keep.Value.Window!.IsSnapshot),
        new("as-rented", "A view of as much as was rented is most of its block", kept =>
            kept.Stock is { Verb: Verb.Rent, Size: { } asked } && kept.Keep.Value.Count?.Mentions(asked.Terms.Contains) == true
        ),
    ];

    protected override Fault? Check(Kept kept, Trace trace)
    {
        // A grouping is a source only once one group is picked from it.
        Stock stock = kept.Stock;
        if (kept.Keep.Value.Window is not { } window || (stock.Verb == Verb.Group && !window.PicksGroup) || kept.Storage.Fetched is not null)
            return null;
        if (kept.Changes.Exists(change => change.Effect == Effect.Recycle) || !MayBeLarge(kept) || !IsAllThatIsShown(kept, out long? shown))
            return null;

        long? length =
            IsWriter(stock) ? stock.Size?.Known
            : kept.Changes.Count == 0 ? stock.Length
            : null;
        long element = kept.Trace.Codebase.Layouts(Width.Bits32).Of(stock.Type.ItemType() ?? kept.Trace.Codebase.Byte)?.Size ?? 1;
        if (length * element < Stock.LargeSource || length < shown * SmallShare)
            return null;

        string source = stock.Type?.Display() ?? "source";
        bool isProved = length is not null && shown is not null;
        string reason = isProved
            ? FormattableString.Invariant($"shows {shown:N0} of {length:N0} elements, and holds the whole '{source}' in memory")
            : $"shows only a part of its '{source}', and holds all of it in memory";
        return kept.Waste(Descriptor, window.Last, window.Last.Operation.Type, reason, "Store a copy of that part").Also(kept.Storage.Made?.Location()) with
        {
            Severity = isProved ? DiagnosticSeverity.Warning : DiagnosticSeverity.Info,
        };
    }

    private static bool MayBeLarge(Kept kept) =>
        kept.Stock.IsFull
        || (IsWriter(kept.Stock) ? !(kept.Stock.Size?.Max < Stock.LargeSource) : kept.Changes.Exists(change => Cuts.IsBulkAdd(kept.Trace, change)));

    /// <summary>A writer holds a block of its own, however little is written.</summary>
    private static bool IsWriter(Stock stock) => stock.Type.IsIn(Family.Buffer | Family.MemoryStream) && stock.Verb == Verb.Create;

    /// <summary>False when the source itself leaves too, is shared out as a slab, or is mostly shown.</summary>
    private static bool IsAllThatIsShown(Kept kept, out long? shown)
    {
        Logic logic = kept.Trace.Logic;
        var views = kept
            .Keeps.Where(other => logic.Meet(other.When, kept.Keep.When))
            .Select(other => other.Value)
            .GroupBy(view => view.Window?.Last)
            .Select(same => same.First())
            .ToList();
        shown = views.Aggregate((long?)0, (sum, view) =>
            sum + (view.Count?.Known ?? (view.Query is { Narrows: true } query && query.Ceiling < kept.Stock.Length ? query.Ceiling : null))
        );
        return views.TrueForAll(view =>
                view.Window is { } window
                && !window.Last.TurnsAfter(kept.Storage.Born).Exists(turn => turn.Kind == TurnKind.Deferred || logic.Meet(window.Last.When, turn.Repeats))
            ) && (views is [var only] ? only.Window!.IsNarrow : views.Count <= ViewsOfSlab && shown is not null);
    }
}
