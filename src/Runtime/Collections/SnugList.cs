using System.Buffers;
#if NET
using System.Runtime.InteropServices;
#endif

namespace Snugcast;

/// <summary>Controls the capacity of a <see cref="List{T}"/>, and changes its elements without a second list.</summary>
public static class SnugList
{
    /// <summary>
    /// Makes the capacity equal to the count. Unlike <c>TrimExcess</c>, it does so when the list is nearly full too.
    /// </summary>
    /// <param name="list">The list.</param>
    /// <returns><paramref name="list"/>.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="list"/> is null.</exception>
    public static List<T> ShrinkToFit<T>(this List<T> list)
    {
        list.ShrinkTo(0);
        return list;
    }

    /// <summary>
    /// Lowers the capacity to the greater of <paramref name="capacity"/> and the count. It never grows.
    /// </summary>
    /// <param name="list">The list.</param>
    /// <param name="capacity">The capacity that may stay.</param>
    /// <exception cref="ArgumentNullException"><paramref name="list"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="capacity"/> is negative.</exception>
    public static void ShrinkTo<T>(this List<T> list, int capacity)
    {
        Require.NotNull(list);
        Require.NotNegative(capacity);
        if (list.Capacity > capacity)
            list.Capacity = Math.Max(capacity, list.Count);
    }

    /// <summary>Empties the list for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="list">The list.</param>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    /// <exception cref="ArgumentNullException"><paramref name="list"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="maxCapacity"/> is negative.</exception>
    public static void ClearAndShrink<T>(this List<T> list, int maxCapacity)
    {
        Require.NotNull(list);
        Require.NotNegative(maxCapacity);
        list.Clear();
        list.ShrinkTo(maxCapacity);
    }

    /// <summary>
    /// Makes room for more elements. A list that must grow at least doubles, so calls in a loop take linear time.
    /// </summary>
    /// <param name="list">The list.</param>
    /// <param name="additional">How many elements will be added.</param>
    /// <exception cref="ArgumentNullException"><paramref name="list"/> is null.</exception>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="additional"/> is negative, or more than a list can hold.
    /// </exception>
    public static void Reserve<T>(this List<T> list, int additional)
    {
        Require.NotNull(list);
        int needed = Require.Room(list.Count, additional);
        if (list.Capacity < needed)
            list.Capacity = Growth.Next(list.Capacity, needed);
    }

    /// <summary>Makes room for more elements and no others. Calls in a loop take quadratic time.</summary>
    /// <inheritdoc cref="Reserve" path="/param|/exception"/>
    public static void ReserveExact<T>(this List<T> list, int additional)
    {
        Require.NotNull(list);
        int needed = Require.Room(list.Count, additional);
        if (list.Capacity < needed)
            list.Capacity = needed;
    }

    /// <summary>
    /// Replaces each element with its image, in order. If the map throws, the earlier elements stay mapped.
    /// </summary>
    /// <param name="list">The list.</param>
    /// <param name="map">Gives an element's replacement.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="InvalidOperationException">
    /// <paramref name="map"/> changed the list, which is then as the map left it.
    /// </exception>
    public static void MapInPlace<T>(this List<T> list, Func<T, T> map)
    {
        Require.NotNull(list);
        Require.NotNull(map);
#if NET
        // A write through the span is no change to the watch. The span is stale if the list has moved to another array.
        var watch = new ListWatch<T>(list);
        Span<T> items = CollectionsMarshal.AsSpan(list);
        SpanMap.RunWatched(items, map, watch);

        Require.Unchanged(items == CollectionsMarshal.AsSpan(list));
#else
        for (int i = 0; i < list.Count; i++)
        {
            var watch = new ListWatch<T>(list);
            T image = map(list[i]);
            watch.RequireUnchanged();
            list[i] = image;
        }
#endif
    }

    /// <summary>
    /// Adds an item. A full list first drops its tombstones, keeping the order of the rest, and grows only if that
    /// freed less than half of it. Calls take amortised constant time for any share of tombstones.
    /// </summary>
    /// <param name="list">The list.</param>
    /// <param name="item">The item, which is not tested.</param>
    /// <param name="isTombstone">
    /// Whether an element is dead. If it throws, no live element is lost and the item is not added.
    /// </param>
    /// <exception cref="ArgumentNullException">
    /// <paramref name="list"/> or <paramref name="isTombstone"/> is null.
    /// </exception>
    /// <exception cref="InvalidOperationException"><paramref name="isTombstone"/> changed the list.</exception>
    public static void AddCompacting<T>(this List<T> list, T item, Func<T, bool> isTombstone)
    {
        Require.NotNull(list);
        Require.NotNull(isTombstone);
        if (list.Count == list.Capacity)
            Compact(list, isTombstone);
        list.Add(item);
    }

    // All are judged before any moves, so a test that throws, or reads or changes the list, never meets a half-moved
    // one.
    private static void Compact<T>(List<T> list, Func<T, bool> isTombstone)
    {
        int count = list.Count;
        bool[] rented = ArrayPool<bool>.Shared.Rent(count);
        Span<bool> dead = rented.AsSpan(0, count);
        dead.Clear();
        var watch = new ListWatch<T>(list);
        try
        {
            Judge(list, isTombstone, dead);
        }
        finally
        {
            watch.RequireUnchanged();
            Drop(list, dead);
            ArrayPool<bool>.Shared.Return(rented);
        }

        // Without this, a list with few tombstones would be scanned again after a few more calls.
        if (list.Count > count / 2)
            list.Capacity = Math.Max(list.Capacity, Growth.Next(count, count));
    }

    // The enumerator throws if the test changes the list.
    private static void Judge<T>(List<T> list, Func<T, bool> isTombstone, Span<bool> dead)
    {
        int index = 0;
        foreach (T item in list)
            dead[index++] = isTombstone(item);
    }

    private static void Drop<T>(List<T> list, ReadOnlySpan<bool> dead)
    {
        int kept = dead.IndexOf(true);
        if (kept < 0)
            return;
#if NET
        Span<T> items = CollectionsMarshal.AsSpan(list);
#else
        List<T> items = list;
#endif
        for (int index = kept + 1; index < dead.Length; index++)
        {
            if (!dead[index])
                items[kept++] = items[index];
        }

        list.RemoveRange(kept, dead.Length - kept);
    }
}
