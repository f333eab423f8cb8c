using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>
/// SNUG1011: <c>float</c> or <c>double</c> at an offset that is no multiple of 4, be it a constant or a stride.
/// </summary>
internal sealed class MisalignedFloat() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1011",
        "A floating-point or atomic value is accessed at a misaligned address",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "On ARM32 a float or double at an address that is not a multiple of 4 throws. Use Reinterpret.Read, "
            + "BitConverter or Unsafe.ReadUnaligned, which take any address."
    );

    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new("block-copy", "A view that is only copied as a block is never loaded as floats", cast =>
            cast.Site.IsView && cast.OwnUses.All(IsBlockCopy)
        ),
    ];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            !cast.ChangesType
            || cast.NeededAlignment < 4
            || cast.FromLayout is not { Alignment: < 4 }
            || Offsets(cast) is not { } offsets
            || !cast.IsAccessed
        )
            return null;

        // Vectors are loaded whole.
        if (
            cast.ToLayout!.Parts(part => part.IsVector() || part.Scalar == Scalar.Float)
                .Find(part => part.Layout.Scalar == Scalar.Float)
            is not { } number
        )
            return null;

        return new Finding(
            Descriptor,
            $"{Wording.Name(cast.ToName, number)} is accessed {offsets}, which is not a multiple of 4, "
                + "so it throws on ARM32. Use an unaligned read or write"
        ).About(number);
    }

    /// <summary>Where the target lies, as a message says it. Null unless that is shown to be misaligned.</summary>
    private static string? Offsets(Reinterpretation cast)
    {
        if (cast.Misalignment(4) > 0)
            return $"at offset {cast.Place.Offset} of {cast.Place.Name}";
        if (
            cast.Event.Source.Offset is not { Known: null } offset
            || cast.Event.When.Mentions(term =>
                term.Operator is Arithmetic.Remainder or Arithmetic.Masked
                && term.Operands[0].Mentions(offset.Terms.Contains)
            )
        )
            return null;

        long[] strides = Array.ConvertAll(offset.Terms, term =>
            Math.Abs(
                offset.FactorOf(term) * (term.Induction is { Steps: [{ Known: long step }] } ? step : term.Multiple)
            )
        );
        for (int index = 0; index < strides.Length; index++)
        {
            // With a stride of 6, some record is misaligned wherever the first one lies. `2 * i` proves nothing, since
            // i may always be even.
            bool walks =
                offset.Terms[index].Induction is
                { Steps: [{ Known: not null }], IsClosing: false, Iteration.MaxTrips: > 1 };
            if (strides[index] % 4 != 0 && (walks || strides[index] > 4))
                return $"in {cast.Place.Name} with a stride of {strides[index]}";
        }

        long start = offset.Terms.Aggregate(offset.Constant, (sum, term) =>
            sum + (offset.FactorOf(term) * (term.Induction?.Initial.Constant ?? 0))
        );
        return
            cast.Place.Alignment >= 4
            && start % 4 != 0
            && Array.TrueForAll(strides, stride => stride % 4 == 0)
            && Array.TrueForAll(offset.Terms, term => (term.Induction?.Initial.Stride ?? 0) % 4 == 0)
            ? $"at offset {start} of each record in {cast.Place.Name}"
            : null;
    }

    private static bool IsBlockCopy(MemoryUse use) =>
        use.Kind is UseKind.Measure or UseKind.CopyOut || use.MemoryOp is MemoryOp.CopyTo or MemoryOp.Duplicate;
}
