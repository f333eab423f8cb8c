using Snugcast.Analyzers.Compiler;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Flow.Values;

/// <summary>Makes and combines the conditions of one run. Past its limits it answers with more paths than there are, never fewer.</summary>
internal sealed class Logic
{
    /// <summary>The recent combinations that are remembered.</summary>
    private const int LargestCache = 256;

    /// <summary>The work of combining two conditions.</summary>
    private const int CombiningSteps = 100;

    /// <summary>The conditions after which a run combines only simple ones.</summary>
    private const int MostNodes = 4_000;

    private readonly Dictionary<Number, Subject> _subjects = [];

    /// <summary>Recent answers, by a hash of the question. A table that kept them all would grow onto the large object heap.</summary>
    private Combination[] _recent = [];
    private int _steps,
        _nodes,
        _walks;

    /// <summary>The order of the next subject.</summary>
    public int SubjectCount => _subjects.Count;

    /// <summary>The tests that a limit has dropped from some condition.</summary>
    public List<Loss> Dropped { get; } = [];

    /// <summary>A mark that no walk of a condition has used.</summary>
    public int NextWalk() => ++_walks;

    /// <summary>Null if the term has not been tested by itself.</summary>
    public Subject? SubjectOf(Term term) => _subjects.TryGetValue(Number.Of(term), out Subject? subject) ? subject : null;

    public Condition IsSet(Term flag) => Not(AtMost(Number.Of(flag), 0));

    public Condition AtLeast(Number number, long bound) => Not(AtMost(number, bound - 1));

    public Condition Is(Number number, long value) => And(AtMost(number, value), AtLeast(number, value));

    public Condition AtMost(Number number, long bound)
    {
        if (number.Max <= bound || number.Min > bound)
            return number.Max <= bound ? Condition.Always : Condition.Never;

        long divisor = 0;
        foreach (long factor in number.Factors)
            divisor = Tiling.Divisor(divisor, Math.Abs(factor));
        bool isFlipped = number.Factors[0] < 0;
        Number form = number.Scaled(isFlipped ? -divisor : divisor);
        if (!_subjects.TryGetValue(form, out Subject? subject))
            _subjects[form] = subject = new Subject(_subjects.Count, form, this);

        long limit = (long)Math.Floor((double)(bound - number.Constant) / divisor);
        return isFlipped ? Node(subject, -limit - 1, Condition.Never, Condition.Always) : Node(subject, limit, Condition.Always, Condition.Never);
    }

    public Condition Not(Condition condition)
    {
        if (condition.Depth == 0)
            return condition == Condition.Always ? Condition.Never : Condition.Always;
        if (condition.Negation is null)
        {
            condition.Negation = Node(condition.Subject, condition.Bound, Not(condition.AtMost), Not(condition.Above));
            condition.Negation.Negation = condition;
        }

        return condition.Negation;
    }

    public Condition And(Condition first, Condition second) => Exactly(first, second, Condition.Never) ?? (first.Depth <= second.Depth ? first : second);

    public Condition Or(Condition first, Condition second) => Exactly(first, second, Condition.Always) ?? Condition.Always;

    /// <summary>Whether some path is in both.</summary>
    public bool Meet(Condition first, Condition second) => And(first, second) != Condition.Never;

    public bool Implies(Condition first, Condition second) => !Meet(first, Not(second));

    /// <summary>The condition with all that it says of some subjects left out.</summary>
    public Condition Without(Condition condition, Predicate<Subject> drops) => Without(condition, drops, 0, []);

    /// <summary>The condition as it would be, had no subject been tested since there were <paramref name="count"/>.</summary>
    public Condition Before(Condition condition, int count) =>
        condition.Depth == 0 || condition.Subject.Order < count ? condition : Without(condition, _ => true, count, []);

    /// <summary>A condition less the older tests that it shares with one that is known to hold.</summary>
    public Condition Given(Condition condition, Condition known) => Given(condition, known, Limits.TermDepth);

    /// <summary>A path past <see cref="Limits.Tests"/>, less its older tests.</summary>
    public Condition Shortened(Condition path) => path.Depth <= Limits.Tests ? path : NewerHalf(path);

