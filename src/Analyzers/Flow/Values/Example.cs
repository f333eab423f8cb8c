using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Flow.Values;

/// <summary>Searches for values of the unknowns that pass every test on a path. One that is found shows a fault to be real.</summary>
internal sealed class Example
{
    private readonly Condition _path;

    /// <summary>Each is a term that nothing computes, or a <see cref="Clock"/>.</summary>
    private readonly List<object> _unknowns = [];
    private readonly Dictionary<object, long> _values = [];
    private readonly HashSet<Term> _terms = [];
    private readonly HashSet<Subject> _tests = [];
    private readonly HashSet<Condition> _deadEnds = [];
    private readonly long[] _candidates;

    /// <summary>While a loop is played through, the values of its counters.</summary>
    private Dictionary<Term, double>? _playing;
    private int _tries;

    /// <param name="path">The tests to pass.</param>
    /// <param name="numbers">The numbers that need values.</param>
    public Example(Condition path, params Number[] numbers)
    {
        _path = path;
        Array.ForEach(numbers, Include);
        List<Subject> others = path.Subjects();
        while (_unknowns.Count <= Limits.Unknowns && others.Find(test => test.Form.Mentions(Concerns)) is { } related)
        {
            others.Remove(related);
            _tests.Add(related);
            Include(related.Form);
        }

        _unknowns.Sort((first, second) => OrderOf(first) - OrderOf(second));
        _candidates = Candidates(numbers);
    }

    /// <summary>The terms that are computed from others here in a way that is not known, so that their values may be impossible.</summary>
    public IEnumerable<Term> Unexplained => _terms.Where(term => term.Operator is null && Array.Exists(term.Operands, operand => operand.Mentions(Concerns)));

    /// <summary>Null while an unknown has no value, and NaN if the number can have none.</summary>
    public double? this[Number number]
    {
        get
        {
            double? sum = number.Constant;
            for (int index = 0; index < number.Terms.Length && sum is not null; index++)
                sum += number.Factors[index] * ValueOf(number.Terms[index]);
            return sum;
        }
    }

    /// <summary>Whether the search has to give a term a value.</summary>
    public bool Concerns(Term term) => _terms.Contains(term) || (term.Counter is { } counter && _unknowns.Contains(new Clock(counter.Turn, counter.IsClosing)));

    /// <summary>Looks for small values that meet a goal, and keeps them. The goal gives null while it cannot tell.</summary>
    public bool Find(Func<Example, bool?> goal)
    {
        _values.Clear();
        _tries = Limits.Tries;
        return _unknowns.Count <= Limits.Unknowns && Assign(0, goal);
    }

    private static int OrderOf(object unknown) => (unknown as Term)?.Id ?? ((Clock)unknown).Turn.End;

    private static bool Admits(object unknown, long value) =>
        unknown switch
        {
            // A generic that tests a size is written for the numbers and their like.
            Term term => value >= term.Min
                && value <= term.Max
                && value % term.Multiple == 0
                && (term is { SizeOf: null, IsVectorWidth: false } || (value & (value - 1)) == 0),
            Clock { IsClosing: true, Turn: var turn } => value > turn.Ordinal,
            _ => ((Clock)unknown).Turn is var turn && (value == turn.Ordinal || (value > turn.Ordinal && turn.IsFinal)),
        };

    /// <summary>The one step of a counter. Null if it depends on the path or on what the turn reads.</summary>
    private static Number? StepOf(Counter counter) =>
        counter.Steps is [var step] && !step.Mentions(term => term is { Operator: null, Counter: null } && term.Born > counter.Turn.Start) ? step : null;

    private void Include(Number number)
    {
        foreach (Term term in number.Terms)
        {
            if (!_terms.Add(term))
                continue;
            if (term.Operator is not null)
            {
                Array.ForEach(term.Operands, Include);
                continue;
            }

            object unknown = term.Counter is { } counter ? new Clock(counter.Turn, counter.IsClosing) : term;
            if (!_unknowns.Contains(unknown))
                _unknowns.Add(unknown);
            if (term.Counter is not null)
            {
                Include(term.Counter.Origin);
                Include(StepOf(term.Counter) ?? Number.Zero);
            }
        }
    }

