using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Solver;

/// <summary>What a fault needs in order to happen.</summary>
/// <param name="At">The event that is at fault.</param>
internal sealed record Claim(Moment At)
{
    /// <summary>Another event that has to happen too.</summary>
    public Moment? Witness { get; init; }

    /// <summary>The paths of any further events.</summary>
    public IReadOnlyList<Condition> Paths { get; init; } = [];

    /// <summary>What has to hold of the values, besides the tests on the way.</summary>
    public Condition Demand { get; init; } = Condition.Always;

    /// <summary>The numbers that an example has to give values to.</summary>
    public Number[] Numbers { get; init; } = [];

    public Storage? Memory { get; init; }

    /// <summary>Whether it holds only for some type arguments, or on some machines.</summary>
    public Reach Reach { get; init; }

    /// <summary>Whether it is about a loop that makes many turns, so that no example has to reach one of them.</summary>
    public bool AssumesManyTurns { get; init; }
}

/// <summary>
/// Decides whether a claim rests only on what the engine understood. Code that is wrong whenever it runs needs no more.
/// Any other claim needs inputs that take its path when they are replayed, past no lost test that could bear on them.
/// </summary>
internal sealed class Evidence
{
    /// <summary>The checked indexes and slices before a fault that its example has to get past.</summary>
    private const int LatestRangeChecks = 16;

    private readonly Trace _trace;
    private readonly Dependencies _dependencies;
    private readonly Example _example;

    /// <summary>The losses that could bear on the claim.</summary>
    private readonly List<Loss> _losses = [];

    /// <summary>Whether one of them lies on every path, so that no example can avoid it.</summary>
    private bool _isBlocked;

    public Evidence(Trace trace, Claim claim)
    {
        (_trace, _dependencies) = (trace, new Dependencies(trace.Budget));
        Condition[] paths = [claim.At.When, claim.Witness?.When ?? Condition.Always, .. claim.Paths];
        Condition path = paths.Aggregate(claim.Demand, trace.Logic.And);
        bool needsValues = AddValues(claim);
        Activation? callee = AddCallee(claim.At.Frame);
        _dependencies.Add(claim.Reach);
        // The size of a variable is that of its type, so no test of it can tell more.
        if ((needsValues || callee is not null) && claim.Memory?.Cell is null)
            _dependencies.Add(claim.Memory);

        // A call that is wrong whenever it is made is no less so for the tests before it.
        Activation? scope = needsValues || claim.Reach != Reach.None ? null : callee;
        if (needsValues || _dependencies.Reach != Reach.None)
        {
            _dependencies.Consider(path, except: scope?.Path);
            _dependencies.Close();
            Moment last = claim.Witness?.Time > claim.At.Time ? claim.Witness : claim.At;
            path = AvoidLostTests(PassRangeChecks(path, last), scope?.Start ?? 0, last);
        }

        _isBlocked |= MayExcludeEachOther(paths);
        _example = new Example(path, _dependencies, claim.At.Turn, trace.Budget, claim.Numbers);
    }

    /// <summary>The methods that would explain a loss that bears on it.</summary>
    public IEnumerable<ISymbol> UnreadMethods => _losses.Concat(_dependencies.Terms.Select(term => term.Loss)).Select(loss => loss?.Callee).OfType<ISymbol>();

    /// <summary>Where the terms that it depends on come from.</summary>
    public IEnumerable<Lineage?> Sources => _dependencies.Terms.Select(term => term.Lineage);

    /// <summary>Whether the search ran out of steps. Reading more code would only make it longer.</summary>
    public bool IsCutOff => _example.IsCutOff;

    /// <summary>The value of a number in the example that was found last.</summary>
    public long this[Number number] => (long)_example[number]!;

    /// <summary>Looks for inputs that take the path and meet a goal.</summary>
    public Outcome Find(Func<Example, Outcome> goal) =>
        _example.Find(goal) switch
        {
            Outcome.No => _losses.Count > 0 ? Outcome.Lost : Outcome.No,
            var outcome => _isBlocked ? Outcome.Lost : outcome,
        };

