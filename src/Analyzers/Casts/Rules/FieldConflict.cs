using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1007: two structs conflict at one offset, or put the same names in another order.</summary>
internal sealed class FieldConflict() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1007",
        "The fields of the two structs do not line up",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A field of one struct is read as a different field of the other, "
            + "or a number as another kind of number. Convert field by field instead."
    );

    /// <summary>The runtime does not know what fields mean.</summary>
    protected override bool JudgesCheckedCalls => true;

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            !cast.ChangesType
            || cast.Site.Api.Checked == Use.Extend
            || cast.FromLayout is not { Scalar: Scalar.None, FreeOrder: null } from
            || cast.ToLayout is not { Scalar: Scalar.None, FreeOrder: null } to
        )
            return null;

        bool repeats =
            cast.MemoryOp is MemoryOp.SpanCast or MemoryOp.MakeSpan
            && Math.Max(from.Size, to.Size) % Math.Min(from.Size, to.Size) == 0;
        long length = repeats ? Math.Max(from.Size, to.Size) : Math.Min(from.Size, to.Size);
        length = Overlay.IsMixed(from) && Overlay.IsMixed(to) ? length : 0;
        bool Disagree() =>
            (Overlay.Permutation(from, to) is not null && !Overlay.AreTransposed(from, to))
            || Overlay.Conflict(from, to, length) is not null;
        return
            cast.Trace.Cache.Remember((Descriptor, from, to, length), Disagree)
            && Compare(cast.FromName, from, cast.ToName, to, length) is var (message, culprit)
            && cast.IsAccessed
            ? new Finding(Descriptor, $"{message}. Copy the fields one by one").About(culprit)
            : null;
    }

    /// <summary>
    /// How two structs disagree: in the kinds of their fields within <paramref name="length"/> bytes, or in the order
    /// of their names.
    /// </summary>
    public static (string Message, Part Culprit)? Compare(
        string firstName,
        Layout first,
        string secondName,
        Layout second,
        long length
    )
    {
        if (Overlay.Permutation(first, second) is var (one, other))
            return (
                $"'{firstName}' has '{one.Path}' at offset {one.Offset} and '{secondName}' has it at "
                    + $"{other.Offset}, so the fields change places",
                one
            );
        return Overlay.Conflict(first, second, length) is var (left, right)
            ? (
                $"At offset {Math.Max(left.Offset, right.Offset)}, "
                    + $"{Overlay.Describe(firstName, left)} is read as {Overlay.Describe(secondName, right)}",
                left
            )
            : null;
    }
}
