using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast.Verdicts;

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>The same memory as another element type, for reading and writing.</summary>
    /// <exception cref="ReinterpretException">
    /// The pair is unsound in either direction, or the length, the address or a value is wrong.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<TTo> Span<TFrom, TTo>(Span<TFrom> source, LengthGuard guard = LengthGuard.AllOrNothing)
        where TFrom : struct
        where TTo : struct => Span<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="Span{TFrom, TTo}(System.Span{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c> waives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<TTo> Span<TFrom, TTo>(
        Span<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct
    {
        Gate<TFrom, TTo>.View(
            ref MemoryMarshal.GetReference(source),
            source.Length,
            guard,
            Use.ReadWrite,
            assume,
            throws: true,
            out _
        );
        return Raw.Span<TFrom, TTo>(source);
    }

    /// <summary>
    /// As <see cref="Span{TFrom, TTo}(System.Span{TFrom}, LengthGuard)"/>, but gives false, an empty result and the
    /// error in place of an exception.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TrySpan<TFrom, TTo>(
        Span<TFrom> source,
        out Span<TTo> result,
        out ReinterpretError error,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct => TrySpan(source, out result, out error, Assumptions.None, guard);

    /// <summary>
    /// As
    /// <see cref="TrySpan{TFrom, TTo}(System.Span{TFrom}, out System.Span{TTo}, out ReinterpretError, LengthGuard)"/>,
    /// less the checks that <c>assume</c> waives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TrySpan<TFrom, TTo>(
        Span<TFrom> source,
        out Span<TTo> result,
        out ReinterpretError error,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct
    {
        bool accepted = Gate<TFrom, TTo>.View(
            ref MemoryMarshal.GetReference(source),
            source.Length,
            guard,
            Use.ReadWrite,
            assume,
            throws: false,
            out error
        );
        result = accepted ? Raw.Span<TFrom, TTo>(source) : default;
        return accepted;
    }

    /// <summary>
    /// The same memory as bytes, for reading and writing. For a type with padding, use
    /// <see cref="CopyBytes{T}(ReadOnlySpan{T})"/>.
    /// </summary>
    /// <exception cref="ReinterpretException">
    /// The pair is unsound in either direction, or there are more bytes than a span can count.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<byte> Bytes<T>(Span<T> source)
        where T : struct => Span<T, byte>(source);

    /// <summary>As <see cref="Bytes{T}(System.Span{T})"/>, less the checks that <c>assume</c> waives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<byte> Bytes<T>(Span<T> source, Assumptions assume)
        where T : struct => Span<T, byte>(source, assume);

    /// <summary>The same memory as another element type, for reading.</summary>
    /// <exception cref="ReinterpretException">
    /// The pair is unsound, or the length, the address or a value is wrong.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<TTo> Span<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct => Span<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="Span{TFrom, TTo}(ReadOnlySpan{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c> waives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<TTo> Span<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct
    {
        Gate<TFrom, TTo>.View(
            ref MemoryMarshal.GetReference(source),
            source.Length,
            guard,
            Use.Read,
            assume,
            throws: true,
            out _
        );
        return Raw.Span<TFrom, TTo>(source);
    }

    /// <summary>
    /// As <see cref="Span{TFrom, TTo}(ReadOnlySpan{TFrom}, LengthGuard)"/>, but gives false, an empty result and the
    /// error in place of an exception.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TrySpan<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        out ReadOnlySpan<TTo> result,
        out ReinterpretError error,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct => TrySpan(source, out result, out error, Assumptions.None, guard);

    /// <summary>
    /// As
    /// <see cref="TrySpan{TFrom, TTo}(ReadOnlySpan{TFrom}, out ReadOnlySpan{TTo}, out ReinterpretError, LengthGuard)"/>,
    /// less the checks that <c>assume</c> waives.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TrySpan<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        out ReadOnlySpan<TTo> result,
        out ReinterpretError error,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct
    {
        bool accepted = Gate<TFrom, TTo>.View(
            ref MemoryMarshal.GetReference(source),
            source.Length,
            guard,
            Use.Read,
            assume,
            throws: false,
            out error
        );
        result = accepted ? Raw.Span<TFrom, TTo>(source) : default;
        return accepted;
    }

    /// <summary>
    /// The same memory as bytes, for reading. For a type with padding, use <see cref="CopyBytes{T}(ReadOnlySpan{T})"/>.
    /// </summary>
    /// <exception cref="ReinterpretException">
    /// The pair is unsound, or there are more bytes than a span can count.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Bytes<T>(ReadOnlySpan<T> source)
        where T : struct => Span<T, byte>(source);

    /// <summary>As <see cref="Bytes{T}(ReadOnlySpan{T})"/>, less the checks that <c>assume</c> waives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<byte> Bytes<T>(ReadOnlySpan<T> source, Assumptions assume)
        where T : struct => Span<T, byte>(source, assume);
}
