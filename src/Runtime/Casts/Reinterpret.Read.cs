using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast.Verdicts;

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>The value in the first bytes of <paramref name="source"/>, which may have any alignment.</summary>
    /// <exception cref="ReinterpretException">
    /// The type cannot be made from bytes, there are too few, or they are not a valid value.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Read<T>(ReadOnlySpan<byte> source)
        where T : struct => Read<T>(source, Assumptions.None);

    /// <summary>As <see cref="Read{T}(ReadOnlySpan{byte})"/>, less the checks that <c>assume</c> waives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Read<T>(ReadOnlySpan<byte> source, Assumptions assume)
        where T : struct
    {
        Gate<byte, T>.RequireTypes(Use.Read, assume);
        if (source.Length < Unsafe.SizeOf<T>())
            Gate<byte, T>.ThrowTooShort(Unsafe.SizeOf<T>(), source.Length);

        // SAFETY: as in TryRead.
        T value = Unsafe.ReadUnaligned<T>(ref MemoryMarshal.GetReference(source));
        if (Gate<byte, T>.Validates(assume) && !Validity<T>.Holds(value))
            Gate<byte, T>.ThrowInvalid(value);
        return value;
    }

    /// <summary>
    /// As <see cref="Read{T}(ReadOnlySpan{byte})"/>, and gives the bytes after the value as <paramref name="rest"/>.
    /// </summary>
    /// <exception cref="ReinterpretException">
    /// The type cannot be made from bytes, there are too few, or they are not a valid value.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Read<T>(ReadOnlySpan<byte> source, out ReadOnlySpan<byte> rest)
        where T : struct => Read<T>(source, out rest, Assumptions.None);

    /// <summary>
    /// As <see cref="Read{T}(ReadOnlySpan{byte}, out ReadOnlySpan{byte})"/>, less the checks that <c>assume</c> waives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Read<T>(ReadOnlySpan<byte> source, out ReadOnlySpan<byte> rest, Assumptions assume)
        where T : struct
    {
        T result = Read<T>(source, assume);
        rest = source.Slice(Unsafe.SizeOf<T>());
        return result;
    }

    /// <summary>
    /// As <see cref="Read{T}(ReadOnlySpan{byte})"/>, but gives false, a default result and the error in place of an
    /// exception.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRead<T>(ReadOnlySpan<byte> source, out T result, out ReinterpretError error)
        where T : struct => TryRead(source, out result, out error, Assumptions.None);

    /// <summary>
    /// As <see cref="TryRead{T}(ReadOnlySpan{byte}, out T, out ReinterpretError)"/>, less the checks that <c>assume</c>
    /// waives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRead<T>(
        ReadOnlySpan<byte> source,
        out T result,
        out ReinterpretError error,
        Assumptions assume
    )
        where T : struct
    {
        if (!Pair<byte, T>.Allows(Use.Read, assume) || source.Length < Unsafe.SizeOf<T>())
        {
            result = default;
            error = Pair<byte, T>.Allows(Use.Read, assume)
                ? new(ReinterpretReason.NotEnoughBytes, Unsafe.SizeOf<T>(), source.Length)
                : Pair<byte, T>.Refusal(Use.Read, assume);
            return false;
        }

        // SAFETY: Bounds: the length was checked. Alignment: the read is unaligned. References: the pair was accepted.
        // Validity: the copy is checked before the caller sees it.
        T value = Unsafe.ReadUnaligned<T>(ref MemoryMarshal.GetReference(source));
        bool valid = !Gate<byte, T>.Validates(assume) || Validity<T>.Holds(value);
        result = valid ? value : default;
        error = valid ? default : Validity<T>.Explain(value, 0);
        return valid;
    }

    /// <summary>
    /// A view of the first <paramref name="count"/> values in <paramref name="source"/>. The bytes after them are
    /// <paramref name="rest"/>.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    /// <exception cref="ReinterpretException">
    /// The type cannot be made from bytes, there are too few, the start is misaligned, or a value is not valid.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<T> Take<T>(ReadOnlySpan<byte> source, int count, out ReadOnlySpan<byte> rest)
        where T : struct => Take<T>(source, count, out rest, Assumptions.None);

    /// <summary>
    /// As <see cref="Take{T}(ReadOnlySpan{byte}, int, out ReadOnlySpan{byte})"/>, less the checks that <c>assume</c>
    /// waives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<T> Take<T>(
        ReadOnlySpan<byte> source,
        int count,
        out ReadOnlySpan<byte> rest,
        Assumptions assume
    )
        where T : struct
    {
        Require.NotNegative(count);
        Gate<byte, T>.RequireTypes(Use.Read, assume);
        long bytes = (long)count * Unsafe.SizeOf<T>();
        if (bytes > source.Length)
            Gate<byte, T>.ThrowTooShort(bytes, source.Length);
        ReadOnlySpan<T> values = Span<byte, T>(source.Slice(0, (int)bytes), assume);
        rest = source.Slice((int)bytes);
        return values;
    }

    /// <summary>
    /// As <see cref="Take{T}(ReadOnlySpan{byte}, int, out ReadOnlySpan{byte})"/>, but gives false, no items and all of
    /// the source as the rest in place of an exception, also for a negative count.
    /// </summary>
    public static bool TryTake<T>(
        ReadOnlySpan<byte> source,
        int count,
        out ReadOnlySpan<T> items,
        out ReadOnlySpan<byte> rest
    )
        where T : struct => TryTake(source, count, out items, out rest, Assumptions.None);

    /// <summary>
    /// As <see cref="TryTake{T}(ReadOnlySpan{byte}, int, out ReadOnlySpan{T}, out ReadOnlySpan{byte})"/>, less the
    /// checks that <c>assume</c> waives.
    /// </summary>
    public static bool TryTake<T>(
        ReadOnlySpan<byte> source,
        int count,
        out ReadOnlySpan<T> items,
        out ReadOnlySpan<byte> rest,
        Assumptions assume
    )
        where T : struct
    {
        long bytes = (long)count * Unsafe.SizeOf<T>();
        items = default;
        bool isTaken =
            count >= 0 && bytes <= source.Length && TrySpan(source.Slice(0, (int)bytes), out items, out _, assume);
        rest = isTaken ? source.Slice((int)bytes) : source;
        return isTaken;
    }
}
