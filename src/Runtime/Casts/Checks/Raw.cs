using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast;

/// <summary>
/// The unchecked casts. Each is sound only after <see cref="Gate{TFrom, TTo}"/> has passed its arguments.
/// </summary>
internal static class Raw
{
    // SAFETY: Bounds: the sizes are equal. Alignment: a copy needs none. References and padding: the pair was accepted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TTo Value<TFrom, TTo>(TFrom value)
        where TFrom : struct
        where TTo : struct =>
#if NET
        Unsafe.BitCast<TFrom, TTo>(value);
#else
        Unsafe.ReadUnaligned<TTo>(ref Unsafe.As<TFrom, byte>(ref value));
#endif

    // SAFETY: Bounds: Count rounds down, and was checked to fit an int. Alignment, references and validity: the gate's
    // other checks. Lifetime: that of the source. Cast would repeat the overflow check, so it serves only where
    // CreateSpan does not exist.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<TTo> Span<TFrom, TTo>(Span<TFrom> source)
        where TFrom : struct
        where TTo : struct =>
#if NET
        MemoryMarshal.CreateSpan(
            ref Unsafe.As<TFrom, TTo>(ref MemoryMarshal.GetReference(source)),
            (int)Gate<TFrom, TTo>.Count(source.Length)
        );
#else
        MemoryMarshal.Cast<TFrom, TTo>(source);
#endif

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<TTo> Span<TFrom, TTo>(ReadOnlySpan<TFrom> source)
        where TFrom : struct
        where TTo : struct =>
#if NET
        MemoryMarshal.CreateReadOnlySpan(
            ref Unsafe.As<TFrom, TTo>(ref MemoryMarshal.GetReference(source)),
            (int)Gate<TFrom, TTo>.Count(source.Length)
        );
#else
        MemoryMarshal.Cast<TFrom, TTo>(source);
#endif

    /// <summary>
    /// Fills <paramref name="target"/> with the first bytes of <paramref name="source"/>, which may overlap it.
    /// </summary>
    public static unsafe void Copy<TFrom, TTo>(ReadOnlySpan<TFrom> source, Span<TTo> target)
    {
        // SAFETY: the caller sized the target by Count, so the source has these bytes. Neither type holds a reference.
        // Pointers, because the bytes may be more than a span can count.
        long bytes = (long)target.Length * Unsafe.SizeOf<TTo>();
        fixed (
            byte* from = &Unsafe.As<TFrom, byte>(ref MemoryMarshal.GetReference(source)),
                to = &Unsafe.As<TTo, byte>(ref MemoryMarshal.GetReference(target))
        )
            Buffer.MemoryCopy(from, to, bytes, bytes);
    }

    /// <summary>
    /// Fills <paramref name="target"/>, which may overlap them, with the bytes of some values from a position on, and
    /// with zeros for padding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void CopyBytes<T>(ref T first, long position, Span<byte> target)
        where T : struct
    {
        // SAFETY: the caller has checked that the values have these bytes, and hold no reference.
        ref byte from = ref Unsafe.Add(ref Unsafe.As<T, byte>(ref first), (nint)position);
#if NET
        MemoryMarshal.CreateReadOnlySpan(ref from, target.Length).CopyTo(target);
#else
        fixed (byte* pinned = &from)
            new ReadOnlySpan<byte>(pinned, target.Length).CopyTo(target);
#endif
        if (Padding<T>.Exists)
            Padding<T>.Zero(target, position);
    }
}
