using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast;

internal static class SpanMap
{
    /// <summary>
    /// Writes each element's image, in order. It is compiled alone and unrolled, so that an inlined map is most of the
    /// loop.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Run<TFrom, TTo>(Span<TFrom> items, Span<TTo> images, Func<TFrom, TTo> map)
    {
        // SAFETY: Bounds: the slice proves that both spans have this many elements, and every index is below it.
        ref TFrom from = ref MemoryMarshal.GetReference(items);
        ref TTo to = ref MemoryMarshal.GetReference(images.Slice(0, items.Length));
        int next = 0;
        for (int last = items.Length - 3; next < last; next += 4)
        {
            ref TFrom item = ref Unsafe.Add(ref from, (nuint)(uint)next);
            ref TTo image = ref Unsafe.Add(ref to, (nuint)(uint)next);
            image = map(item);
            Unsafe.Add(ref image, 1) = map(Unsafe.Add(ref item, 1));
            Unsafe.Add(ref image, 2) = map(Unsafe.Add(ref item, 2));
            Unsafe.Add(ref image, 3) = map(Unsafe.Add(ref item, 3));
        }

        for (; next < items.Length; next++)
            images[next] = map(items[next]);
    }

    /// <summary>The same for the elements of a list. Once that changes, a place may hold another element.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RunWatched<T>(Span<T> items, Func<T, T> map, ListWatch<T> watch)
    {
        for (; items.Length >= 4; items = items.Slice(4))
        {
            Replace(ref items[0], map, watch);
            Replace(ref items[1], map, watch);
            Replace(ref items[2], map, watch);
            Replace(ref items[3], map, watch);
        }

        foreach (ref T item in items)
            Replace(ref item, map, watch);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Replace<T>(ref T item, Func<T, T> map, in ListWatch<T> watch)
    {
        T image = map(item);
        watch.RequireUnchanged();
        item = image;
    }
}
