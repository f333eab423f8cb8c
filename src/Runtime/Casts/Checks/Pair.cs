using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Snugcast.Verdicts;

namespace Snugcast;

/// <summary>
/// What the types alone decide. The fields are <c>static readonly</c> primitives, which the JIT turns into constants,
/// so a check that a pair does not need leaves no code. Two primitives need no layouts, and other pairs get each
/// verdict on its first use.
/// </summary>
internal static class Pair<TFrom, TTo>
    where TFrom : struct
    where TTo : struct
{
    public static readonly bool ArePrimitive =
        (
            typeof(TFrom).IsPrimitive
            || (typeof(TFrom).IsEnum && !typeof(TFrom).IsDefined(typeof(ValidatedAttribute), false))
        )
        && (
            typeof(TTo).IsPrimitive || (typeof(TTo).IsEnum && !typeof(TTo).IsDefined(typeof(ValidatedAttribute), false))
        );

    /// <summary>
    /// The address bits that must be zero in a view. None, when the source's own alignment proves it.
    /// </summary>
    public static readonly int AlignmentMask =
        !ArePrimitive ? Modelled.AlignmentMask
        : Unsafe.SizeOf<TFrom>() < Math.Min(Unsafe.SizeOf<TTo>(), IntPtr.Size)
            ? Math.Min(Unsafe.SizeOf<TTo>(), IntPtr.Size) - 1
        : 0;

    /// <summary>Whether a valid source can be an invalid target.</summary>
    public static readonly bool NeedsValidation =
        typeof(TFrom) != typeof(TTo) && (ArePrimitive ? typeof(TTo) == typeof(bool) : Modelled.HasUnprovedParts);

    /// <summary>A bit of a mask of blockers that no <see cref="Assumptions"/> has.</summary>
    private const int Unwaivable = 1 << 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Allows(Use use, Assumptions assume)
    {
        // An `or` pattern would leave a temporary that the JIT folds too late to optimise the caller's loop.
        if (ArePrimitive)
        {
            return ((use != Use.Value && use != Use.Ref) || Unsafe.SizeOf<TFrom>() == Unsafe.SizeOf<TTo>())
                && (use != Use.Extend || Unsafe.SizeOf<TFrom>() <= Unsafe.SizeOf<TTo>())
                && (
                    (use != Use.Ref && use != Use.ReadWrite)
                    || typeof(TFrom) != typeof(bool)
                    || typeof(TTo) == typeof(bool)
                    || (assume & Assumptions.Validity) != 0
                );
        }

        int blockers =
            use == Use.Value ? AsValue.Blockers
            : use == Use.Ref ? AsRef.Blockers
            : use == Use.Extend ? AsExtended.Blockers
            : use == Use.Read ? AsRead.Blockers
            : use == Use.ReadWrite ? AsWritten.Blockers
            : AsBytes.Blockers;
        return (blockers & (~(int)assume | Unwaivable)) == 0;
    }

    /// <summary>Why <see cref="Allows"/> is false.</summary>
    public static ReinterpretError Refusal(Use use, Assumptions assume)
    {
        foreach (Refusal refusal in Modelled.Refusals(use))
        {
            // The reasons from UnknownLayout on are the problems, in order.
            if (((int)refusal.Waiver & (int)assume) == 0)
                return new(
                    ReinterpretReason.UnknownLayout + (int)refusal.Problem,
                    refusal.Required,
                    refusal.Actual,
                    detail: refusal
                );
        }

        return default;
    }

    [DoesNotReturn]
    public static void Throw(ReinterpretError error) =>
        throw new ReinterpretException(typeof(TFrom), typeof(TTo), error);

    private static class Modelled
    {
        private static readonly Refusal[]?[] Known = new Refusal[(int)Use.CopyBytes + 1][];

        public static int AlignmentMask =>
            TypeFacts<TTo>.ViewAlignment > TypeFacts<TFrom>.ViewAlignment ? TypeFacts<TTo>.ViewAlignment - 1 : 0;

        public static bool HasUnprovedParts =>
            TypeFacts<TTo>.Layout is { HasRestriction: true } to
            && TypeFacts<TFrom>.Layout is { } from
            && Tiling.UnprovedParts(from, to).Count > 0;

        /// <summary>Gravest first.</summary>
        public static Refusal[] Refusals(Use use) =>
            Known[(int)use] ??=
                TypeFacts<TFrom>.Layout is not { } from ? [new(TypeFacts<TFrom>.WhyUnknown)]
                : TypeFacts<TTo>.Layout is not { } to ? [new(TypeFacts<TTo>.WhyUnknown)]
                : Snugcast.Refusal.All(from, to, use);

        public static int Blockers(Use use)
        {
            int mask = 0;
            foreach (Refusal refusal in Refusals(use))
                mask |= refusal.Waiver == Waivers.None ? Unwaivable : (int)refusal.Waiver;
            return mask;
        }
    }

    private static class AsValue
    {
        public static readonly int Blockers = Modelled.Blockers(Use.Value);
    }

    private static class AsRef
    {
        public static readonly int Blockers = Modelled.Blockers(Use.Ref);
    }

    private static class AsExtended
    {
        public static readonly int Blockers = Modelled.Blockers(Use.Extend);
    }

    private static class AsRead
    {
        public static readonly int Blockers = Modelled.Blockers(Use.Read);
    }

    private static class AsWritten
    {
        public static readonly int Blockers = Modelled.Blockers(Use.ReadWrite);
    }

    private static class AsBytes
    {
        public static readonly int Blockers = Modelled.Blockers(Use.CopyBytes);
    }
}
