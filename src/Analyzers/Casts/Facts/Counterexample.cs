using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Solver;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>Values that pass the code's own tests, and put an access outside its memory.</summary>
/// <param name="Position">Where the access then starts.</param>
/// <param name="Length">How long it is.</param>
/// <param name="Size">How long the memory is.</param>
internal sealed record Counterexample(long Position, long Length, long Size)
{
    /// <summary>A loop with constant bounds is played through if it has up to this many iterations.</summary>
    private const int PlayableIterations = 256;

    /// <summary>Whether it needs no particular values.</summary>
    public bool IsCertain { get; init; }

    /// <summary>
    /// For one that is certain and has no example, how many bytes it ends past the end. Its position and size then mean
    /// nothing.
    /// </summary>
    public long? Excess { get; init; }

    /// <summary>Whether the code has a branch of its own for a buffer that short.</summary>
    public bool IsStated { get; init; }

    /// <summary>Whether all is well if the length of the memory is a multiple of the step.</summary>
    public bool IsRagged { get; init; }

    /// <summary>The search, and whether it found the values or met something lost.</summary>
    public required (ClaimCheck Evidence, Outcome Outcome) Search { get; init; }

    /// <summary>
    /// Null unless the tests bound the access, and not tightly enough. An access that they do not bound at all may be
    /// safe for reasons that the code does not show.
    /// </summary>
    public static Counterexample? Of(Trace trace, Access access, AccessRange range, BoundsSolver solver)
    {
        (Number position, Number length, Number size) = range;
        if (size - position - length is not { } spare)
            return null;

        // A size such as `Math.Max(2 * old, needed)` follows a growth policy, whose reasons lie elsewhere.
        double? after =
            spare.Min >= 0 || size.Mentions(term => term.Operator == Arithmetic.Greatest) ? 0 : solver.Of(spare, size);
        PathCondition? tooShort =
            after >= 0 || spare.Known is not null ? null : ShownTooShort(trace, access, range, spare);
        bool overruns = after < 0 || tooShort is not null || (after is null && IsPlayable(spare));
        bool underruns = position.Min < 0 && MayUnderrun(trace, access, range, solver);
        return overruns || underruns ? Find(trace, access, range, after, tooShort, overruns, underruns) : null;
    }

    private static Counterexample? Find(
        Trace trace,
        Access access,
        AccessRange range,
        double? after,
        PathCondition? tooShort,
        bool overruns,
        bool underruns
    )
    {
        (Number position, Number length, Number size) = range;
        Number spare = (size - position - length)!;
        var example = new ClaimCheck(
            trace,
            new Claim(access.At)
            {
                Paths = [tooShort ?? access.When],
                Numbers = [position, length, size],
                Memory = access.View.Region,
            }
        );
        Outcome IsOutside(ExampleSearch values) =>
            (values[position], values[length], values[size]) switch
            {
                (_, <= 0, _) => Outcome.No,
                (_, _, < 0) when tooShort is null => Outcome.No,
                (double.NaN, _, _) or (_, double.NaN, _) or (_, _, double.NaN) => Outcome.Lost,
                (double start, double used, double held) => (overruns && start + used > held)
                || (underruns && start < 0)
                    ? Outcome.Yes
                    : Outcome.No,
                _ => (!overruns || values[spare] >= 0) && (!underruns || values[position] >= 0)
                    ? Outcome.No
                    : Outcome.Open,
            };

        // Code that uses Vector<T> may know its width by a test that is made elsewhere, so the fault has to show on two
        // widths.
        Term? width = Array.Find(spare.Terms, term => term.IsVectorWidth);
        Outcome Search(long units) =>
            example.Find(values =>
                width is not null && values[Number.Of(width)] is double value && value != units
                    ? Outcome.No
                    : IsOutside(values)
            );
        Outcome outcome = width is not null && Search(2) is not Outcome.Yes and var wider ? wider : Search(1);
        if (outcome != Outcome.Yes)
            return outcome == Outcome.No
                ? null
                : WhateverTheValues(trace, access, range, spare)
                    ?? new Counterexample(0, 0, 0) { Search = (example, outcome) };

        // A short buffer may end before the slice starts, so the message counts from the start of the whole buffer.
        long first = tooShort is null ? 0 : access.View.Bounds!.Start?.Known ?? 0;
        var counterexample = new Counterexample(
            example[position] + first,
            example[length],
            Math.Max(0, example[size] + first)
        )
        {
            IsCertain = spare.Max < 0 || position.Max < 0,
            IsStated = tooShort is not null,
            Search = (example, outcome),
        };
        if (counterexample is { IsCertain: true } or { IsStated: true } or { Position: < 0 } || size.Known is not null)
            return counterexample;

        long element = range.Unit is null ? trace.LayoutOf(access.View.Bounds!.Buffer?.Element)?.Size ?? 1 : 1;
        bool IsFoundIfMultiple(Number rest, Number round) =>
            example.Find(values => values[rest] % values[round] is not (null or 0) ? Outcome.No : IsOutside(values))
            == Outcome.Yes;
        return counterexample with
        {
            IsRagged = Stride(position) switch
            {
                _ when access.IsBlock && length.Known is null => after > -element,
                _ when position.Mentions(term => term.Induction is { Steps: null }) => true,
                null => false,

                // `i < length` only shows room for one element, and may rely on whole records. `i + 3 < length` states
                // how much the code expects.
                { Known: 0 } => !(after > element - counterexample.Length)
                    && !IsFoundIfMultiple(size - position ?? size, length),

                // The records may begin at the start of the buffer, or at the first access.
                var stride => !IsFoundIfMultiple(size - position ?? size, stride)
                    || !IsFoundIfMultiple(size - position + Number.Of(position.Constant) ?? size, stride),
            },
        };
    }

