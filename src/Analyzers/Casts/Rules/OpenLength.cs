using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>SNUG1101: a tail may be dropped, or a read may overrun.</summary>
internal static class OpenLength
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1101",
        "The length of a cast is not checked",
        "{0}",
        Descriptor.UncheckedCasts,
        DiagnosticSeverity.Info,
        "Nothing shows that the source has the bytes that the cast reads, or that none are dropped."
    );

    public static Fault? Check(Reinterpretation cast) =>
        cast.Role switch
        {
            Role.SpanCast => Tail(cast),
            Role.MakeSpan => Count(cast),
            Role.RefCast or Role.Load or Role.Store when !cast.Site.Api.IsGuarded && cast.IsAccessed => Reach(cast),
            _ => null,
        };

    /// <summary>Whether the source of a span cast is known to be a whole number of target elements.</summary>
    public static bool LeavesNoTail(Reinterpretation cast)
    {
        if (cast is not { FromLayout.Size: var from, ToLayout.Size: var to })
            return cast.ToLayout?.Size == 1;

        long step = Tiling.Period(from, to) / from;
        if (step == 1 || cast.Place.Length is not null)
            return step == 1 || cast.Place.Length % to == 0;
        if (cast.Place.Stride % to == 0)
            return true;

        long start = (cast.Place.Offset ?? 0) / from;
        long[] remainders = [.. new[] { 1, step / 2, step - 1 }.Distinct()];
        return Narrowing.LengthsAreGuarded(
            cast,
            remainders.SelectMany(extra => new[] { 0, 1, 1 << 16 }.Select(whole => start + (whole * step) + extra))
        );
    }

    private static Fault? Tail(Reinterpretation cast) =>
        cast.ToLayout is { } to
        && cast.FromLayout is not null
        && !LeavesNoTail(cast)
        && DroppedTail.IsUsedWhole(cast)
        && !DroppedTail.TailIsHandled(cast)
            ? new(
                Rule,
                $"Nothing shows that the span of '{cast.FromName}' is a whole number of '{cast.ToName}' of {Wording.Bytes(to.Size)}, so a tail may be dropped"
            )
            : null;

    private static Fault? Count(Reinterpretation cast) =>
        cast.Needed <= cast.Place.Length || CountsItself(cast)
            ? null
            : new(Rule, $"Nothing shows that the storage holds as many '{cast.ToName}' as the span claims");

    /// <summary>One element or none from a ref, or a buffer's own length from its start, fits whatever the type.</summary>
    private static bool CountsItself(Reinterpretation cast) =>
        cast.Site.Operation.Operand(1) is { } count
        && cast.IsSameType
        && (
            (cast.Site.SourceIsVariable && new Evaluator(cast.Frame).Number(count) <= 1)
            || (
                count is IPropertyReferenceOperation { Property.Name: "Length", Instance: { } buffer }
                && cast.Place is { Offset: 0, Holder: { } holder }
                && holder.SameAs(buffer.Variable())
                && buffer.Type.Element().SameAs(cast.To)
            )
        );

    private static Fault? Reach(Reinterpretation cast)
    {
        if (cast is not { FromLayout.Size: var from, Needed: long needed } || needed <= from || needed <= cast.Place.Length)
            return null;

        // The longest buffer that is too short, and the empty one.
        long? unit = cast.Frame.SizeOf(cast.Place.Type);
        return (cast.Place.Offset + needed - 1) / unit is long longest && Narrowing.LengthsAreGuarded(cast, [longest, 0])
            ? null
            : new(Rule, $"'{cast.ToName}' needs {Wording.Bytes(needed)}, and nothing shows that the storage has that many");
    }
}
