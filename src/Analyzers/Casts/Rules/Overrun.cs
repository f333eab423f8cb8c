using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1001: the target needs more bytes than the source's storage holds.</summary>
internal sealed class Overrun() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1001",
        "The cast reaches past the end of its storage",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A read takes whatever lies next in memory for part of the value, and a write corrupts it. Convert a number instead of casting it, and make each count and length check cover every byte that is used."
    );

    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new("first-lanes", "A helper that loads a register from its caller's variable means to use only the first lanes", cast =>
            cast is { Role: Role.RefCast, IsOnlyRead: true }
            && cast.ToLayout?.IsRegister() == true
            && Region.IsCallersVariable(cast.Event.At, cast.Event.Source)
        ),
    ];

    protected override Fault? Check(Reinterpretation cast)
    {
        if (cast.Role is not (Role.RefCast or Role.Load or Role.Store or Role.MakeSpan) || cast.Site.Api.IsGuarded)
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
        string cure =
            cast.Role == Role.MakeSpan ? "Count elements, not bytes"
            : cast.Event.Source.Storage.Cell is null ? "Use a smaller type or a longer buffer"
            : "Convert the value instead";
        return new Fault(
            Descriptor,
            $"{target} needs {Wording.Bytes(needed)}{(offset == 0 ? "" : $" at offset {offset}")} but {cast.Place.Name}{Fault.Where} holds {held}, "
                + $"so the cast reaches past its end. {Packing.Advice(cast.ToLayout, held - offset) ?? cure}"
        )
        {
            Witness = use?.At,

            // A later test may ask whether the type or the machine allows the use, and a span may have no element.
            Reach = use is null || use.When == cast.Event.When ? Reach.None : Reach.Types | Reach.Machine,
            Demand = use is { IsVariable: false, Length: { } length } ? cast.Trace.Logic.AtLeast(length, 1) : Condition.Always,
        }.Because(Sites.OfSize(cast.Event.Source.Storage));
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
