using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1008: right on 64-bit and wrong on 32-bit, or the reverse.</summary>
internal static class WidthMismatch
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1008",
        "The cast is right on only one pointer width",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "Pointers and native integers have 8 bytes in a 64-bit process and 4 in a 32-bit one. Convert each value or check the pointer size first. If the program runs on one width only, set snugcast.platforms in .editorconfig."
    );

    /// <summary>A fault that the other width does not have.</summary>
    public static Fault OnlyOn(Width width, Fault fault) =>
        fault with
        {
            Rule = Rule,
            Message = $"On {(int)width * 8}-bit only: {fault.Message}",
            Cause = fault.Rule,
            Repairs = null,
        };

    /// <summary>Types that are the same size on one width alone. The casts are the same site on 64-bit and on 32-bit.</summary>
    public static Fault? Check(Reinterpretation wide, Reinterpretation narrow)
    {
        if (!wide.ChangesType || SizesAgree(wide) is not bool on64 || SizesAgree(narrow) is not bool on32 || on64 == on32 || !wide.IsAccessed)
            return null;

        (Reinterpretation right, Reinterpretation wrong) = on64 ? (wide, narrow) : (narrow, wide);
        (long from, long to) = (wrong.FromLayout!.Size, wrong.ToLayout!.Size);

        // The last field of a struct that other code owns may stand for the data that follows it.
        if (wide is { Role: not Role.SpanCast, Place.Root: Root.Unknown, Event.Source: { FieldType: not null, Storage.Cell: not null } })
            return null;

        // A ref may be narrowed, or widened inside storage that has the room. A native word may be read from any run of numbers.
        if (wide.Role != Role.SpanCast && (to < from || wrong.Place.Length >= to || from == right.FromLayout!.Size))
            return null;
        return new(
            Rule,
            $"'{wide.FromName}' and '{wide.ToName}' both have {right.ToLayout!.Size} bytes on {(int)right.Trace.Width * 8}-bit, but {from} and {to} on {(int)wrong.Trace.Width * 8}-bit. Convert the values, or set snugcast.platforms if you ship one width"
        );
    }

    private static bool? SizesAgree(Reinterpretation cast) =>
        cast is { FromLayout: { } from, ToLayout: { } to } && !from.IsShapeless() && !to.IsShapeless() ? from.Size == to.Size : null;
}
