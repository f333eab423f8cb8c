using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Whether a copy can stand in for the result of a cast.</summary>
internal static class Aliasing
{
    /// <summary>
    /// The memory that a copy would be made of: the collection that a cast variable refers to, or else the source
    /// itself.
    /// </summary>
    public static View Elements(this Reinterpretation cast) => cast.Event.Content as View ?? cast.Event.Source;

    /// <summary>
    /// A copy serves for a view while nothing writes through it or hands it out, and the source is left alone until its
    /// last use.
    /// </summary>
    public static bool CanCopy(this Reinterpretation cast) =>
        CanCopy(cast, cast.Uses, cast.Uses.FindLast(use => use.Passed(Route.Local)));

    /// <summary>
    /// The same for a collection. One that the code has just made, and keeps nowhere, may be handed out as its copy.
    /// </summary>
    public static bool CanSnapshot(this Reinterpretation cast)
    {
        List<MemoryUse> uses = cast.Trace.Of<MemoryUse>(cast.Event.Cast);
        MemoryRegion source = cast.Elements().Region;
        bool isPrivate =
            source.Made is not null
            && !cast
                .Trace.Of<MemoryUse>(source)
                .Exists(memoryUse =>
                    memoryUse.Kind is UseKind.Escape or UseKind.PassWritable
                    && !uses.Exists(use => use.Time == memoryUse.Time)
                );
        return CanCopy(cast, isPrivate ? uses.FindAll(use => use.Kind != UseKind.Escape) : uses, uses.LastOrDefault());
    }

    /// <summary>Whether a loop would copy the same memory on each iteration.</summary>
    public static bool IsRepeated(this Reinterpretation cast)
    {
        View source = cast.Elements();
        return cast.Event.At.IterationsAfter(source.Region.Home is null ? source.Region.Born : -1).Count > 0
            && source.Offset?.Mentions(term => term.Induction is not null) != true;
    }

    /// <summary>
    /// Whether the source may change before a use of the result, or later in a loop that repeats the use.
    /// </summary>
    public static bool ChangesBefore(this Reinterpretation cast, MemoryUse? use)
    {
        int? end = use?.At.IterationsAfter(cast.Event.Time).LastOrDefault()?.End ?? use?.Time;
        return use is not null
            && cast.Trace.After(use.View.Region.Original ?? use.View.Region, cast.Event.At)
                .TakeWhile(memoryUse => memoryUse.Time < end)
                .Any(memoryUse => memoryUse.MayWrite);
    }

    private static bool CanCopy(Reinterpretation cast, List<MemoryUse> uses, MemoryUse? last) =>
        !uses.Exists(use => use.MayWrite || (use.Kind == UseKind.Escape && !use.Passed(Route.Copy)))
        && !cast.ChangesBefore(last)
        && !cast.IsRepeated();
}
