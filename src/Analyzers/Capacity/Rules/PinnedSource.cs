using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2003: a small view is all that is kept of a large source, and it keeps the whole source alive.</summary>
internal static class PinnedSource
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2003",
        "A small stored view holds a large source in memory",
        Descriptor.Capacity,
        DiagnosticSeverity.Warning,
        "A slice, a lazy query, one group of a grouping and a regex match each refer to their whole source, which cannot be collected while they are stored. Store a copy of the part instead. "
            + "It is a warning when constants prove a source of 4 kB or more and 8 times the view, and a suggestion otherwise."
    );

    public static Fault? Check(Kept kept)
    {
        // "ToArray().Where(x => x.IsOn)" takes a snapshot on purpose, and a grouping is a source only once one group is picked from it.
        Stock stock = kept.Stock;
        if (
            kept.Keep.Value.Window is not { IsSnapshot: false } window
            || (stock.Verb == Verb.Group && !window.PicksGroup)
            || kept.Storage.Fetched is not null
            || (stock is { Verb: Verb.Rent, Size: { } asked } && kept.Keep.Value.Count?.Mentions(asked.Terms.Contains) == true)
            || kept.Changes.Exists(change => change.Effect == Effect.Recycle)
            || !(
                stock.IsFull || (IsWriter(stock) ? !(stock.Size?.Max < Limits.PinnedBytes) : kept.Changes.Exists(change => Cuts.IsBulkAdd(kept.Trace, change)))
            )
            || !IsAllThatIsShown(kept, out long? shown)
        )
            return null;

        long? length =
            IsWriter(stock) ? stock.Size?.Known
            : kept.Changes.Count == 0 ? stock.Length
            : null;
        long element = kept.Trace.Codebase.Layouts(Width.Bits32).Of(stock.Type.ItemType() ?? kept.Trace.Codebase.Byte)?.Size ?? 1;
        if (length * element < Limits.PinnedBytes || length < shown * Limits.PinnedRatio)
            return null;

        string source = stock.Type?.Display() ?? "source";
        bool isProved = length is not null && shown is not null;
        string reason = isProved
            ? FormattableString.Invariant($"shows {shown:N0} of {length:N0} elements, and holds the whole '{source}' in memory")
            : $"shows only a part of its '{source}', and holds all of it in memory";
        Fault fault = kept.Waste(Rule, window.Last, window.Last.Operation.Type, reason, "Store a copy of that part");
        return fault with
        {
            Severity = isProved ? DiagnosticSeverity.Warning : DiagnosticSeverity.Info,
            Repairs = Collecting.Copy(kept.Trace, kept.Storage, kept.Keep, fault.Syntax).Properties,
        };
    }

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
            ) && (views is [var only] ? only.Window!.IsNarrow : views.Count <= Limits.ViewsOfSource && shown is not null);
    }
}
