using System.Runtime.CompilerServices;
using Snugcast.Layouts;
#if NET
using System.Runtime.InteropServices;
#endif

namespace Snugcast;

/// <summary>Tests values of one type.</summary>
internal static class Validity<T>
    where T : struct
{
    /// <summary>Takes a copy, so that the caller's value can stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Holds(T value)
    {
        if (typeof(T) == typeof(bool))
            return Unsafe.As<T, byte>(ref value) <= 1;
        if (Flags.Count == 0)
            return SmallEnum.Size == 0
                ? PassesValidator(value)
                : SmallEnum.IsValidIn(ref Unsafe.As<T, byte>(ref value));

        // SAFETY: the offsets are those of fields of T.
        ref byte bytes = ref Unsafe.As<T, byte>(ref value);
        int bits = Unsafe.Add(ref bytes, Flags.First);
        if (Flags.Count > 1)
            bits |= Unsafe.Add(ref bytes, Flags.Second);
        if (Flags.Count > 2)
            bits |= Unsafe.Add(ref bytes, Flags.Third);
        if (Flags.Count > 3)
            bits |= Unsafe.Add(ref bytes, Flags.Fourth);
        if (Flags.Count > 4)
            bits |= Unsafe.Add(ref bytes, Flags.Fifth);
        if (Flags.Count > 5)
            bits |= Unsafe.Add(ref bytes, Flags.Sixth);
        if (Flags.Count > 6)
            bits |= Unsafe.Add(ref bytes, Flags.Seventh);
        if (Flags.Count > 7)
            bits |= Unsafe.Add(ref bytes, Flags.Eighth);
        return bits <= 1;
    }

    /// <summary>The index of the first invalid one of some values at any address, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstInvalid(ref T first, int count) =>
#if NET
        typeof(T) == typeof(bool)
            ? MemoryMarshal
                .CreateReadOnlySpan(ref Unsafe.As<T, byte>(ref first), count)
                .IndexOfAnyExceptInRange((byte)0, (byte)1)
            :
#endif
            Modelled.Validator.FirstInvalid(ref Unsafe.As<T, byte>(ref first), count);

    /// <summary>The error for an invalid value, with the field to blame.</summary>
    public static ReinterpretError Explain(T value, int index) =>
        new(
            ReinterpretReason.InvalidValue,
            index: index,
            detail: Modelled.Validator.Blame(ref Unsafe.As<T, byte>(ref value), out ulong bits),
            bits: bits
        );

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool PassesValidator(T value) =>
        Modelled.Validator.Blame(ref Unsafe.As<T, byte>(ref value), out _) is null;

    private static class Modelled
    {
        public static readonly Validator Validator = new(TypeFacts<T>.Layout!);
    }

    /// <summary>
    /// The offsets of a few <c>bool</c> fields that are all there is to test. The JIT makes them constants, as in a
    /// test by hand.
    /// </summary>
    private static class Flags
    {
        private static readonly int[] Offsets = Modelled.Validator.OnlyFlags(most: 8);

        public static readonly int Count = Offsets.Length,
            First = At(0),
            Second = At(1),
            Third = At(2),
            Fourth = At(3),
            Fifth = At(4),
            Sixth = At(5),
            Seventh = At(6),
            Eighth = At(7);

        private static int At(int index) => index < Offsets.Length ? Offsets[index] : 0;
    }

    /// <summary>The same for one enum.</summary>
    private static class SmallEnum
    {
        private static readonly Part? Part = Modelled.Validator.OnlySmallEnum();
        private static readonly EnumValues Values = Part?.Layout.Values ?? new([], false);
        public static readonly int Size = (int)(Part?.Size ?? 0);
        private static readonly int Offset = (int)(Part?.Offset ?? 0);
        private static readonly bool IsReversed = Values.IsReversed,
            IsFlags = Values.IsFlags;

        /// <summary>The flags, or a bit for each member.</summary>
        private static readonly ulong Allowed = IsFlags
            ? Values.AllBits
            : Values.Declared.Aggregate(0UL, (set, member) => set | (1UL << (int)member));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool IsValidIn(ref byte value)
        {
            // SAFETY: the offset and the size are those of a field of T.
            ulong bits = EnumRules.Read(ref Unsafe.Add(ref value, Offset), Size, IsReversed);
            return IsFlags ? (bits & ~Allowed) == 0 : bits < 64 && ((Allowed >> (int)bits) & 1) != 0;
        }
    }
}
