using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2001: a collection has room for a whole source, holds a part of it, and is kept.</summary>
internal static class RetainedCapacity
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2001",
        "A kept collection has room for its whole source",
        Descriptor.Capacity,
        DiagnosticSeverity.Warning,
        "A collection never gives capacity back by itself. One that is collected from a source or sized for it, and then filtered, cut or emptied, "
            + "holds memory for every element of that source for as long as it is kept."
    );

    public static Fault? Check(Kept kept)
    {
        if (
            !kept.Stock.IsGrowable
            || (Cut(kept) ?? Filter(kept)) is not { } cause
            || kept.Changes.Exists(change => Undoes(kept, cause.Change, change))
            || kept.IsTrimmedLater
        )
            return null;

        Fault fault = kept.Waste(
            Rule,
            kept.Storage.Made!,
            kept.Stock.Type,
            cause.Reason,
            "it keeps room for the whole source however little it holds, so the waste has no bound",
            Shrinking.Plan(kept.Trace, kept.Storage, kept.Keep)
        );
        return fault with { Conditions = [cause.Change.When] };
    }

    private static Cause? Cut(Kept kept)
    {
        Trace trace = kept.Trace;
        Change? cut = kept.Changes.FindLast(change => !kept.IsDeferred(change) && Cuts.IsUnbounded(trace, change));
        if (cut is null || (cut.Effect == Effect.Clear && IsReused(kept, cut)))
            return null;

        bool Overfills(Change change) => change.Effect == Effect.SetLength || (Refills(kept, change) && !Cuts.StopsWhereFillDoes(cut, change));
        if (!kept.Stock.IsFull && !kept.Changes.Exists(change => trace.MayPrecede(change.At, cut.At) && Overfills(change)))
            return null;

        // A collection that one loop both feeds and drains is a working set. It never held the whole source.
        SyntaxNode? loop = cut.At.TurnsAfter(kept.Storage.Born).LastOrDefault()?.Syntax;
        return
            loop is not null && kept.Changes.Exists(change => change.Effect.Grows() && change.At.TurnsAfter(kept.Storage.Born).LastOrDefault()?.Syntax == loop)
            ? null
            : new($"is filled from a source, then {(cut.Effect == Effect.Clear ? "emptied" : "cut")} by '{cut.At.Operation.Name()}'", cut);
    }

    /// <summary>A spare buffer that is made only when none is at hand, or that goes to a static or a pool, is SNUG2005's.</summary>
    private static bool IsReused(Kept kept, Change clear) =>
        !kept.Stock.IsFull && (clear.Collection.Naming?.MayBeOther == true || kept.Keep is { Fate: not Fate.InThis } or { IsElement: true });

    private static Cause? Filter(Kept kept)
    {
        var adds = kept.Changes.FindAll(change => change.Effect.Grows());
        if (kept.Stock.IsFull || adds.Count == 0)
            return null;

        Change last = adds[adds.Count - 1];
        Number? size = kept.Changes.Find(change => change.Effect is Effect.Reserve or Effect.SetCapacity && kept.Trace.Dominates(change.At, last.At))
            is { } sizing
            ? sizing.Amount
            : kept.Stock.Size;
        return size is not null && Fills.FilteredSource(kept.Trace, kept.Storage, size, adds) is { } source
            ? new($"is sized for {source}, then filled through a filter", last)
            : null;
    }

    private static bool Undoes(Kept kept, Change cause, Change change)
    {
        bool isLater = kept.IsDeferred(change) || kept.Trace.MayPrecede(cause.At, change.At);
        return change.Effect == Effect.CheckCapacity
            || (isLater && (change.Effect.Tends() || change.Effect is Effect.Unknown or Effect.Recycle || Refills(kept, change)))
            || (change.Effect == Effect.Unknown && cause.Effect.Grows());
    }

    private static bool Refills(Kept kept, Change change) => Cuts.IsBulkAdd(kept.Trace, change) || (change.Effect.Grows() && kept.IsDeferred(change));

    private sealed record Cause(string Reason, Change Change);
}
