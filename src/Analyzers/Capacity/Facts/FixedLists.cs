using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>Finds the fields that hold a short list for good.</summary>
internal static class FixedLists
{
    /// <summary>Whether a cut removes no more than the elements of such a list.</summary>
    public static bool LimitsCut(Trace trace, Change cut)
    {
        View? keys =
            cut.CollectionOp == CollectionOp.RemoveAllOf ? cut.Items
            : cut.Effect == Effect.RemoveOne && cut.At.IterationsAfter(cut.Collection.Region.Born) is [var loop]
                ? loop.Source
            : null;
        return keys is not null
            && FieldLife.FieldOf(keys.Region) is { } field
            && trace.Cache.Sources.Declares(field)
            && FieldLife.Of(trace, field) is { IsShared: false, IsReplaced: false, StartsFull: false, LaterAdds: [] };
    }
}
