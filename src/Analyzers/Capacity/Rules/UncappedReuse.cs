using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2005: a buffer that outlives every call is cleared for reuse, and nothing limits its size.</summary>
internal static class UncappedReuse
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2005",
        "A reused buffer has no cap on its size",
        Descriptor.Capacity,
        DiagnosticSeverity.Info,
        "A static, thread-static or pooled buffer lives as long as the process or the thread. One large use sets its size for all that time, unless a cap lets the storage go."
    );

    private const string Static = "static",
        Pooled = "pooled";

    public static Fault? Check(Trace trace, Change clear)
    {
        (Storage buffer, ITypeSymbol? type) = (clear.Collection.Storage, clear.Collection.Type);
        if (
            !type.IsIn(Family.Growable)
            || buffer.IsLost
            || buffer.Home?.Owner?.Anchor == Anchor.This
            || buffer.Stock?.IsFull == true
            || Home(trace, clear) is not var (kind, field, at)
        )
            return null;

        // A static that is only emptied is a registry being reset, not a buffer.
        List<Change> changes = trace.Of<Change>(buffer);
        Family family = KnownApis.FamilyOf(type);
        if (
            (kind == Static && !IsReused(trace, buffer, changes, family))
            || changes.Exists(change => change.Effect.Tends())
            || FieldSummary
                .UpkeepIn(trace, field)
                .Concat(field is null ? [] : FieldSummary.UpkeepOf(trace.Codebase, field, trace.Cancellation))
                .Any(upkeep => IsCap(upkeep, family))
        )
            return null;

        IOperation site = clear.At.Operation;
        SyntaxNode? receiver = ((site as IAssignmentOperation)?.Target ?? site) switch
        {
            IPropertyReferenceOperation length => length.Instance?.Syntax,
            var call => call.Operand(0)?.Syntax,
        };
        return new(
            Rule,
            $"The {kind} '{type!.Display()}' '{(kind == Pooled ? buffer.Holder ?? field : field)?.Name}' is cleared for reuse with no cap on its size: clearing keeps the capacity, so it stays as large as its largest use ever was"
        )
        {
            At = clear.At,
            Related = [field?.Locations.FirstOrDefault(declared => declared.IsInSource) ?? at.Outermost.Syntax.GetLocation()],
            Repairs = clear.At.Frame.IsOwn && receiver is not null ? CapacityRepair.Of(RepairKind.CapClear, site.Syntax, receiver).Properties : null,
        };
    }

    private static (string Kind, ISymbol? Field, Moment At)? Home(Trace trace, Change clear)
    {
        Storage buffer = clear.Collection.Storage;
        if (buffer.Home is { Owner.Anchor: Anchor.Statics, Symbol: { } shared })
            return (IsThreadStatic(shared) ? "thread-static" : Static, shared.OriginalDefinition, clear.At);
        if (buffer.Home is { Owner: { Home.Symbol: { } holder } local } && local.Type.Is("System.Threading.ThreadLocal`1"))
            return ("thread-static", holder.OriginalDefinition, clear.At);

        // The framework's pool of string builders has a cap of its own.
        List<Change> changes = trace.Of<Change>(buffer);
        if (changes.Find(change => change.Effect == Effect.Recycle && !clear.Collection.Type.IsIn(Family.StringBuilder)) is { } recycled)
            return (Pooled, null, recycled.At);
        if (buffer.Anchor == Anchor.Parameter && trace.Member is IMethodSymbol method && IsPoolPolicy(method))
            return (Pooled, null, clear.At);

        if (
            Keeps
                .Of(trace, buffer)
                .Find(keep => keep.IsKept && trace.Logic.Meet(keep.When, clear.When) && (IsPool(keep) || keep is { Fate: Fate.Static, Depth: 1 }))
                is not { Holder: IFieldSymbol or IPropertySymbol } stored
            || (IsPool(stored) && changes.Exists(add => add.Effect.Grows() && trace.MayPrecede(clear.At, add.At) && trace.MayPrecede(add.At, stored.At)))
        )
            return null;
        return (
            IsPool(stored) ? Pooled
            : IsThreadStatic(stored.Holder) ? "thread-static"
            : stored.At.Time < clear.Time ? Static
            : "spare",
            stored.Holder.OriginalDefinition,
            stored.At
        );
    }

    private static bool IsThreadStatic(ISymbol field) => field.Attribute("System.ThreadStaticAttribute") is not null;

    private static bool IsPool(Keep keep) => keep is { Depth: 2, First: { IsElement: true, At.Operation: IInvocationOperation { Arguments.Length: 1 } } };

    private static bool IsPoolPolicy(IMethodSymbol method) =>
        KnownApis.Of(method.OverriddenMethod)?.Verb == Verb.Recycle
        || method
            .ContainingType.AllInterfaces.SelectMany(contract => contract.GetMembers())
            .Any(member => KnownApis.Of(member)?.Verb == Verb.Recycle && method.SameAs(method.ContainingType.FindImplementationForInterfaceMember(member)));

    /// <summary>Whether the member that clears also fills the buffer without bound, hands it out, or drains what others put in.</summary>
    private static bool IsReused(Trace trace, Storage buffer, List<Change> changes, Family family) =>
        changes.Exists(change => change.Effect == Effect.Unknown || Cuts.IsBulkAdd(trace, change))
        || Keeps.Of(trace, buffer).Exists(keep => keep is { First.Owner.Anchor: Anchor.Result, Value.IsWhole: true })
        || (
            (family & Family.Hashed) == 0
            && !changes.Exists(change => change.Effect.Grows())
            && changes.Exists(change => change.Effect is Effect.Read or Effect.RemoveOne)
        );

    /// <summary>A trim, a test of the capacity, or a test of the length of the buffer or of what goes into it.</summary>
    private static bool IsCap(Upkeep upkeep, Family family) =>
        upkeep.Effect.Tends()
            ? upkeep.Family == family
            : upkeep is { Effect: Effect.CheckLength, Amount: null or >= Limits.SmallestCap }
                && (upkeep.Family == family || (upkeep.Family & Family.Mutable) == 0);
}
