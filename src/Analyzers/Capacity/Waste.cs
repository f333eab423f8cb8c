using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Runs the capacity rules on a trace, and picks the one fault to report for each value.</summary>
internal static class Waste
{
    public static List<Fault> In(Trace trace)
    {
        var faults = new List<Fault>();
        foreach (Storage storage in trace.Stocks)
        {
            trace.Cancellation.ThrowIfCancellationRequested();
            if (HasCause(trace, storage))
                faults.AddRange(OfKept(trace, storage));
        }

        foreach (Resize resize in trace.Resizes)
        {
            if (CapacityRules.Faults.Check(resize, trace) is { } fault)
                faults.Add(fault);
        }

        // A buffer is reported once, at the first change that is at fault. Each test of its length is judged by itself.
        var reported = new HashSet<object>();
        foreach (Change change in trace.Changes)
        {
            Storage collection = change.Collection.Storage;
            object key = change.Effect == Effect.CheckLength ? change : (object?)FieldLife.FieldOf(collection) ?? collection;
            if (!reported.Contains(key) && CapacityRules.Faults.Check(change, trace) is { } fault && reported.Add(key))
                faults.Add(fault);
        }

        return [.. faults.Where(IsWarning), .. faults.Where(fault => !IsWarning(fault))];
    }

    /// <summary>Whether anything happens to a value that some rule starts from. To most, nothing does.</summary>
    public static bool HasCause(Trace trace, Storage storage) =>
        storage.Stock is { } stock
        && (
            stock.Doubler is not null
            || trace
                .Of(storage.Holders)
                .Exists(each =>
                    each is Hold hold && (hold.Value.Window is not null || SealedList.Seals(hold) || RetainedCapacity.MayBeCutElsewhere(trace, hold))
                )
            || (
                stock.IsGrowable
                && trace
                    .Of(storage)
                    .Exists(each =>
                        each is Change { Effect: var effect }
                        && (effect.Removes() || effect is Effect.Reserve or Effect.SetCapacity || (stock.Size is not null && effect.Grows()))
                    )
            )
        );

    private static bool IsWarning(Fault fault) => (fault.Severity ?? fault.Descriptor.DefaultSeverity) == DiagnosticSeverity.Warning;

    private static IEnumerable<Fault> OfKept(Trace trace, Storage storage)
    {
        int gaps = trace.Gaps;
        List<Keep> keeps = Keeps.Of(trace, storage);
        return keeps
            .Where(keep => keep.IsKept)
            .Select(keep => new Kept(trace, storage, keep, keeps))
            .TakeWhile(_ => trace.CanReadOn())
            .Select(kept => CapacityRules.Faults.Check(kept, trace, gaps))
            .OfType<Fault>()
            .GroupBy(fault => (object)fault.At!)
            .Select(same => Merge(trace, [.. same.OrderBy(fault => fault.IsUnproved).ThenBy(fault => !IsWarning(fault))]));
    }

    /// <summary>One fault for all the stores of a value. A fix for one store serves every later one that it comes before.</summary>
    private static Fault Merge(Trace trace, List<Fault> faults)
    {
        faults.RemoveAll(other => other.Descriptor != faults[0].Descriptor);
        IEnumerable<Fault> first = faults.Where(later => !faults.Exists(earlier => trace.Dominates(earlier.Witness!, later.Witness!)));
        return faults[0].Also(faults.Skip(1).Select(other => other.Witness!.Outermost.Syntax.GetLocation())) with
        {
            Subjects = [.. first.SelectMany(fault => fault.Subjects)],
        };
    }
}
