namespace Snugcast;

/// <summary>
/// Controls the capacity of a <see cref="HashSet{T}"/> or a <see cref="Dictionary{TKey, TValue}"/>. The comparer stays.
/// </summary>
/// <remarks>
/// A null collection throws <see cref="ArgumentNullException"/>, and a negative or overflowing size throws
/// <see cref="ArgumentOutOfRangeException"/>, before anything changes. .NET Framework can neither reserve in these
/// collections nor shrink a dictionary: there, those calls leave the capacity alone.
/// </remarks>
public static class SnugTables
{
    /// <summary>Lowers the capacity to the smallest table that holds the elements.</summary>
    /// <param name="set">The set.</param>
    /// <returns><paramref name="set"/>.</returns>
    public static HashSet<T> ShrinkToFit<T>(this HashSet<T> set)
    {
        set.ShrinkTo(0);
        return set;
    }

    /// <summary>
    /// Lowers the capacity to the smallest table for the greater of <paramref name="capacity"/> and the count. It never
    /// grows.
    /// </summary>
    /// <param name="set">The set.</param>
    /// <param name="capacity">The capacity that may stay.</param>
    public static void ShrinkTo<T>(this HashSet<T> set, int capacity)
    {
        Require.NotNull(set);
        Resizers<T>.Set.ShrinkTo(set, set.Count, capacity);
    }

    /// <summary>Empties the set for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="set">The set.</param>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    public static void ClearAndShrink<T>(this HashSet<T> set, int maxCapacity)
    {
        Require.NotNull(set);
        Resizers<T>.Set.ClearAndShrink(set, set.Count, maxCapacity, static full => full.Clear());
    }

    /// <summary>Makes room for more elements. A set that must grow at least doubles.</summary>
    /// <param name="set">The set.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void Reserve<T>(this HashSet<T> set, int additional)
    {
        Require.NotNull(set);
        Resizers<T>.Set.Reserve(set, set.Count, additional);
    }

    /// <summary>Makes room for more elements, in the smallest table that holds them.</summary>
    /// <param name="set">The set.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void ReserveExact<T>(this HashSet<T> set, int additional)
    {
        Require.NotNull(set);
        Resizers<T>.Set.Reserve(set, set.Count, additional, exact: true);
    }

    /// <summary>Lowers the capacity to the smallest table that holds the elements.</summary>
    /// <param name="dictionary">The dictionary.</param>
    /// <returns><paramref name="dictionary"/>.</returns>
    public static Dictionary<TKey, TValue> ShrinkToFit<TKey, TValue>(this Dictionary<TKey, TValue> dictionary)
        where TKey : notnull
    {
        dictionary.ShrinkTo(0);
        return dictionary;
    }

    /// <summary>
    /// Lowers the capacity to the smallest table for the greater of <paramref name="capacity"/> and the count. It never
    /// grows.
    /// </summary>
    /// <param name="dictionary">The dictionary.</param>
    /// <param name="capacity">The capacity that may stay.</param>
    public static void ShrinkTo<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, int capacity)
        where TKey : notnull
    {
        Require.NotNull(dictionary);
        Resizers<TKey, TValue>.Dictionary.ShrinkTo(dictionary, dictionary.Count, capacity);
    }

    /// <summary>Empties the dictionary for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="dictionary">The dictionary.</param>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    public static void ClearAndShrink<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, int maxCapacity)
        where TKey : notnull
    {
        Require.NotNull(dictionary);
        Resizers<TKey, TValue>.Dictionary.ClearAndShrink(dictionary, dictionary.Count, maxCapacity, static full =>
            full.Clear()
        );
    }

    /// <summary>Makes room for more elements. A dictionary that must grow at least doubles.</summary>
    /// <param name="dictionary">The dictionary.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void Reserve<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, int additional)
        where TKey : notnull
    {
        Require.NotNull(dictionary);
        Resizers<TKey, TValue>.Dictionary.Reserve(dictionary, dictionary.Count, additional);
    }

    /// <summary>Makes room for more elements, in the smallest table that holds them.</summary>
    /// <param name="dictionary">The dictionary.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void ReserveExact<TKey, TValue>(this Dictionary<TKey, TValue> dictionary, int additional)
        where TKey : notnull
    {
        Require.NotNull(dictionary);
        Resizers<TKey, TValue>.Dictionary.Reserve(dictionary, dictionary.Count, additional, exact: true);
    }
}
