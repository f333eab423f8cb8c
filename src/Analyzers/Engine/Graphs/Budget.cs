using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>
/// The operations that the analysis of one member may cost. Its own code always runs once. Callees, further iterations
/// of loops and reruns are refused past a small limit, until a fault is suspected, and then past a large one.
/// </summary>
/// <param name="share">Scales both limits. Tests lower it, to show that less work never adds a warning.</param>
/// <param name="cancellation">Seen each time that something is paid for.</param>
internal sealed class Budget(double share, CancellationToken cancellation)
{
    private readonly HashSet<MethodGraph> _ownCode = [];
    private long _size,
        _judging;
    private bool _isRaised;

    public CancellationToken Cancellation => cancellation;

    public long Spent { get; private set; }

    /// <summary>How often some work has been refused.</summary>
    public int Refusals { get; private set; }

    private double SmallLimit => share * (Limits.SearchBudget + (Limits.SearchBudgetPerOperation * _size));

    private double LargeLimit => share * (Limits.ProofBudget + (Limits.ProofBudgetPerOperation * _size));

    /// <summary>Makes room for the member's body, or for one of its lambdas or local functions.</summary>
    public void Cover(MethodGraph code) => _size += _ownCode.Add(code) ? code.Size : 0;

    /// <summary>Moves to the large limit. False if that was done before.</summary>
    public bool Raise() => !_isRaised && (_isRaised = true);

    /// <summary>Pays for work that cannot be refused.</summary>
    public void Spend(int operations = 1)
    {
        cancellation.ThrowIfCancellationRequested();
        Spent += operations;
    }

    /// <summary>Whether optional work may start. It pays as it goes, so it may end somewhat past the limit.</summary>
    public bool Allows(long operations = 1) =>
        Grant(_isRaised ? Spent + operations <= LargeLimit : Spent - _judging + operations <= SmallLimit);

    /// <summary>As <see cref="Allows"/>, under the large limit.</summary>
    public bool AllowsAtMost(long operations) => Grant(Spent + operations <= LargeLimit);

    /// <summary>Pays for one step of judging a site, which has the large limit from the start.</summary>
    public bool TrySpend()
    {
        Spend();
        _judging++;
        return AllowsAtMost(0);
    }

    private bool Grant(bool isAllowed)
    {
        Refusals += isAllowed ? 0 : 1;
        return isAllowed;
    }
}
