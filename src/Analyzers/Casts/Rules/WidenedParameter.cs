using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1001: an enum or a struct that the caller passes by ref is used as a wider type.</summary>
internal sealed class WidenedParameter() : CastRule(OversizedCast.Descriptor)
{
    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new("trailing-field", "A struct's later field may stand for the data that follows it", cast =>
            cast.Event.Source.FieldType is not null && cast.Place.Offset > 0
        ),
        new("row-start", "A register is loaded from a row of such values, and so is a ref that moves on", cast =>
            cast.ToLayout!.IsVector() || cast.Uses.Exists(use => use.Passed(Route.Part))
        ),
        new("marker", "A struct of one byte marks the place of what follows it", cast =>
            Held(cast) is { Scalar: Scalar.None } held && held.IsOpaque()
        ),
        new("header", "A header stands for the larger struct that begins with it", cast =>
            cast.ToLayout!.Parts(part => part == Held(cast)) is [{ Offset: 0 }, ..]
        ),
    ];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            cast.MemoryOp is not (MemoryOp.RefCast or MemoryOp.Load or MemoryOp.Store)
            || cast.Site.Api.IsGuarded
            || !AccessRange.IsLoneParameter(cast.Event.Source.Region)
        )
            return null;
        if (
            Held(cast) is not { } held
            || cast.ToLayout is not { } to
            || !(cast.Place.Offset + to.Size > held.Size)
            || !cast.IsAccessed
        )
            return null;

        return new Finding(
            Reports,
            $"'{cast.ToName}' needs {Wording.Bytes(to.Size)} but {cast.Place.Name}{Finding.Where} holds "
                + $"{held.Size}, so the cast reaches past its end. Go through a local of the wider type"
        ).Because(EvidenceLocations.OfSize(cast.Event.Source.Region));
    }

    private static Layout? Held(Reinterpretation cast) => cast.LayoutOf(cast.Event.Source.Region.Type);
}
