using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2001 for a field that one member fills from a source and then filters.</summary>
internal static class CutInPlace
{
    public static Fault? Check(Trace trace, Change cut)
    {
        // A clear or a drain makes room for the next use, and so does the removal of a prefix.
        Storage storage = cut.Collection.Storage;
        bool isFilter = cut.Effect == Effect.RemoveOne ? IsPickedFromItself(trace, cut) : cut.Effect == Effect.RemoveMany && cut.Start?.Known != 0;
        if (!isFilter || FieldLife.FieldOf(storage) is not { } field || !cut.Collection.Type.IsIn(Family.List | Family.Hashed) || !Cuts.IsUnbounded(trace, cut))
            return null;

        // A collection that this member may have made is judged where it is made.
        if (trace.Holds.Exists(store => field.SameAs(store.Member?.OriginalDefinition) && store.Time < cut.Time))
            return null;

        List<Change> changes = trace.Of<Change>(storage);
        Change? fill = changes.Find(change => Cuts.IsBulkAdd(trace, change) && trace.MayPrecede(change.At, cut.At));
        if (fill is null || (fill.At.TurnsAfter(0).LastOrDefault() is { } loop && cut.At.TurnsAfter(0).LastOrDefault()?.Syntax == loop.Syntax))
            return null;

        // A field that only gains a few and loses a few on each call is a working set.
        bool isRefilled = changes.Exists(change => change.Effect == Effect.Clear && trace.Dominates(change.At, fill.At)),
            startsEmpty = isRefilled || trace.Member.IsConstruction();

        // A refill that is cut only when it overflows leaves the collection at its largest, and the next uses the room again.
        if ((isRefilled && cut.Verb == Verb.RemoveRange && Cuts.IsOnOverflow(trace, cut)) || Cuts.NeverEnds(trace, cut))
            return null;
        if (
            (!startsEmpty && fill.Effect != Effect.AddMany)
            || changes.Exists(change => Undoes(trace, cut, change))
            || IsScratch(trace, field, changes)
            || IsTended(trace, field)
        )
            return null;
        return new(RetainedCapacity.Rule, $"'{field.Shown()}' still has room for everything that '{cut.At.Operation.Name()}' removed. {RetainedCapacity.Cure}")
        {
            At = fill.At,
            Witness = cut.At,
            Related = [cut.At.Outermost.Syntax.GetLocation()],
            Premises = [.. Kept.Tables(trace, changes)],
            Repairs = Shrinking.After(trace, cut).Properties,
        };
    }

    /// <summary>To strike off what another loop meets is to compare two sets, for which the room is needed each time.</summary>
    private static bool IsPickedFromItself(Trace trace, Change cut) =>
        cut.At.Turn is { } turn
        && (turn.Source?.Query?.Source ?? turn.Source) is var source
        && (
            source is null
                ? !trace.Logic.Implies(turn.Repeats, cut.When)
                : source.Storage == cut.Collection.Storage
                    || source.Storage.Stock?.Pieces is [{ } copied] && (copied.Query?.Source ?? copied).Storage == cut.Collection.Storage
        );

    /// <summary>A private field that the member reads itself, and no other uses, is working space and keeps no result.</summary>
    private static bool IsScratch(Trace trace, ISymbol field, List<Change> changes) =>
        field.DeclaredAccessibility == Accessibility.Private
        && !trace.Member.IsConstruction()
        && trace.Codebase.CodeAround(field).Count(code => trace.Codebase.Outlines.Of(code).Names.Contains(field.Shown())) == 1
        && changes is [.., { Effect: Effect.Read }];

    private static bool Undoes(Trace trace, Change cut, Change change) =>
        change.Effect.Tends() || (trace.MayPrecede(cut.At, change.At) && (change.Effect is Effect.Unknown or Effect.Clear || Cuts.IsBulkAdd(trace, change)));

    private static bool IsTended(Trace trace, ISymbol field) =>
        trace.Codebase.Sources.Declares(field) && FieldSummary.UpkeepOf(trace, field).Exists(upkeep => upkeep.Lowers);
}
