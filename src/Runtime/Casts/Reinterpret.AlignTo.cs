using System.Runtime.CompilerServices;
using Snugcast.Verdicts;

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>
    /// Splits a span into the longest aligned run of whole target elements, and what lies before and after it. If no
    /// element is aligned, all is head.
    /// </summary>
    /// <exception cref="ReinterpretException">The pair is unsound, or a value in the body is not valid.</exception>
    public static void AlignTo<TFrom, TTo>(
        Span<TFrom> source,
        out Span<TFrom> head,
        out Span<TTo> body,
        out Span<TFrom> tail
    )
        where TFrom : struct
        where TTo : struct => AlignTo(source, out head, out body, out tail, Assumptions.None);

    /// <summary>
    /// As
    /// <see cref="AlignTo{TFrom, TTo}(System.Span{TFrom}, out System.Span{TFrom}, out System.Span{TTo}, out System.Span{TFrom})"/>,
    /// less the checks that <c>assume</c> waives.
    /// </summary>
    public static void AlignTo<TFrom, TTo>(
        Span<TFrom> source,
        out Span<TFrom> head,
        out Span<TTo> body,
        out Span<TFrom> tail,
        Assumptions assume
    )
        where TFrom : struct
        where TTo : struct
    {
        (int start, int length) = AlignedRun<TFrom, TTo>(source, assume);
        body = Span<TFrom, TTo>(source.Slice(start, length), assume);
        head = source.Slice(0, start);
        tail = source.Slice(start + length);
    }

    /// <summary>
    /// Splits a span into the longest aligned run of whole target elements, and what lies before and after it. If no
    /// element is aligned, all is head.
    /// </summary>
    /// <exception cref="ReinterpretException">The pair is unsound, or a value in the body is not valid.</exception>
    public static void AlignTo<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        out ReadOnlySpan<TFrom> head,
        out ReadOnlySpan<TTo> body,
        out ReadOnlySpan<TFrom> tail
    )
        where TFrom : struct
        where TTo : struct => AlignTo(source, out head, out body, out tail, Assumptions.None);

    /// <summary>
    /// As
    /// <see cref="AlignTo{TFrom, TTo}(ReadOnlySpan{TFrom}, out ReadOnlySpan{TFrom}, out ReadOnlySpan{TTo}, out ReadOnlySpan{TFrom})"/>,
    /// less the checks that <c>assume</c> waives.
    /// </summary>
    public static void AlignTo<TFrom, TTo>(
        ReadOnlySpan<TFrom> source,
        out ReadOnlySpan<TFrom> head,
        out ReadOnlySpan<TTo> body,
        out ReadOnlySpan<TFrom> tail,
        Assumptions assume
    )
        where TFrom : struct
        where TTo : struct
    {
        (int start, int length) = AlignedRun<TFrom, TTo>(source, assume);
        body = Span<TFrom, TTo>(source.Slice(start, length), assume);
        head = source.Slice(0, start);
        tail = source.Slice(start + length);
    }

    private static (int Start, int Length) AlignedRun<TFrom, TTo>(ReadOnlySpan<TFrom> source, Assumptions assume)
        where TFrom : struct
        where TTo : struct
    {
        // Addresses repeat after as many elements as the alignment has bytes.
        int start = 0;
        while (
            (assume & Assumptions.Alignment) == 0
            && start < source.Length
            && Gate<TFrom, TTo>.Misalignment(ref Unsafe.AsRef(in source[start])) != 0
        )
            start = start < IntPtr.Size ? start + 1 : source.Length;

        long period = Tiling.Period(Unsafe.SizeOf<TFrom>(), Unsafe.SizeOf<TTo>());
        long sourceStep = period / Unsafe.SizeOf<TFrom>(),
            targetStep = period / Unsafe.SizeOf<TTo>();
        return (start, (int)(Math.Min((source.Length - start) / sourceStep, int.MaxValue / targetStep) * sourceStep));
    }
}
