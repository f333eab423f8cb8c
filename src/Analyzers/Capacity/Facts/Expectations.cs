using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>What the capacity rules take a program to do nearly always.</summary>
internal static class Expectations
{
    /// <summary>
    /// Whether a test nearly always fails: a value is seldom null or empty, and a call seldom throws.
    /// </summary>
    public static bool IsRare(Term? flag) => flag?.Test is not (null or TestKind.Other);

    /// <summary>Whether a test nearly always has one answer, or only looks for nulls and the like.</summary>
    public static bool IsRoutine(PathLogic logic, PathCondition test, bool usual) =>
        test.Atoms().TrueForAll(atom => IsRare(atom.Form.Term))
        || logic.Implies(Usually(logic, test, null), usual ? test : logic.Not(test));

    /// <summary>The paths on which each rare test of a condition fails.</summary>
    /// <param name="logic">Combines them.</param>
    /// <param name="condition">The tests.</param>
    /// <param name="table">A table that is being filled. A key is seldom in it already.</param>
    /// <param name="since">Only the tests of later values count.</param>
    public static PathCondition Usually(
        PathLogic logic,
        PathCondition condition,
        MemoryRegion? table,
        int since = -1
    ) =>
        WhereAllFail(logic, condition, flag =>
            flag.Born > since && (IsRare(flag) || (table is not null && flag.Table == table))
        );

    /// <summary>Whether a loop ends only when the program is told to stop.</summary>
    public static bool IsEndless(Trace trace, Iteration loop) =>
        loop.Exits?.TrueForAll(exit =>
            !trace.Logic.Meet(exit, WhereAllFail(trace.Logic, exit, flag => flag.Test == TestKind.IsStopped))
        ) == true;

    private static PathCondition WhereAllFail(PathLogic logic, PathCondition condition, Func<Term, bool> counts) =>
        condition
            .Atoms()
            .Select(atom => atom.Form.Term)
            .OfType<Term>()
            .Where(counts)
            .Aggregate(PathCondition.Always, (paths, flag) => logic.And(logic.Not(logic.IsSet(flag)), paths));
}
