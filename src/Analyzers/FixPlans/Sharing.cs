using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>What a run shows about a collection, that decides how freely a resize of it may move.</summary>
internal static class Sharing
{
    /// <summary>
    /// Whether the member made it, and has neither stored it nor shown it to other code before a time.
    /// </summary>
    public static bool IsPrivate(Trace trace, MemoryRegion collection, int time) =>
        collection.Made is not null
        && !MayBeCaptured(trace, collection)
        && !trace
            .Of(collection.Holders)
            .Exists(each => each.Time < time && each is HeapStore { TakesElements: false } store && !IsReturn(store))
        && !trace
            .Of(collection)
            .Exists(each =>
                each.Time < time
                && (
                    each is Change { Effect: Effect.Unknown } or Change { Callee: not null }
                    || each.At.IsDeferredAfter(collection.Born)
                )
            );

    /// <summary>
    /// Whether a name is shown not to be null when a loop begins, which it may be if the loop then runs no iteration.
    /// </summary>
    public static bool ExistsBefore(Trace trace, View collection, IOperation name, Iteration loop)
    {
        bool IsBefore(ProgramPoint? point) => point?.Time < loop.Start && trace.Logic.Implies(loop.Entry, point.When);
        return AssignedValues.IsNeverNull(trace, name)
            || (
                collection.Mention?.MayBeOther != true
                && (
                    IsBefore(collection.Region.Made)
                    || trace
                        .Of<Change>(collection.Region)
                        .Exists(use => use.CollectionOp != Apis.CollectionOp.None && IsBefore(use.At))
                )
            );
    }

    /// <summary>
    /// Whether a lambda that other code gets, as <c>Task.Run</c> does, uses an outer local that could hold the
    /// collection.
    /// </summary>
    private static bool MayBeCaptured(Trace trace, MemoryRegion collection) =>
        trace.Cache.Sources.Written(collection.Made!.Operation.Syntax, trace.Cancellation) is not { } made
        || CodeIndex
            .Around(made)
            .Captured.Exists(type =>
                collection.Allocation?.Type is not { } own || trace.Cache.Compilation.HasImplicitConversion(own, type)
            );

    private static bool IsReturn(HeapStore store) => store.Owner.Root == ExternalRoot.Result;
}
