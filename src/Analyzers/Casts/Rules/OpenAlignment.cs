using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1102: the source may not be aligned for the target.</summary>
internal sealed class OpenAlignment() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1102",
        "The alignment of a cast is not checked",
        Descriptors.UncheckedCasts,
        DiagnosticSeverity.Info,
        "The source may start at an address that does not suit the target type, "
            + "and some processors fault on that. Use an unaligned read or write, or copy the values."
    );

    protected override Finding? Check(Reinterpretation cast) =>
        IsOpen(cast)
            ? new Finding(
                Descriptor,
                $"'{cast.ToName}' needs an address that is a multiple of {cast.NeededAlignment}, "
                    + "and this memory may start anywhere. Use an unaligned read or write, such as Reinterpret.Read"
            ).SuggestedIf(CanFault(cast))
            : null;

    public static bool IsOpen(Reinterpretation cast)
    {
        int needed = cast.NeededAlignment;
        if (
            !cast.ChangesType
            || cast.FromLayout is not { } from
            || needed <= from.Alignment
            || !cast.IsAccessed
            || cast.Misalignment(needed) == 0
        )
            return false;

        // A field lies where its struct put it, and an offset in whole targets keeps what alignment there was.
        if (cast.Place.Alignment >= needed && cast.Place.Pitch % needed == 0)
            return false;

        // Vectors are loaded and stored with unaligned instructions, or lane by lane.
        return !cast.ToLayout!.IsVector()
            || (cast.ToLayout!.Scalars[0].Layout is { Scalar: Scalar.Float } lane && lane.Alignment > from.Alignment);
    }

    /// <summary>
    /// Whether misalignment is likely to crash. Floats and atomic operations fault where integers are only slow, and
    /// the code has to pick a byte offset for that to be likely.
    /// </summary>
    private static bool CanFault(Reinterpretation cast) =>
        cast.FromLayout.IsByte()
        && cast.Event.Source
            is { Region.IsBuffer: true, Offset: not { Known: not null } }
                or { Offset.Term.Parameter: not null }
        && cast.Place.Pitch % 4 != 0
        && (
            cast.ToLayout!.Scalars.Any(part => part.Layout.Scalar == Scalar.Float)
                && cast.OwnUses.Any(use => use.IsVariable)
            || cast.OwnUses.Any(use => use.At.Operation.Callee().IsAtomic())
        );
}
