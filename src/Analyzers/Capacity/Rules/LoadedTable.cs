using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2002: a loop fills a static table when its type is loaded, and nothing adds to it again.</summary>
internal sealed class LoadedTable() : Rule<Change>(DoublingCollect.Descriptor)
{
    /// <summary>The cheap test: whether a run is the one-time loading of a private static field.</summary>
    public static bool MayLoad(Trace trace, ISymbol? field) =>
        field is IFieldSymbol { IsStatic: true, DeclaredAccessibility: Accessibility.Private }
        && trace.Member.IsStatic
        && trace.Member.IsConstruction();

    public static bool IsNeverChangedAgain(Trace trace, ISymbol field) =>
        FieldLife.Of(trace, field)
            is { IsShared: false, IsTended: false, IsReplaced: false, IsPresized: false, LaterAdds: [] };

    protected override Finding? Check(Change add, Trace trace) =>
        add is { Effect: Effect.Add, At.Iteration: not null }
        && FieldLife.FieldOf(add.Collection.Region) is { } field
        && MayLoad(trace, field)
        && add.Collection.Type.IsIn(Family.List | Family.Hashed)
        && Removals.IsBulkAdd(trace, add)
        && IsNeverChangedAgain(trace, field)
            ? new Finding(
                Reports,
                $"'{field.Shown()}' grows by doubling in this loop and never again, {DoublingCollect.Unused}. "
                    + "Call ShrinkToFit or TrimExcess after the loop"
            )
            {
                At = add.At,
                AssumesManyIterations = true,
                Premises = [.. RetainedValue.Tables(trace, [add])],
            }.Also(field.SourceLocation())
            : null;
}
