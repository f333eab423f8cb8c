using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>Finds the code that a fault's numbers come from.</summary>
internal static class Sites
{
    /// <summary>What gives some memory its size: the code that makes it, or else the declaration of its variable.</summary>
    public static Location? OfSize(Storage memory) => memory.SizedAt?.GetLocation() ?? memory.Holder.SourceLocation();

    /// <summary>What gives a span its length, which may be a slice.</summary>
    public static Location? OfLength(View view) => (view.SlicedAt ?? view.Fence?.Buffer?.SlicedAt)?.GetLocation() ?? OfSize(view.Storage);

    /// <summary>The tests on the way to an event that bear on some numbers, latest first.</summary>
    public static List<Location> OfTests(Trace trace, Moment at, params Number[] numbers)
    {
        var terms = new HashSet<Term>();
        Array.ForEach(numbers, number => number.Visit(term => terms.Add(term)));
        HashSet<Subject> bearing = [.. at.When.Subjects().Where(test => test.Form.Mentions(terms.Contains))];

        // A test that may have gone either way lies on a branch that has ended.
        bool Decides(Condition holds) => trace.Logic.Implies(at.When, holds) || trace.Logic.Implies(at.When, trace.Logic.Not(holds));
        return
        [
            .. Trace
                .Latest(trace.Guards, at.Time, Limits.Tests)
                .Where(guard => bearing.Contains(guard.Holds.Subject) && Decides(guard.Holds))
                .Select(guard => guard.At.Location())
                .Reverse(),
        ];
    }
}
