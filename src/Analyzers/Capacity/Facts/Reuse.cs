using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>A buffer that outlives the use that it is emptied for.</summary>
/// <param name="Kind">Why it stays.</param>
/// <param name="Holder">The field that keeps it, if there is one.</param>
/// <param name="At">Where it is put there, or else where it is emptied.</param>
internal sealed record Reuse(ReuseKind Kind, ISymbol? Holder, ProgramPoint At)
{
    /// <summary>
    /// Whether <see cref="Holder"/> is the buffer's own field, and not a pool or a slot that it is parked in.
    /// </summary>
    public bool IsInPlace { get; init; }

    /// <summary>The type whose instances stay, if the buffer is in one of those.</summary>
    public INamedTypeSymbol? Owner { get; init; }

    /// <summary>Null if nothing shows that the buffer stays.</summary>
    public static Reuse? Of(Trace trace, Change emptying)
    {
        MemoryRegion buffer = emptying.Collection.Region;
        if (buffer.Home is { Owner.Root: ExternalRoot.Statics, Symbol: { } shared })
            return new(LongLivedOwners.KindOf(shared), shared.OriginalDefinition, emptying.At) { IsInPlace = true };
        if (buffer.Home is { Owner: { Home.Symbol: { } slot } local } && local.Type.IsThreadLocal())
            return new(ReuseKind.ThreadStatic, slot.OriginalDefinition, emptying.At);
        return InWorker(trace, emptying)
            ?? (buffer.Home?.Owner?.Root == ExternalRoot.This ? null : Parked(trace, emptying))
            ?? InOwner(trace, emptying)
            ?? ForWorker(trace, emptying);
    }

    /// <summary>
    /// Whether the member that empties a buffer also fills it without bound, hands it out, or reads what others put in.
    /// </summary>
    public static bool IsInMember(Trace trace, View buffer)
    {
        List<Change> changes = trace.Of<Change>(buffer.Region);
        return changes.Exists(change => change.Effect == Effect.Unknown || Removals.IsBulkAdd(trace, change))
            || EscapePaths
                .Of(trace, buffer.Region)
                .Exists(escape => escape is { First.Owner.Root: ExternalRoot.Result, Value.IsWhole: true })
            || (
                (KnownApis.KindOf(buffer.Type) & Family.Hashed) == 0
                && !changes.Exists(change => change.Effect.Grows())
                && changes.Exists(change => change.Effect is Effect.Read or Effect.RemoveOne)
            );
    }

    /// <summary>An iteration of the loop has to be able to add any number of elements.</summary>
    private static Reuse? InWorker(Trace trace, Change emptying)
    {
        MemoryRegion buffer = emptying.Collection.Region;
        if (
            emptying
                .At.IterationsAfter(buffer.Home is null ? buffer.Born : buffer.Home.Born)
                .Find(iteration => Expectations.IsEndless(trace, iteration))
            is not { } work
        )
            return null;
        bool isEachIteration = trace.Logic.Implies(
            trace.Logic.And(work.Repeats, Expectations.Usually(trace.Logic, emptying.When, null)),
            emptying.When
        );
        bool IsBurst(Change change) =>
            change.Effect == Effect.Unknown
            || (change.Effect.Grows() && (Removals.IsBulkAdd(trace, change, work.Start) || !isEachIteration));
        List<Change> inIteration = trace.During(trace.Of<Change>(buffer), work);
        ISymbol? field = FieldLife.FieldOf(buffer);
        return
            inIteration.Exists(IsBurst)
            || (
                field is not null
                && !inIteration.Exists(change => change.Effect.Grows())
                && FieldLife.Of(trace, field).LaterAdds.Count > 0
            )
            ? new(ReuseKind.Worker, field, emptying.At) { IsInPlace = field is not null }
            : null;
    }

