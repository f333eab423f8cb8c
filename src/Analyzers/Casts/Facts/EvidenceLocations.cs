using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>Finds the code that a fault's numbers come from.</summary>
internal static class EvidenceLocations
{
    /// <summary>
    /// What gives some memory its size: the code that makes it, or else the declaration of its variable.
    /// </summary>
    public static Location? OfSize(MemoryRegion memory) =>
        memory.SizedAt?.GetLocation() ?? memory.Holder.SourceLocation();

    /// <summary>What gives a span its length, which may be a slice.</summary>
    public static Location? OfLength(View view) =>
        (view.SlicedAt ?? view.Bounds?.Buffer?.SlicedAt)?.GetLocation() ?? OfSize(view.Region);

    /// <summary>The tests on the way to an event that bear on some numbers, latest first.</summary>
    public static List<Location> OfTests(Trace trace, ProgramPoint at, params Number[] numbers)
    {
        var terms = new HashSet<Term>();
        Array.ForEach(numbers, number => number.Visit(term => terms.Add(term)));
        HashSet<Atom> bearing = [.. at.When.Atoms().Where(test => test.Form.Mentions(terms.Contains))];

        // A test that may have gone either way lies on a branch that has ended.
        bool Decides(PathCondition holds) =>
            trace.Logic.Implies(at.When, holds) || trace.Logic.Implies(at.When, trace.Logic.Not(holds));
        return
        [
            .. Trace
                .Latest(trace.Guards, at.Time, Limits.Tests)
                .Where(guard => bearing.Contains(guard.Holds.Atom) && Decides(guard.Holds))
                .Select(guard => guard.At.Location())
                .Reverse(),
        ];
    }
}
