using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Whether a copy can stand in for the result of a cast.</summary>
internal static class Aliasing
{
    /// <summary>The memory that a copy would be made of: the collection that a cast variable refers to, or else the source itself.</summary>
    public static View Elements(this Reinterpretation cast) => cast.Event.Content as View ?? cast.Event.Source;

    /// <summary>A copy serves for a view while nothing writes through it or hands it out, and the source is left alone until its last use.</summary>
    public static bool CanCopy(this Reinterpretation cast) => CanCopy(cast, cast.Touches, cast.Touches.FindLast(touch => touch.Passed(Route.Local)));

    /// <summary>The same for a collection. One that the code has just made, and keeps nowhere, may be handed out as its copy.</summary>
    public static bool CanSnapshot(this Reinterpretation cast)
    {
        List<Touch> uses = cast.Trace.Of<Touch>(cast.Event.Lens);
        Storage source = cast.Elements().Storage;
        bool isPrivate =
            source.Made is not null
            && !cast.Trace.Of<Touch>(source).Exists(touch => touch.Act is Act.Escape or Act.Lend && !uses.Exists(use => use.Time == touch.Time));
        return CanCopy(cast, isPrivate ? uses.FindAll(use => use.Act != Act.Escape) : uses, uses.LastOrDefault());
    }

    /// <summary>Whether a loop would copy the same memory on each turn.</summary>
    public static bool IsRepeated(this Reinterpretation cast)
    {
        View source = cast.Elements();
        return cast.Event.At.TurnsAfter(source.Storage.Home is null ? source.Storage.Born : -1).Count > 0
            && source.Offset?.Mentions(term => term.Counter is not null) != true;
    }

    /// <summary>Whether the source may change before a use of the result, or later in a loop that repeats the use.</summary>
    public static bool ChangesBefore(this Reinterpretation cast, Touch? use)
    {
        int? end = use?.At.TurnsAfter(cast.Event.Time).LastOrDefault()?.End ?? use?.Time;
        return use is not null
            && cast.Trace.After(use.View.Storage.Original ?? use.View.Storage, cast.Event.At).TakeWhile(touch => touch.Time < end).Any(touch => touch.MayWrite);
    }

    private static bool CanCopy(Reinterpretation cast, List<Touch> uses, Touch? last) =>
        !uses.Exists(touch => touch.MayWrite || (touch.Act == Act.Escape && !touch.Passed(Route.Copy))) && !cast.ChangesBefore(last) && !cast.IsRepeated();
}
