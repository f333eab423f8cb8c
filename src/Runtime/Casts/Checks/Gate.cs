using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast.Verdicts;

namespace Snugcast;

/// <summary>
/// The checks that every <see cref="Reinterpret"/> call passes, in order: types, length, alignment, values. They return
/// only a reason, so that the hot path carries no error. <see cref="Explain"/> adds the numbers on the cold one.
/// </summary>
internal static class Gate<TFrom, TTo>
    where TFrom : struct
    where TTo : struct
{
    /// <summary>The longest array of any element type.</summary>
    public const int MaxArrayLength = 0x7FFFFFC7;

    /// <summary>Stands for whatever <see cref="Pair{TFrom, TTo}.Refusal"/> will say.</summary>
    private const ReinterpretReason UnsoundPair = ReinterpretReason.UnknownLayout;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireTypes(Use use, Assumptions assume)
    {
        if (!Pair<TFrom, TTo>.Allows(use, assume))
            Throw(UnsoundPair, 0, use, assume);
    }

    /// <summary>All four checks of a view. <paramref name="number"/> is what <see cref="Explain"/> needs of a failure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReinterpretReason View(ref TFrom start, int length, LengthGuard guard, Use use, Assumptions assume, out int number)
    {
        number = length;
        if (!Pair<TFrom, TTo>.Allows(use, assume))
            return UnsoundPair;
        if (Length(length, guard) is not ReinterpretReason.None and var reason)
            return reason;

        // An empty view touches no memory, so its address does not matter.
        if ((assume & Assumptions.Alignment) == 0 && Misalignment(ref start) != 0 && Count(length) != 0)
        {
            number = Misalignment(ref start);
            return ReinterpretReason.Misaligned;
        }

        if (Validates(assume) && (number = FirstInvalid(ref Unsafe.As<TFrom, TTo>(ref start), (int)Count(length))) >= 0)
            return ReinterpretReason.InvalidValue;
        return ReinterpretReason.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireView(ref TFrom start, int length, LengthGuard guard, Use use, Assumptions assume)
    {
        if (View(ref start, length, guard, use, assume, out int number) is not ReinterpretReason.None and var reason)
            Throw(reason, number, use, assume);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryView(ref TFrom start, int length, LengthGuard guard, Use use, Assumptions assume, out ReinterpretError error)
    {
        ReinterpretReason reason = View(ref start, length, guard, use, assume, out int number);
        error = reason == ReinterpretReason.None ? default : Explain(reason, number, use, assume);
        return reason == ReinterpretReason.None;
    }

    /// <summary>Checks the types and the length of a copy, and gives its number of elements.</summary>
    public static int RequireCopy(int length, LengthGuard guard, Use use, Assumptions assume)
    {
        RequireTypes(use, assume);
        if (Length(length, guard) is not ReinterpretReason.None and var reason)
            Throw(reason, length, use, assume);
        if (Count(length) > MaxArrayLength)
            Pair<TFrom, TTo>.Throw(new(ReinterpretReason.TooLong, MaxArrayLength, (long)Count(length)));
        return (int)Count(length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireValid(Span<TTo> values, Assumptions assume)
    {
        if (Validates(assume) && FirstInvalid(ref MemoryMarshal.GetReference(values), values.Length) is >= 0 and int index)
            Throw(ReinterpretReason.InvalidValue, index, Use.Read, assume);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Validates(Assumptions assume) => Pair<TFrom, TTo>.NeedsValidation && (assume & Assumptions.Validity) == 0;

    /// <summary>Takes a copy, so that the caller's value can stay in a register.</summary>
    public static bool IsValid(TTo value) => FirstInvalid(ref value, 1) < 0;

    /// <summary>The whole target elements in <paramref name="length"/> source elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Count(int length) =>
        Unsafe.SizeOf<TFrom>() % Unsafe.SizeOf<TTo>() == 0 ? (ulong)(uint)length * (uint)(Unsafe.SizeOf<TFrom>() / Unsafe.SizeOf<TTo>())
        : Unsafe.SizeOf<TTo>() % Unsafe.SizeOf<TFrom>() == 0 ? (uint)length / (uint)(Unsafe.SizeOf<TTo>() / Unsafe.SizeOf<TFrom>())
        : Bytes(length) / (uint)Unsafe.SizeOf<TTo>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bytes(int length) => (ulong)(uint)length * (uint)Unsafe.SizeOf<TFrom>();

    // The collector may move the object, but keeps these bits: the mask is below the pointer size.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe int Misalignment(ref TFrom start) => (int)Unsafe.AsPointer(ref start) & Pair<TFrom, TTo>.AlignmentMask;

    [DoesNotReturn]
    public static void Throw(ReinterpretReason reason, int number, Use use, Assumptions assume) =>
        throw new ReinterpretException(typeof(TFrom), typeof(TTo), Explain(reason, number, use, assume));

    private static ReinterpretError Explain(ReinterpretReason reason, int number, Use use, Assumptions assume) => reason switch
    {
        UnsoundPair => Pair<TFrom, TTo>.Refusal(use, assume),
        ReinterpretReason.TooLong => new(reason, int.MaxValue, (long)Count(number)),
        ReinterpretReason.Misaligned => new(reason, TypeFacts<TTo>.ViewAlignment, number),
        ReinterpretReason.InvalidValue => new(reason, index: number),
        _ => new(reason, Unsafe.SizeOf<TTo>(), (long)Bytes(number)),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReinterpretReason Length(int length, LengthGuard guard)
    {
        if ((uint)guard > (uint)LengthGuard.Permissive)
            ThrowUnknownGuard(guard);
        if (guard == LengthGuard.SingleValue && Bytes(length) != (ulong)Unsafe.SizeOf<TTo>())
            return ReinterpretReason.InexactByteCount;
        if (guard is LengthGuard.SingleMany or LengthGuard.Pedantic && Count(length) == 0)
            return ReinterpretReason.NotEnoughBytes;
        if (guard is LengthGuard.AllOrNothing or LengthGuard.Pedantic && HasTail(length))
            return ReinterpretReason.InexactByteCount;
        return Unsafe.SizeOf<TFrom>() > Unsafe.SizeOf<TTo>() && Count(length) > int.MaxValue ? ReinterpretReason.TooLong : ReinterpretReason.None;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool HasTail(int length) => Unsafe.SizeOf<TFrom>() % Unsafe.SizeOf<TTo>() != 0 && (Unsafe.SizeOf<TTo>() % Unsafe.SizeOf<TFrom>() == 0
        ? (uint)length % (uint)(Unsafe.SizeOf<TTo>() / Unsafe.SizeOf<TFrom>()) != 0
        : Bytes(length) % (uint)Unsafe.SizeOf<TTo>() != 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstInvalid(ref TTo first, int count) =>
#if NET
        typeof(TTo) == typeof(bool) ? MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<TTo, byte>(ref first), count).IndexOfAnyExceptInRange((byte)0, (byte)1) :
#endif
        TypeFacts<TTo>.Validator.FirstInvalid(ref Unsafe.As<TTo, byte>(ref first), count);

    [DoesNotReturn]
    private static void ThrowUnknownGuard(LengthGuard guard) => throw new ArgumentOutOfRangeException(nameof(guard), guard, "Not a member of LengthGuard.");
}
