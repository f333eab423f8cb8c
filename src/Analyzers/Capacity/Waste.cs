using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Capacity.Rules;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Runs the capacity rules on a trace, and picks the one fault to report for each value.</summary>
internal static class Waste
{
    /// <summary>Gravest first.</summary>
    private static readonly Func<Kept, Fault?>[] Rules = [PinnedSource.Check, RetainedCapacity.Check, DoublingCollect.Check];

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
            if (Judged(trace, resize, QuadraticGrowth.Check) is { } fault)
                faults.Add(fault);
        }

        // A buffer is reported once, at the first change that is at fault.
        var reported = new HashSet<object>();
        foreach (Change change in trace.Changes)
        {
            object buffer = (object?)FieldLife.FieldOf(change.Collection.Storage) ?? change.Collection.Storage;
            if (Judged(trace, change, DeadCap.Check) is { } cap)
                faults.Add(cap);
            else if (!reported.Contains(buffer) && Judged(trace, change, OfChange) is { } fault && reported.Add(buffer))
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
                    each is Hold hold && (hold.Value.Window is not null || DoublingCollect.Seals(hold) || RetainedCapacity.MayBeCutElsewhere(trace, hold))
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

    private static Fault? Judged<T>(Trace trace, T subject, Func<Trace, T, Fault?> rule)
    {
        trace.Cancellation.ThrowIfCancellationRequested();
        int gaps = trace.Gaps;
        return Gate.Admit(trace, rule(trace, subject), gaps);
    }

    private static Fault? OfChange(Trace trace, Change change) =>
        CutInPlace.Check(trace, change) ?? Released.Check(trace, change) ?? (Cuts.Empties(trace, change) ? UncappedReuse.Check(trace, change) : null);

    private static bool IsWarning(Fault fault) => (fault.Severity ?? fault.Rule.DefaultSeverity) == DiagnosticSeverity.Warning;

    private static IEnumerable<Fault> OfKept(Trace trace, Storage storage)
    {
        int gaps = trace.Gaps;
        List<Keep> keeps = Keeps.Of(trace, storage);
        return keeps
            .Where(keep => keep.IsKept)
            .Select(keep => new Kept(trace, storage, keep, keeps))
            .TakeWhile(_ => trace.CanReadOn())
            .Select(kept => Gate.Admit(trace, Rules.Select(rule => rule(kept)).FirstOrDefault(found => found is not null), gaps))
            .OfType<Fault>()
            .GroupBy(fault => (object)fault.At!)
            .Select(same => Merge(trace, [.. same.OrderBy(fault => fault.IsUnproved).ThenBy(fault => !IsWarning(fault))]));
    }

    /// <summary>One fault for all the stores of a value. One shrink serves every later store that it comes before.</summary>
    private static Fault Merge(Trace trace, List<Fault> faults)
    {
        faults.RemoveAll(other => other.Rule != faults[0].Rule);
        var needed = faults
            .FindAll(later => !faults.Exists(earlier => trace.Dominates(earlier.Witness!, later.Witness!)))
            .ConvertAll(fault => Repair.In(fault.Repairs));

        // The last of a site's repairs asks the least of the code around it.
        IEnumerable<Repair> repairs =
            needed is [var only] ? only
            : needed.Exists(offered => offered.Count == 0) ? []
            : [new([.. needed.Select(offered => offered[offered.Count - 1]).GroupBy(one => one.Text).SelectMany(same => same.First().Steps)])];
        return faults[0] with { Related = [.. faults.SelectMany(fault => fault.Related)], Repairs = Repair.Offer(repairs) };
    }
}
