using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2001: a collection has room for a whole source, holds a part of it, and is kept.</summary>
internal sealed class RetainedCapacity() : Rule<Kept>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2001",
        "A stored collection has room for its whole source",
        Descriptors.Capacity,
        DiagnosticSeverity.Warning,
        "A collection never gives capacity back by itself. One that is collected from a source or sized for it, and then filtered or emptied, "
            + "holds memory for every element of that source for as long as a field or a cache refers to it. Call ShrinkToFit or TrimExcess after the removal, or collect only what stays with ToSnugList."
    );

    public const string Cure = "Call ShrinkToFit or TrimExcess afterwards";

    protected override Exemption<Kept>[] Exemptions { get; } =
    [
        new("shown-small", "A test shows that the source has only a few elements", IsShownSmall),
        new("trimmed-later", "The type that keeps it trims such a collection in another place", kept => kept.IsTrimmedLater),
    ];

    protected override Fault? Check(Kept kept, Trace trace)
    {
        if (!kept.Stock.IsGrowable || (Cut(kept) ?? Filter(kept) ?? CutElsewhere(kept)) is not { } cause)
            return null;
        if (cause.Change is not null && kept.Changes.Exists(change => Undoes(kept, cause.Change, change)))
            return null;

        return kept.Waste(Descriptor, kept.Storage.Origin!, kept.Stock.Type, cause.Reason, Cure).Because(cause.Code.GetLocation()) with
        {
            Conditions = [cause.Change?.When ?? Condition.Always],
            Severity = cause.IsSure ? null : DiagnosticSeverity.Info,
            Detail = cause.Change,
        };
    }

    private static bool IsShownSmall(Kept kept) =>
        Cuts.IsShownSmall(kept.Trace, kept.Storage.Origin!.When, kept.Stock.Pieces is [{ } source] ? source.Storage : kept.Stock.Size?.Term?.Measures);

    /// <summary>The cheap test: whether a store puts a whole source in a private field that some member may cut.</summary>
    public static bool MayBeCutElsewhere(Trace trace, Hold store) =>
        store
            is
        {
            Member: IFieldSymbol { DeclaredAccessibility: Accessibility.Private } field,
            Owner.Anchor: Anchor.This or Anchor.Statics,
            At.Frame.IsOwn: true
        }
        && store.Value is { IsWhole: true, Storage.Stock: { IsFull: true, IsGrowable: true } }
        && FieldLife.May(trace.Codebase, field, Topic.Cuts);

    private static Cause? Cut(Kept kept)
    {
        Trace trace = kept.Trace;
        Change? cut = kept.Changes.FindLast(change => !kept.IsDeferred(change) && Cuts.IsUnbounded(trace, change));
        if (cut is null || (cut.Effect == Effect.Clear && (IsReused(kept, cut) || kept.Storage.Fetched is not null)))
            return null;

        SyntaxNode? LoopOf(Change change) => change.At.TurnsAfter(kept.Storage.Born).LastOrDefault()?.Syntax;
        bool SharesLoop(Change change, Func<Effect, bool> matches) =>
            LoopOf(change) is { } loop && kept.Changes.Exists(other => matches(other.Effect) && LoopOf(other) == loop);
        bool Overfills(Change change) =>
            change.Effect == Effect.SetLength || (Refills(kept, change) && !Cuts.StopsWhereFillDoes(cut, change) && !SharesLoop(change, Effects.Removes));
        if (!kept.Stock.IsFull && !kept.Changes.Exists(change => trace.MayPrecede(change.At, cut.At) && Overfills(change)))
            return null;

        // A collection that one loop both feeds and drains is a working set. It never held the whole source.
        return SharesLoop(cut, Effects.Grows)
            ? null
            : new($"still has room for everything that '{cut.At.Operation.Name()}'{Fault.Where} removed", cut.At.Operation.Syntax, cut);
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
        if (size is null || Fills.FilteredSource(kept.Trace, kept.Storage, size, adds) is not { } source)
            return null;

        // A test in a loop is more often a check for bad input than a selection. One of many groups is surely a small share.
        bool IsSelection(Change add) =>
            (add.Items ?? add.At.Turn?.Source)?.Query?.Narrows == true
            || (kept.Keep.IsElement && add.At.Turn is { } turn && Keys.PickGroup(kept.Trace, add.When, turn.Start));
        return new($"has room for all of {source}, but gets only what passes a filter{Fault.Where}", last.At.Operation.Syntax, last)
        {
            IsSure = adds.TrueForAll(IsSelection),
        };
    }

    /// <summary>The room that another member frees in a private field can never be used again, if nothing adds to it.</summary>
    private static Cause? CutElsewhere(Kept kept) =>
        MayBeCutElsewhere(kept.Trace, kept.Keep.First)
        && FieldLife.Of(kept.Trace, kept.Keep.First.Member!) is { IsShared: false, IsTended: false, LaterAdds: [] } life
        && life.Steps.Find(step =>
            step is { IsBulk: true, IsOnNewValue: false, Effect: Effect.RemoveMany or Effect.RemoveOne or Effect.SetLength } && !step.Member.IsDisposal()
        )
            is { } cut
            ? new($"never reuses the room of what '{cut.Member.Name}' removes{Fault.Where}", cut.Code, null) { IsSure = false }
            : null;

    private static bool Undoes(Kept kept, Change cause, Change change)
    {
        bool isLater = kept.IsDeferred(change) || kept.Trace.MayPrecede(cause.At, change.At);
        return change.Effect == Effect.CheckCapacity
            || ((change.Effect.Grows() || change.Effect.Removes()) && Cuts.NeverEnds(kept.Trace, change))
            || (isLater && (change.Effect.Tends() || change.Effect is Effect.Unknown or Effect.Recycle || Refills(kept, change)))
            || (change.Effect == Effect.Unknown && cause.Effect.Grows());
    }

    private static bool Refills(Kept kept, Change change) => Cuts.IsBulkAdd(kept.Trace, change) || (change.Effect.Grows() && kept.IsDeferred(change));

    /// <param name="Reason">As a message says it.</param>
    /// <param name="Code">The cut or the add.</param>
    /// <param name="Change">The cut or the last add. Null if another member makes it.</param>
    private sealed record Cause(string Reason, SyntaxNode Code, Change? Change)
    {
        public bool IsSure { get; init; } = true;
    }
}
