namespace Snugcast.Tool.Slack.Heap;

/// <summary>The last two members on the path from a root to an object. One instance stands for each pair.</summary>
internal sealed class Ownership
{
    private readonly Dictionary<(Member, Member?), Ownership> _all;
    private readonly Dictionary<Member, Ownership> _next = new(ReferenceEqualityComparer.Instance);

    /// <summary>The start of the paths from roots that have no name.</summary>
    public Ownership(string description)
        : this(new(description), null, []) { }

    private Ownership(Member owner, Member? holder, Dictionary<(Member, Member?), Ownership> all) =>
        (Owner, Holder, _all) = (owner, holder, all);

    public Member Owner { get; }

    public Member? Holder { get; }

    public Ownership Through(Member member)
    {
        if (_next.TryGetValue(member, out Ownership? next))
            return next;

        // A chain of one field, as in a linked list, keeps the holder of its first link.
        Member? holder =
            member == Owner ? Holder
            : Owner.Assembly.Length == 0 ? null
            : Owner;
        if (!_all.TryGetValue((member, holder), out next))
            _all[(member, holder)] = next = new(member, holder, _all);
        return _next[member] = next;
    }
}
