using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>One site, as it was run on 64-bit and on 32-bit.</summary>
internal sealed record CastOnBothWidths(Reinterpretation Wide, Reinterpretation Narrow);

/// <summary>SNUG1008: right on 64-bit and wrong on 32-bit, or the reverse.</summary>
internal sealed class WidthMismatch() : Rule<CastOnBothWidths>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1008",
        "The cast is right on only one pointer width",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "Pointers and native integers have 8 bytes in a 64-bit process and 4 in a 32-bit one. "
            + "Convert each value or check the pointer size first. If the program runs on one width only, "
            + "set snugcast.platforms in .editorconfig."
    );

    /// <summary>A fault that the other width does not have.</summary>
    public static Finding OnlyOn(Width width, Finding finding) =>
        finding.OnlyOn(width) with
        {
            Descriptor = Descriptor,
            Cause = finding.Descriptor,
        };

    protected override Exemption<CastOnBothWidths>[] Exemptions { get; } =
    [
        new("trailing-data", "A field of a struct that other code owns may stand for the data that follows it", site =>
            site.Wide
                is {
                    MemoryOp: not MemoryOp.SpanCast,
                    Place.Space: MemorySpace.Unknown,
                    Event.Source: { FieldType: not null, Region.Cell: not null }
                }
        ),
        new(
            "native-word",
            "A ref may be narrowed or widened where there is room, and a native word read from any run of numbers",
            IsHarmlessRef
        ),
    ];

    /// <summary>Types that are the same size on one width alone.</summary>
    protected override Finding? Check(CastOnBothWidths site, Trace trace)
    {
        (Reinterpretation wide, Reinterpretation narrow) = site;
        if (
            !wide.ChangesType
            || SizesAgree(wide) is not bool on64
            || SizesAgree(narrow) is not bool on32
            || on64 == on32
            || !wide.IsAccessed
        )
            return null;

        (Reinterpretation right, Reinterpretation wrong) = on64 ? (wide, narrow) : (narrow, wide);
        return new(
            Descriptor,
            $"'{wide.FromName}' and '{wide.ToName}' both have {right.ToLayout!.Size} bytes on "
                + $"{(int)right.Trace.Width * 8}-bit, "
                + $"but {wrong.FromLayout!.Size} and {wrong.ToLayout!.Size} on {(int)wrong.Trace.Width * 8}-bit. "
                + "Convert the values, or set snugcast.platforms if you ship one width"
        );
    }

    private static bool IsHarmlessRef(CastOnBothWidths site)
    {
        (Reinterpretation right, Reinterpretation wrong) =
            SizesAgree(site.Wide) == true ? (site.Wide, site.Narrow) : (site.Narrow, site.Wide);
        (long from, long to) = (wrong.FromLayout!.Size, wrong.ToLayout!.Size);
        return wrong.MemoryOp != MemoryOp.SpanCast
            && (to < from || wrong.Place.Length >= to || from == right.FromLayout!.Size);
    }

    private static bool? SizesAgree(Reinterpretation cast) =>
        cast is { FromLayout: { } from, ToLayout: { } to } && !from.IsShapeless() && !to.IsShapeless()
            ? from.Size == to.Size
            : null;
}
