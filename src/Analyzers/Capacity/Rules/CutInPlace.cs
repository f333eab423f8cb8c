using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2001 for a field that one member fills from a source and then filters.</summary>
internal sealed class CutInPlace() : Rule<Change>(RetainedCapacity.Descriptor)
{
    protected override Exemption<Change>[] Exemptions { get; } =
    [
        new(
            "working-set",
            "A field that gains a few elements and loses a few on each call needs its room",
            IsWorkingSet
        ),
        new(
            "cut-on-overflow",
            "A refill that is cut only when it passes a large limit leaves the collection at its largest",
            (cut, trace) =>
                cut.CollectionOp == CollectionOp.RemoveRange
                && IsRefilled(cut, trace)
                && Removals.IsOnOverflow(trace, cut)
        ),
        new(
            "scratch-field",
            "A private field that one member fills, cuts and reads is working space, and keeps no result",
            IsScratch
        ),
        new("field-fixed-keys", "Only the elements of a short list that never changes are removed", (cut, trace) =>
            FixedLists.LimitsCut(trace, cut)
        ),
        new("field-trimmed", "Another member trims the field", IsTended),
    ];

    protected override Finding? Check(Change cut, Trace trace)
    {
        // A clear or a drain makes room for the next use, and so does the removal of a prefix.
        MemoryRegion region = cut.Collection.Region;
        bool isFilter =
            cut.Effect == Effect.RemoveOne
                ? IsPickedFromItself(trace, cut)
                : cut.Effect == Effect.RemoveMany && cut.Start?.Known != 0;
        if (
            !isFilter
            || FieldLife.FieldOf(region) is not { } field
            || !cut.Collection.Type.IsIn(Family.List | Family.Hashed)
            || !Removals.IsUnbounded(trace, cut)
        )
            return null;

        // A collection that this member may have made is judged where it is made.
        if (trace.HeapStores.Exists(store => field.SameAs(store.Member?.OriginalDefinition) && store.Time < cut.Time))
            return null;

        List<Change> changes = trace.Of<Change>(region);
        Change? fill = FillBefore(cut, trace);
        if (
            fill is null
            || (
                fill.At.IterationsAfter(0).LastOrDefault() is { } loop
                && cut.At.IterationsAfter(0).LastOrDefault()?.Syntax == loop.Syntax
            )
        )
            return null;

        if (Removals.NeverEnds(trace, cut) || changes.Exists(change => Undoes(trace, cut, change)))
            return null;

        string removed = $"everything that '{cut.At.Operation.Name()}'{Finding.Where} removed";
        return new(Reports, $"'{field.Shown()}' still has room for {removed}. {RetainedCapacity.Cure}")
        {
            At = fill.At,
            Witness = cut.At,
            Premises = [.. RetainedValue.Tables(trace, changes)],
        };
    }

    private static Change? FillBefore(Change cut, Trace trace) =>
        trace
            .Of<Change>(cut.Collection.Region)
            .Find(change => Removals.IsBulkAdd(trace, change) && trace.MayPrecede(change.At, cut.At));

    private static bool IsRefilled(Change cut, Trace trace) =>
        FillBefore(cut, trace) is { } fill
        && trace
            .Of<Change>(cut.Collection.Region)
            .Exists(change => change.Effect == Effect.Clear && trace.Dominates(change.At, fill.At));

    private static bool IsWorkingSet(Change cut, Trace trace) =>
        !IsRefilled(cut, trace) && !trace.Member.IsConstruction() && FillBefore(cut, trace)?.Effect != Effect.AddMany;

    /// <summary>
    /// Whether a loop removes elements that it picks from the collection itself. Removing what another source has
    /// compares two sets, and needs the room each time.
    /// </summary>
    private static bool IsPickedFromItself(Trace trace, Change cut) =>
        cut.At.Iteration is { } iteration
        && (iteration.Source?.Query?.Source ?? iteration.Source) is var source
        && (
            source is null
                ? !trace.Logic.Implies(iteration.Repeats, cut.When)
                : source.Region == cut.Collection.Region
                    || source.Region.Allocation?.Pieces is [{ } copied]
                        && (copied.Query?.Source ?? copied).Region == cut.Collection.Region
        );

    private static bool IsScratch(Change cut, Trace trace) =>
        FieldLife.FieldOf(cut.Collection.Region) is { DeclaredAccessibility: Accessibility.Private } field
        && !trace.Member.IsConstruction()
        && trace
            .Cache.CodeAround(field)
            .Count(code => trace.Cache.SyntaxSummaries.Of(code).Names.Contains(field.Shown())) == 1
        && trace.Of<Change>(cut.Collection.Region) is [.., { Effect: Effect.Read }];

    private static bool Undoes(Trace trace, Change cut, Change change) =>
        change.Effect.Tends()
        || (
            trace.MayPrecede(cut.At, change.At)
            && (change.Effect is Effect.Unknown or Effect.Clear || Removals.IsBulkAdd(trace, change))
        );

    private static bool IsTended(Change cut, Trace trace) =>
        FieldLife.FieldOf(cut.Collection.Region) is { } field
        && trace.Cache.Sources.Declares(field)
        && FieldSummary.CapacityOperationsOf(trace, field).Exists(operation => operation.Lowers);
}
