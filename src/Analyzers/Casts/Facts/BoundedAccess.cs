using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Solver;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>An unchecked access of memory whose end is known.</summary>
/// <param name="Access">The event.</param>
/// <param name="Range">Where it lies in that memory.</param>
/// <param name="Solver">The bounds that the tests on its path give.</param>
/// <param name="Counterexample">Values that put it outside. Null if the tests admit none.</param>
internal sealed record BoundedAccess(
    Access Access,
    AccessRange Range,
    BoundsSolver Solver,
    Counterexample? Counterexample
)
{
    public static BoundedAccess? Of(Trace trace, Access access, BoundsSolver solver) =>
        AccessRange.Of(trace, access) is { } range
            ? new(access, range, solver, Counterexample.Of(trace, access, range, solver))
            : null;
}
