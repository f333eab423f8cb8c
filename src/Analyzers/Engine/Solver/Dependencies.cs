using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>
/// All that some numbers depend on: the terms that they are computed from, the loops that change those, and the tests
/// that mention any of them. Other tests on the path cannot change these numbers, so an example need not pass them.
/// </summary>
internal sealed class Dependencies(Budget budget)
{
    /// <summary>The terms, loops and regions that the numbers depend on.</summary>
    private readonly HashSet<object> _parts = [];
    private readonly Stack<Number> _waiting = new();

    /// <summary>The tests that may yet turn out to be related, each with what it mentions.</summary>
    private readonly List<(Atom Test, Influence Mentions)> _otherTests = [];
    private readonly HashSet<Atom> _seenTests = [];

    public List<Term> Terms { get; } = [];

    public List<Iteration> Loops { get; } = [];

    public HashSet<Atom> Tests { get; } = [];

    /// <summary>What else the numbers depend on, which a loss may reach.</summary>
    public Dependence Dependence { get; private set; }

    /// <summary>False if the budget ended before all were found.</summary>
    public bool IsComplete { get; private set; } = true;

    public bool Has(Term term) => _parts.Contains(term);

    public void Add(Dependence dependence) => Dependence |= dependence;

    public void Add(Number number) => _waiting.Push(number);

    public void Add(Atom test)
    {
        if (Tests.Add(test))
            Add(test.Form);
    }

    /// <summary>Whoever has the object that holds a region can look at that region too.</summary>
    public void Add(MemoryRegion? region)
    {
        for (; region is not null && _parts.Add(region); region = (region.Home ?? region.Cell)?.Owner)
            Dependence |= region.Root == ExternalRoot.Statics ? Dependence.Statics : Dependence.None;
    }

    public void Add(Iteration loop)
    {
        if (!_parts.Add(loop))
            return;
        Loops.Add(loop);
        Add(loop.Elements ?? Number.Zero);
        Consider(loop.Enters);
        Consider(loop.Completes);

        // A test inside the loop, of a value from before it, goes the same way on every iteration, so the example has
        // to decide it.
        var before = new HashSet<(Atom, long)>(loop.Entry.Nodes().Select(node => (node.Atom, node.Bound)));
        foreach (PathCondition node in loop.Completes.Nodes())
        {
            if (
                Array.TrueForAll(node.Atom.Form.Terms, term => term.Born <= loop.Start)
                && (!before.Contains((node.Atom, node.Bound)) || IsOpen(node, loop.Entry))
            )
                Add(node.Atom);
        }
    }

    /// <summary>Takes in those of a path's tests that turn out to be related.</summary>
    public void Consider(PathCondition path, PathCondition? except = null)
    {
        _seenTests.UnionWith(except?.Atoms() ?? []);
        foreach (Atom test in path.Atoms())
        {
            if (_seenTests.Add(test))
                _otherTests.Add((test, Influence.Of([test.Form], budget)));
        }
    }

    /// <summary>Follows what has been added, until nothing more is related.</summary>
    public void Close()
    {
        do
        {
            while (_waiting.Count > 0)
            {
                foreach (Term term in _waiting.Pop().Terms)
                    Include(term);
            }
            foreach ((Atom test, Influence mentions) in _otherTests)
            {
                if (!Tests.Contains(test) && IsReachedBy(mentions))
                    Add(test);
            }
        } while (_waiting.Count > 0);
    }

    public bool IsReachedBy(Influence influence) =>
        (influence.Dependence & (Dependence | (_parts.Count > 0 ? Dependence.Values : Dependence.None))) != 0
        || _parts.Overlaps(influence.Parts);

    private static bool IsOpen(PathCondition test, PathCondition path) =>
        test.Atom.Owner.Range(path, test.Atom) is var (min, max) && min <= test.Bound && test.Bound < max;

    private void Include(Term term)
    {
        if (!(IsComplete = IsComplete && budget.TrySpend()) || !_parts.Add(term))
            return;
        Terms.Add(term);
        Add(term.Measures);
        Add(term.Home?.Owner);
        if (term.Recurrence is { } recurrence)
        {
            Add(recurrence.Iteration);
            Add(recurrence.First);
            Add(recurrence.Next ?? Number.Zero);
        }
        else if (term.Cases is { } cases)
        {
            Include(cases);
        }
        else if (term.Operator is not null)
        {
            Add(term.Operands[0]);
            Add(term.Operands[1]);
        }
    }

    private void Include(Alternative[] cases)
    {
        foreach (Alternative option in cases)
        {
            option.When.Atoms().ForEach(Add);
            if (option.Value is GuardedValues inner)
                Include(inner.Alternatives);
            else
                Add((Number)option.Value);
        }
    }
}
