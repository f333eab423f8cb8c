using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Values;

/// <summary>A number that the code tests, in its lowest terms.</summary>
/// <param name="order">When it was first tested.</param>
/// <param name="form">The number.</param>
/// <param name="owner">The logic that made it.</param>
internal sealed class Atom(int order, Number form, PathLogic owner)
{
    /// <summary>
    /// The conditions that ask about it first, in chains by their hash. One table for a whole run would grow onto the
    /// large object heap.
    /// </summary>
    private PathCondition?[] _chains = new PathCondition?[4];
    private int _count;

    public int Order => order;

    public Number Form => form;

    public PathLogic Owner => owner;

    /// <summary>The last walk of a condition that came by.</summary>
    public int Walk { get; set; }

    public PathCondition? Find(long bound, PathCondition atMost, PathCondition above)
    {
        PathCondition? known = ChainOf(bound, atMost, above);
        while (known is not null && !(known.AtMost == atMost && known.Above == above && known.Bound == bound))
            known = known.Next;
        return known;
    }

    public PathCondition Add(PathCondition node)
    {
        if (++_count > 2 * _chains.Length)
        {
            PathCondition?[] full = _chains;
            _chains = new PathCondition?[4 * full.Length];
            for (int index = 0; index < full.Length; index++)
            {
                while (full[index] is { } moved)
                {
                    full[index] = moved.Next;
                    Link(moved);
                }
            }
        }
        return Link(node);
    }

    private PathCondition Link(PathCondition node)
    {
        ref PathCondition? chain = ref ChainOf(node.Bound, node.AtMost, node.Above);
        node.Next = chain;
        return chain = node;
    }

    private ref PathCondition? ChainOf(long bound, PathCondition atMost, PathCondition above) =>
        ref _chains[
            unchecked((int)(((ulong)bound * 31 + (ulong)atMost.Id * 8191 + (ulong)above.Id) * 0x9E3779B97F4A7C15 >> 40))
                & (_chains.Length - 1)
        ];
}

/// <summary>
/// A set of paths, as a decision diagram: is <see cref="Atom"/> at most <see cref="Bound"/>? The newest subject is
/// asked first, so a further test costs one node. <see cref="PathLogic"/> makes each node once, so equal conditions are
/// one object.
/// </summary>
internal sealed class PathCondition(Atom atom, long bound, PathCondition atMost, PathCondition above)
{
    public static readonly PathCondition Always = new(null!, 0, null!, null!),
        Never = new(null!, 0, null!, null!);

    /// <summary>The last walk that came by. A mark costs far less than a set of the nodes that were seen.</summary>
    private int _walk;

    public Atom Atom => atom;

    public long Bound => bound;

    public PathCondition AtMost => atMost;

    public PathCondition Above => above;

    /// <summary>The most questions on a way through. Zero for <see cref="Always"/> and <see cref="Never"/>.</summary>
    public int Depth { get; } = atom is null ? 0 : 1 + Math.Max(atMost.Depth, above.Depth);

    public int Id { get; init; }

    /// <summary>The next in its subject's chain.</summary>
    public PathCondition? Next { get; set; }

    public PathCondition? Negation { get; set; }

    /// <summary>The numbers that it depends on.</summary>
    public List<Atom> Atoms()
    {
        var found = new List<Atom>();
        if (Depth > 0)
            Walk(atom.Owner.NextWalk(), found, null);
        return found;
    }

    /// <summary>Each of its questions, once.</summary>
    public List<PathCondition> Nodes()
    {
        var found = new List<PathCondition>();
        if (Depth > 0)
            Walk(atom.Owner.NextWalk(), null, found);
        return found;
    }

    /// <summary>Whether it depends on such a term.</summary>
    public bool Mentions(Predicate<Term> wanted) => Atoms().Exists(tested => tested.Form.Mentions(wanted));

    public override string ToString() =>
        Depth == 0 ? (this == Always ? "true" : "false")
        : Depth > Limits.Layers ? "(many tests)"
        : above == Never ? Joined(Test(isAbove: false), atMost)
        : atMost == Never ? Joined(Test(isAbove: true), above)
        : $"({Joined(Test(isAbove: false), atMost)} || {Joined(Test(isAbove: true), above)})";

    private static string Joined(string test, PathCondition rest) => rest == Always ? test : $"{test} && {rest}";

    private string Test(bool isAbove) =>
        atom.Form.Term is { Min: 0, Max: 1 } flag
            ? $"{(isAbove ? "" : "!")}{flag}"
            : $"{atom.Form} {(isAbove ? ">" : "<=")} {bound}";

    private void Walk(int walk, List<Atom>? atoms, List<PathCondition>? nodes)
    {
        if (Depth == 0 || _walk == walk)
            return;
        _walk = walk;
        nodes?.Add(this);
        if (atom.Walk != walk)
            atoms?.Add(atom);
        atom.Walk = walk;
        atMost.Walk(walk, atoms, nodes);
        above.Walk(walk, atoms, nodes);
    }
}
