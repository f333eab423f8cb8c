using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1001: the target needs more bytes than the source's region holds.</summary>
internal sealed class OversizedCast() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1001",
        "The cast reaches past the end of its storage",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A read takes whatever lies next in memory for part of the value, and a write corrupts it. Convert "
            + "a number instead of casting it, and make each count and length check cover every byte that is used."
    );

    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new(
            "first-lanes",
            "A helper that loads a register from its caller's variable means to use only the first lanes",
            cast =>
                cast is { MemoryOp: MemoryOp.RefCast, IsOnlyRead: true }
                && cast.ToLayout?.IsRegister() == true
                && AccessRange.IsCallersVariable(cast.Event.At, cast.Event.Source)
        ),
        OfParameter("trailing-field", "A struct's later field may stand for the data that follows it", cast =>
            cast.Event.Source.FieldType is not null && cast.Place.Offset > 0
        ),
        OfParameter("row-start", "A span, a register or a ref that moves on takes a row of such values", StartsRow),
        OfParameter("marker", "A struct of one byte marks the place of what follows it", cast =>
            Held(cast) is { Scalar: Scalar.None } held && held.IsOpaque()
        ),
        OfParameter("header", "A header stands for the larger struct that begins with it", cast =>
            cast.ToLayout!.Parts(part => part == Held(cast)) is [{ Offset: 0 }, ..]
        ),
    ];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            cast.MemoryOp is not (MemoryOp.RefCast or MemoryOp.Load or MemoryOp.Store or MemoryOp.MakeSpan)
            || cast.Site.Api.IsGuarded
        )
            return null;

        // A ref to an element may sit inside a larger buffer. An unknown extent proves nothing.
        if (cast.Place.Extent is not long held || cast.Needed is not (> 0 and long needed))
            return null;
        if (
            cast.Demands.OrderByDescending(demand => demand.Offset).FirstOrDefault() is not (long offset, var use)
            || offset + needed <= held
        )
            return null;

        // The cast inside CreateSpan has been reported already.
        if (
            cast.MemoryOp == MemoryOp.MakeSpan
            && (cast.Event.Source.Route & Route.Retyped) != 0
            && offset + cast.ToLayout?.Size > held
        )
            return null;

        string target =
            cast.MemoryOp == MemoryOp.MakeSpan
                ? $"A span of {needed / cast.ToSize} '{cast.ToName}'"
                : $"'{cast.ToName}'";
        string cure =
            cast.MemoryOp == MemoryOp.MakeSpan ? "Count elements, not bytes"
            : cast.Event.Source.Region.Cell is null ? "Use a smaller type or a longer buffer"
            : cast.Event.Source.Region.IsRefParameter ? "Go through a local of the wider type"
            : "Convert the value instead";
        return new Finding(
            Descriptor,
            $"{target} needs {Wording.Bytes(needed)}{(offset == 0 ? "" : $" at offset {offset}")} but "
                + $"{cast.Place.Name}{Finding.Where} holds {held}, "
                + $"so the cast reaches past its end. {Packing.Advice(cast.ToLayout, held - offset) ?? cure}"
        )
        {
            Witness = use?.At,

            // A test between the cast and its use may ask whether the type or the machine allows it. An empty span
            // touches nothing.
            Dependence =
                use is null || use.When == cast.Event.When ? Dependence.None : Dependence.Types | Dependence.Machine,
            Demand = use is { IsVariable: false, Length: { } length }
                ? cast.Trace.Logic.AtLeast(length, 1)
                : PathCondition.Always,
        }.Because(EvidenceLocations.OfSize(cast.Event.Source.Region));
    }

    private static Exemption<Reinterpretation> OfParameter(
        string name,
        string reason,
        Func<Reinterpretation, bool> covers
    ) => new(name, reason, cast => cast.Event.Source.Region.IsRefParameter && covers(cast));

    private static bool StartsRow(Reinterpretation cast) =>
        cast.MemoryOp == MemoryOp.MakeSpan
        || cast.ToLayout?.IsVector() != false
        || cast.Uses.Exists(use => use.Passed(Route.Part));

    private static Layout? Held(Reinterpretation cast) => cast.LayoutOf(cast.Event.Source.Region.Type);
}
