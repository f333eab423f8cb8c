using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>What a fault needs in order to happen.</summary>
/// <param name="At">The event that is at fault.</param>
internal sealed record Claim(ProgramPoint At)
{
    /// <summary>Another event that has to happen too.</summary>
    public ProgramPoint? Witness { get; init; }

    /// <summary>The paths of any further events.</summary>
    public IReadOnlyList<PathCondition> Paths { get; init; } = [];

    /// <summary>What has to hold of the values, besides the tests on the way.</summary>
    public PathCondition Demand { get; init; } = PathCondition.Always;

    /// <summary>The numbers that an example has to give values to.</summary>
    public Number[] Numbers { get; init; } = [];

    public MemoryRegion? Memory { get; init; }

    /// <summary>An unsigned number whose wrap is the fault, and so is understood.</summary>
    public Number? Wrapped { get; init; }

    /// <summary>Whether it holds only for some type arguments, or on some machines.</summary>
    public Dependence Dependence { get; init; }

    /// <summary>
    /// Whether it is about a loop that makes many iterations, so that no example has to reach one of them.
    /// </summary>
    public bool AssumesManyIterations { get; init; }
}

/// <summary>
/// Decides whether a claim rests only on what the engine understood. Code that is wrong whenever it runs needs no more.
/// Any other claim needs inputs that take its path when they are replayed, past no lost test that could bear on them.
/// </summary>
internal sealed class ClaimCheck
{
    /// <summary>The checked indexes and slices before a fault that its example has to get past.</summary>
    private const int LatestRangeChecks = 16;

    private readonly Trace _trace;
    private readonly Dependencies _dependencies;
    private readonly ExampleSearch _example;

    /// <summary>The losses that could bear on the claim.</summary>
    private readonly List<Loss> _losses = [];

    /// <summary>Whether one of them lies on every path, so that no example can avoid it.</summary>
    private bool _isBlocked;

    public ClaimCheck(Trace trace, Claim claim)
    {
        (_trace, _dependencies) = (trace, new Dependencies(trace.Budget));
        PathCondition[] paths = [claim.At.When, claim.Witness?.When ?? PathCondition.Always, .. claim.Paths];
        PathCondition path = paths.Aggregate(claim.Demand, trace.Logic.And);
        bool needsValues = AddValues(claim);
        StackFrame? callee = AddCallee(claim.At.Frame);
        _dependencies.Add(claim.Dependence);
        // The size of a variable is that of its type, so no test of it can tell more.
        if ((needsValues || callee is not null) && claim.Memory?.Cell is null)
            _dependencies.Add(claim.Memory);

        // A call that is wrong whenever it is made is no less so for the tests before it.
        StackFrame? scope = needsValues || claim.Dependence != Dependence.None ? null : callee;
        if (needsValues || _dependencies.Dependence != Dependence.None)
        {
            _dependencies.Consider(path, except: scope?.Path);
            _dependencies.Close();
            ProgramPoint last = claim.Witness?.Time > claim.At.Time ? claim.Witness : claim.At;
            path = AvoidLostTests(PassRangeChecks(path, last), scope?.Start ?? 0, last, claim.Wrapped);
        }

        _isBlocked |= MayExcludeEachOther(paths);
        _example = new ExampleSearch(path, _dependencies, claim.At.Iteration, trace.Budget, claim.Numbers);
    }

    /// <summary>The methods that would explain a loss that bears on it.</summary>
    public IEnumerable<ISymbol> UnreadMethods =>
        _losses.Concat(_dependencies.Terms.Select(term => term.Loss)).Select(loss => loss?.Callee).OfType<ISymbol>();

    /// <summary>Where the terms that it depends on come from.</summary>
    public IEnumerable<ValueOrigin?> Sources => _dependencies.Terms.Select(term => term.Origin);

    /// <summary>Whether the search ran out of steps. Reading more code would only make it longer.</summary>
    public bool IsCutOff => _example.IsCutOff;

    /// <summary>The value of a number in the example that was found last.</summary>
    public long this[Number number] => (long)_example[number]!;

    /// <summary>Looks for inputs that take the path and meet a goal.</summary>
    public Outcome Find(Func<ExampleSearch, Outcome> goal) =>
        _example.Find(goal) switch
        {
            Outcome.No => _losses.Count > 0 ? Outcome.Lost : Outcome.No,
            var outcome => _isBlocked ? Outcome.Lost : outcome,
        };

    /// <summary>Whether a number that an example may choose bears on the claim.</summary>
    public bool HasInputs => _example.HasInputs;

    /// <summary>Looks for inputs that take the path and give a number a wanted value.</summary>
    public Outcome Find(Number number, Predicate<double> isWanted) =>
        Find(values =>
            values[number] switch
            {
                null => Outcome.Open,
                double.NaN => Outcome.Lost,
                double value => isWanted(value) ? Outcome.Yes : Outcome.No,
            }
        );

