using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>A buffer that outlives the use that it is emptied for.</summary>
/// <param name="Tenure">Why it stays.</param>
/// <param name="Holder">The field that keeps it, if there is one.</param>
/// <param name="At">Where it is put there, or else where it is emptied.</param>
internal sealed record Reuse(Tenure Tenure, ISymbol? Holder, Moment At)
{
    /// <summary>Whether <see cref="Holder"/> is the buffer's own field, and not a pool or a slot that it is parked in.</summary>
    public bool IsInPlace { get; init; }

    /// <summary>The type whose instances stay, if the buffer is in one of those.</summary>
    public INamedTypeSymbol? Owner { get; init; }

    /// <summary>Null if nothing shows that the buffer stays.</summary>
    public static Reuse? Of(Trace trace, Change emptying)
    {
        Storage buffer = emptying.Collection.Storage;
        if (buffer.Home is { Owner.Anchor: Anchor.Statics, Symbol: { } shared })
            return new(Owners.TenureOf(shared), shared.OriginalDefinition, emptying.At) { IsInPlace = true };
        if (buffer.Home is { Owner: { Home.Symbol: { } slot } local } && Owners.IsThreadLocal(local.Type))
            return new(Tenure.ThreadStatic, slot.OriginalDefinition, emptying.At);
        return InWorker(trace, emptying)
            ?? (buffer.Home?.Owner?.Anchor == Anchor.This ? null : Parked(trace, emptying))
            ?? InOwner(trace, emptying)
            ?? ForWorker(trace, emptying);
    }

    /// <summary>Whether the member that empties a buffer also fills it without bound, hands it out, or reads what others put in.</summary>
    public static bool IsInMember(Trace trace, View buffer)
    {
        List<Change> changes = trace.Of<Change>(buffer.Storage);
        return changes.Exists(change => change.Effect == Effect.Unknown || Cuts.IsBulkAdd(trace, change))
            || Keeps.Of(trace, buffer.Storage).Exists(keep => keep is { First.Owner.Anchor: Anchor.Result, Value.IsWhole: true })
            || (
                (KnownApis.KindOf(buffer.Type) & Family.Hashed) == 0
                && !changes.Exists(change => change.Effect.Grows())
                && changes.Exists(change => change.Effect is Effect.Read or Effect.RemoveOne)
            );
    }

    /// <summary>A turn of the loop has to be able to add any number of elements.</summary>
    private static Reuse? InWorker(Trace trace, Change emptying)
    {
        Storage buffer = emptying.Collection.Storage;
        if (emptying.At.TurnsAfter(buffer.Home is null ? buffer.Born : buffer.Home.Born).Find(turn => trace.EndlessLoops.Contains(turn.Syntax)) is not { } work)
            return null;
        bool isEachTurn = trace.Logic.Implies(trace.Logic.And(work.Repeats, Sequences.Usually(trace.Logic, emptying.When, null)), emptying.When);
        bool IsBurst(Change change) => change.Effect == Effect.Unknown || (change.Effect.Grows() && (Cuts.IsBulkAdd(trace, change, work.Start) || !isEachTurn));
        List<Change> inTurn = trace.During(trace.Of<Change>(buffer), work);
        ISymbol? field = FieldLife.FieldOf(buffer);
        return
            inTurn.Exists(IsBurst) || (field is not null && !inTurn.Exists(change => change.Effect.Grows()) && FieldLife.Of(trace, field).LaterAdds.Count > 0)
            ? new(Tenure.Worker, field, emptying.At) { IsInPlace = field is not null }
            : null;
    }

