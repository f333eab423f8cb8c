using Snugcast.Analyzers.Compiler;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Engine.Values;

/// <summary>
/// Makes and combines the conditions of one run. Past its limits it answers with more paths than there are, never
/// fewer.
/// </summary>
internal sealed class PathLogic
{
    /// <summary>The recent combinations that are remembered.</summary>
    private const int LargestCache = 256;

    /// <summary>The work of combining two conditions.</summary>
    private const int CombiningSteps = 100;

    /// <summary>The conditions after which a run combines only simple ones.</summary>
    private const int MostNodes = 4_000;

    private readonly Dictionary<Number, Atom> _atoms = [];

    /// <summary>
    /// Recent answers, by a hash of the question. A table that kept them all would grow onto the large object heap.
    /// </summary>
    private Combination[] _recent = [];
    private int _steps,
        _nodes,
        _walks;

    /// <summary>The order of the next subject.</summary>
    public int AtomCount => _atoms.Count;

    /// <summary>The tests that a limit has dropped from some condition.</summary>
    public List<Loss> Dropped { get; } = [];

    /// <summary>A mark that no walk of a condition has used.</summary>
    public int NextWalk() => ++_walks;

    /// <summary>Null if the term has not been tested by itself.</summary>
    public Atom? AtomOf(Term term) => _atoms.TryGetValue(Number.Of(term), out Atom? atom) ? atom : null;

    public PathCondition IsSet(Term flag) => Not(AtMost(Number.Of(flag), 0));

    public PathCondition AtLeast(Number number, long bound) => Not(AtMost(number, bound - 1));

    public PathCondition Is(Number number, long value) => And(AtMost(number, value), AtLeast(number, value));

    public PathCondition AtMost(Number number, long bound)
    {
        if (number.Max <= bound || number.Min > bound)
            return number.Max <= bound ? PathCondition.Always : PathCondition.Never;

        long divisor = 0;
        foreach (long factor in number.Factors)
            divisor = Tiling.Divisor(divisor, Math.Abs(factor));
        bool isFlipped = number.Factors[0] < 0;
        Number form = number.Scaled(isFlipped ? -divisor : divisor);
        if (!_atoms.TryGetValue(form, out Atom? atom))
            _atoms[form] = atom = new Atom(_atoms.Count, form, this);

        long limit = (long)Math.Floor((double)(bound - number.Constant) / divisor);
        return isFlipped
            ? Node(atom, -limit - 1, PathCondition.Never, PathCondition.Always)
            : Node(atom, limit, PathCondition.Always, PathCondition.Never);
    }

    public PathCondition Not(PathCondition condition)
    {
        if (condition.Depth == 0)
            return condition == PathCondition.Always ? PathCondition.Never : PathCondition.Always;
        if (condition.Negation is null)
        {
            condition.Negation = Node(condition.Atom, condition.Bound, Not(condition.AtMost), Not(condition.Above));
            condition.Negation.Negation = condition;
        }

        return condition.Negation;
    }

    public PathCondition And(PathCondition first, PathCondition second) =>
        Exactly(first, second, PathCondition.Never) ?? (first.Depth <= second.Depth ? first : second);

    public PathCondition Or(PathCondition first, PathCondition second) =>
        Exactly(first, second, PathCondition.Always) ?? PathCondition.Always;

    /// <summary>Whether some path is in both.</summary>
    public bool Meet(PathCondition first, PathCondition second) => And(first, second) != PathCondition.Never;

    public bool Implies(PathCondition first, PathCondition second) => !Meet(first, Not(second));

    /// <summary>The condition with all that it says of some atoms left out.</summary>
    public PathCondition Without(PathCondition condition, Predicate<Atom> drops) => Without(condition, drops, 0, []);

    /// <summary>The condition as it was when only <paramref name="count"/> atoms had been tested.</summary>
    public PathCondition Before(PathCondition condition, int count) =>
        condition.Depth == 0 || condition.Atom.Order < count ? condition : Without(condition, _ => true, count, []);

    /// <summary>A condition less the older tests that it shares with one that is known to hold.</summary>
    public PathCondition Given(PathCondition condition, PathCondition known) =>
        Given(condition, known, Limits.TermDepth);

