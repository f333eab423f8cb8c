using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>A collection or buffer that the code made, with one way in which it is kept.</summary>
/// <param name="Trace">The run.</param>
/// <param name="Region">The collection.</param>
/// <param name="Escape">How it is kept.</param>
/// <param name="Escapes">All the ways in which it leaves the member.</param>
internal sealed record RetainedValue(Trace Trace, MemoryRegion Region, EscapePath Escape, List<EscapePath> Escapes)
{
    public AllocationFacts Allocation => Region.Allocation!;

    /// <summary>What is done to it on the paths that keep it, and in the lambdas that other code holds.</summary>
    public List<Change> Changes =>
        field ??= Trace
            .Of<Change>(Region)
            .FindAll(change =>
                change.Effect is not (Effect.Read or Effect.CheckLength)
                && (
                    change.Effect == Effect.CheckCapacity
                    || IsDeferred(change)
                    || Trace.Logic.Meet(change.When, Escape.When)
                )
            );

    /// <summary>
    /// Whether it is fetched again and trimmed, later in the run or by another member of the type that keeps it.
    /// </summary>
    public bool IsTrimmedLater
    {
        get
        {
            Family family = KnownApis.FamilyOf(Allocation.Type);
            return (Escape.Depth > 1 && Trace.LastTendingOfFetched(family) > Escape.First.Time)
                || IsTrimmedByOwner(Escape.Holder, family)
                || (
                    Escape.First.Member is { } member
                    && !member.SameAs(Escape.Holder)
                    && IsTrimmedByOwner(member, family)
                );
        }
    }

    public bool IsDeferred(Change change) => change.At.IsDeferredAfter(Region.Born);

    /// <summary>A fault of the value that an event makes.</summary>
    public Finding Report(DiagnosticDescriptor rule, ProgramPoint at, ITypeSymbol? type, string fault, string cure)
    {
        string source = at.Frame.IsOwn && at != Region.Fetched ? "" : $" from '{at.Outermost.Name()}'";
        return new(
            rule,
            $"The '{type?.Display()}'{source} that is stored in "
                + $"'{Escape.Holder?.Shown()}'{(fault.Contains(Finding.Where) ? "" : Finding.Where)} {fault}. {cure}"
        )
        {
            At = at,
            Witness = Escape.At,
            Main = Escape.At.Outermost.Syntax.GetLocation(),
            Premises =
            [
                .. Allocation.Pieces.Select(piece => piece?.Region.Origin).Where(IsTable),
                .. Tables(Trace, Changes),
            ],
        };
    }

    /// <summary>The fields that some changes take elements or keys from. Each may turn out to be small.</summary>
    public static IEnumerable<ValueOrigin?> Tables(Trace trace, List<Change> changes) =>
        changes
            .Take(Limits.Items)
            .Select(change => (change.Items ?? change.At.Iteration?.Source)?.Region.Origin)
            .Concat(Keys.Tables(trace))
            .Where(IsTable);

    private static bool IsTable(ValueOrigin? source) => source?.Unread is IFieldSymbol or IPropertySymbol;

    // A member that assigns the field and then trims it has trimmed its own new collection, and not this one.
    private bool IsTrimmedByOwner(ISymbol? field, Family family) =>
        field is IFieldSymbol or IPropertySymbol
        && Trace.Cache.Sources.Declares(field)
        && FieldSummary
            .CapacityOperationsOf(Trace, field.OriginalDefinition)
            .Exists(operation => operation is { Lowers: true, Assigns: false } && operation.Family == family);
}
