using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1104: the result depends on the machine's byte order.</summary>
internal sealed class OpenByteOrder() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1104",
        "The result of a cast depends on byte order",
        Descriptors.UncheckedCasts,
        DiagnosticSeverity.Info,
        "The bytes of a number are regrouped, which gives another result on a big-endian machine. "
            + "State the order with BinaryPrimitives, or with BigEndian and LittleEndian fields.",
        isEnabledByDefault: false
    );

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            !cast.ChangesType
            || cast.FromLayout is not { HasReferences: false, Scalars: [_, ..] } from
            || cast.ToLayout is not { HasReferences: false, Scalars: [_, ..] } to
            || !cast.IsAccessed
            || cast.Trace.MindsByteOrder
            || StatesOrder(from)
            || StatesOrder(to)
            || from.IsRegister()
            || to.IsRegister()
            || Widths(from).SequenceEqual(Widths(to))
            || IsPrefix(from, to)
            || (cast.Site.IsView && cast.OwnUses.All(use => use.Kind is UseKind.Measure or UseKind.Wipe))
        )
        {
            return null;
        }

        return new Finding(
            Descriptor,
            $"'{cast.FromName}' and '{cast.ToName}' group their bytes differently, "
                + "so the result depends on byte order. Use BinaryPrimitives or a BigEndian or LittleEndian field"
        )
        {
            Severity = DiagnosticSeverity.Info,
        };
    }

    /// <summary>Whether each number that is wider than a byte lies in a field of a stated order.</summary>
    private static bool StatesOrder(Layout layout)
    {
        List<Part> wide = layout.Parts(part => part.StatesByteOrder || part is { Scalar: not Scalar.None, Size: > 1 });
        return wide.Count > 0 && wide.TrueForAll(part => part.Layout.StatesByteOrder);
    }

    private static IEnumerable<long> Widths(Layout layout) =>
        layout.Scalars.Select(part => part.Layout.Size).Distinct().Count() == 1
            ? [layout.Scalars[0].Layout.Size]
            : layout.Scalars.Select(part => part.Layout.Size);

    private static bool IsPrefix(Layout from, Layout to) =>
        from.Size > to.Size
        && to.Scalars.Select(part => (part.Offset, part.Layout.Size))
            .SequenceEqual(from.Scalars.Take(to.Scalars.Count).Select(part => (part.Offset, part.Layout.Size)));
}
