using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>
/// What a search has chosen so far: the values of inputs, and the iteration of each loop around the event.
/// </summary>
/// <param name="dependencies">What the search is about.</param>
/// <param name="innermost">The innermost loop around the event.</param>
/// <param name="budget">Pays for the replays.</param>
internal sealed class Assignment(Dependencies dependencies, Iteration? innermost, Budget budget)
{
    /// <summary>The steps of one search for an example.</summary>
    private const int SearchSteps = 2_500;

    private readonly Dictionary<object, long> _chosen = [];
    private readonly Dictionary<object, int> _indexes = [];
    private int _depth,
        _steps;

    public Dependencies Dependencies => dependencies;

    /// <summary>Whether the search has run out of steps, so that it cannot say "no".</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>
    /// The value of a term, or the number of iterations that a loop has made. Null until it is chosen.
    /// </summary>
    public long? this[object unknown] => _chosen.TryGetValue(unknown, out long value) ? value : null;

    /// <summary>How many terms and tests the replays have met.</summary>
    public int Parts => _indexes.Count;

    /// <summary>Numbers the terms and tests, so that a replay can keep its results in an array.</summary>
    public int IndexOf(object part) =>
        _indexes.TryGetValue(part, out int index) ? index : _indexes[part] = _indexes.Count;

    public void Choose(object unknown, long value) => _chosen[unknown] = value;

    public void Forget(object unknown) => _chosen.Remove(unknown);

    public void Restart()
    {
        _chosen.Clear();
        (_steps, IsCutOff) = (0, false);
    }

    public bool IsRunning(Iteration loop)
    {
        Iteration? around = innermost;
        while (around is not null && around != loop)
            around = around.Outer;
        return around is not null;
    }

    public bool TryStep() => !(IsCutOff = IsCutOff || ++_steps > SearchSteps || !budget.TrySpend());

    /// <summary>
    /// Pays for one step down into a term or a test. False if that is refused. <see cref="Ascend"/> follows either way.
    /// </summary>
    public bool Descend() => ++_depth <= 2 * Limits.Nesting && TryStep();

    public void Ascend() => _depth--;
}