    /// <summary>False if the claim holds whatever the inputs are.</summary>
    private bool AddValues(Claim claim)
    {
        bool needsValues =
            claim.Demand != PathCondition.Always || Array.Exists(claim.Numbers, number => number.Known is null);
        Array.ForEach(claim.Numbers, _dependencies.Add);
        claim.Demand.Atoms().ForEach(_dependencies.Add);
        needsValues |= AddChoices(claim.At.Selection) | AddChoices(claim.Witness?.Selection);

        // A later iteration has values that the iterations before it gave.
        for (Iteration? loop = claim.At.Iteration; loop is not null && !claim.AssumesManyIterations; loop = loop.Outer)
        {
            if (loop.Ordinal > 0)
                _dependencies.Add(loop);
            needsValues |= loop.Ordinal > 0;
        }

        return needsValues;
    }

    /// <summary>
    /// Adds the tests that pick a value. One that every path to the choice has passed alike picks nothing.
    /// </summary>
    private bool AddChoices(Selection? choices)
    {
        for (Selection? choice = choices; choice is not null; choice = choice.Outer)
        {
            foreach (Atom test in choice.When.Atoms())
            {
                _isBlocked |= !_trace.Budget.TrySpend();
                if (_trace.Logic.Range(choice.Among, test) is var (min, max) && min != max)
                    _dependencies.Add(test);
            }
        }

        return choices is not null;
    }

    /// <summary>
    /// Gives the outermost call that leads to a frame. A fault in a callee rests on what that call passed.
    /// </summary>
    private StackFrame? AddCallee(StackFrame frame)
    {
        StackFrame? outermost = null;
        for (; !frame.IsOwn; frame = frame.Caller!)
        {
            outermost = frame;
            frame.SizeTests?.ForEach(_dependencies.Add);
            _dependencies.Add(Dependence.Types | Dependence.Arguments | Dependence.Values);
        }

        return outermost;
    }

    /// <summary>
    /// The paths on which no earlier index or slice has thrown. The event's own operands are a part of it, and no
    /// guard.
    /// </summary>
    private PathCondition PassRangeChecks(PathCondition path, ProgramPoint last)
    {
        PathLogic logic = _trace.Logic;
        foreach (RangeCheck check in Trace.Latest(_trace.RangeChecks, last.Time, LatestRangeChecks))
        {
            if (
                !Array.TrueForAll(check.Spare.Terms, _dependencies.Has)
                || last.Operation.Syntax.Contains(check.At.Operation.Syntax)
            )
                continue;
            PathCondition fails = logic.AtMost(check.Spare, -1);
            path = logic.And(logic.Not(logic.And(fails, check.When)), path);
            _dependencies.Consider(fails);
            _dependencies.Consider(check.When);
        }

        return path;
    }

    /// <summary>
    /// The paths that pass no hidden test of what the claim depends on, such as an unread call that may throw.
    /// </summary>
    private PathCondition AvoidLostTests(PathCondition path, int since, ProgramPoint last, Number? wrapped)
    {
        PathLogic logic = _trace.Logic;
        foreach (Loss dropped in logic.Dropped.ToArray())
            _isBlocked = _isBlocked || Bears(dropped);
        foreach (LostTest test in Trace.Between(_trace.LostTests, since, last.Time))
        {
            if (!_trace.Budget.TrySpend())
            {
                _isBlocked = true;
                break;
            }

            // The call that is handed the faulty value is the fault, and no guard against it.
            if (
                test.At.Operation == last.Operation
                || (wrapped is not null && test.Unless == wrapped)
                || !_dependencies.IsReachedBy(InfluenceOf(test.Loss))
                || !logic.Meet(test.When, path)
            )
                continue;
            _losses.AddRange(InfluenceOf(test.Loss).Losses);
            PathCondition applies = test.Unless is null
                ? test.When
                : logic.And(logic.AtMost(test.Unless, -1), test.When);
            path = logic.And(logic.Not(applies), path);
            _dependencies.Consider(applies);
        }

        _dependencies.Close();
        _losses.AddRange(
            Influence
                .Of(_dependencies.Tests.Select(test => test.Form), _trace.Budget)
                .Losses.Where(loss => loss.Callee is not null)
        );
        return path;
    }

    private bool Bears(Loss loss) => !_trace.Budget.TrySpend() || _dependencies.IsReachedBy(InfluenceOf(loss));

    private Influence InfluenceOf(Loss loss) => _trace.Remember(loss, () => Influence.Of(loss, _trace.Budget));

    /// <summary>
    /// Two events may each lie behind a lost test of the same thing, and one test may be the opposite of the other.
    /// </summary>
    private bool MayExcludeEachOther(PathCondition[] paths)
    {
        for (int first = 0; first < paths.Length; first++)
        {
            for (int second = first + 1; second < paths.Length; second++)
            {
                if (
                    LostOnlyOn(paths[first], paths[second]) is { } one
                    && LostOnlyOn(paths[second], paths[first]) is { } other
                    && one.Parts.Overlaps(other.Parts)
                )
                {
                    _losses.AddRange(one.Losses.Concat(other.Losses));
                    return true;
                }
            }
        }

        return false;
    }

    private Influence? LostOnlyOn(PathCondition path, PathCondition other)
    {
        if (path.Depth == 0 || other.Depth == 0 || path == other)
            return null;
        var lost = path.Atoms()
            .Except(other.Atoms())
            .Select(test => test.Form)
            .Where(form => form.Mentions(HasKnownCause))
            .ToList();
        return lost.Count > 0 ? Influence.Of(lost, _trace.Budget) : null;

        static bool HasKnownCause(Term term) => term.Loss is { Sources.Length: > 0 } or { Callee: not null };
    }
}
