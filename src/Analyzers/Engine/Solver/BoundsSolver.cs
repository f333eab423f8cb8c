using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>
/// Finds how low the tests on a path let a number go. Only what the code states counts: its tests, where its counters
/// start, and how it divides and masks. That a length is never negative, or a byte at most 255, bounds nothing here.
/// </summary>
internal sealed class BoundsSolver(PathLogic logic, PathCondition path, Budget budget)
{
    /// <summary>The facts that are chained to bound one number.</summary>
    private const int ChainedFacts = 6;

    /// <summary>The facts that are tried in all to bound one number.</summary>
    private const int FactSteps = 60;

    /// <summary>A mask this wide takes a field out of a word, as a cast does, and states no limit.</summary>
    private const int ByteMask = 255;

    /// <summary>The lower bound of a number that falls further the longer its buffer is.</summary>
    public const double Bottomless = double.MinValue;

    private List<Atom>? _tests;

    /// <summary>For each term, the numbers that have it and are shown not to be negative.</summary>
    private readonly Dictionary<Term, List<Number>> _facts = [];
    private readonly List<Number> _used = [];
    private int _steps;

    /// <summary>Null if nothing bounds the number. It may never be as low as this bound.</summary>
    /// <param name="number">The number.</param>
    /// <param name="size">The size of the buffer that it is about.</param>
    public double? Of(Number number, Number size)
    {
        _steps = FactSteps;
        return Lowest(number, size);
    }

    /// <summary>A fact whose terms move in steps of four and that is at least 1 is at least 4.</summary>
    private static Number Tightened(Number fact)
    {
        long stride = 0;
        for (int index = 0; index < fact.Terms.Length; index++)
        {
            Term term = fact.Terms[index];
            long multiple = term.Induction is { Steps: [var step] } counter
                ? Tiling.Divisor(step.Multiple, counter.Initial.Multiple)
                : term.Multiple;
            stride = Tiling.Divisor(stride, Math.Abs(fact.Factors[index] * Math.Max(multiple, term.Multiple)));
        }

        return stride <= 1 ? fact : fact - Number.Of(((fact.Constant % stride) + stride) % stride) ?? fact;
    }

    /// <summary>What holds of a term by the way that it is computed.</summary>
    private static Number?[] Definition(Term term)
    {
        var self = Number.Of(term);
        return term switch
        {
            { Operator: Arithmetic.Quotient, Operands: [var whole, { Known: long by }] } =>
            [
                whole - (self * by),
                (self * by) + Number.Of(by - 1) - whole,
            ],
            { Operator: Arithmetic.Masked, Operands: [var whole, { Known: < 0 and long mask }] } =>
            [
                whole - self,
                self + Number.Of(~mask) - whole,
            ],
            { Operator: Arithmetic.Masked or Arithmetic.Remainder, Operands: [_, { Known: > 0 and < ByteMask }] } =>
            [
                self - Number.Of((long)term.Min),
                Number.Of((long)term.Max) - self,
            ],
            { Operator: Arithmetic.Least, Operands: [var first, var second] } => [first - self, second - self],
            { Operator: Arithmetic.Greatest, Operands: [var first, var second] } => [self - first, self - second],
            { IsVectorWidth: true } or { Marshals: not null, Max: < Limits.Magnitude } =>
            [
                self - Number.Of((long)term.Min),
                Number.Of((long)term.Max) - self,
            ],
            { Induction: { Steps: { } steps } counter } => [.. Progress(self - counter.Initial, counter, steps)],
            _ => [],
        };
    }

    /// <summary>A counter moves one way, and in step with the others of its loop.</summary>
    private static IEnumerable<Number?> Progress(Number? distance, InductionVariable counter, Number[] steps)
    {
        if (Array.TrueForAll(steps, step => step.Min >= 0))
            yield return distance;
        else if (Array.TrueForAll(steps, step => step.Max <= 0))
            yield return distance * -1;

        foreach (Term other in counter.Iteration.Counters)
        {
            if (
                other.Induction is { Steps: [{ Known: long theirs and not 0 }] } twin
                && twin != counter
                && twin.IsClosing == counter.IsClosing
                && steps is [{ Known: long own }]
            )
            {
                Number? gap = (distance * theirs) - ((Number.Of(other) - twin.Initial) * own);
                yield return gap;
                yield return gap * -1;
            }
        }
    }

    /// <summary>Takes out the newest term with each fact that can, and keeps the best result.</summary>
    private double? Lowest(Number number, Number size)
    {
        if (number.Known is long known)
            return known;

        double? best = Array.TrueForAll(number.Terms, term => number.FactorOf(term) < 0 && size.FactorOf(term) > 0)
            ? Bottomless
            : null;
        Term newest = number.Terms[number.Terms.Length - 1];
        long factor = number.FactorOf(newest);
        foreach (Number fact in _used.Count == ChainedFacts ? [] : FactsOf(newest))
        {
            long own = fact.FactorOf(newest);
            if (
                own > 0 != factor > 0
                || _used.Contains(fact)
                || _steps-- <= 0
                || (number * Math.Abs(own)) - (fact * Math.Abs(factor)) is not { } rest
            )
                continue;
            budget.TrySpend();
            _used.Add(fact);
            double? floor = Lowest(rest, size);
            _used.RemoveAt(_used.Count - 1);
            floor = floor is null or Bottomless ? floor : Math.Ceiling(floor.Value / Math.Abs(own));
            best = floor > best || best is null ? floor : best;
            if (best >= 0)
                break;
        }

        return best;
    }

    private List<Number> FactsOf(Term term)
    {
        if (_facts.TryGetValue(term, out List<Number>? facts))
            return facts;

        _facts[term] = facts = [];
        foreach (Atom test in _tests ??= path.Atoms())
        {
            // A test such as `sizeof(T) <= 8` proves nothing here. Such a method is judged at its calls, where T is
            // known.
            if (
                test.Form.FactorOf(term) == 0
                || (term.SizeOf is not null && !test.Form.Mentions(other => other.Measures is not null))
            )
                continue;

            // A test for a negative or an empty length says nothing of how much the code expects.
            (double min, double max) = logic.Range(path, test);
            if (min > test.Form.Min && !(test.Form.Term is { Induction: null } && min <= 1))
                Add(test.Form - Number.Of((long)min));
            if (max < test.Form.Max)
                Add(Number.Of((long)max) - test.Form);
        }

        Array.ForEach(Definition(term), Add);
        return facts;

        void Add(Number? fact)
        {
            if (fact is not null && fact.FactorOf(term) != 0)
                facts.Add(Tightened(fact));
        }
    }
}
