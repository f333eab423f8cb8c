using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>Finds a collection that is sized for a source and then given only a part of it.</summary>
internal static class Fills
{
    /// <summary>From this constant on, a capacity counts as sized for a source of that same length.</summary>
    private const int LargeCapacity = 1024;

    /// <summary>From this constant on, a capacity counts as sized for any source.</summary>
    public const int HugeCapacity = 10_000;

    /// <summary>The name of the source, if some adds put a filtered part of it into room made for all of it.</summary>
    public static string? FilteredSource(Trace trace, MemoryRegion region, Number size, List<Change> adds)
    {
        var bulk = adds.FindAll(add => add.Effect == Effect.AddMany || add.At.Iteration?.Start > region.Born);
        if (
            bulk.Count == 0
            || bulk.Exists(add =>
                add.At.IterationsAfter(region.Born) is { Count: > 1 } or [{ Kind: IterationKind.Deferred }]
            )
        )
            return null;

        // Two loops over one source may split it between two lists, so neither alone shows what is left out.
        var sources = new List<object>();
        foreach (
            var pass in bulk.GroupBy(add =>
                add.At.Iteration?.Start > region.Born ? add.At.Iteration.Syntax : (object)add
            )
        )
        {
            Iteration? iteration = pass.Last().At.Iteration is { } last && last.Start > region.Born ? last : null;
            View? sequence = iteration is null ? pass.Last().Items : iteration.Source;
            View? source = sequence?.Query?.Source ?? sequence;
            bool isFiltered =
                sequence?.Query?.Narrows == true
                || (
                    iteration is not null
                    && Skips(trace, region, iteration, [.. pass.Where(add => add.At.Iteration == iteration)])
                );
            object? read = source?.Region ?? (object?)iteration?.Trips;
            if (
                !isFiltered
                || read is null
                || sources.Contains(read)
                || sequence?.Query?.Widens == true
                || (iteration is not null && pass.Any(add => add.Effect != Effect.Add))
                || !Covers(size, source, source is null ? iteration!.Trips : source.Count)
            )
                return null;
            sources.Add(read);
        }

        Term? measure = Array.Find(size.Terms, _ => true);
        return measure is null
            ? FormattableString.Invariant($"{size.Constant:N0} elements")
            : $"'{(sources[0] as MemoryRegion ?? measure.Measures)?.Holder?.Name ?? $"{measure}"}'";
    }

    /// <summary>Whether a size is the length of a source, or that and more.</summary>
    private static bool Covers(Number size, View? source, Number? length)
    {
        if (size.Known is long constant)
            return constant >= LargeCapacity
                && (
                    (length?.Known ?? Allocations.Exactly(source)) is long exact
                        ? exact == constant
                        : constant >= HugeCapacity
                );
        // A capacity such as `source.Length - 2` shows that the author knows how many elements the filter drops.
        if (
            size.Constant < 0
            || Allocations.AtMost(source) <= AllocationFacts.FewElements
            || length?.Max <= AllocationFacts.FewElements
        )
            return false;

        // Each read of Count gives a new term, so two counts are matched by the collection that they measure.
        bool IsPart(Term term) =>
            Array.Exists(size.Terms, own =>
                size.FactorOf(own) == 1
                && (own == term || (term.Measures is not null && own.Measures == term.Measures && !own.IsCapacity))
            );
        return length is { Known: null }
            ? length.Factors is [1] && length.Terms[0].Operator != Arithmetic.Least && IsPart(length.Terms[0])
            : Array.Exists(size.Terms, own =>
                size.FactorOf(own) == 1 && own.Measures == source?.Region && source is not null
            );
    }

    /// <summary>
    /// Whether an ordinary iteration may add nothing, or the loop stops once the collection has some number of
    /// elements.
    /// </summary>
    private static bool Skips(Trace trace, MemoryRegion region, Iteration iteration, List<Change> adds)
    {
        PathLogic logic = trace.Logic;
        PathCondition added = adds.Aggregate(PathCondition.Never, (any, add) => logic.Or(any, add.When)),
            ends = logic.Or(iteration.Repeats, iteration.Breaks),
            usual = logic.And(
                Expectations.Usually(logic, added, region, iteration.Start),
                Expectations.Usually(logic, ends, region, iteration.Start)
            ),
            missed = logic.And(logic.And(ends, logic.Not(added)), usual);
        if (
            iteration
                .Breaks.Atoms()
                .Exists(test =>
                    test.Form.Term is { IsCapacity: false } count
                    && count.Measures == region
                    && count.Born > iteration.Start
                )
        )
            return true;

        // Several tests that each add may cover every element between them, unless one test comes before them all.
        return missed != PathCondition.Never
            && logic.Meet(added, usual)
            && (
                adds.Select(add => add.At.Operation).Distinct().Count() == 1
                || added
                    .Atoms()
                    .Exists(test =>
                        test.Form.Term is { Min: 0, Max: 1, Test: TestKind.Other } flag
                        && flag.Born > iteration.Start
                        && logic.Range(added, test) is var (min, max)
                        && min == max
                        && logic.Meet(missed, logic.Is(test.Form, 1 - (long)min))
                    )
            );
    }
}
