using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Flow.Values;

/// <summary>A number that the code tests, in its lowest terms.</summary>
/// <param name="order">When it was first tested.</param>
/// <param name="form">The number.</param>
/// <param name="owner">The logic that made it.</param>
internal sealed class Subject(int order, Number form, Logic owner)
{
    /// <summary>The conditions that ask about it first, in chains by their hash. One table for a whole run would grow onto the large object heap.</summary>
    private Condition?[] _chains = new Condition?[4];
    private int _count;

    public int Order => order;

    public Number Form => form;

    public Logic Owner => owner;

    /// <summary>The last walk of a condition that came by.</summary>
    public int Walk { get; set; }

    public Condition? Find(long bound, Condition atMost, Condition above)
    {
        Condition? known = ChainOf(bound, atMost, above);
        while (known is not null && !(known.AtMost == atMost && known.Above == above && known.Bound == bound))
            known = known.Next;
        return known;
    }

    public Condition Add(Condition node)
    {
        if (++_count > 2 * _chains.Length)
        {
            Condition?[] full = _chains;
            _chains = new Condition?[4 * full.Length];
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

    private Condition Link(Condition node)
    {
        ref Condition? chain = ref ChainOf(node.Bound, node.AtMost, node.Above);
        node.Next = chain;
        return chain = node;
    }

    private ref Condition? ChainOf(long bound, Condition atMost, Condition above) =>
        ref _chains[unchecked((int)(((ulong)bound * 31 + (ulong)atMost.Id * 8191 + (ulong)above.Id) * 0x9E3779B97F4A7C15 >> 40)) & (_chains.Length - 1)];
}

/// <summary>
/// A set of paths, as a decision diagram: is <see cref="Subject"/> at most <see cref="Bound"/>? The newest subject is asked
/// first, so a further test costs one node. <see cref="Logic"/> makes each node once, so equal conditions are one object.
/// </summary>
internal sealed class Condition(Subject subject, long bound, Condition atMost, Condition above)
{
    public static readonly Condition Always = new(null!, 0, null!, null!),
        Never = new(null!, 0, null!, null!);

    /// <summary>The last walk that came by. A mark costs far less than a set of the nodes that were seen.</summary>
    private int _walk;

    public Subject Subject => subject;

    public long Bound => bound;

    public Condition AtMost => atMost;

    public Condition Above => above;

    /// <summary>The most questions on a way through. Zero for <see cref="Always"/> and <see cref="Never"/>.</summary>
    public int Depth { get; } = subject is null ? 0 : 1 + Math.Max(atMost.Depth, above.Depth);

    public int Id { get; init; }

    /// <summary>The next in its subject's chain.</summary>
    public Condition? Next { get; set; }

    public Condition? Negation { get; set; }

    /// <summary>The numbers that it depends on.</summary>
    public List<Subject> Subjects()
    {
        var found = new List<Subject>();
        if (Depth > 0)
            Walk(subject.Owner.NextWalk(), found, null);
        return found;
    }

    /// <summary>Each of its questions, once.</summary>
    public List<Condition> Nodes()
    {
        var found = new List<Condition>();
        if (Depth > 0)
            Walk(subject.Owner.NextWalk(), null, found);
        return found;
    }

    /// <summary>Whether it depends on such a term.</summary>
    public bool Mentions(Predicate<Term> wanted) => Subjects().Exists(tested => tested.Form.Mentions(wanted));

    public override string ToString() =>
        Depth == 0 ? (this == Always ? "true" : "false")
        : Depth > Limits.Layers ? "(many tests)"
        : above == Never ? Joined(Test(isAbove: false), atMost)
        : atMost == Never ? Joined(Test(isAbove: true), above)
        : $"({Joined(Test(isAbove: false), atMost)} || {Joined(Test(isAbove: true), above)})";

    private static string Joined(string test, Condition rest) => rest == Always ? test : $"{test} && {rest}";

    private string Test(bool isAbove) =>
        subject.Form.Term is { Min: 0, Max: 1 } flag ? $"{(isAbove ? "" : "!")}{flag}" : $"{subject.Form} {(isAbove ? ">" : "<=")} {bound}";

    private void Walk(int walk, List<Subject>? subjects, List<Condition>? nodes)
    {
        if (Depth == 0 || _walk == walk)
            return;
        _walk = walk;
        nodes?.Add(this);
        if (subject.Walk != walk)
            subjects?.Add(subject);
        subject.Walk = walk;
        atMost.Walk(walk, subjects, nodes);
        above.Walk(walk, subjects, nodes);
    }
}
