using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast;

/// <summary>What the default equality and order of an element type allow.</summary>
internal static class SpanOrder<T>
    where T : unmanaged
{
    private static readonly bool IsPrimitive = typeof(T).IsPrimitive || typeof(T).IsEnum;
    private static readonly bool EqualsByBits =
        IsPrimitive && typeof(T) != typeof(float) && typeof(T) != typeof(double);

    public static bool CannotThrow(IComparer<T>? comparer) =>
        IsPrimitive && (comparer is null || ReferenceEquals(comparer, Comparer<T>.Default));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(ReadOnlySpan<T> items, T item) =>
        !EqualsByBits ? IndexOfEqual(items, item)
        : Unsafe.SizeOf<T>() == 1 ? IndexOfBits<byte>(items, item)
        : Unsafe.SizeOf<T>() == 2 ? IndexOfBits<short>(items, item)
        : Unsafe.SizeOf<T>() == 4 ? IndexOfBits<int>(items, item)
        : IndexOfBits<long>(items, item);

    // SAFETY: TBits is an integer of the size of T.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOfBits<TBits>(ReadOnlySpan<T> items, T item)
        where TBits : struct, IEquatable<TBits> =>
        MemoryMarshal.Cast<T, TBits>(items).IndexOf(Unsafe.As<T, TBits>(ref item));

    private static int IndexOfEqual(ReadOnlySpan<T> items, T item)
    {
        for (int i = 0; i < items.Length; i++)
        {
            if (EqualityComparer<T>.Default.Equals(items[i], item))
                return i;
        }

        return -1;
    }
}
