using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast.Verdicts;

namespace Snugcast;

/// <summary>
/// The checks that every <see cref="Reinterpret"/> call passes, in order: types, length, alignment, values. A throwing
/// form and its Try form run the same code. Only a failure builds an error, in <see cref="Explain"/>.
/// </summary>
internal static class Gate<TFrom, TTo>
    where TFrom : struct
    where TTo : struct
{
    /// <summary>The longest array of any element type.</summary>
    private const int MaxArrayLength = 0x7FFFFFC7;

    /// <summary>Stands for whatever <see cref="Pair{TFrom, TTo}.Refusal"/> will say.</summary>
    private const ReinterpretReason UnsoundPair = ReinterpretReason.UnknownLayout;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireTypes(Use use, Assumptions assume)
    {
        if (!Pair<TFrom, TTo>.Allows(use, assume))
            Throw(UnsoundPair, 0, use, assume);
    }

    /// <summary>
    /// All four checks of a view. With <paramref name="throws"/> a constant, each failure is one branch to a cold call.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool View(
        ref TFrom start,
        int length,
        LengthGuard guard,
        Use use,
        Assumptions assume,
        bool throws,
        out ReinterpretError error
    )
    {
        if (!Fits(length, guard, use, assume, throws, out error))
            return false;

        // An empty view touches no memory, so its address does not matter.
        if (
            Pair<TFrom, TTo>.AlignmentMask != 0
            && (assume & Assumptions.Alignment) == 0
            && Misalignment(ref start) != 0
            && Count(length) != 0
        )
            return Fail(ReinterpretReason.Misaligned, Misalignment(ref start), use, assume, throws, out error);

        // Validates is spelt out, so that a first call has one method less to compile.
        if (
            Pair<TFrom, TTo>.NeedsValidation
            && (assume & Assumptions.Validity) == 0
            && Validity<TTo>.FirstInvalid(ref Unsafe.As<TFrom, TTo>(ref start), (int)Count(length))
                is >= 0
                    and int index
        )
        {
            if (throws)
                ThrowInvalid(Unsafe.Add(ref Unsafe.As<TFrom, TTo>(ref start), index), index);
            error = Validity<TTo>.Explain(Unsafe.Add(ref Unsafe.As<TFrom, TTo>(ref start), index), index);
            return false;
        }

        return true;
    }

    /// <summary>Checks the types and the length of a copy, and gives its number of elements.</summary>
    public static int RequireCopy(int length, LengthGuard guard, Use use, Assumptions assume)
    {
        Fits(length, guard, use, assume, throws: true, out _);
        if (Count(length) > MaxArrayLength)
            Pair<TFrom, TTo>.Throw(new(ReinterpretReason.TooLong, MaxArrayLength, (long)Count(length)));
        return (int)Count(length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireValid(Span<TTo> values, Assumptions assume)
    {
        if (
            Validates(assume)
            && Validity<TTo>.FirstInvalid(ref MemoryMarshal.GetReference(values), values.Length) is >= 0 and int index
        )
            ThrowInvalid(values[index], index);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Validates(Assumptions assume) =>
        Pair<TFrom, TTo>.NeedsValidation && (assume & Assumptions.Validity) == 0;

    [DoesNotReturn]
    public static void ThrowInvalid(TTo value, int index = 0) =>
        throw new ReinterpretException(typeof(TFrom), typeof(TTo), Validity<TTo>.Explain(value, index));

    [DoesNotReturn]
    public static void ThrowTooShort(long required, int actual) =>
        throw new ReinterpretException(
            typeof(TFrom),
            typeof(TTo),
            new(ReinterpretReason.NotEnoughBytes, required, actual)
        );

    /// <summary>The whole target elements in <paramref name="length"/> source elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Count(int length) =>
        Unsafe.SizeOf<TFrom>() % Unsafe.SizeOf<TTo>() == 0
            ? (ulong)(uint)length * (uint)(Unsafe.SizeOf<TFrom>() / Unsafe.SizeOf<TTo>())
        : Unsafe.SizeOf<TTo>() % Unsafe.SizeOf<TFrom>() == 0
            ? (uint)length / (uint)(Unsafe.SizeOf<TTo>() / Unsafe.SizeOf<TFrom>())
        : Bytes(length) / (uint)Unsafe.SizeOf<TTo>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Bytes(int length) => (ulong)(uint)length * (uint)Unsafe.SizeOf<TFrom>();

    // The collector may move the object, but keeps these bits: the mask is below the pointer size.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe int Misalignment(ref TFrom start) =>
        (int)Unsafe.AsPointer(ref start) & Pair<TFrom, TTo>.AlignmentMask;

    [DoesNotReturn]
    private static void Throw(ReinterpretReason reason, int number, Use use, Assumptions assume) =>
        throw new ReinterpretException(typeof(TFrom), typeof(TTo), Explain(reason, number, use, assume));

    private static ReinterpretError Explain(ReinterpretReason reason, int number, Use use, Assumptions assume) =>
        reason switch
        {
            UnsoundPair => Pair<TFrom, TTo>.Refusal(use, assume),
            ReinterpretReason.TooLong => new(reason, int.MaxValue, (long)Count(number)),
            ReinterpretReason.Misaligned => new(reason, TypeFacts<TTo>.ViewAlignment, number),

            _ => new(reason, Unsafe.SizeOf<TTo>(), (long)Bytes(number)),
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Fits(
        int length,
        LengthGuard guard,
        Use use,
        Assumptions assume,
        bool throws,
        out ReinterpretError error
    )
    {
        if ((uint)guard > (uint)LengthGuard.Permissive)
            ThrowUnknownGuard(guard);
        if (!Pair<TFrom, TTo>.Allows(use, assume))
            return Fail(UnsoundPair, 0, use, assume, throws, out error);
        if (guard == LengthGuard.SingleValue && Bytes(length) != (ulong)Unsafe.SizeOf<TTo>())
            return Fail(ReinterpretReason.InexactByteCount, length, use, assume, throws, out error);
        if ((guard == LengthGuard.SingleMany || guard == LengthGuard.Pedantic) && Count(length) == 0)
            return Fail(ReinterpretReason.NotEnoughBytes, length, use, assume, throws, out error);
        if ((guard == LengthGuard.AllOrNothing || guard == LengthGuard.Pedantic) && Tail(length) != 0)
            return Fail(ReinterpretReason.InexactByteCount, length, use, assume, throws, out error);

        // The longest source that makes fewer than 2^31 elements is a constant.
        if (
            Unsafe.SizeOf<TFrom>() > Unsafe.SizeOf<TTo>()
            && (uint)length > (uint)((((ulong)Unsafe.SizeOf<TTo>() << 31) - 1) / (uint)Unsafe.SizeOf<TFrom>())
        )
            return Fail(ReinterpretReason.TooLong, length, use, assume, throws, out error);
        error = default;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Fail(
        ReinterpretReason reason,
        int number,
        Use use,
        Assumptions assume,
        bool throws,
        out ReinterpretError error
    )
    {
        if (throws)
            Throw(reason, number, use, assume);
        error = Explain(reason, number, use, assume);
        return false;
    }

    /// <summary>Not zero if the source leaves part of a target element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Tail(int length) =>
        Unsafe.SizeOf<TFrom>() % Unsafe.SizeOf<TTo>() == 0 ? 0
        : Unsafe.SizeOf<TTo>() % Unsafe.SizeOf<TFrom>() == 0
            ? (uint)length % (uint)(Unsafe.SizeOf<TTo>() / Unsafe.SizeOf<TFrom>())
        : (uint)(Bytes(length) % (uint)Unsafe.SizeOf<TTo>());

    [DoesNotReturn]
    private static void ThrowUnknownGuard(LengthGuard guard) =>
        throw new ArgumentOutOfRangeException(nameof(guard), guard, "Not a member of LengthGuard.");
}
