using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>Searches for small values of the inputs that take a path and meet a goal. Each try is replayed.</summary>
internal sealed class ExampleSearch
{
    /// <summary>The unknowns of one example.</summary>
    private const int MostUnknowns = 8;

    /// <summary>The values that each unknown is tried with in a full search.</summary>
    private const int SmallValues = 34;

    /// <summary>The values that each unknown is tried with in a narrow search.</summary>
    private const int SmallestValues = 3;

    private readonly PathCondition _path;
    private readonly Assignment _inputs;

    /// <summary>The inputs, and then the loops around the event, outermost first.</summary>
    private readonly List<object> _unknowns;

    private readonly Number[] _numbers;
    private long[]? _candidates;
    private Replay _replay;

    /// <param name="path">The tests to pass.</param>
    /// <param name="dependencies">All that the goal depends on.</param>
    /// <param name="innermost">The innermost loop around the event.</param>
    /// <param name="budget">Pays for the search.</param>
    /// <param name="numbers">The numbers of the goal. Values near their constants are tried too.</param>
    public ExampleSearch(
        PathCondition path,
        Dependencies dependencies,
        Iteration? innermost,
        Budget budget,
        params Number[] numbers
    )
    {
        _path = path;
        _inputs = new Assignment(dependencies, innermost, budget);
        _unknowns =
        [
            .. dependencies.Terms.Where(IsInput).OrderBy(term => term.Id),
            .. dependencies.Loops.Where(_inputs.IsRunning).OrderBy(loop => loop.Start),
        ];
        _numbers = numbers;
        _replay = new Replay(_inputs);
    }

    /// <summary>Whether the last search ran out of steps.</summary>
    public bool IsCutOff { get; private set; }

    public bool HasInputs => _unknowns.Exists(unknown => unknown is Term);

    /// <summary>Null while one of its inputs has no value, and NaN if it is lost.</summary>
    public double? this[Number number] => _replay[number];

    /// <summary>
    /// Looks for values that meet a goal, and keeps them. <see cref="Outcome.No"/> means that none of the small values
    /// does. A search that met something lost, or was cut off, gives <see cref="Outcome.Lost"/> instead.
    /// </summary>
    public Outcome Find(Func<ExampleSearch, Outcome> goal)
    {
        if (!_inputs.Dependencies.IsComplete || _unknowns.Count > MostUnknowns)
            return Outcome.Lost;
        Outcome outcome = Search(goal, isNarrow: false);
        IsCutOff = _inputs.IsCutOff;

        // A search that was cut off may have spent all its steps on the first values of the first input.
        return !IsCutOff ? outcome
            : _unknowns.Count > 1 && Search(goal, isNarrow: true) == Outcome.Yes && !_inputs.IsCutOff ? Outcome.Yes
            : Outcome.Lost;
    }

    private static bool IsInput(Term term) =>
        term is { Loss: null or { IsInput: true }, Operator: null, Cases: null, Recurrence: null };

    // A generic that tests a size is written for the numbers and their like, whose sizes are powers of two.
    private static bool Admits(object unknown, long value) =>
        unknown is not Term term
        || (
            value >= term.Min
            && value <= term.Max
            && value % term.Multiple == 0
            && (term is { SizeOf: null, IsVectorWidth: false } || (value & (value - 1)) == 0)
        );

    /// <summary>The small numbers, and those at which a test or one of the numbers may tip.</summary>
    private long[] Candidates(Dependencies dependencies, Number[] numbers)
    {
        var edges = new HashSet<long>(numbers.Select(number => Math.Abs(number.Constant)));
        edges.UnionWith(
            _path.Nodes().Where(node => dependencies.Tests.Contains(node.Atom)).Select(node => Math.Abs(node.Bound))
        );
        edges.UnionWith(dependencies.Terms.Select(term => Math.Abs(term.Induction?.Initial.Constant ?? 0)));
        edges.UnionWith(
            dependencies.Terms.Where(term => term.Min is > 0 and < Limits.Magnitude).Select(term => (long)term.Min)
        );

        var factors = new HashSet<long>(numbers.SelectMany(number => number.Factors).Select(Math.Abs)) { 1 };
        IEnumerable<long> steps = dependencies
            .Terms.Select(term => Math.Abs(term.Induction?.Steps?.FirstOrDefault()?.Known ?? 1))
            .Append(1);
        IEnumerable<long> large =
            from step in steps.Where(step => step is > 0 and <= short.MaxValue).Distinct()
            from factor in factors
            from edge in edges
            from near in new[] { -1, 0, 1, 2 }
            select (edge / (factor * step)) + near;
        IEnumerable<long> small = Enumerable.Range(0, SmallValues).Select(value => (long)value);
        return [.. small.Union(large.Where(value => value > 0).OrderBy(value => value)).Take(3 * SmallValues)];
    }

    /// <summary>
    /// A narrow search gives each unknown but the first only its smallest values, or the first one's, as lengths often
    /// agree.
    /// </summary>
    private Outcome Search(Func<ExampleSearch, Outcome> goal, bool isNarrow)
    {
        _inputs.Restart();
        _replay = new Replay(_inputs);
        return Assign(0, goal, isNarrow);
    }

    private Outcome Assign(int index, Func<ExampleSearch, Outcome> goal, bool isNarrow)
    {
        Outcome outcome = Try(goal);
        if (outcome is Outcome.No or Outcome.Lost || index == _unknowns.Count)
            return outcome;

        object unknown = _unknowns[index];
        (Outcome best, int tried) = (Outcome.No, 0);
        foreach (long value in _candidates ??= Candidates(_inputs.Dependencies, _numbers))
        {
            if (
                !Admits(unknown, value)
                || (isNarrow && index > 0 && ++tried > SmallestValues && value != _inputs[_unknowns[0]])
            )
                continue;
            if (!_inputs.TryStep())
                break;
            _inputs.Choose(unknown, value);
            _replay = new Replay(_inputs);

            // A loop that does not get to one iteration gets to no later one.
            if (unknown is Iteration loop && _replay.Play(loop).Outcome is Outcome.No or Outcome.Lost)
            {
                best = _replay.Play(loop).Outcome == Outcome.Lost ? Outcome.Lost : best;
                break;
            }

            outcome = Assign(index + 1, goal, isNarrow);
            if (outcome == Outcome.Yes)
                return outcome;
            best = outcome == Outcome.No ? best : Outcome.Lost;
        }

        _inputs.Forget(unknown);
        return best;
    }

    private Outcome Try(Func<ExampleSearch, Outcome> goal)
    {
        Outcome isMet = goal(this);
        if (isMet == Outcome.No)
            return isMet;
        Outcome passes = _replay.Passes(_path);
        return passes < isMet ? passes : isMet;
    }
}
