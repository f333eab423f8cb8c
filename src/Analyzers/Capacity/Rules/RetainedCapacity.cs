using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2001: a collection has room for a whole source, holds a part of it, and is kept.</summary>
internal sealed class RetainedCapacity() : Rule<RetainedValue>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2001",
        "A stored collection has room for its whole source",
        Descriptors.Capacity,
        DiagnosticSeverity.Warning,
        "A collection never gives capacity back by itself. "
            + "One that is collected from a source or sized for it, and then filtered or emptied, "
            + "holds memory for every element of that source for as long as a field or a cache refers to "
            + "it. Call ShrinkToFit or TrimExcess after the removal, or collect only what stays with "
            + "ToSnugList."
    );

    public const string Cure = "Call ShrinkToFit or TrimExcess afterwards";

    protected override Exemption<RetainedValue>[] Exemptions { get; } =
    [
        new("shown-small", "A test shows that the source has only a few elements", IsShownSmall),
        new("fixed-keys", "Only the elements of a short list that never changes are removed", (retained, trace) =>
            retained.Changes.FindAll(change => Removals.IsUnbounded(trace, change)) is [_, ..] cuts
            && cuts.TrueForAll(cut => FixedLists.LimitsCut(trace, cut))
        ),
        new("trimmed-later", "The type that keeps it trims such a collection in another place", retained =>
            retained.IsTrimmedLater
        ),
    ];

    protected override Finding? Check(RetainedValue retained, Trace trace)
    {
        if (
            !retained.Allocation.IsGrowable
            || (Cut(retained) ?? Filter(retained) ?? CutElsewhere(retained)) is not { } cause
        )
            return null;
        if (cause.Change is not null && retained.Changes.Exists(change => Undoes(retained, cause.Change, change)))
            return null;

        return retained
            .Report(Descriptor, retained.Region.FirstSeen!, retained.Allocation.Type, cause.Reason, Cure)
            .Because(cause.Code.GetLocation()) with
        {
            Conditions = [cause.Change?.When ?? PathCondition.Always],
            Severity = cause.IsSure ? null : DiagnosticSeverity.Info,
            Detail = cause.Change,
        };
    }

    private static bool IsShownSmall(RetainedValue retained) =>
        Removals.IsShownSmall(
            retained.Trace,
            retained.Region.FirstSeen!.When,
            retained.Allocation.Pieces is [{ } source] ? source.Region : retained.Allocation.Size?.Term?.Measures
        );

    /// <summary>
    /// The cheap test: whether a store puts a whole source in a private field that some member may cut.
    /// </summary>
    public static bool MayBeCutElsewhere(Trace trace, HeapStore store) =>
        store.Member is IFieldSymbol { DeclaredAccessibility: Accessibility.Private } field
        && store is { Owner.Root: ExternalRoot.This or ExternalRoot.Statics, At.Frame.IsOwn: true }
        && store.Value is { IsWhole: true, Region.Allocation: { IsFull: true, IsGrowable: true } }
        && FieldLife.May(trace.Cache, field, SyntaxHint.Cuts);

    private static Cause? Cut(RetainedValue retained)
    {
        Trace trace = retained.Trace;
        Change? cut = retained.Changes.FindLast(change =>
            !retained.IsDeferred(change) && Removals.IsUnbounded(trace, change)
        );
        if (
            cut is null
            || (cut.Effect == Effect.Clear && (IsReused(retained, cut) || retained.Region.Fetched is not null))
        )
            return null;

        SyntaxNode? LoopOf(Change change) => change.At.IterationsAfter(retained.Region.Born).LastOrDefault()?.Syntax;
        bool SharesLoop(Change change, Func<Effect, bool> matches) =>
            LoopOf(change) is { } loop
            && retained.Changes.Exists(other => matches(other.Effect) && LoopOf(other) == loop);
        // A new table in a field that is cleared at the end keeps the room of its peak, however it came to that.
        bool isDropped =
            cut.Effect == Effect.Clear
            && retained.Escape is { Depth: 1, IsElement: false }
            && retained.Escape.At.Time < cut.Time;
        bool Overfills(Change change) =>
            change.Effect == Effect.SetLength
            || (
                Refills(retained, change)
                && !Removals.StopsWhereFillDoes(cut, change)
                && (isDropped || !SharesLoop(change, Effects.Removes))
            );
        if (
            !retained.Allocation.IsFull
            && !retained.Changes.Exists(change => trace.MayPrecede(change.At, cut.At) && Overfills(change))
            && !IsFilledByHelpers(retained, cut)
        )
            return null;

        // A collection that one loop both feeds and drains is a working set. It never held the whole source.
        return SharesLoop(cut, Effects.Grows)
            ? null
            : new(
                $"still has room for everything that '{cut.At.Operation.Name()}'{Finding.Where} removed",
                cut.At.Operation.Syntax,
                cut
            );
    }

    /// <summary>
    /// Whether a loop has helpers fill a new table in a field before it is cleared, and nothing else adds to it.
    /// </summary>
    private static bool IsFilledByHelpers(RetainedValue retained, Change cut)
    {
        if (cut.Effect != Effect.Clear || retained.Escape is not { Depth: 1, First: { } store })
            return false;
        if (store.Member is not IFieldSymbol { DeclaredAccessibility: Accessibility.Private } field)
            return false;
        Trace trace = retained.Trace;
        List<Call> calls =
        [
            .. Trace
                .Between(trace.Skipped, store.Time, cut.Time)
                .Where(call =>
                    call.At.IterationsAfter(store.Time).Exists(loop => loop.MaxTrips > AllocationFacts.FewElements)
                ),
        ];
        return calls.Count > 0
            && FieldLife.Of(trace, field) is { IsShared: false, IsTended: false, LaterAdds: [_, ..] adds }
            && adds.TrueForAll(add =>
                add.Member.DeclaredAccessibility == Accessibility.Private
                && calls.Exists(call => call.Member.Symbol.SameAs(add.Member))
            );
    }

    /// <summary>
    /// Whether the collection is a spare buffer: made only when none is at hand, or put in a static or a pool. SNUG2005
    /// judges those.
    /// </summary>
    private static bool IsReused(RetainedValue retained, Change clear) =>
        !retained.Allocation.IsFull
        && (
            clear.Collection.Mention?.MayBeOther == true
            || retained.Escape is { Root: not ExternalRoot.This } or { IsElement: true }
        );

    private static Cause? Filter(RetainedValue retained)
    {
        var adds = retained.Changes.FindAll(change => change.Effect.Grows());
        if (retained.Allocation.IsFull || adds.Count == 0)
            return null;

        Change last = adds[adds.Count - 1];
        Number? size = retained.Changes.Find(change =>
            change.Effect is Effect.Reserve or Effect.SetCapacity && retained.Trace.Dominates(change.At, last.At)
        )
            is { } sizing
            ? sizing.Amount
            : retained.Allocation.Size;
        if (size is null || Fills.FilteredSource(retained.Trace, retained.Region, size, adds) is not { } source)
            return null;

        // An `if` in a loop more often skips bad input than selects a few. A LINQ filter, or one group of many, surely
        // keeps a small share.
        bool IsSelection(Change add) =>
            (add.Items ?? add.At.Iteration?.Source)?.Query?.Narrows == true
            || (
                retained.Escape.IsElement
                && add.At.Iteration is { } iteration
                && Keys.PickGroup(retained.Trace, add.When, iteration.Start)
            );
        return new(
            $"has room for all of {source}, but gets only what passes a filter{Finding.Where}",
            last.At.Operation.Syntax,
            last
        )
        {
            IsSure = adds.TrueForAll(IsSelection),
        };
    }

    /// <summary>
    /// The room that another member frees in a private field can never be used again, if nothing adds to it.
    /// </summary>
    private static Cause? CutElsewhere(RetainedValue retained) =>
        MayBeCutElsewhere(retained.Trace, retained.Escape.First)
        && FieldLife.Of(retained.Trace, retained.Escape.First.Member!)
            is { IsShared: false, IsTended: false, LaterAdds: [] } life
        && life.Uses.Find(step =>
            step is { IsBulk: true, IsOnNewValue: false }
            && step.Effect is Effect.RemoveMany or Effect.RemoveOne or Effect.SetLength
            && !step.Member.IsDisposal()
        )
            is { } cut
            ? new($"never reuses the room of what '{cut.Member.Name}' removes{Finding.Where}", cut.Code, null)
            {
                IsSure = false,
            }
            : null;

    private static bool Undoes(RetainedValue retained, Change cause, Change change)
    {
        bool isLater = retained.IsDeferred(change) || retained.Trace.MayPrecede(cause.At, change.At);
        return change.Effect == Effect.CheckCapacity
            || ((change.Effect.Grows() || change.Effect.Removes()) && Removals.NeverEnds(retained.Trace, change))
            || (
                isLater
                && (
                    change.Effect.Tends()
                    || change.Effect is Effect.Unknown or Effect.Recycle
                    || Refills(retained, change)
                )
            )
            || (change.Effect == Effect.Unknown && cause.Effect.Grows());
    }

    private static bool Refills(RetainedValue retained, Change change) =>
        Removals.IsBulkAdd(retained.Trace, change) || (change.Effect.Grows() && retained.IsDeferred(change));

    /// <param name="Reason">As a message says it.</param>
    /// <param name="Code">The cut or the add.</param>
    /// <param name="Change">The cut or the last add. Null if another member makes it.</param>
    private sealed record Cause(string Reason, SyntaxNode Code, Change? Change)
    {
        public bool IsSure { get; init; } = true;
    }
}
