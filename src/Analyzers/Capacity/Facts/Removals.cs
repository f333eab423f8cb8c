using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>Which changes can add or take away any number of elements.</summary>
internal static class Removals
{
    public static bool IsUnbounded(Trace trace, Change change) =>
        MayRemoveAny(trace, change) && !IsShownSmall(trace, change.When, change.Collection.Region);

    /// <summary>
    /// Whether a change leaves nothing of use in a buffer: a clear, a rewind for writing, or a loop that takes elements
    /// until there are none.
    /// </summary>
    public static bool Empties(Trace trace, Change change) =>
        change.Effect == Effect.Clear
        || (change.Effect == Effect.Rewind && IsWrittenNext(trace, change))
        || (
            change is { Effect: Effect.RemoveOne, At.Iteration: { Kind: IterationKind.Loop } iteration }
            && (KnownApis.KindOf(change.Collection.Type) & (Family.Queue | Family.Stack | Family.Buffer)) != 0
            && (
                (
                    iteration.Syntax.Span.Contains(change.At.Operation.Syntax.Span)
                    && change.At.Operation.Type?.SpecialType == SpecialType.System_Boolean
                    && !Expectations.IsEndless(trace, iteration)
                )
                || iteration.LoopBounds.Exists(bound =>
                    bound is { IsUpper: false, Limit.Known: 1 } && bound.Term.Measures == change.Collection.Region
                )
            )
        );

    /// <summary>
    /// Whether a loop that runs until the program stops makes a change, so that the collection is in use for ever.
    /// </summary>
    public static bool NeverEnds(Trace trace, Change change) =>
        change
            .At.IterationsAfter(change.Collection.Region.Born)
            .Exists(iteration => Expectations.IsEndless(trace, iteration));

    /// <summary>Whether a cut happens only once the collection has grown past a limit of many elements.</summary>
    public static bool IsOnOverflow(Trace trace, Change cut) =>
        cut
            .When.Atoms()
            .Exists(test =>
                test.Form.Term is { IsCapacity: false } count
                && count.Measures == cut.Collection.Region
                && trace.Logic.Range(cut.When, test).Min > AllocationFacts.FewElements
            );

    /// <summary>Whether the tests on some paths show a collection to have only a few elements.</summary>
    public static bool IsShownSmall(Trace trace, PathCondition paths, MemoryRegion? collection) =>
        paths
            .Atoms()
            .Exists(test =>
                test.Form.Term is { IsCapacity: false, Measures: { } measured }
                && measured == collection
                && trace.Logic.Range(paths, test).Max <= AllocationFacts.FewElements
            );

    private static bool MayRemoveAny(Trace trace, Change change) =>
        change.Effect switch
        {
            Effect.Clear => true,
            Effect.SetLength => change.Amount is { } length
                && (length.Term?.Operator == Arithmetic.Least || !IsOwn(length, change)),
            Effect.RemoveMany => change.CollectionOp switch
            {
                CollectionOp.RemoveWhere => change.Test is not { } test
                    || !(
                        Expectations.IsRoutine(trace.Logic, test, usual: false)
                        || Keys.PickFew(trace, test, change.Since)
                    ),

                // `text.Remove(0, n)` mostly drops a separator or a prefix, so it counts only if n comes from the
                // text's own length.
                CollectionOp.RemoveRange when change.Amount is { } count => count.Max > AllocationFacts.FewElements
                    && (!change.Collection.Type.IsIn(Family.StringBuilder) || IsOwn(count, change)),
                _ => !(change.ItemsAtMost <= AllocationFacts.FewElements),
            },
            Effect.RemoveOne => IsRepeated(trace, change, change.Collection.Region.Born)
                && !Keys.PickFew(trace, change.When, change.At.Iteration!.Start)
                && !Keys.IsOneKey(change),
            _ => false,
        };

    /// <summary>
    /// Only the loops that began after <paramref name="since"/> count, or else after the collection was made.
    /// </summary>
    public static bool IsBulkAdd(Trace trace, Change change, int? since = null) =>
        change.Effect.Grows()
        && (
            (change.Effect == Effect.AddMany && !(change.ItemsAtMost <= AllocationFacts.FewElements))
            || IsRepeated(trace, change, since ?? change.Collection.Region.Born)
        );

    /// <summary>
    /// Whether a loop adds up to some number and the cut goes down to that same number: the two halves of a resize.
    /// </summary>
    public static bool StopsWhereFillDoes(Change cut, Change fill)
    {
        MemoryRegion region = cut.Collection.Region;
        Number? floor =
            cut.Effect == Effect.SetLength ? cut.Amount
            : cut.Effect == Effect.RemoveOne
                ? cut.At.Iteration?.LoopBounds.Find(bound => !bound.IsUpper && bound.Term.Measures == region)?.Limit
            : cut.Start;
        return fill.Effect == Effect.Add
            && fill.At.Iteration?.LoopBounds.Exists(bound =>
                bound.IsUpper
                && (
                    bound.Limit
                    + (bound.Term.Induction?.Steps is null ? Number.Zero : bound.Term.Induction.Start)
                    - floor
                )?.Known
                    is >= -2
                        and <= 2
            ) == true;
    }

    /// <summary>
    /// Whether a rewound stream is written next. Other code that gets it is taken to write, if nothing wrote before and
    /// it is read afterwards.
    /// </summary>
    private static bool IsWrittenNext(Trace trace, Change rewind)
    {
        List<Change> changes = trace.Of<Change>(rewind.Collection.Region);
        bool IsReader(IOperation use) => use is IObjectCreationOperation && use.Type.IsStreamReader();
        bool MayWrite(Change change) =>
            change.Effect.Grows() || (change.Effect == Effect.Unknown && !IsReader(change.At.Operation));
        return changes.Find(next => next.Time > rewind.Time && MayWrite(next)) is { } write
            && (
                write.Effect.Grows()
                || (
                    !changes.Exists(earlier => earlier.Time < rewind.Time && MayWrite(earlier))
                    && changes.Exists(later => later.Time > write.Time && !MayWrite(later))
                )
            );
    }

    private static bool WalksItself(Number test, Iteration iteration, Change change) =>
        Array.Exists(test.Terms, term => term.Induction?.Iteration == iteration)
        && Array.Exists(test.Terms, term => term.Measures == change.Collection.Region && term.Born > iteration.Start);

    private static bool IsOwn(Number number, Change change) =>
        number.Mentions(term => term.Measures == change.Collection.Region);

    /// <summary>
    /// Whether a loop of unknown length repeats a change on one collection. A removal that only null or the like leads
    /// to is rare, and a loop over the collection itself reads no source.
    /// </summary>
    private static bool IsRepeated(Trace trace, Change change, int since) =>
        change
            .At.IterationsAfter(since)
            .Exists(iteration =>
                iteration is { Kind: not IterationKind.Deferred, MaxTrips: > AllocationFacts.FewElements }
                && trace.Logic.Meet(change.When, iteration.Repeats)
                && !(
                    change.Effect.Grows()
                    && change.When.Atoms().Exists(test => WalksItself(test.Form, iteration, change))
                )
                && (
                    change.Effect.Grows()
                    || trace.Logic.Meet(
                        change.When,
                        Expectations.Usually(trace.Logic, change.When, null, iteration.Start)
                    )
                )
            );
}
