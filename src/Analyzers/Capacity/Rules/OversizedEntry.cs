using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>
/// SNUG2001: each key of a stored table gets a collection of a huge constant capacity, and few elements.
/// </summary>
internal sealed class OversizedEntry() : Rule<RetainedValue>(RetainedCapacity.Descriptor)
{
    public static bool IsHuge(AllocationFacts allocation) =>
        allocation is { IsGrowable: true, Size.Known: >= Fills.HugeCapacity };

    protected override Finding? Check(RetainedValue retained, Trace trace)
    {
        if (
            !IsHuge(retained.Allocation)
            || retained.Escape.First
                is not { IsElement: true, Owner.Type: INamedTypeSymbol { TypeArguments: [_, var entry] } }
            || retained.Region.Ceiling is not (<= AllocationFacts.FewElements and long held)
            || retained.Changes.Exists(change => change.Effect != Effect.Add)
            || retained.IsTrimmedLater
        )
            return null;
        string fault = FormattableString.Invariant(
            $"has room for {retained.Allocation.Size!.Constant:N0} elements for each key, and holds {held}"
        );

        // Other code may go on adding to an entry, unless its type forbids that.
        return retained.Report(
            Reports,
            retained.Region.Made!,
            retained.Allocation.Type,
            fault,
            "Leave the capacity out, and let it grow"
        ) with
        {
            Severity = entry.IsReadOnlyCollection() ? null : DiagnosticSeverity.Info,
        };
    }
}