    /// <summary>The least and the greatest value that a subject has on some paths.</summary>
    public (double Min, double Max) Range(Condition paths, Subject subject)
    {
        Condition node = Only(paths, subject);
        double min = node.Depth > 0 && node.AtMost == Condition.Never ? node.Bound + 1 : subject.Form.Min;
        while (node.Depth > 1)
            node = node.Above;
        return (min, node.Depth > 0 && node.Above == Condition.Never ? node.Bound : subject.Form.Max);
    }

    private Condition NewerHalf(Condition path)
    {
        Condition middle = path;
        while (middle.Depth > path.Depth / 2)
            middle = middle.AtMost.Depth > middle.Above.Depth ? middle.AtMost : middle.Above;
        Predicate<Subject> isOld = subject => subject.Order <= middle.Subject.Order;
        Dropped.Add(new([.. path.Subjects().FindAll(isOld).Select(subject => subject.Form)]));
        return Without(path, isOld);
    }

    private Condition Only(Condition paths, Subject subject) =>
        paths.Depth == 1 && paths.Subject == subject ? paths : Without(paths, other => other != subject);

    private Condition Given(Condition node, Condition known, int depth) =>
        node == known ? Condition.Always
        : node.Depth <= known.Depth || known.Depth == 0 || depth == 0 ? node
        : Node(node.Subject, node.Bound, Given(node.AtMost, known, depth - 1), Given(node.Above, known, depth - 1));

    private Condition? Exactly(Condition first, Condition second, Condition winner)
    {
        if (first.Depth == 0 || second.Depth == 0)
            return Combine(first, second, winner);
        _steps = _nodes > MostNodes ? Limits.TestsOfFlag : CombiningSteps;
        if (_recent.Length <= Math.Min(_nodes / 2, LargestCache - 1))
            _recent = new Combination[Math.Max(16, 4 * _recent.Length)];
        if (Combine(first, second, winner) is { Depth: <= 2 * Limits.Tests } both)
            return both;
        Dropped.Add(new([new Truth(first), new Truth(second)]));
        return null;
    }

    /// <summary>The winner is the constant that decides alone: never for a conjunction, always for a disjunction.</summary>
    private Condition? Combine(Condition first, Condition second, Condition winner)
    {
        if (first == winner || second == winner || first.Negation == second)
            return winner;
        if (first == second || first.Depth == 0 || second.Depth == 0)
            return first.Depth == 0 ? second : first;

        // The first asks the earlier question.
        if (first.Subject == second.Subject ? first.Bound > second.Bound : first.Subject.Order < second.Subject.Order)
            (first, second) = (second, first);
        // Conjunctions have the even slots, and disjunctions the odd ones.
        int slot = ((first.Id * 122) + (second.Id * 2) + (winner == Condition.Never ? 0 : 1)) & (_recent.Length - 1);
        if (_recent[slot].First == first && _recent[slot].Second == second)
            return _recent[slot].Result;
        bool shares = first.Subject == second.Subject;
        if (
            --_steps < 0
            || Combine(first.AtMost, shares ? second.AtMost : second, winner) is not { } atMost
            || Combine(first.Above, shares && first.Bound == second.Bound ? second.Above : second, winner) is not { } above
        )
            return null;
        return (_recent[slot] = new(first, second, Node(first.Subject, first.Bound, atMost, above))).Result;
    }

    private Condition Without(Condition node, Predicate<Subject> drops, int from, Dictionary<Condition, Condition> done)
    {
        if (node.Depth == 0 || node.Subject.Order < from)
            return node;
        if (done.TryGetValue(node, out Condition? known))
            return known;

        (Condition atMost, Condition above) = (Without(node.AtMost, drops, from, done), Without(node.Above, drops, from, done));
        return done[node] = drops(node.Subject) ? Or(atMost, above) : Node(node.Subject, node.Bound, atMost, above);
    }

    private Condition Node(Subject subject, long bound, Condition atMost, Condition above)
    {
        if (atMost == above || (above.Subject == subject && above.AtMost == atMost))
            return above;

        return subject.Find(bound, atMost, above) ?? subject.Add(new Condition(subject, bound, atMost, above) { Id = ++_nodes });
    }

    private readonly record struct Combination(Condition First, Condition Second, Condition Result);
}
