using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>Whether a resize, run again and again, keeps growing one collection with no room to spare.</summary>
internal sealed class Regrowth(Trace trace, Resize resize, Iteration iteration)
{
    /// <summary>A loop of up to this many iterations may regrow a collection on each.</summary>
    private const int FewIterations = 32;

    private MemoryRegion Collection => resize.Collection.Region;

    public bool HappensEachIteration =>
        iteration is { IsFinal: true, MaxTrips: > FewIterations, IsLeftFromInnerLoop: false }
        && trace.Logic.Meet(resize.When, iteration.Repeats)
        && (resize.IsTrim ? IsAddedTo() : resize.Total is null || IsStepped(resize.Total))
        && IsSameEachIteration
        && !IsFallback
        && !IsEmptied()
        && DependsOnlyOnRoom();

    /// <summary>
    /// Whether every iteration works on one collection, or on the copies that one variable takes of itself.
    /// </summary>
    public bool IsSameEachIteration =>
        resize.Cell is { } cell
            ? IsFixed(cell) && !InIteration(cell).Exists(each => each is Replacement { IsRegrowth: false })
            : Collection.Born <= iteration.Start
                && (Collection.Home is null || IsFixed(Collection.Home))
                && !InIteration(Collection).Exists(each => each is Replacement);

    /// <summary>
    /// An array that was made for an expected total, and is resized only when that is too small, is seldom copied at
    /// all.
    /// </summary>
    private bool IsFallback =>
        resize.Cell is { Symbol: { } variable }
        && resize.When.Mentions(term => term.Measures == Collection)
        && trace.Allocations.Exists(first =>
            first is { Allocation.CollectionOp: CollectionOp.Allocate or CollectionOp.Rent }
            && first.Born < iteration.Start
            && variable.SameAs(first.Holder)
            && first.Count?.Known is null
        );

    /// <summary>The loops around a resize that all work on the same collection, innermost first.</summary>
    public static List<Iteration> LoopsOverOneCollection(Trace trace, Resize resize) =>
        [
            .. resize
                .At.IterationsAfter(-1)
                .Where(loop => loop.Kind != IterationKind.Deferred)
                .TakeWhile(loop => new Regrowth(trace, resize, loop).IsSameEachIteration),
        ];

    /// <summary>
    /// A computed property may give another object each time. A settable one is taken to give what was set.
    /// </summary>
    private bool IsFixed(Cell cell) =>
        cell.Born <= iteration.Start
        && (
            cell.Symbol is not IPropertySymbol { SetMethod: null } property
            || trace.Cache.Describe(property).IsFieldLike
        )
        && (
            cell.Owner is not { } owner || (owner.Born < iteration.Start && (owner.Home is null || IsFixed(owner.Home)))
        );

    private List<Event> InIteration(object subject) => trace.Of(subject, iteration);

    /// <summary>A call that was not inlined may empty or replace a field, as a flush does.</summary>
    private bool IsEmptied() =>
        InIteration(Collection)
            .Exists(each =>
                each is Change change
                && (
                    change.Effect.Removes() || KnownApis.Of(change.At.Operation.Member())?.Has(ApiTrait.Empties) == true
                )
            )
        || (
            (resize.Cell ?? Collection.Home) is { IsElement: false, Symbol: { } field, Owner: not null }
            && trace
                .During(trace.Skipped, iteration)
                .Exists(call =>
                    (
                        call.Method.IsStatic
                            ? field.IsStatic
                            : call.Method.ContainingType.SameAs(field.ContainingType)
                                || call.Method.ContainingType.OriginalDefinition.SameAs(field.ContainingType)
                    )
                    && (
                        trace.Cache.SyntaxSummaries.MayAssign(call.Member, field)
                        || (resize.Cell is null && trace.Cache.SyntaxSummaries.May(call.Member, SyntaxHint.Cuts))
                    )
                )
        );

    /// <summary>A trim under a condition of its own is the author's way to make it rare.</summary>
    private bool IsAddedTo() =>
        InIteration(Collection)
            .Exists(each =>
                each is Change add
                && add.Effect.Grows()
                && add.At.Iteration == resize.At.Iteration
                && trace.Logic.And(add.When, iteration.Repeats) is var again
                && again != PathCondition.Never
                && trace.Logic.Implies(
                    trace.Logic.And(again, Expectations.Usually(trace.Logic, again, null, iteration.Start)),
                    resize.When
                )
            );

    /// <summary>
    /// Whether a helper resizes whenever it runs out of room. One that resizes under any other test may seldom do so.
    /// </summary>
    private bool DependsOnlyOnRoom()
    {
        StackFrame helper = resize.At.Frame;
        while (helper is { IsOwn: false, Caller: { IsOwn: false } caller })
            helper = caller;
        return helper.IsOwn
            || (
                helper.Start > iteration.Start
                && resize.At.Iteration?.Start < helper.Start
                && resize
                    .When.Atoms()
                    .TrueForAll(test =>
                        helper.Path.Atoms().Contains(test)
                        || test.Form.Mentions(IsOwnSize)
                        || Expectations.IsRare(test.Form.Term)
                    )
            );
    }

    /// <summary>
    /// Whether a size is the collection's own, or a counter, plus something that does not grow with it.
    /// </summary>
    private bool IsStepped(Number size)
    {
        long growing = 0;
        foreach (Term term in size.Terms)
        {
            if (IsOwnSize(term) || IsCounter(term))
                growing += size.FactorOf(term);
            else if (!IsFlat(term, Limits.TermDepth))
                return false;
        }

        // `Capacity = Count` does not grow the collection, and `Count - 1` shrinks it.
        return growing == 1
            && (size.Terms.Length > 1 || size.Constant > 0 || IsCounter(size.Terms[0]))
            && Array.TrueForAll(size.Factors, factor => factor > 0 || size.Factors.Length > 2);
    }

    private bool IsOwnSize(Term term) => term.Measures == Collection && term.Born >= iteration.Start;

    private bool IsCounter(Term term) =>
        term.Induction is { Steps: { } steps } counter
        && counter.Iteration == iteration
        && Array.Exists(steps, step => step.Max > 0)
        && Array.TrueForAll(steps, step =>
            step.Max >= 0 && Array.TrueForAll(step.Terms, part => IsFlat(part, Limits.TermDepth))
        );

    /// <summary>
    /// What another object reports, such as the bytes that a stream has read, is no growth factor. What the user's own
    /// code computes may be.
    /// </summary>
    private bool IsFlat(Term term, int depth) =>
        term.Born < iteration.Start
        || (
            depth > 0
            && !IsOwnSize(term)
            && (
                term.Induction is null
                || term.Induction.Iteration.Source is not null
                    && term.Induction.Steps is null
                    && term.Min == 0
                    && term.Induction.Start == Number.Zero
            )
            && (term.Measures is not null || term.Origin is not { IsOwn: true })
            && Array.TrueForAll(term.Operands, operand =>
                Array.TrueForAll(operand.Terms, part => IsFlat(part, depth - 1))
            )
        );
}
