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
    /// <summary>Whether it needs no particular values.</summary>
    public bool IsCertain { get; init; }

    /// <summary>
    /// For one that is certain in memory of any size, how many bytes it ends past the end.
    /// </summary>
    public long? Excess { get; init; }

    /// <summary>Whether the code has a branch of its own for a buffer that short.</summary>
    public bool IsStated { get; init; }

    /// <summary>Whether all is well if the length of the memory is a multiple of the step.</summary>
    public bool IsRagged { get; init; }

    /// <summary>Whether no input, or none but a very short one, lets the code get past it.</summary>
    public bool IsInevitable { get; init; }

    /// <summary>The test that lets it through because its unsigned limit has wrapped.</summary>
    public UnsignedLimit? Wraps { get; init; }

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
            spare.Min >= 0
            || (
                spare.Known is null
                && size.Mentions(term => term.Operator == Arithmetic.Greatest)
                && !IsClosed(trace, access, spare)
            )
                ? 0
                : solver.Of(spare, size);
        PathCondition? tooShort =
            after >= 0 || spare.Known is not null ? null : ShownTooShort(trace, access, range, spare);
        bool overruns =
            after < 0
            || tooShort is not null
            || (after is null && (CoversAll(access, range) || IsClosed(trace, access, spare)));
        bool underruns = position.Min < 0 && MayUnderrun(trace, access, range, solver);
        return overruns || underruns ? Find(trace, access, range, after, tooShort, overruns, underruns)
            : after is null ? PastWrappedLimit(trace, access, range, spare)
            : null;
    }

    /// <summary>
    /// A block as long as its whole memory fits only at offset zero, so a variable offset contradicts it.
    /// </summary>
    private static bool CoversAll(Access access, AccessRange range) =>
        access.IsBlock && range.Length == range.Size && range.Size.Known is not 1;

    private static bool IsClosed(Trace trace, Access access, Number number) =>
        new ClosedNumbers(trace, access.When).Has(number);

    /// <summary>Values for which an unsigned limit wraps, in a test that is right for all others.</summary>
    private static Counterexample? PastWrappedLimit(Trace trace, Access access, AccessRange range, Number spare)
    {
        foreach (UnsignedLimit test in Trace.Latest(trace.UnsignedLimits, access.Time, Limits.Items))
        {
            if (!Array.TrueForAll(test.Limit.Terms, term => range.Size.FactorOf(term) > 0))
                continue;
            PathCondition wraps = trace.Logic.AtMost(test.Limit, -1),
                wrapped = trace.Logic.And(wraps, access.When);
            var otherwise = new BoundsSolver(
                trace.Logic,
                trace.Logic.And(trace.Logic.Not(wraps), access.When),
                trace.Budget
            );
            if (
                wrapped != PathCondition.Never
                && otherwise.Of(spare, range.Size) >= 0
                && Find(trace, access, range, null, wrapped, overruns: true, underruns: false, test.Limit)
                    is { } example
            )
                return example with { Wraps = test };
        }
        return null;
    }

    private static Counterexample? Find(
        Trace trace,
        Access access,
        AccessRange range,
        double? after,
        PathCondition? tooShort,
        bool overruns,
        bool underruns,
        Number? wrapped = null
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
                Wrapped = wrapped,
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
            IsInevitable = spare.Max < 0 || after == BoundsSolver.Bottomless,
            Excess = size.Known is null && tooShort is null && spare.Known < 0 ? -spare.Known : null,
            IsStated = tooShort is not null,
            Search = (example, outcome),
        };
        if (access.IsGuarded && !counterexample.IsCertain && IsClosed(trace, access, spare))
            return counterexample with
            {
                IsInevitable = !example.HasInputs || example.Find(spare, room => room >= 0) == Outcome.No,
            };
        if (
            counterexample is { IsCertain: true } or { IsStated: true } or { Position: < 0 }
            || IsClosed(trace, access, size)
        )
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
        if (spare.Known is not (< 0 and long lack) || range is not { Unit: null, Length.Max: > 0 })
            return null;
        var check = new ClaimCheck(
            trace,
            new Claim(BeforeChoice(trace, access) ?? access.At) { Memory = access.View.Region }
        );
        Outcome outcome = check.Find(_ => Outcome.Yes);
        return outcome == Outcome.Yes
            ? new Counterexample(0, range.Length.Known ?? 0, 0)
            {
                IsCertain = true,
                IsInevitable = true,
                Excess = -lack,
                Search = (check, outcome),
            }
            : null;
    }

    /// <summary>
    /// If an access is past the end of each buffer that it may be given, it does not matter which it is.
    /// </summary>
    private static ProgramPoint? BeforeChoice(Trace trace, Access access)
    {
        if (access.At is not { Selection: { } choice } at)
            return null;
        PathCondition faulty = trace
            .Accesses.Where(other =>
                other.At.Operation == at.Operation
                && other.At.Selection?.Among == choice.Among
                && other.Kind == access.Kind
            )
            .Take(Limits.Alternatives)
            .Where(other =>
                AccessRange.Of(trace, other) is var (position, length, size) && (size - position - length)?.Known < 0
            )
            .Aggregate(PathCondition.Never, (paths, other) => trace.Logic.Or(paths, other.When));
        return trace.Logic.Implies(choice.Among, faulty)
            ? new ProgramPoint(at.Time, choice.Among, at.Frame, at.Iteration, at.Operation) { Selection = choice.Outer }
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
