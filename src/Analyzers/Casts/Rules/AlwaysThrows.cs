using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1009: the call always throws.</summary>
internal sealed class AlwaysThrows() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1009",
        "The call always throws",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "The method refuses these types or this length at run time, whatever the data. Convert the value, "
            + "correct the length, or copy the fields one by one."
    );

    protected override bool JudgesCheckedCalls => true;

    protected override Finding? Check(Reinterpretation cast)
    {
        if (cast.Site.Api.Checked is Use use)
            return Refused(cast, use);
        if (cast.MemoryOp == MemoryOp.ValueCast)
            return BitCast(cast);
        if (cast.MemoryOp == MemoryOp.Unbox)
            return
                cast.Event.Source.Type is { IsValueType: true } boxed
                && !boxed.IsNullable()
                && RuntimeCasts.AreIdentical(boxed.Underlying(), cast.To.Underlying()) == false
                ? Found(cast, $"the box holds '{boxed.Display()}', not '{cast.ToName}'. Unbox it as its own type")
                : null;
        if (!cast.Site.Api.IsGuarded)
            return null;

        (string name, Layout? layout) = cast.FromLayout is { HasReferences: true }
            ? (cast.FromName, cast.FromLayout)
            : (cast.ToName, cast.ToLayout);
        return layout?.Scalars.FirstOrDefault(part => part.Layout.HasReferences) is { } reference
            ? Found(cast, $"{Wording.Reference(name, reference)}. Copy the fields one by one", reference)
            : TooShort(cast);
    }

    /// <summary>How a call to the runtime uses its types: a read-only source is never written.</summary>
    private static Use UseOf(Reinterpretation cast, Use use) =>
        use == Use.ReadWrite && cast.Site.Operation.Callee()!.Parameters[0].Type.IsReadOnlyView() ? Use.Read : use;

    private static Finding? BitCast(Reinterpretation cast) =>
        cast.From.IsReferenceType || cast.To.IsReferenceType
            ? Found(
                cast,
                $"'{(cast.From.IsReferenceType ? cast.FromName : cast.ToName)}' is not a value type. "
                    + "Use an ordinary cast"
            )
        : cast is { FromSize: long from, ToSize: long to } && from != to
            ? Found(
                cast,
                $"'{cast.FromName}' has {Wording.Bytes(from)} and '{cast.ToName}' has {to}. "
                    + "Convert the value, or use types of one size"
            )
        : null;

    private static Finding? TooShort(Reinterpretation cast) =>
        cast.MemoryOp is MemoryOp.Load or MemoryOp.Store or MemoryOp.RefCast
        && !cast.Site.Api.IsTry
        && cast.Place.Length < cast.Needed
            ? Found(
                    cast,
                    $"'{cast.ToName}' needs {Wording.Bytes(cast.Needed!.Value)} and the span{Finding.Where} "
                        + $"has {cast.Place.Length}. "
                        + $"{Packing.Advice(cast.ToLayout, cast.Place.Length) ?? "Pass a longer span"}"
                )
                .Because(EvidenceLocations.OfLength(cast.Event.Source))
            : null;

    private static Finding? Refused(Reinterpretation cast, Use use)
    {
        if (cast is not { FromLayout: { } from, ToLayout: { } to })
            return null;

        // Flags that are not constant may waive anything.
        Waivers waived = (Waivers)(Option(cast, "Snugcast.Assumptions") ?? -1);
        if (Verdict.Obstacles(from, to, UseOf(cast, use)).Standing(waived) is { } obstacle)
            return Found(cast, $"{obstacle.Explain(cast.FromName, cast.ToName)}. {obstacle.WayOut}", obstacle.Culprit);
        if (cast.MemoryOp == MemoryOp.Load)
            return TooShort(cast);
        if (cast.Site.Api.Parses && cast.Event.Operands is [_, Number count, ..] && cast.Site.Operation.Type.IsView())
            return NotToTake(cast, cast.Known(count), to)
                ?? (cast.Known(count) > 0 ? Misaligned(cast, waived, from) : null);
        if (cast.MemoryOp is not (MemoryOp.SpanCast or MemoryOp.RefCast))
            return null;

        // AllOrNothing is zero.
        if (
            cast.MemoryOp == MemoryOp.SpanCast
            && Option(cast, "Snugcast.LengthGuard") == 0
            && cast.Place.Length % to.Size > 0
        )
            return Found(
                    cast,
                    $"the {Wording.Bytes(cast.Place.Length!.Value)}{Finding.Where} are no multiple of "
                        + $"{to.Size}, the size of '{cast.ToName}'. Correct the length, or pass "
                        + "LengthGuard.Permissive"
                )
                .Because(EvidenceLocations.OfLength(cast.Event.Source));
        return cast.Place.Length >= to.Size ? Misaligned(cast, waived, from) : null;
    }

    private static Finding? NotToTake(Reinterpretation cast, long? count, Layout to) =>
        count < 0 ? Found(cast, $"the count is {count}. Pass one that is not negative")
        : count * to.Size > cast.Place.Length
            ? Found(
                    cast,
                    $"{count} of '{cast.ToName}' need {Wording.Bytes(count!.Value * to.Size)} and the "
                        + $"span{Finding.Where} has {cast.Place.Length}. Correct the count"
                )
                .Because(EvidenceLocations.OfLength(cast.Event.Source))
        : null;

    private static Finding? Misaligned(Reinterpretation cast, Waivers waived, Layout from) =>
        (waived & Waivers.Alignment) == 0
        && cast.NeededAlignment > from.Alignment
        && cast.Misalignment(cast.NeededAlignment) > 0
            ? Found(
                cast,
                $"'{cast.ToName}' needs an address that is a multiple of {cast.NeededAlignment}, and this is "
                    + $"offset {cast.Place.Offset} of {cast.Place.Name}. Take a copy with Read or ToArray"
            )
            : null;

    /// <summary>The value of the argument of an enum type. Zero if the overload has none.</summary>
    private static long? Option(Reinterpretation cast, string type) =>
        cast.Site.Operation.Callee()!.Parameters.FirstOrDefault(parameter => parameter.Type.Is(type)) is { } option
            ? (cast.Event.Operands[option.Ordinal] as Number)?.Known
            : 0;

    private static Finding Found(Reinterpretation cast, string reason, Part? culprit = null) =>
        new Finding(
            Descriptor,
            $"'{cast.Site.Operation.Callee()!.Name}' always "
                + $"{(cast.Site.Api is { Checked: not null, IsTry: true } ? "fails" : "throws")} here: {reason}"
        ).About(culprit);
}