    /// <summary>The small numbers, and those at which a test or one of the numbers may tip.</summary>
    private long[] Candidates(Number[] numbers)
    {
        var edges = new HashSet<long>(numbers.Select(number => Math.Abs(number.Constant)));
        var seen = new HashSet<Condition>();
        Visit(_path);
        edges.UnionWith(_terms.Select(term => Math.Abs(term.Counter?.Origin.Constant ?? 0)));
        edges.UnionWith(_terms.Where(term => term.Min is > 0 and < Limits.Magnitude).Select(term => (long)term.Min));

        var scales = new HashSet<long>(numbers.SelectMany(number => number.Factors).Select(Math.Abs)) { 1 };
        foreach (long step in _terms.Select(term => Math.Abs(term.Counter?.Steps?.FirstOrDefault()?.Known ?? 0)).Where(step => step > 1).Distinct())
            scales.UnionWith(scales.Select(scale => scale * step).ToList());

        IEnumerable<long> large = from edge in edges from scale in scales from near in new[] { -1, 0, 1, 2 } select (edge / scale) + near;
        return
        [
            .. Enumerable
                .Range(0, Limits.SmallValues)
                .Select(value => (long)value)
                .Union(large.Where(value => value > 0).OrderBy(value => value))
                .Take(3 * Limits.SmallValues),
        ];

        void Visit(Condition node)
        {
            if (node.Depth == 0 || !seen.Add(node))
                return;
            if (_tests.Contains(node.Subject))
                edges.Add(Math.Abs(node.Bound));
            Visit(node.AtMost);
            Visit(node.Above);
        }
    }

    private bool Assign(int index, Func<Example, bool?> goal)
    {
        _deadEnds.Clear();
        bool? isMet = goal(this);
        if (isMet == false || !Passes(_path))
            return false;
        if (index == _unknowns.Count)
            return isMet == true;

        foreach (long value in _candidates)
        {
            if (!Admits(_unknowns[index], value))
                continue;
            if (_tries-- <= 0)
                return false;
            _values[_unknowns[index]] = value;
            if (Assign(index + 1, goal))
                return true;
        }

        _values.Remove(_unknowns[index]);
        return false;
    }

    /// <summary>A test of other things may go either way.</summary>
    private bool Passes(Condition node) =>
        node.Depth == 0
            ? node == Condition.Always
            : _deadEnds.Add(node)
                && (_tests.Contains(node.Subject) ? this[node.Subject.Form] : null) switch
                {
                    null => Passes(node.AtMost) || Passes(node.Above),
                    double.NaN => false,
                    var value => Passes(value <= node.Bound ? node.AtMost : node.Above),
                };

    private double? ValueOf(Term term)
    {
        if (term is { Operator: not null, Operands: [var left, var right] })
            return (this[left], this[right]) is (double first, double second)
                ? double.IsNaN(first + second)
                    ? double.NaN
                    : Arithmetic.Evaluate(term, (long)first, (long)second)
                : null;
        if (term.Counter is not { } counter)
            return _values.TryGetValue(term, out long value) ? value : null;
        if (_playing is not null)
            return _playing.TryGetValue(term, out double current) ? current : double.NaN;
        if (!_values.TryGetValue(new Clock(counter.Turn, counter.IsClosing), out long turns))
            return null;

        return turns == 0 ? this[counter.Origin]
            : StepOf(counter) is not { } step ? double.NaN
            : step.Mentions(part => part.Counter?.Turn == counter.Turn) ? Play(term, turns)
            : this[counter.Origin] + (turns * this[step]);
    }

    /// <summary>The value of a counter whose step is computed from the loop's counters.</summary>
    private double Play(Term term, long turns)
    {
        List<Term> moving = term.Counter!.Turn.Counters.FindAll(other => _terms.Contains(other) && !other.Counter!.IsClosing);
        if (!moving.Contains(term) || turns > Limits.Small)
            return double.NaN;

        _playing = moving.ToDictionary(each => each, each => this[each.Counter!.Origin] ?? double.NaN);
        for (int turn = 0; turn < turns; turn++)
            _playing = moving.ToDictionary(each => each, each => _playing[each] + (StepOf(each.Counter!) is { } step ? this[step] : null) ?? double.NaN);
        double value = _playing[term];
        _playing = null;
        return Math.Abs(value) < Limits.Magnitude ? value : double.NaN;
    }

    /// <summary>How many turns a loop has made: before the one that is judged, or in all.</summary>
    private sealed record Clock(Turn Turn, bool IsClosing);
}