    /// <summary>A path past <see cref="Limits.Tests"/>, less its older tests.</summary>
    public PathCondition Shortened(PathCondition path) => path.Depth <= Limits.Tests ? path : NewerHalf(path);

    /// <summary>The least and the greatest value that an atom has on some paths.</summary>
    public (double Min, double Max) Range(PathCondition paths, Atom atom)
    {
        PathCondition node = Only(paths, atom);
        double min = node.Depth > 0 && node.AtMost == PathCondition.Never ? node.Bound + 1 : atom.Form.Min;
        while (node.Depth > 1)
            node = node.Above;
        return (min, node.Depth > 0 && node.Above == PathCondition.Never ? node.Bound : atom.Form.Max);
    }

    private PathCondition NewerHalf(PathCondition path)
    {
        PathCondition middle = path;
        while (middle.Depth > path.Depth / 2)
            middle = middle.AtMost.Depth > middle.Above.Depth ? middle.AtMost : middle.Above;
        Predicate<Atom> isOld = atom => atom.Order <= middle.Atom.Order;
        Dropped.Add(new([.. path.Atoms().FindAll(isOld).Select(atom => atom.Form)]));
        return Without(path, isOld);
    }

    private PathCondition Only(PathCondition paths, Atom atom) =>
        paths.Depth == 1 && paths.Atom == atom ? paths : Without(paths, other => other != atom);

    private PathCondition Given(PathCondition node, PathCondition known, int depth) =>
        node == known ? PathCondition.Always
        : node.Depth <= known.Depth || known.Depth == 0 || depth == 0 ? node
        : Node(node.Atom, node.Bound, Given(node.AtMost, known, depth - 1), Given(node.Above, known, depth - 1));

    private PathCondition? Exactly(PathCondition first, PathCondition second, PathCondition winner)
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

    /// <summary>
    /// Joins two conditions. The winner is the constant that decides alone: false for "and", true for "or".
    /// </summary>
    private PathCondition? Combine(PathCondition first, PathCondition second, PathCondition winner)
    {
        if (first == winner || second == winner || first.Negation == second)
            return winner;
        if (first == second || first.Depth == 0 || second.Depth == 0)
            return first.Depth == 0 ? second : first;

        // The first asks the earlier question.
        if (first.Atom == second.Atom ? first.Bound > second.Bound : first.Atom.Order < second.Atom.Order)
            (first, second) = (second, first);
        // Conjunctions have the even slots, and disjunctions the odd ones.
        int slot =
            ((first.Id * 122) + (second.Id * 2) + (winner == PathCondition.Never ? 0 : 1)) & (_recent.Length - 1);
        if (_recent[slot].First == first && _recent[slot].Second == second)
            return _recent[slot].Result;
        bool shares = first.Atom == second.Atom;
        if (
            --_steps < 0
            || Combine(first.AtMost, shares ? second.AtMost : second, winner) is not { } atMost
            || Combine(first.Above, shares && first.Bound == second.Bound ? second.Above : second, winner)
                is not { } above
        )
            return null;
        return (_recent[slot] = new(first, second, Node(first.Atom, first.Bound, atMost, above))).Result;
    }

    private PathCondition Without(
        PathCondition node,
        Predicate<Atom> drops,
        int from,
        Dictionary<PathCondition, PathCondition> done
    )
    {
        if (node.Depth == 0 || node.Atom.Order < from)
            return node;
        if (done.TryGetValue(node, out PathCondition? known))
            return known;

        (PathCondition atMost, PathCondition above) = (
            Without(node.AtMost, drops, from, done),
            Without(node.Above, drops, from, done)
        );
        return done[node] = drops(node.Atom) ? Or(atMost, above) : Node(node.Atom, node.Bound, atMost, above);
    }

    private PathCondition Node(Atom atom, long bound, PathCondition atMost, PathCondition above)
    {
        if (atMost == above || (above.Atom == atom && above.AtMost == atMost))
            return above;

        return atom.Find(bound, atMost, above)
            ?? atom.Add(new PathCondition(atom, bound, atMost, above) { Id = ++_nodes });
    }

    private readonly record struct Combination(PathCondition First, PathCondition Second, PathCondition Result);
}
