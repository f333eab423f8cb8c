using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1001: the target needs more bytes than the source's storage holds.</summary>
internal static class Overrun
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1001",
        "The cast reaches past the end of its storage",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "A read takes whatever lies next in memory for part of the value, and a write corrupts it. Convert a number instead of casting it, and make each count and length check cover every byte that is used."
    );

    public static Fault? Check(Reinterpretation cast)
    {
        if (cast.Role is not (Role.RefCast or Role.Load or Role.Store or Role.MakeSpan) || cast.Site.Api.IsGuarded)
            return null;

        if (Widens(cast) is { } widened)
            return widened;

        if (cast.Role == Role.RefCast && cast.IsOnlyRead && Region.LoadsFirstLanes(cast.Event.At, cast.Event.Source, cast.ToLayout))
            return null;

        // A ref to an element may sit inside a larger buffer. An unknown extent proves nothing.
        if (cast.Place.Extent is not long held || cast.Needed is not (> 0 and long needed) || !cast.IsAccessed)
            return null;
        if (Use(cast, held - needed) is not var (offset, use))
            return null;

        // The cast inside CreateSpan has been reported already.
        if (cast.Role == Role.MakeSpan && (cast.Event.Source.Route & Route.Recast) != 0 && offset + cast.ToLayout?.Size > held)
            return null;

        string target = cast.Role == Role.MakeSpan ? $"A span of {needed / cast.ToSize} '{cast.ToName}'" : $"'{cast.ToName}'";
        return new(
            Rule,
            $"{target} needs {Wording.Bytes(needed)}{(offset == 0 ? "" : $" at offset {offset}")} but {cast.Place.Name} holds {held}, so the cast reaches past its end. {(cast.Role == Role.MakeSpan ? "Count elements, not bytes" : cast.Event.Source.Storage.Cell is null ? "Use a smaller type or a longer buffer" : "Convert the value instead")}"
        )
        {
            Witness = use?.At,

            // A later test may ask whether the type or the machine allows the use, and a span may have no element.
            Reach = use is null || use.When == cast.Event.When ? Reach.None : Reach.Types | Reach.Machine,
            Demand = use is { IsVariable: false, Length: { } length } ? cast.Trace.Logic.AtLeast(length, 1) : Condition.Always,
        };
    }

    /// <summary>An enum or a struct that the caller passes by ref is used as a wider type. Its last field may stand for the data that follows it.</summary>
    private static Fault? Widens(Reinterpretation cast)
    {
        Storage storage = cast.Event.Source.Storage;
        if (
            cast.Role == Role.MakeSpan
            || (cast.Event.Source.FieldType is not null && cast.Place.Offset > 0)
            || !Region.IsLoneParameter(storage)
            || cast.LayoutOf(storage.Type) is not { } held
            || cast.ToLayout is not { } to
            || !(cast.Place.Offset + to.Size > held.Size)
            || !cast.IsAccessed
        )
            return null;

        // A register is loaded from a row, a marker stands for what follows it, and a header for the struct that begins with it.
        return
            to.IsVector()
            || (held.IsOpaque() && held.Scalar == Scalar.None)
            || to.Parts(part => part == held) is [{ Offset: 0 }, ..]
            || cast.Touches.Exists(touch => touch.Passed(Route.Part))
            ? null
            : new(
                Rule,
                $"'{cast.ToName}' needs {Wording.Bytes(to.Size)} but {cast.Place.Name} holds {held.Size}, so the cast reaches past its end. Go through a local of the wider type"
            );
    }

    /// <summary>The furthest use past an offset. An unknown start counts as zero, since a target that is too large fits nowhere.</summary>
    private static (long Offset, Touch? Use)? Use(Reinterpretation cast, long last)
    {
        long start = cast.Place.Offset ?? 0;
        if (cast.Role != Role.RefCast || cast.IsDropped)
            return start > last ? (start, null) : null;

        // A ref or pointer may be a cursor, which a loop moves or never follows.
        (long Offset, Touch? Use)? furthest = null;
        foreach (Touch touch in cast.OwnTouches.Where(touch => touch.Act != Act.Measure && (touch.IsVariable || !cast.Site.IsPointerCast)))
        {
            long? offset =
                touch.Length?.Known == 0 ? null
                : !touch.Passed(Route.Part) ? start
                : touch.Passed(Route.Field) || !touch.IsVariable ? null
                : cast.Known(touch.View.Offset);
            if (offset > (furthest?.Offset ?? last))
                furthest = (offset.Value, touch);
        }

        return furthest;
    }
}
