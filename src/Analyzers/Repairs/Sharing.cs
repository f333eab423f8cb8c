using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Repairs;

/// <summary>What a run shows about a collection, that decides how freely a resize of it may move.</summary>
internal static class Sharing
{
    /// <summary>Whether the member made it, and has neither stored it nor shown it to other code before a time.</summary>
    public static bool IsPrivate(Trace trace, Storage collection, int time) =>
        collection.Made is not null
        && !MayBeCaptured(trace, collection)
        && !trace.Of(collection.Holders).Exists(each => each.Time < time && each is Hold { TakesElements: false } hold && !IsReturn(hold))
        && !trace
            .Of(collection)
            .Exists(each =>
                each.Time < time && (each is Change { Effect: Effect.Unknown } or Change { Callee: not null } || each.At.IsDeferredAfter(collection.Born))
            );

    /// <summary>Whether a name is shown not to be null when a loop begins, which it may be if the loop then runs no turn.</summary>
    public static bool ExistsBefore(Trace trace, View collection, IOperation name, Turn loop)
    {
        bool IsBefore(Moment? moment) => moment?.Time < loop.Start && trace.Logic.Implies(loop.Entry, moment.When);
        return Origins.IsNeverNull(trace, name)
            || (
                collection.Naming?.MayBeOther != true
                && (IsBefore(collection.Storage.Made) || trace.Of<Change>(collection.Storage).Exists(use => use.Verb != Apis.Verb.None && IsBefore(use.At)))
            );
    }

    /// <summary>Whether a lambda that other code gets, as <c>Task.Run</c> does, uses an outer local that could hold the collection.</summary>
    private static bool MayBeCaptured(Trace trace, Storage collection) =>
        trace.Codebase.Sources.Written(collection.Made!.Operation.Syntax, trace.Cancellation) is not { } made
        || CodeIndex.Around(made).Captured.Exists(type => collection.Stock?.Type is not { } own || trace.Codebase.Compilation.HasImplicitConversion(own, type));

    private static bool IsReturn(Hold hold) => hold.Owner.Anchor == Anchor.Result;
}
