using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Solver;

/// <summary>Whether a condition holds in a replay. Of two outcomes that may be had, the later one here is the better.</summary>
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
/// its inputs has no value, and NaN if it is lost. Each turn of a loop is a replay of its own, inside that of the code around it.
/// </summary>
internal sealed class Replay(Assignment inputs, Replay? outer = null, Turn? loop = null)
{
    private const double Lost = double.NaN;

    /// <summary>What has been worked out, by the numbers that <see cref="Assignment.IndexOf"/> gives. Shared terms cost once.</summary>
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
    public Outcome Passes(Condition node)
    {
        if (node.Depth == 0)
            return node == Condition.Always ? Outcome.Yes : Outcome.No;
        int index = IndexOf(node);
        if (_memo[index].IsKnown)
            return (Outcome)_memo[index].Value!;
        Outcome outcome = inputs.Descend() ? Branch(node) : Outcome.Lost;
        inputs.Ascend();
        _memo[index] = new((int)outcome);
        return outcome;
    }

    /// <summary>The turn of a loop that the code after it, or the event in it, sees.</summary>
    public LoopReplay Play(Turn turn)
    {
        if (loop is not null && turn.Start < loop.Start)
            return outer!.Play(turn);
        if (_loops?.Find(played => played.Loop == turn) is { } known)
            return known;
        var replay = new LoopReplay(inputs, this, turn, isAroundEvent: loop is null && inputs.IsRunning(turn));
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

    private Outcome Branch(Condition node)
    {
        if (!inputs.Dependencies.Tests.Contains(node.Subject))
            return Passes(node.AtMost) is var first && first == Outcome.Yes ? first : Max(first, Passes(node.Above));
        double? value = this[node.Subject.Form];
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
            { Loss: { } loss } when !loss.IsInput || (loss.Reach & inputs.Dependencies.Reach) != 0 => Lost,
            { Recurrence.Turn: var turn } => turn == loop ? Lost : Play(turn)[term],
            { Cases: { } cases } => Pick(cases),
            { Operator: not null, Operands: [var left, var right] } => Apply(term, this[left], this[right]),
            _ => inputs[term],
        };

    private static double? Apply(Term derived, double? left, double? right) =>
        left is Lost || right is Lost ? Lost
        : left is null || right is null ? null
        : Math.Abs(left.Value) <= int.MaxValue && Math.Abs(right.Value) <= Limits.Magnitude ? Arithmetic.Evaluate(derived, (long)left, (long)right)
        : Lost;

    private double? Pick(Alternative[] cases)
    {
        bool isOpen = false;
        foreach (Alternative option in cases)
        {
            Outcome outcome = Passes(option.When);
            if (outcome == Outcome.Yes)
                return option.Value is Choice inner ? Pick(inner.Alternatives) : this[(Number)option.Value];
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
