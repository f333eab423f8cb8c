using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Runs the capacity rules on a trace, and picks the one fault to report for each value.</summary>
internal static class CapacityFindings
{
    public static List<Finding> In(Trace trace)
    {
        var findings = new List<Finding>();
        foreach (MemoryRegion region in trace.Allocations)
        {
            trace.Cancellation.ThrowIfCancellationRequested();
            if (HasCause(trace, region))
                findings.AddRange(OfKept(trace, region));
        }

        foreach (Resize resize in trace.Resizes)
        {
            if (CapacityRules.Findings.Check(resize, trace) is { } finding)
                findings.Add(finding);
        }

        // A buffer is reported once, at the first change that is at fault. Each test of its length is judged by itself.
        var reported = new HashSet<object>();
        foreach (Change change in trace.Changes)
        {
            MemoryRegion collection = change.Collection.Region;
            object key =
                change.Effect == Effect.CheckLength ? change : (object?)FieldLife.FieldOf(collection) ?? collection;
            if (
                !reported.Contains(key)
                && CapacityRules.Findings.Check(change, trace) is { } finding
                && reported.Add(key)
            )
                findings.Add(finding);
        }

        return [.. findings.Where(IsWarning), .. findings.Where(finding => !IsWarning(finding))];
    }

    /// <summary>Whether anything happens to a value that some rule starts from. To most, nothing does.</summary>
    public static bool HasCause(Trace trace, MemoryRegion region) =>
        region.Allocation is { } allocation
        && (
            allocation.Doubler is not null
            || OversizedEntry.IsHuge(allocation)
            || trace
                .Of(region.Holders)
                .Exists(each =>
                    each is HeapStore store
                    && (
                        store.Value.Retainer is not null
                        || SealedList.Seals(trace, store)
                        || RetainedCapacity.MayBeCutElsewhere(trace, store)
                    )
                )
            || (
                allocation.IsGrowable
                && trace
                    .Of(region)
                    .Exists(each =>
                        each is Change { Effect: var effect }
                        && (
                            effect.Removes()
                            || effect is Effect.Reserve or Effect.SetCapacity
                            || (allocation.Size is not null && effect.Grows())
                        )
                    )
            )
        );

    private static bool IsWarning(Finding finding) =>
        (finding.Severity ?? finding.Descriptor.DefaultSeverity) == DiagnosticSeverity.Warning;

    private static IEnumerable<Finding> OfKept(Trace trace, MemoryRegion region)
    {
        int gaps = trace.Gaps;
        List<EscapePath> escapes = EscapePaths.Of(trace, region);
        return escapes
            .Where(escape => escape.IsKept)
            .Select(escape => new RetainedValue(trace, region, escape, escapes))
            .TakeWhile(_ => trace.CanReadOn())
            .Select(retained => CapacityRules.Findings.Check(retained, trace, gaps))
            .OfType<Finding>()
            .GroupBy(finding => (object)finding.At!)
            .Select(same =>
                Merge(trace, [.. same.OrderBy(finding => finding.IsUnproved).ThenBy(finding => !IsWarning(finding))])
            );
    }

    /// <summary>
    /// One fault for all the stores of a value. A fix for one store serves every later one that it comes before.
    /// </summary>
    private static Finding Merge(Trace trace, List<Finding> findings)
    {
        findings.RemoveAll(other => other.Descriptor != findings[0].Descriptor);
        IEnumerable<Finding> first = findings.Where(later =>
            !findings.Exists(earlier => trace.Dominates(earlier.Witness!, later.Witness!))
        );
        return findings[0].Also(findings.Skip(1).Select(other => other.Witness!.Outermost.Syntax.GetLocation())) with
        {
            Subjects = [.. first.SelectMany(finding => finding.Subjects)],
        };
    }
}