    /// <summary>A method that an endless loop of its type calls empties a field that other members fill.</summary>
    private static Reuse? ForWorker(Trace trace, Change emptying)
    {
        if (
            trace.Member is not IMethodSymbol { MethodKind: MethodKind.Ordinary } method
            || FieldLife.FieldOf(emptying.Collection.Storage) is not { } field
            || !trace.Codebase.Sources.Declares(field)
        )
            return null;
        bool MayLoopOver(SyntaxNode code) =>
            trace.Codebase.Outlines.Of(code).Names.Contains(method.Name)
            && code.DescendantNodes()
                .Any(part => part is WhileStatementSyntax or DoStatementSyntax or CommonForEachStatementSyntax { AwaitKeyword.RawKind: not 0 });
        bool Calls(Trace? worker) =>
            worker?.Skipped.Exists(call => call.Member.Symbol.SameAs(method) && call.At.TurnsAfter(0).Exists(turn => worker.EndlessLoops.Contains(turn.Syntax)))
            == true;
        return
            FieldSummary.Run(trace.Codebase, field, trace.Width, MayLoopOver, trace.Cancellation).Any(run => Calls(run.Trace))
            && FieldLife.Of(trace, field).LaterAdds.Exists(add => add.IsBulk || !add.Member.SameAs(method))
            ? new(Tenure.Worker, field, emptying.At) { IsInPlace = true }
            : null;
    }

    private static Reuse? InOwner(Trace trace, Change emptying)
    {
        if (emptying.Collection.Storage.Home is not { IsElement: false, Symbol: { } member, Owner: { } owner })
            return null;

        // The buffer inside a writer stays as long as the writer does.
        bool isInner = member is IMethodSymbol;
        if (isInner && owner.Home is { IsElement: false, Symbol: { } outer, Owner: { } holder })
            (member, owner) = (outer, holder);
        if (owner.Anchor == Anchor.Statics)
            return new(Owners.TenureOf(member), member.OriginalDefinition, emptying.At);
        if (
            (owner.Anchor != Anchor.This && owner.Home?.Owner?.Anchor != Anchor.Statics)
            || owner.Type is not INamedTypeSymbol type
            || Owners.TenureOf(trace.Codebase, type) is not { } tenure
        )
            return null;
        return new(tenure, member is IMethodSymbol ? null : member.OriginalDefinition, emptying.At) { IsInPlace = !isInner, Owner = type };
    }

    private static Reuse? Parked(Trace trace, Change emptying)
    {
        // The framework's pool of string builders has a cap of its own.
        Storage buffer = emptying.Collection.Storage;
        List<Change> changes = trace.Of<Change>(buffer);
        if (changes.Find(change => change.Effect == Effect.Recycle && !emptying.Collection.Type.IsIn(Family.StringBuilder)) is { } recycled)
            return new(Tenure.Pooled, (recycled.At.Operation as IInvocationOperation)?.Instance.Member(), recycled.At);
        if (buffer.Anchor == Anchor.Parameter && trace.Member is IMethodSymbol method && IsPoolPolicy(method))
            return new(Tenure.Pooled, null, emptying.At);

        if (
            Keeps
                .Of(trace, buffer)
                .Find(keep => keep.IsKept && trace.Logic.Meet(keep.When, emptying.When) && (IsPool(keep) || keep is { Fate: Fate.Static, Depth: 1 }))
                is not { Holder: IFieldSymbol or IPropertySymbol } stored
            || (IsPool(stored) && changes.Exists(add => add.Effect.Grows() && trace.MayPrecede(emptying.At, add.At) && trace.MayPrecede(add.At, stored.At)))
        )
            return null;
        Tenure tenure = IsPool(stored) ? Tenure.Pooled : Owners.TenureOf(stored.Holder);
        return new(tenure == Tenure.Static && stored.At.Time > emptying.Time ? Tenure.Spare : tenure, stored.Holder.OriginalDefinition, stored.At)
        {
            IsInPlace = !IsPool(stored) && stored.At.Time < emptying.Time,
        };
    }

    /// <summary>A kept collection that takes buffers with no key, or a kept array of them.</summary>
    private static bool IsPool(Keep keep) =>
        keep is { Depth: 2, First.IsElement: true } && (keep.First.At.Operation is IInvocationOperation { Arguments.Length: 1 } || keep.First.Owner.IsBuffer);

    private static bool IsPoolPolicy(IMethodSymbol method) =>
        KnownApis.Of(method.OverriddenMethod)?.Verb == Verb.Recycle
        || method
            .ContainingType.AllInterfaces.SelectMany(contract => contract.GetMembers())
            .Any(member => KnownApis.Of(member)?.Verb == Verb.Recycle && method.SameAs(method.ContainingType.FindImplementationForInterfaceMember(member)));
}