    /// <summary>False if the claim holds whatever the inputs are.</summary>
    private bool AddValues(Claim claim)
    {
        bool needsValues = claim.Demand != Condition.Always || Array.Exists(claim.Numbers, number => number.Known is null);
        Array.ForEach(claim.Numbers, _dependencies.Add);
        claim.Demand.Subjects().ForEach(_dependencies.Add);
        needsValues |= AddChoices(claim.At.Selection) | AddChoices(claim.Witness?.Selection);

        // A later turn has values that the turns before it gave.
        for (Turn? loop = claim.At.Turn; loop is not null && !claim.AssumesManyTurns; loop = loop.Outer)
        {
            if (loop.Ordinal > 0)
                _dependencies.Add(loop);
            needsValues |= loop.Ordinal > 0;
        }

        return needsValues;
    }

    /// <summary>Adds the tests that pick a value. One that every path to the choice has passed alike picks nothing.</summary>
    private bool AddChoices(Selection? choices)
    {
        for (Selection? choice = choices; choice is not null; choice = choice.Outer)
        {
            foreach (Subject test in choice.When.Subjects())
            {
                _isBlocked |= !_trace.Budget.TrySpend();
                if (_trace.Logic.Range(choice.Among, test) is var (min, max) && min != max)
                    _dependencies.Add(test);
            }
        }

        return choices is not null;
    }

    /// <summary>Gives the outermost call that leads to a frame. A fault in a callee rests on what that call passed.</summary>
    private Activation? AddCallee(Activation frame)
    {
        Activation? outermost = null;
        for (; !frame.IsOwn; frame = frame.Caller!)
        {
            outermost = frame;
            frame.SizeTests?.ForEach(_dependencies.Add);
            _dependencies.Add(Reach.Types | Reach.Arguments | Reach.Values);
        }

        return outermost;
    }

    /// <summary>The paths on which no earlier index or slice has thrown. The event's own operands are a part of it, and no guard.</summary>
    private Condition PassRangeChecks(Condition path, Moment last)
    {
        Logic logic = _trace.Logic;
        foreach (RangeCheck check in Trace.Latest(_trace.RangeChecks, last.Time, LatestRangeChecks))
        {
            if (!Array.TrueForAll(check.Spare.Terms, _dependencies.Has) || last.Operation.Syntax.Contains(check.At.Operation.Syntax))
                continue;
            Condition fails = logic.AtMost(check.Spare, -1);
            path = logic.And(logic.Not(logic.And(fails, check.When)), path);
            _dependencies.Consider(fails);
            _dependencies.Consider(check.When);
        }

        return path;
    }

    /// <summary>The paths that pass no hidden test of what the claim depends on, such as an unread call that may throw.</summary>
    private Condition AvoidLostTests(Condition path, int since, Moment last)
    {
        Logic logic = _trace.Logic;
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
            if (test.At.Operation == last.Operation || !_dependencies.IsReachedBy(InfluenceOf(test.Loss)) || !logic.Meet(test.When, path))
                continue;
            _losses.AddRange(InfluenceOf(test.Loss).Losses);
            Condition applies = test.Unless is null ? test.When : logic.And(logic.AtMost(test.Unless, -1), test.When);
            path = logic.And(logic.Not(applies), path);
            _dependencies.Consider(applies);
        }

        _dependencies.Close();
        _losses.AddRange(Influence.Of(_dependencies.Tests.Select(test => test.Form), _trace.Budget).Losses.Where(loss => loss.Callee is not null));
        return path;
    }

    private bool Bears(Loss loss) => !_trace.Budget.TrySpend() || _dependencies.IsReachedBy(InfluenceOf(loss));

    private Influence InfluenceOf(Loss loss) => _trace.Remember(loss, () => Influence.Of(loss, _trace.Budget));

    /// <summary>Two events may each lie behind a lost test of the same thing, and one test may be the opposite of the other.</summary>
    private bool MayExcludeEachOther(Condition[] paths)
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

    private Influence? LostOnlyOn(Condition path, Condition other)
    {
        if (path.Depth == 0 || other.Depth == 0 || path == other)
            return null;
        var lost = path.Subjects().Except(other.Subjects()).Select(test => test.Form).Where(form => form.Mentions(HasKnownCause)).ToList();
        return lost.Count > 0 ? Influence.Of(lost, _trace.Budget) : null;

        static bool HasKnownCause(Term term) => term.Loss is { Sources.Length: > 0 } or { Callee: not null };
    }
}
