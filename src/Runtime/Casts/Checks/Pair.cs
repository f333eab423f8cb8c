using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast;

/// <summary>
/// What the types alone decide, worked out once. The fields are <c>static readonly</c> primitives, which the JIT turns
/// into constants, so a check that a pair does not need leaves no code.
/// </summary>
internal static class Pair<TFrom, TTo>
    where TFrom : struct
    where TTo : struct
{
    /// <summary>A bit of a mask of blockers that no <see cref="Assumptions"/> has.</summary>
    private const int Unwaivable = 1 << 8;

    private static readonly int ValueBlockers = Blockers(Use.Value);
    private static readonly int RefBlockers = Blockers(Use.Ref);
    private static readonly int ExtendBlockers = Blockers(Use.Extend);
    private static readonly int ReadBlockers = Blockers(Use.Read);
    private static readonly int ReadWriteBlockers = Blockers(Use.ReadWrite);
    private static readonly int CopyBytesBlockers = Blockers(Use.CopyBytes);

    /// <summary>The address bits that must be zero in a view. None, when the source's own alignment proves it.</summary>
    public static readonly int AlignmentMask = TypeFacts<TTo>.ViewAlignment > TypeFacts<TFrom>.ViewAlignment ? TypeFacts<TTo>.ViewAlignment - 1 : 0;

    /// <summary>Whether a valid source can be an invalid target.</summary>
    public static readonly bool NeedsValidation =
        typeof(TFrom) != typeof(TTo)
        && TypeFacts<TFrom>.Layout is { } from
        && TypeFacts<TTo>.Layout is { } to
        && Tiling.UnprovedParts(from, to).Count > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Allows(Use use, Assumptions assume)
    {
        int blockers =
            use == Use.Value ? ValueBlockers
            : use == Use.Ref ? RefBlockers
            : use == Use.Extend ? ExtendBlockers
            : use == Use.Read ? ReadBlockers
            : use == Use.ReadWrite ? ReadWriteBlockers
            : CopyBytesBlockers;
        return (blockers & (~(int)assume | Unwaivable)) == 0;
    }

    /// <summary>Why <see cref="Allows"/> is false.</summary>
    public static ReinterpretError Refusal(Use use, Assumptions assume) =>
        Refusals.All[(int)use].First(refusal => ((int)refusal.Waiver & (int)assume) == 0).Error;

    [DoesNotReturn]
    public static void Throw(ReinterpretError error) => throw new ReinterpretException(typeof(TFrom), typeof(TTo), error);

    private static int Blockers(Use use) =>
        Refusals.All[(int)use].Aggregate(0, (mask, refusal) => mask | (refusal.Waiver == Waivers.None ? Unwaivable : (int)refusal.Waiver));

    private static class Refusals
    {
        /// <summary>For each <see cref="Use"/>, gravest first.</summary>
        public static readonly (Waivers Waiver, ReinterpretError Error)[][] All =
        [
            .. Enumerable.Range(0, (int)Use.CopyBytes + 1).Select(use => Of((Use)use)),
        ];

        private static (Waivers, ReinterpretError)[] Of(Use use)
        {
            if (TypeFacts<TFrom>.Layout is not Layout from)
                return [(Waivers.None, new(ReinterpretReason.UnknownLayout, detail: TypeFacts<TFrom>.WhyUnknown))];
            if (TypeFacts<TTo>.Layout is not Layout to)
                return [(Waivers.None, new(ReinterpretReason.UnknownLayout, detail: TypeFacts<TTo>.WhyUnknown))];

            // The reasons from UnknownLayout on are the problems, in order.
            return
            [
                .. Verdict
                    .Obstacles(from, to, use)
                    .Select(obstacle =>
                        (
                            obstacle.Waiver,
                            new ReinterpretError(
                                ReinterpretReason.UnknownLayout + (int)obstacle.Problem,
                                Unsafe.SizeOf<TTo>(),
                                Unsafe.SizeOf<TFrom>(),
                                detail: obstacle.Explain(TypeNames.Of(typeof(TFrom)), TypeNames.Of(typeof(TTo)))
                            )
                        )
                    ),
            ];
        }
    }
}
