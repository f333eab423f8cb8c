using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Solver;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>An unchecked access of memory whose end is known.</summary>
/// <param name="Access">The event.</param>
/// <param name="Region">Where it lies in that memory.</param>
/// <param name="Floors">The bounds that the tests on its path give.</param>
/// <param name="Breach">Values that put it outside. Null if the tests admit none.</param>
internal sealed record BoundedAccess(Access Access, Region Region, Floors Floors, Breach? Breach)
{
    public static BoundedAccess? Of(Trace trace, Access access, Floors floors) =>
        Region.Of(trace, access) is { } region ? new(access, region, floors, Breach.Of(trace, access, region, floors)) : null;
}
