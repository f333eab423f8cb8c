using System.Runtime.InteropServices;

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>
    /// The same memory as another element type. It is checked once, here, and one small object is allocated.
    /// </summary>
    /// <exception cref="ReinterpretException">As for the span of this memory.</exception>
    public static Memory<TTo> Memory<TFrom, TTo>(Memory<TFrom> source, LengthGuard guard = LengthGuard.AllOrNothing)
        where TFrom : struct
        where TTo : struct => Memory<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="Memory{TFrom, TTo}(System.Memory{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c>
    /// waives.
    /// </summary>
    public static Memory<TTo> Memory<TFrom, TTo>(
        Memory<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct =>
        Span<TFrom, TTo>(source.Span, assume, guard).IsEmpty
            ? default
            : new ReinterpretedMemory<TFrom, TTo>(source).Memory;

    /// <summary>
    /// The same memory as another element type. It is checked once, here, and one small object is allocated.
    /// </summary>
    /// <exception cref="ReinterpretException">As for the span of this memory.</exception>
    public static ReadOnlyMemory<TTo> Memory<TFrom, TTo>(
        ReadOnlyMemory<TFrom> source,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct => Memory<TFrom, TTo>(source, Assumptions.None, guard);

    /// <summary>
    /// As <see cref="Memory{TFrom, TTo}(ReadOnlyMemory{TFrom}, LengthGuard)"/>, less the checks that <c>assume</c>
    /// waives.
    /// </summary>
    public static ReadOnlyMemory<TTo> Memory<TFrom, TTo>(
        ReadOnlyMemory<TFrom> source,
        Assumptions assume,
        LengthGuard guard = LengthGuard.AllOrNothing
    )
        where TFrom : struct
        where TTo : struct =>
        Span<TFrom, TTo>(source.Span, assume, guard).IsEmpty
            ? default
            : new ReinterpretedMemory<TFrom, TTo>(MemoryMarshal.AsMemory(source)).Memory;
}