    /// <summary>
    /// A lost number that is in both the position and the size cancels out, so no example of it is needed.
    /// </summary>
    private static Counterexample? WhateverTheValues(Trace trace, Access access, AccessRange range, Number spare)
    {
        if (spare.Known is not (< 0 and long lack) || range is not { Unit: null, Length.Known: > 0 and long length })
            return null;
        var check = new ClaimCheck(trace, new Claim(access.At) { Memory = access.View.Region });
        Outcome outcome = check.Find(_ => Outcome.Yes);
        return outcome == Outcome.Yes
            ? new Counterexample(0, length, 0)
            {
                IsCertain = true,
                Excess = -lack,
                Search = (check, outcome),
            }
            : null;
    }

    /// <summary>
    /// The paths to an access on which the code has found its buffer too short: all, or those that used it as a short
    /// one.
    /// </summary>
    private static PathCondition? ShownTooShort(Trace trace, Access access, AccessRange range, Number spare)
    {
        if (
            spare is not { Terms: [{ Measures: not null } length], Factors: [> 0] }
            || trace.Logic.AtomOf(length) is null
            || range.Size.Known is not null
        )
            return null;

        PathCondition isShort = trace.Logic.AtMost(spare, -1);
        return trace
            .Accesses.TakeWhile(earlier => earlier != access)
            .Where(earlier => earlier.View.Region == access.View.Region)
            .Take(Limits.Items)
            .Select(earlier => trace.Logic.And(earlier.When, access.When))
            .Prepend(access.When)
            .FirstOrDefault(paths => paths != PathCondition.Never && trace.Logic.Implies(paths, isShort));
    }

    private static bool MayUnderrun(Trace trace, Access access, AccessRange range, BoundsSolver solver)
    {
        // A negative offset is harmless in a slice, which has the rest of its buffer before it. A constant step back
        // from a span reaches its header.
        View view = access.View;
        bool startsHere =
            view.Bounds!.Buffer is null
            || view.Region.Count is not null
            || (view.Bounds.Start == Number.Zero && (range.Position.Known is null || view.Region.IsAligned));
        return startsHere
            && !access.IsGuarded
            && (solver.Of(range.Position, Number.Zero) < 0 || IsEndlessDescent(trace, access, range));
    }

    /// <summary>
    /// What an iteration of the innermost loop adds to a position. Zero outside a loop, and null if the position is a
    /// constant.
    /// </summary>
    public static Number? Stride(Number position)
    {
        Iteration? innermost = Array
            .FindLast(position.Terms, term => term.Induction is { IsClosing: false })
            ?.Induction!.Iteration;
        Number? stride = position.Known is null ? Number.Zero : null;
        foreach (Term term in position.Terms)
        {
            if (term.Induction is { IsClosing: false, Steps: [var step, ..] } counter && counter.Iteration == innermost)
                stride += step * position.FactorOf(term);
        }

        return stride;
    }

    /// <summary>
    /// Whether a number depends on nothing but loops with constant bounds, which can be played through.
    /// </summary>
    private static bool IsPlayable(Number number) =>
        Array.TrueForAll(number.Terms, term =>
            term.Induction
                is { Initial.Known: not null, Steps: [_], Iteration.MaxTrips: <= PlayableIterations, IsClosing: false }
        );

    /// <summary>
    /// A search from a constant index downwards, with no test of the index and no other counter, in memory that the
    /// code has put no sentinel in.
    /// </summary>
    private static bool IsEndlessDescent(Trace trace, Access access, AccessRange range) =>
        range is { Size.Known: not null, Position: { Terms: [{ Induction: { } counter }], Factors: [var factor] } }
        && counter is { Steps: [{ Known: long step }], Initial.Known: not null, IsClosing: false }
        && step * factor < 0
        && counter.Iteration.Source is null
        && counter.Iteration.Counters.TrueForAll(other => other.Induction == counter || other.Induction!.IsClosing)
        && !counter.Iteration.Repeats.Mentions(counter.Iteration.Counters.Contains)
        && access.View.Region is { Made: null, Space: not MemorySpace.Literal }
        && !trace.Before(access.View.Region, access.At).Any(use => use.MayWrite);
}
