using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>Whether a resize, run again and again, keeps growing one collection with no room to spare.</summary>
internal sealed class Regrowth(Trace trace, Resize resize, Turn turn)
{
    /// <summary>A loop of up to this many turns may regrow a collection on each.</summary>
    private const int FewTurns = 32;

    private Storage Collection => resize.Collection.Storage;

    public bool HappensEachTurn =>
        turn is { IsFinal: true, MaxTrips: > FewTurns, EndsOnSearch: false }
        && trace.Logic.Meet(resize.When, turn.Repeats)
        && (resize.IsTrim ? IsAddedTo() : resize.Total is null || IsStepped(resize.Total))
        && IsSameEachTurn
        && !IsFallback
        && !IsEmptied()
        && DependsOnlyOnRoom();

    /// <summary>Whether every turn works on one collection, or on the copies that one variable takes of itself.</summary>
    public bool IsSameEachTurn =>
        resize.Cell is { } cell
            ? IsFixed(cell) && !InTurn(cell).Exists(each => each is Replacement { IsRegrowth: false })
            : Collection.Born <= turn.Start && (Collection.Home is null || IsFixed(Collection.Home)) && !InTurn(Collection).Exists(each => each is Replacement);

    /// <summary>An array that was made for an expected total, and is resized only when that is too small, is seldom copied at all.</summary>
    private bool IsFallback =>
        resize.Cell is { Symbol: { } variable }
        && resize.When.Mentions(term => term.Measures == Collection)
        && trace.Stocks.Exists(first =>
            first is { Stock.Verb: Verb.Allocate or Verb.Rent } && first.Born < turn.Start && variable.SameAs(first.Holder) && first.Count?.Known is null
        );

    /// <summary>The loops around a resize that all work on the same collection, innermost first.</summary>
    public static List<Turn> LoopsOverOneCollection(Trace trace, Resize resize) =>
        [.. resize.At.TurnsAfter(-1).Where(loop => loop.Kind != TurnKind.Deferred).TakeWhile(loop => new Regrowth(trace, resize, loop).IsSameEachTurn)];

    /// <summary>A computed property may give another object each time. A settable one is taken to give what was set.</summary>
    private bool IsFixed(Cell cell) =>
        cell.Born <= turn.Start
        && (cell.Symbol is not IPropertySymbol { SetMethod: null } property || trace.Codebase.Describe(property).IsStorage)
        && (cell.Owner is not { } owner || (owner.Born < turn.Start && (owner.Home is null || IsFixed(owner.Home))));

    private List<Event> InTurn(object subject) => trace.Of(subject, turn);

    /// <summary>A call that was not followed may empty or replace a field, as a flush does.</summary>
    private bool IsEmptied() =>
        InTurn(Collection)
            .Exists(each =>
                each is Change change
                && (change.Effect.Removes() || change.Verb == Verb.DemandFull || change.At.Operation.Member()?.Name is "ClearAndShrink" or "DrainToImmutable")
            )
        || (
            (resize.Cell ?? Collection.Home) is { IsElement: false, Symbol: { } field, Owner: not null }
            && trace
                .During(trace.Skipped, turn)
                .Exists(call =>
                    (
                        call.Method.IsStatic
                            ? field.IsStatic
                            : call.Method.ContainingType.SameAs(field.ContainingType)
                                || call.Method.ContainingType.OriginalDefinition.SameAs(field.ContainingType)
                    )
                    && (trace.Codebase.Outlines.MayAssign(call.Member, field) || (resize.Cell is null && trace.Codebase.Outlines.May(call.Member, Topic.Cuts)))
                )
        );

    /// <summary>A trim under a condition of its own is the author's way to make it rare.</summary>
    private bool IsAddedTo() =>
        InTurn(Collection)
            .Exists(each =>
                each is Change add
                && add.Effect.Grows()
                && add.At.Turn == resize.At.Turn
                && trace.Logic.And(add.When, turn.Repeats) is var again
                && again != Condition.Never
                && trace.Logic.Implies(trace.Logic.And(again, Sequences.Usually(trace.Logic, again, null, turn.Start)), resize.When)
            );

    /// <summary>A helper that resizes on any test but one of room may seldom do so.</summary>
    private bool DependsOnlyOnRoom()
    {
        Activation helper = resize.At.Frame;
        while (helper is { IsOwn: false, Caller: { IsOwn: false } caller })
            helper = caller;
        return helper.IsOwn
            || (
                helper.Start > turn.Start
                && resize.At.Turn?.Start < helper.Start
                && resize
                    .When.Subjects()
                    .TrueForAll(test => helper.Path.Subjects().Contains(test) || test.Form.Mentions(IsOwnSize) || test.Form.Term?.Usual is not null)
            );
    }

    /// <summary>Whether a size is the collection's own, or a counter, plus something that does not grow with it.</summary>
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

        // The collection's own size alone is no growth, and less is a cut.
        return growing == 1
            && (size.Terms.Length > 1 || size.Constant > 0 || IsCounter(size.Terms[0]))
            && Array.TrueForAll(size.Factors, factor => factor > 0 || size.Factors.Length > 2);
    }

    private bool IsOwnSize(Term term) => term.Measures == Collection && term.Born >= turn.Start;

    private bool IsCounter(Term term) =>
        term.Counter is { Steps: { } steps } counter
        && counter.Turn == turn
        && Array.Exists(steps, step => step.Max > 0)
        && Array.TrueForAll(steps, step => step.Max >= 0 && Array.TrueForAll(step.Terms, part => IsFlat(part, Limits.TermDepth)));

    /// <summary>What another object reports, such as the bytes that a stream has read, is no growth factor. What the user's own code computes may be.</summary>
    private bool IsFlat(Term term, int depth) =>
        term.Born < turn.Start
        || (
            depth > 0
            && !IsOwnSize(term)
            && (
                term.Counter is null || term.Counter.Turn.Source is not null && term.Counter.Steps is null && term.Min == 0 && term.Counter.Start == Number.Zero
            )
            && (term.Measures is not null || term.Lineage is not { IsOwn: true })
            && Array.TrueForAll(term.Operands, operand => Array.TrueForAll(operand.Terms, part => IsFlat(part, depth - 1)))
        );
}
