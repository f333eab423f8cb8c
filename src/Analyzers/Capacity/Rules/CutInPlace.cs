using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2001 for a field that one member fills from a source and then filters.</summary>
internal sealed class CutInPlace() : Rule<Change>(RetainedCapacity.Descriptor)
{
    protected override Exemption<Change>[] Exemptions { get; } =
    [
        new("working-set", "A field that gains a few elements and loses a few on each call needs its room", IsWorkingSet),
        new("cut-on-overflow", "A refill that is cut only when it passes a large limit leaves the collection at its largest", (cut, trace) =>
            cut.Verb == Verb.RemoveRange && IsRefilled(cut, trace) && Cuts.IsOnOverflow(trace, cut)
        ),
        new("scratch-field", "A private field that one member fills, cuts and reads is working space, and keeps no result", IsScratch),
        new("field-trimmed", "Another member trims the field", IsTended),
    ];

    protected override Fault? Check(Change cut, Trace trace)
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
        Change? fill = FillBefore(cut, trace);
        if (fill is null || (fill.At.TurnsAfter(0).LastOrDefault() is { } loop && cut.At.TurnsAfter(0).LastOrDefault()?.Syntax == loop.Syntax))
            return null;

        if (Cuts.NeverEnds(trace, cut) || changes.Exists(change => Undoes(trace, cut, change)))
            return null;

        string removed = $"everything that '{cut.At.Operation.Name()}'{Fault.Where} removed";
        return new(Reports, $"'{field.Shown()}' still has room for {removed}. {RetainedCapacity.Cure}")
        {
            At = fill.At,
            Witness = cut.At,
            Premises = [.. Kept.Tables(trace, changes)],
        };
    }

    private static Change? FillBefore(Change cut, Trace trace) =>
        trace.Of<Change>(cut.Collection.Storage).Find(change => Cuts.IsBulkAdd(trace, change) && trace.MayPrecede(change.At, cut.At));

    private static bool IsRefilled(Change cut, Trace trace) =>
        FillBefore(cut, trace) is { } fill
        && trace.Of<Change>(cut.Collection.Storage).Exists(change => change.Effect == Effect.Clear && trace.Dominates(change.At, fill.At));

    private static bool IsWorkingSet(Change cut, Trace trace) =>
        !IsRefilled(cut, trace) && !trace.Member.IsConstruction() && FillBefore(cut, trace)?.Effect != Effect.AddMany;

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

    private static bool IsScratch(Change cut, Trace trace) =>
        FieldLife.FieldOf(cut.Collection.Storage) is { DeclaredAccessibility: Accessibility.Private } field
        && !trace.Member.IsConstruction()
        && trace.Codebase.CodeAround(field).Count(code => trace.Codebase.Outlines.Of(code).Names.Contains(field.Shown())) == 1
        && trace.Of<Change>(cut.Collection.Storage) is [.., { Effect: Effect.Read }];

    private static bool Undoes(Trace trace, Change cut, Change change) =>
        change.Effect.Tends() || (trace.MayPrecede(cut.At, change.At) && (change.Effect is Effect.Unknown or Effect.Clear || Cuts.IsBulkAdd(trace, change)));

    private static bool IsTended(Change cut, Trace trace) =>
        FieldLife.FieldOf(cut.Collection.Storage) is { } field
        && trace.Codebase.Sources.Declares(field)
        && FieldSummary.UpkeepOf(trace, field).Exists(upkeep => upkeep.Lowers);
}
