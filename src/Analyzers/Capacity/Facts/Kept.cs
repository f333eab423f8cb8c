using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>A collection or buffer that the code made, with one way in which it is kept.</summary>
/// <param name="Trace">The run.</param>
/// <param name="Storage">The collection.</param>
/// <param name="Keep">How it is kept.</param>
/// <param name="Keeps">All the ways in which it leaves the member.</param>
internal sealed record Kept(Trace Trace, Storage Storage, Keep Keep, List<Keep> Keeps)
{
    public Stock Stock => Storage.Stock!;

    /// <summary>What is done to it on the paths that keep it, and in the lambdas that other code holds.</summary>
    public List<Change> Changes =>
        field ??= Trace
            .Of<Change>(Storage)
            .FindAll(change =>
                change.Effect is not (Effect.Read or Effect.CheckLength)
                && (change.Effect == Effect.CheckCapacity || IsDeferred(change) || Trace.Logic.Meet(change.When, Keep.When))
            );

    /// <summary>Whether it is fetched again and trimmed, later in the run or by another member of the type that keeps it.</summary>
    public bool IsTrimmedLater
    {
        get
        {
            Family family = KnownApis.FamilyOf(Stock.Type);
            return (Keep.Depth > 1 && Trace.LastTendingOfFetched(family) > Keep.First.Time)
                || IsTrimmedByOwner(Keep.Holder, family)
                || (Keep.First.Member is { } member && !member.SameAs(Keep.Holder) && IsTrimmedByOwner(member, family));
        }
    }

    public bool IsDeferred(Change change) => change.At.IsDeferredAfter(Storage.Born);

    /// <summary>A fault of the value that an event makes.</summary>
    public Fault Waste(DiagnosticDescriptor rule, Moment at, ITypeSymbol? type, string fault, string cure)
    {
        string source = at.Frame.IsOwn && at != Storage.Fetched ? "" : $" from '{at.Outermost.Name()}'";
        return new(
            rule,
            $"The '{type?.Display()}'{source} that is stored in '{Keep.Holder?.Shown()}'{(fault.Contains(Fault.Where) ? "" : Fault.Where)} {fault}. {cure}"
        )
        {
            At = at,
            Witness = Keep.At,
            Main = Keep.At.Outermost.Syntax.GetLocation(),
            Premises = [.. Stock.Pieces.Select(piece => piece?.Storage.Lineage).Where(IsTable), .. Tables(Trace, Changes)],
        };
    }

    /// <summary>The fields that some changes take elements or keys from. Each may turn out to be small.</summary>
    public static IEnumerable<Lineage?> Tables(Trace trace, List<Change> changes) =>
        changes.Take(Limits.Items).Select(change => (change.Items ?? change.At.Turn?.Source)?.Storage.Lineage).Concat(Keys.Tables(trace)).Where(IsTable);

    private static bool IsTable(Lineage? source) => source?.Unread is IFieldSymbol or IPropertySymbol;

    // A member that assigns the field trims its own new value, not this one.
    private bool IsTrimmedByOwner(ISymbol? field, Family family) =>
        field is IFieldSymbol or IPropertySymbol
        && Trace.Codebase.Sources.Declares(field)
        && FieldSummary.UpkeepOf(Trace, field.OriginalDefinition).Exists(upkeep => upkeep is { Lowers: true, Assigns: false } && upkeep.Family == family);
}
