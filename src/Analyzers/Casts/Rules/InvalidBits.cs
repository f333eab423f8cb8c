using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1006: unchecked bytes are read as decimal, Rune, bool or a validated enum.</summary>
internal sealed class InvalidBits() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1006",
        "Unchecked bytes become a type that forbids some bit patterns",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A bool other than 0 or 1, a decimal with a bad scale and a Rune that is no scalar value break the "
            + "code that trusts them. Compare a byte with 0, or use Reinterpret, which validates each value."
    );

    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new(
            "callers-value",
            "A lone bool or a whole struct that a caller hands in as bytes may well have been written as a valid one",
            IsCallersOwnValue
        ),
    ];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (!cast.ChangesType || cast is not { FromLayout: { } from, ToLayout: { } to })
            return null;

        if (
            from.IsRaw()
            && Forbidding(to) is { } part
            && Provenance.OfTarget(cast) is { Source: BitSource.Outside or BitSource.Caller } bits
        )
            return Found(bits, cast.ToName, part);
        return
            to.IsRaw()
            && Forbidding(from) is { } filled
            && Provenance.OfSource(cast) is { Source: BitSource.Outside } source
            ? Found(source, cast.FromName, filled)
            : null;
    }

    /// <summary>Such as <c>'Row.Flag' at offset 4, which must be 0 or 1</c>.</summary>
    public static string Describe(string type, Part part) =>
        $"{Wording.Name(type, part)}{(part.Field is null ? "" : $" at offset {part.Offset}")}, which "
        + part.Layout.Restriction switch
        {
            Restriction.Bool => "must be 0 or 1",
            Restriction.Decimal => "must have valid sign and scale bits",
            Restriction.Rune => "must be a Unicode scalar value",
            Restriction.Enum => "must be a declared value",
            _ => "does not allow every bit pattern",
        };

    public static string Cure(Part part) =>
        part is { Field: null, Layout.Restriction: Restriction.Bool }
            ? "Compare with 0, or use Reinterpret, which validates"
            : "Use Reinterpret, which validates";

    /// <summary>
    /// The first field that forbids some bit patterns. None in a union, where that field may not be the one that is
    /// meant.
    /// </summary>
    private static Part? Forbidding(Layout layout) =>
        layout.HasRestriction
        && layout.Parts(part =>
            part.Restriction is Restriction.Bool or Restriction.Decimal or Restriction.Rune or Restriction.Enum
        )
            is [var first, ..]
        && !layout.HasOverlap
            ? first
            : null;

    private static bool IsCallersOwnValue(Reinterpretation cast) =>
        cast is { ToLayout: { } to }
        && Forbidding(to) is { } part
        && (
            part.Layout != to
            || (
                to.Restriction is Restriction.Bool or Restriction.Enum
                && cast.MemoryOp is not (MemoryOp.SpanCast or MemoryOp.MakeSpan)
            )
        )
        && Provenance.OfTarget(cast).Source == BitSource.Caller;

    private static Finding Found(Provenance bits, string type, Part part)
    {
        string bytes = bits.Source == BitSource.Outside ? $"Bytes from outside{Finding.Where}" : "Unchecked bytes";
        return new Finding(Descriptor, $"{bytes} are read as {Describe(type, part)}. {Cure(part)}")
        {
            Witness = bits.Arrival,
        }.About(part);
    }
}