    /// <summary>A method that an endless loop of its type calls empties a field that other members fill.</summary>
    private static Reuse? ForWorker(Trace trace, Change emptying)
    {
        if (
            trace.Member is not IMethodSymbol { MethodKind: MethodKind.Ordinary } method
            || FieldLife.FieldOf(emptying.Collection.Region) is not { } field
            || !trace.Cache.Sources.Declares(field)
        )
            return null;
        bool MayLoopOver(SyntaxNode code) =>
            trace.Cache.SyntaxSummaries.Of(code).Names.Contains(method.Name)
            && code.DescendantNodes()
                .Any(part =>
                    part
                        is WhileStatementSyntax
                            or DoStatementSyntax
                            or CommonForEachStatementSyntax { AwaitKeyword.RawKind: not 0 }
                );
        bool Calls(Trace? worker) =>
            worker?.Skipped.Exists(call =>
                call.Member.Symbol.SameAs(method)
                && call.At.IterationsAfter(0).Exists(iteration => Expectations.IsEndless(worker, iteration))
            ) == true;
        return
            FieldSummary
                .Run(trace.Cache, field, trace.Width, MayLoopOver, trace.Cancellation)
                .Any(run => Calls(run.Trace))
            && FieldLife.Of(trace, field).LaterAdds.Exists(add => add.IsBulk || !add.Member.SameAs(method))
            ? new(ReuseKind.Worker, field, emptying.At) { IsInPlace = true }
            : null;
    }

    private static Reuse? InOwner(Trace trace, Change emptying)
    {
        if (emptying.Collection.Region.Home is not { IsElement: false, Symbol: { } member, Owner: { } owner })
            return null;

        // The buffer inside a writer stays as long as the writer does.
        bool isInner = member is IMethodSymbol;
        if (isInner && owner.Home is { IsElement: false, Symbol: { } outer, Owner: { } holder })
            (member, owner) = (outer, holder);
        if (owner.Root == ExternalRoot.Statics)
            return new(LongLivedOwners.KindOf(member), member.OriginalDefinition, emptying.At);
        if (
            (owner.Root != ExternalRoot.This && owner.Home?.Owner?.Root != ExternalRoot.Statics)
            || owner.Type is not INamedTypeSymbol type
            || LongLivedOwners.KindOf(trace.Cache, type) is not { } kind
        )
            return null;
        return new(kind, member is IMethodSymbol ? null : member.OriginalDefinition, emptying.At)
        {
            IsInPlace = !isInner,
            Owner = type,
        };
    }

    private static Reuse? Parked(Trace trace, Change emptying)
    {
        // The framework's pool of string builders has a cap of its own.
        MemoryRegion buffer = emptying.Collection.Region;
        List<Change> changes = trace.Of<Change>(buffer);
        if (
            changes.Find(change =>
                change.Effect == Effect.Recycle && !emptying.Collection.Type.IsIn(Family.StringBuilder)
            ) is
            { } recycled
        )
            return new(
                ReuseKind.Pooled,
                (recycled.At.Operation as IInvocationOperation)?.Instance.Member(),
                recycled.At
            );
        if (buffer.Root == ExternalRoot.Parameter && trace.Member is IMethodSymbol method && IsPoolPolicy(method))
            return new(ReuseKind.Pooled, null, emptying.At);

        if (
            EscapePaths
                .Of(trace, buffer)
                .Find(escape =>
                    escape.IsKept
                    && trace.Logic.Meet(escape.When, emptying.When)
                    && (IsPool(escape) || escape is { Lifetime: Lifetime.Process, Depth: 1 })
                )
                is not { Holder: IFieldSymbol or IPropertySymbol } stored
            || (
                IsPool(stored)
                && changes.Exists(add =>
                    add.Effect.Grows() && trace.MayPrecede(emptying.At, add.At) && trace.MayPrecede(add.At, stored.At)
                )
            )
        )
            return null;
        ReuseKind kind = IsPool(stored) ? ReuseKind.Pooled : LongLivedOwners.KindOf(stored.Holder);
        return new(
            kind == ReuseKind.Static && stored.At.Time > emptying.Time ? ReuseKind.Spare : kind,
            stored.Holder.OriginalDefinition,
            stored.At
        )
        {
            IsInPlace = !IsPool(stored) && stored.At.Time < emptying.Time,
        };
    }

    /// <summary>A kept collection that takes buffers with no key, or a kept array of them.</summary>
    private static bool IsPool(EscapePath escape) =>
        escape is { Depth: 2, First.IsElement: true }
        && (escape.First.At.Operation is IInvocationOperation { Arguments.Length: 1 } || escape.First.Owner.IsBuffer);

    private static bool IsPoolPolicy(IMethodSymbol method) =>
        KnownApis.Of(method.OverriddenMethod)?.CollectionOp == CollectionOp.Recycle
        || method
            .ContainingType.AllInterfaces.SelectMany(contract => contract.GetMembers())
            .Any(member =>
                KnownApis.Of(member)?.CollectionOp == CollectionOp.Recycle
                && method.SameAs(method.ContainingType.FindImplementationForInterfaceMember(member))
            );
}
