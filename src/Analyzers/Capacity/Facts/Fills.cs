using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>Finds a collection that is sized for a source and then given only a part of it.</summary>
internal static class Fills
{
    /// <summary>From this constant on, a capacity counts as sized for a source of that same length.</summary>
    private const int LargeCapacity = 1024;

    /// <summary>From this constant on, a capacity counts as sized for any source.</summary>
    private const int HugeCapacity = 10_000;

    /// <summary>The name of the source, if some adds put a filtered part of it into room made for all of it.</summary>
    public static string? FilteredSource(Trace trace, Storage storage, Number size, List<Change> adds)
    {
        var bulk = adds.FindAll(add => add.Effect == Effect.AddMany || add.At.Turn?.Start > storage.Born);
        if (bulk.Count == 0 || bulk.Exists(add => add.At.TurnsAfter(storage.Born) is { Count: > 1 } or [{ Kind: TurnKind.Deferred }]))
            return null;

        // Two passes over one source may be the two halves of a partition.
        var sources = new List<object>();
        foreach (var pass in bulk.GroupBy(add => add.At.Turn?.Start > storage.Born ? add.At.Turn.Syntax : (object)add))
        {
            Turn? turn = pass.Last().At.Turn is { } last && last.Start > storage.Born ? last : null;
            View? sequence = turn is null ? pass.Last().Items : turn.Source;
            View? source = sequence?.Query?.Source ?? sequence;
            bool isFiltered =
                sequence?.Query?.Narrows == true || (turn is not null && Skips(trace, storage, turn, [.. pass.Where(add => add.At.Turn == turn)]));
            object? read = source?.Storage ?? (object?)turn?.Trips;
            if (
                !isFiltered
                || read is null
                || sources.Contains(read)
                || sequence?.Query?.Widens == true
                || (turn is not null && pass.Any(add => add.Effect != Effect.Add))
                || !Covers(size, source, source is null ? turn!.Trips : source.Count)
            )
                return null;
            sources.Add(read);
        }

        Term? measure = Array.Find(size.Terms, _ => true);
        return measure is null
            ? FormattableString.Invariant($"{size.Constant:N0} elements")
            : $"'{(sources[0] as Storage ?? measure.Measures)?.Holder?.Name ?? $"{measure}"}'";
    }

    /// <summary>Whether a size is the length of a source, or that and more.</summary>
    private static bool Covers(Number size, View? source, Number? length)
    {
        if (size.Known is long constant)
            return constant >= LargeCapacity && ((length?.Known ?? Allocations.Exactly(source)) is long exact ? exact == constant : constant >= HugeCapacity);
        // Room for less than the source shows that the author knows how many are left out.
        if (size.Constant < 0 || Allocations.AtMost(source) <= Stock.FewElements || length?.Max <= Stock.FewElements)
            return false;

        // A collection's count is another term each time that it is read.
        bool IsPart(Term term) =>
            Array.Exists(size.Terms, own =>
                size.FactorOf(own) == 1 && (own == term || (term.Measures is not null && own.Measures == term.Measures && !own.IsCapacity))
            );
        return length is { Known: null }
            ? length.Factors is [1] && length.Terms[0].Operator != Arithmetic.Least && IsPart(length.Terms[0])
            : Array.Exists(size.Terms, own => size.FactorOf(own) == 1 && own.Measures == source?.Storage && source is not null);
    }

    /// <summary>Whether an ordinary turn may add nothing, or the loop stops once the collection has some number of elements.</summary>
    private static bool Skips(Trace trace, Storage storage, Turn turn, List<Change> adds)
    {
        Logic logic = trace.Logic;
        Condition added = adds.Aggregate(Condition.Never, (any, add) => logic.Or(any, add.When)),
            ends = logic.Or(turn.Repeats, turn.Breaks),
            usual = logic.And(Sequences.Usually(logic, added, storage, turn.Start), Sequences.Usually(logic, ends, storage, turn.Start)),
            missed = logic.And(logic.And(ends, logic.Not(added)), usual);
        if (turn.Breaks.Subjects().Exists(test => test.Form.Term is { IsCapacity: false } count && count.Measures == storage && count.Born > turn.Start))
            return true;

        // Several tests that each add may cover every element between them, unless one test comes before them all.
        return missed != Condition.Never
            && logic.Meet(added, usual)
            && (
                adds.Select(add => add.At.Operation).Distinct().Count() == 1
                || added
                    .Subjects()
                    .Exists(test =>
                        test.Form.Term is { Min: 0, Max: 1, Usual: null } flag
                        && flag.Born > turn.Start
                        && logic.Range(added, test) is var (min, max)
                        && min == max
                        && logic.Meet(missed, logic.Is(test.Form, 1 - (long)min))
                    )
            );
    }
}
