using System.Buffers;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.InteropServices;
#endif

namespace Snugcast;

/// <summary>
/// Collects a feed of unknown length into a list that is allocated once. Each call holds one segment and recurses for
/// the rest, so every element is copied once and every rented segment has its own <c>finally</c>. Segments grow with
/// what is kept, not with what is read: a filter that keeps little leaves little in the pool.
/// </summary>
internal static class Gather
{
    /// <summary>The size of the first rented segment.</summary>
    private const int FirstBytes = 8192;

    /// <summary>The pool has no shorter array, so a few large elements get one of their own.</summary>
    private const int ShortestRent = 16;

    /// <summary>
    /// Fills <paramref name="target"/>, or a new exact list. The target changes only after the feed has ended.
    /// </summary>
    public static List<T> Into<T, TFeed>(List<T>? target, TFeed feed)
        where TFeed : struct, IFeed<T>
    {
#if NET
        if (Unsafe.SizeOf<T>() <= 64)
            return OnStack(target, ref feed);
#endif
        return Rented(target, ref feed, before: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayHoldReferences<T>() =>
#if NET
        RuntimeHelpers.IsReferenceOrContainsReferences<T>();
#else
        !typeof(T).IsPrimitive;
#endif

#if NET
    private static List<T> OnStack<T, TFeed>(List<T>? target, ref TFeed feed)
        where TFeed : struct, IFeed<T>
    {
        StackSegment<T> storage = default;
        Span<T> segment = storage;
        int filled = feed.Fill(segment);
        List<T> list = filled < segment.Length ? Sized(target, filled) : Rented(target, ref feed, filled);
        Write(segment[..filled], list, 0);
        return list;
    }
#endif

    private static List<T> Rented<T, TFeed>(List<T>? target, ref TFeed feed, int before)
        where TFeed : struct, IFeed<T>
    {
        // One slot more than can come lets this segment see the end.
        long wanted = Math.Max(Math.Max(2, FirstBytes / Unsafe.SizeOf<T>()), 2L * before);
        int size = (int)Math.Min(Math.Min(wanted, 1 << 28), feed.Remaining is > 0 and var most ? most + 1L : wanted);
        bool isRented = wanted >= ShortestRent;
        T[] segment = isRented ? ArrayPool<T>.Shared.Rent(size) : new T[size];
        int dirty = segment.Length;
        try
        {
            int filled = dirty = feed.Fill(segment);
            int count = checked(before + filled);
            List<T> list = filled < segment.Length ? Sized(target, count) : Rented(target, ref feed, count);
            Write(new ReadOnlySpan<T>(segment, 0, filled), list, before);
            return list;
        }
        finally
        {
            if (MayHoldReferences<T>())
                Array.Clear(segment, 0, dirty);
            if (isRented)
                ArrayPool<T>.Shared.Return(segment);
        }
    }

    /// <summary>A list of <paramref name="count"/> slots, all of which the callers then write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static List<T> Sized<T>(List<T>? list, int count)
    {
        if (list is null)
        {
            list = new List<T>(count);
        }
        else
        {
            list.Clear();
            if (list.Capacity < count)
                list.Capacity = count;
        }

#if NET
        CollectionsMarshal.SetCount(list, count);
#else
        for (int i = 0; i < count; i++)
            list.Add(default!);
#endif
        return list;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write<T>(ReadOnlySpan<T> items, List<T> list, int start)
    {
#if NET
        items.CopyTo(CollectionsMarshal.AsSpan(list)[start..]);
#else
        for (int i = 0; i < items.Length; i++)
            list[start + i] = items[i];
#endif
    }

#if NET
    [InlineArray(32)]
    private struct StackSegment<T>
    {
        private T _first;
    }
#endif
}
