using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Solver;

/// <summary>
/// All that some numbers depend on: the terms that they are computed from, the loops that change those, and the tests
/// that mention any of them. Other tests on the path cannot change these numbers, so an example need not pass them.
/// </summary>
internal sealed class Dependencies(Budget budget)
{
    /// <summary>The terms, loops and storages that the numbers depend on.</summary>
    private readonly HashSet<object> _parts = [];
    private readonly Stack<Number> _waiting = new();

    /// <summary>The tests that may yet turn out to be related, each with what it mentions.</summary>
    private readonly List<(Subject Test, Influence Mentions)> _otherTests = [];
    private readonly HashSet<Subject> _seenTests = [];

    public List<Term> Terms { get; } = [];

    public List<Turn> Loops { get; } = [];

    public HashSet<Subject> Tests { get; } = [];

    /// <summary>What else the numbers depend on, which a loss may reach.</summary>
    public Reach Reach { get; private set; }

    /// <summary>False if the budget ended before all were found.</summary>
    public bool IsComplete { get; private set; } = true;

    public bool Has(Term term) => _parts.Contains(term);

    public void Add(Reach reach) => Reach |= reach;

    public void Add(Number number) => _waiting.Push(number);

    public void Add(Subject test)
    {
        if (Tests.Add(test))
            Add(test.Form);
    }

    /// <summary>Whoever has the object that holds a storage can look at that storage too.</summary>
    public void Add(Storage? storage)
    {
        for (; storage is not null && _parts.Add(storage); storage = (storage.Home ?? storage.Cell)?.Owner)
            Reach |= storage.Anchor == Anchor.Statics ? Reach.Statics : Reach.None;
    }

    public void Add(Turn loop)
    {
        if (!_parts.Add(loop))
            return;
        Loops.Add(loop);
        Add(loop.Elements ?? Number.Zero);
        Consider(loop.Enters);
        Consider(loop.Completes);

        // A test in the loop of a value from before it decides every turn alike, so it cannot be left open.
        var before = new HashSet<(Subject, long)>(loop.Entry.Nodes().Select(node => (node.Subject, node.Bound)));
        foreach (Condition node in loop.Completes.Nodes())
        {
            if (
                Array.TrueForAll(node.Subject.Form.Terms, term => term.Born <= loop.Start)
                && (!before.Contains((node.Subject, node.Bound)) || IsOpen(node, loop.Entry))
            )
                Add(node.Subject);
        }
    }

    /// <summary>Takes in those of a path's tests that turn out to be related.</summary>
    public void Consider(Condition path, Condition? except = null)
    {
        _seenTests.UnionWith(except?.Subjects() ?? []);
        foreach (Subject test in path.Subjects())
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
            foreach ((Subject test, Influence mentions) in _otherTests)
            {
                if (!Tests.Contains(test) && IsReachedBy(mentions))
                    Add(test);
            }
        } while (_waiting.Count > 0);
    }

    public bool IsReachedBy(Influence influence) =>
        (influence.Reach & (Reach | (_parts.Count > 0 ? Reach.Values : Reach.None))) != 0 || _parts.Overlaps(influence.Parts);

    private static bool IsOpen(Condition test, Condition path) =>
        test.Subject.Owner.Range(path, test.Subject) is var (min, max) && min <= test.Bound && test.Bound < max;

    private void Include(Term term)
    {
        if (!(IsComplete = IsComplete && budget.TrySpend()) || !_parts.Add(term))
            return;
        Terms.Add(term);
        Add(term.Measures);
        Add(term.Home?.Owner);
        if (term.Recurrence is { } recurrence)
        {
            Add(recurrence.Turn);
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
            option.When.Subjects().ForEach(Add);
            if (option.Value is Choice inner)
                Include(inner.Alternatives);
            else
                Add((Number)option.Value);
        }
    }
}
