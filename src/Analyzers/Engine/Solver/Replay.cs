using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>
/// Whether a condition holds in a replay. Of two outcomes that may be had, the later one here is the better.
/// </summary>
internal enum Outcome
{
    No,

    /// <summary>It depends on something that is lost.</summary>
    Lost,

    /// <summary>It depends on an input that has no value yet.</summary>
    Open,
    Yes,
}

/// <summary>
/// Computes numbers and conditions from the values of the inputs, as the program would. A number is null while one of
/// its inputs has no value, and NaN if it is lost. Each iteration of a loop is a replay of its own, inside that of the
/// code around it.
/// </summary>
internal sealed class Replay(Assignment inputs, Replay? outer = null, Iteration? loop = null)
{
    private const double Lost = double.NaN;

    /// <summary>
    /// What has been worked out, by the numbers that <see cref="Assignment.IndexOf"/> gives. Shared terms cost once.
    /// </summary>
    private Entry[] _memo = [];
    private List<LoopReplay>? _loops;

    public double? this[Number number]
    {
        get
        {
            (double sum, bool isOpen) = (number.Constant, false);
            for (int index = 0; index < number.Terms.Length && !double.IsNaN(sum); index++)
            {
                double? value = this[number.Terms[index]];
                (sum, isOpen) = (sum + (number.Factors[index] * (value ?? 0)), isOpen || value is null);
            }

            return isOpen && !double.IsNaN(sum) ? null : sum;
        }
    }

    public double? this[Term term]
    {
        get
        {
            if (loop is not null && term.Born <= loop.Start)
                return outer![term];
            int index = IndexOf(term);
            if (_memo[index].IsKnown)
                return _memo[index].Value;
            double? value = inputs.Descend() ? Compute(term) : Lost;
            inputs.Ascend();

            // Arithmetic is not modelled past the range of an int, where it may wrap.
            bool isInRange = value >= Math.Max(term.Min, int.MinValue) && value <= Math.Min(term.Max, int.MaxValue);
            return (_memo[index] = new(value is null || isInRange ? value : Lost)).Value;
        }
        set
        {
            int index = IndexOf(term);
            _memo[index] = new(value);
        }
    }

    /// <summary>A test that has nothing to do with the inputs may go either way.</summary>
    public Outcome Passes(PathCondition node)
    {
        if (node.Depth == 0)
            return node == PathCondition.Always ? Outcome.Yes : Outcome.No;
        int index = IndexOf(node);
        if (_memo[index].IsKnown)
            return (Outcome)_memo[index].Value!;
        Outcome outcome = inputs.Descend() ? Branch(node) : Outcome.Lost;
        inputs.Ascend();
        _memo[index] = new((int)outcome);
        return outcome;
    }

    /// <summary>The iteration of a loop that the code after it, or the event in it, sees.</summary>
    public LoopReplay Play(Iteration iteration)
    {
        if (loop is not null && iteration.Start < loop.Start)
            return outer!.Play(iteration);
        if (_loops?.Find(played => played.Loop == iteration) is { } known)
            return known;
        var replay = new LoopReplay(
            inputs,
            this,
            iteration,
            isAroundEvent: loop is null && inputs.IsRunning(iteration)
        );
        (_loops ??= []).Add(replay);
        return replay;
    }

    private int IndexOf(object part)
    {
        int index = inputs.IndexOf(part);
        if (index >= _memo.Length)
            Array.Resize(ref _memo, Math.Max(inputs.Parts, 2 * index));
        return index;
    }

    private Outcome Branch(PathCondition node)
    {
        if (!inputs.Dependencies.Tests.Contains(node.Atom))
            return Passes(node.AtMost) is var first && first == Outcome.Yes ? first : Max(first, Passes(node.Above));
        double? value = this[node.Atom.Form];
        if (value is double number && !double.IsNaN(number))
            return Passes(number <= node.Bound ? node.AtMost : node.Above);

        (Outcome low, Outcome high) = (Passes(node.AtMost), Passes(node.Above));
        return low == high ? low
            : value is null || low == Outcome.Open || high == Outcome.Open ? Outcome.Open
            : Outcome.Lost;
    }

    private static Outcome Max(Outcome first, Outcome second) => first > second ? first : second;

    private double? Compute(Term term) =>
        term switch
        {
            { Loss: { } loss } when !loss.IsInput || (loss.Dependence & inputs.Dependencies.Dependence) != 0 => Lost,
            { Recurrence.Iteration: var iteration } => iteration == loop ? Lost : Play(iteration)[term],
            { Cases: { } cases } => Pick(cases),
            { Operator: not null, Operands: [var left, var right] } => Apply(term, this[left], this[right]),
            _ => inputs[term],
        };

    private static double? Apply(Term derived, double? left, double? right) =>
        left is Lost || right is Lost ? Lost
        : left is null || right is null ? null
        : Math.Abs(left.Value) <= int.MaxValue && Math.Abs(right.Value) <= Limits.Magnitude
            ? Arithmetic.Evaluate(derived, (long)left, (long)right)
        : Lost;

    private double? Pick(Alternative[] cases)
    {
        bool isOpen = false;
        foreach (Alternative option in cases)
        {
            Outcome outcome = Passes(option.When);
            if (outcome == Outcome.Yes)
                return option.Value is GuardedValues inner ? Pick(inner.Alternatives) : this[(Number)option.Value];
            isOpen |= outcome == Outcome.Open;
        }

        return isOpen ? null : Lost;
    }

    /// <summary>The default is one that has not been worked out.</summary>
    private readonly struct Entry(double? value)
    {
        private readonly double _value = value ?? double.PositiveInfinity;

        public bool IsKnown { get; } = true;

        public double? Value => double.IsPositiveInfinity(_value) ? null : _value;
    }
}
