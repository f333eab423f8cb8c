using System.Runtime.CompilerServices;

namespace Snugcast;

/// <summary>Collects a sequence into a collection that has no more capacity than it needs.</summary>
/// <remarks>
/// The count of a source is believed only for the framework's own collections. Any other source is enumerated.
/// </remarks>
public static class SnugEnumerable
{
    /// <summary>Collects a sequence into a list whose capacity equals its count.</summary>
    /// <param name="source">The elements, read once.</param>
    /// <param name="slack">The unused capacity that may stay. By default, none.</param>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static List<T> ToSnugList<T>(this IEnumerable<T> source, Slack slack = default)
    {
        Require.NotNull(source);
        if (!KnownSources.Contains(source))
            return Enumerate(source, null);

        List<T> list = source.ToList();
        if (list.Capacity != list.Count)
            Trim(list, slack);
        return list;
    }

    /// <summary>Collects the elements that pass a test into a list whose capacity equals its count.</summary>
    /// <param name="source">The elements, read once.</param>
    /// <param name="predicate">The test. It runs once for each element, in order.</param>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    /// <exception cref="InvalidOperationException">
    /// The source is a list, and <paramref name="predicate"/> moved or replaced its elements.
    /// </exception>
    public static List<T> ToSnugList<T>(this IEnumerable<T> source, Func<T, bool> predicate)
    {
        Require.NotNull(source);
        Require.NotNull(predicate);

#if NET
        // A class derived from List may enumerate in a way of its own.
        if (source.GetType() == typeof(List<T>))
            return Gather.Into<T, FilteredListFeed<T>>(null, new((List<T>)source, predicate));
#endif
        if (source is T[] array)
            return Gather.Into<T, FilteredArrayFeed<T>>(null, new(array, predicate));
        return Filter(source, predicate);
    }

    /// <summary>Replaces the contents of a list with a sequence, reusing the list's storage.</summary>
    /// <param name="source">The elements. It may be a query over <paramref name="list"/> itself.</param>
    /// <param name="list">
    /// The list. It grows, to an exact fit, only when it must. If the source throws, it is unchanged.
    /// </param>
    /// <returns><paramref name="list"/>.</returns>
    /// <exception cref="ArgumentNullException">An argument is null.</exception>
    public static List<T> CollectInto<T>(this IEnumerable<T> source, List<T> list)
    {
        Require.NotNull(source);
        Require.NotNull(list);
        if (source is not T[] && source.GetType() != typeof(List<T>))
            return Enumerate(source, list);

        if (!ReferenceEquals(source, list))
        {
            list.Clear();
            list.ReserveExact(((ICollection<T>)source).Count);
            list.AddRange(source);
        }

        return list;
    }

    /// <summary>
    /// Collects the distinct elements of a sequence into a set with the smallest table that holds them.
    /// </summary>
    /// <param name="source">The elements, read once.</param>
    /// <param name="comparer">The set's comparer, or null for the default one.</param>
    /// <param name="slack">The unused capacity that may stay. By default, none.</param>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    public static HashSet<T> ToSnugHashSet<T>(
        this IEnumerable<T> source,
        IEqualityComparer<T>? comparer = null,
        Slack slack = default
    )
    {
        Require.NotNull(source);
        HashSet<T> set;
        if (KnownSources.Contains(source))
        {
            set = new HashSet<T>(source, comparer);
        }
        else
        {
            set = new HashSet<T>(comparer);
            set.UnionWith(source);
        }

        if (Resizers<T>.Set.Exceeds(set, slack.MaxCapacity(set.Count)))
            set.TrimExcess();
        return set;
    }

    /// <summary>Collects key-value pairs into a dictionary with the smallest table that holds them.</summary>
    /// <param name="source">The pairs, read once.</param>
    /// <param name="comparer">The dictionary's comparer, or null for the default one.</param>
    /// <param name="slack">The unused capacity that may stay. By default, none.</param>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> or a key is null.</exception>
    /// <exception cref="ArgumentException">Two pairs have the same key.</exception>
    public static Dictionary<TKey, TValue> ToSnugDictionary<TKey, TValue>(
        this IEnumerable<KeyValuePair<TKey, TValue>> source,
        IEqualityComparer<TKey>? comparer = null,
        Slack slack = default
    )
        where TKey : notnull =>
        source.ToSnugDictionary(static pair => pair.Key, static pair => pair.Value, comparer, slack);

    /// <summary>Indexes a sequence in a dictionary with the smallest table that holds it.</summary>
    /// <param name="source">The elements, read once.</param>
    /// <param name="keySelector">Gives an element's key.</param>
    /// <param name="comparer">The dictionary's comparer, or null for the default one.</param>
    /// <param name="slack">The unused capacity that may stay. By default, none.</param>
    /// <exception cref="ArgumentNullException"><paramref name="source"/>, the selector or a key is null.</exception>
    /// <exception cref="ArgumentException">Two elements have the same key.</exception>
    public static Dictionary<TKey, TSource> ToSnugDictionary<TSource, TKey>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        IEqualityComparer<TKey>? comparer = null,
        Slack slack = default
    )
        where TKey : notnull => source.ToSnugDictionary(keySelector, static item => item, comparer, slack);

    /// <summary>Maps a sequence into a dictionary with the smallest table that holds it.</summary>
    /// <param name="source">The elements, read once.</param>
    /// <param name="keySelector">Gives an element's key.</param>
    /// <param name="elementSelector">Gives an element's value.</param>
    /// <param name="comparer">The dictionary's comparer, or null for the default one.</param>
    /// <param name="slack">The unused capacity that may stay. By default, none.</param>
    /// <exception cref="ArgumentNullException"><paramref name="source"/>, a selector or a key is null.</exception>
    /// <exception cref="ArgumentException">Two elements have the same key.</exception>
    public static Dictionary<TKey, TElement> ToSnugDictionary<TSource, TKey, TElement>(
        this IEnumerable<TSource> source,
        Func<TSource, TKey> keySelector,
        Func<TSource, TElement> elementSelector,
        IEqualityComparer<TKey>? comparer = null,
        Slack slack = default
    )
        where TKey : notnull
    {
        Require.NotNull(source);
        Require.NotNull(keySelector);
        Require.NotNull(elementSelector);
        var dictionary = new Dictionary<TKey, TElement>(
            source is ICollection<TSource> sized && KnownSources.Contains(source) ? sized.Count : 0,
            comparer
        );
        foreach (TSource item in source)
            dictionary.Add(keySelector(item), elementSelector(item));

        var resizer = Resizers<TKey, TElement>.Dictionary;
        if (!resizer.CanShrink)
            return new Dictionary<TKey, TElement>(dictionary, comparer);
        return resizer.Exceeds(dictionary, slack.MaxCapacity(dictionary.Count)) ? dictionary.ShrinkToFit() : dictionary;
    }

    private static void Trim<T>(List<T> list, Slack slack)
    {
        if (list.Capacity > slack.MaxCapacity(list.Count))
            list.Capacity = list.Count;
    }

    private static List<T> Enumerate<T>(IEnumerable<T> source, List<T>? target)
    {
        using IEnumerator<T> items = source.GetEnumerator();
        return Gather.Into(target, new SequenceFeed<T>(items));
    }

    private static List<T> Filter<T>(IEnumerable<T> source, Func<T, bool> predicate)
    {
        using IEnumerator<T> items = source.GetEnumerator();
        return Gather.Into<T, FilteredSequenceFeed<T>>(null, new(items, predicate));
    }
}
