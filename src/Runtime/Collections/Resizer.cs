using System.Diagnostics.CodeAnalysis;

namespace Snugcast;

/// <summary>
/// Sets the capacity of a collection that has no <c>Capacity</c> setter, as exactly as the running framework allows.
/// Members newer than this assembly's target are bound by name, once, and are null where they do not exist.
/// </summary>
internal sealed class Resizer<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicMethods)] TCollection>(
    bool hashed,
    Action<TCollection>? trim = null,
    Func<TCollection, int, int>? ensure = null
)
{
    private readonly Action<TCollection>? _trim = trim ?? Bind<Action<TCollection>>("TrimExcess");
    private readonly Action<TCollection, int>? _trimTo = Bind<Action<TCollection, int>>("TrimExcess", typeof(int));
    private readonly Func<TCollection, int, int>? _ensure = ensure
        ?? Bind<Func<TCollection, int, int>>("EnsureCapacity", typeof(int));

    public bool CanShrink => _trim is not null;

    /// <summary>Whether the capacity may be above <paramref name="limit"/>.</summary>
    public bool Exceeds(TCollection collection, int limit) => _ensure is null || _ensure(collection, 0) > limit;

    public void ShrinkTo(TCollection collection, int count, int capacity)
    {
        Require.NotNegative(capacity);
        int target = Math.Max(count, capacity);
        if (!Exceeds(collection, target))
            return;

        if (_trimTo is not null)
            _trimTo(collection, target);
        else if (_ensure is null || target == count)
            Fit(collection, count);
        else
            FitThenGrow(collection, count, target, _ensure);
    }

    public void ClearAndShrink(TCollection collection, int count, int maxCapacity, Action<TCollection> clear)
    {
        Require.NotNegative(maxCapacity);
        clear(collection);

        // Where the capacity cannot be read, the last count stands for it.
        if (_ensure is not null || count > maxCapacity)
            ShrinkTo(collection, 0, maxCapacity);
    }

    public void Reserve(TCollection collection, int count, int additional, bool exact = false)
    {
        int needed = Require.Room(count, additional);
        if (_ensure?.Invoke(collection, 0) is int capacity && capacity < needed)
            _ensure(collection, exact ? needed : Growth.Next(capacity, needed));
    }

    private static TDelegate? Bind<TDelegate>(string name, params Type[] parameters)
        where TDelegate : Delegate =>
        (TDelegate?)typeof(TCollection).GetMethod(name, parameters)?.CreateDelegate(typeof(TDelegate));

    private void Fit(TCollection collection, int count)
    {
        _trim?.Invoke(collection);

        // TrimExcess leaves an array that is 90% full alone. Once it has doubled, it no longer is.
        if (
            !hashed
            && _ensure?.Invoke(collection, 0) is int capacity
            && capacity > count
            && capacity < Growth.MaxLength
        )
        {
            _ensure(collection, capacity + 1);
            _trim?.Invoke(collection);
        }
    }

    private void FitThenGrow(TCollection collection, int count, int target, Func<TCollection, int, int> grow)
    {
        // A table's legal sizes are up to a quarter apart, so one this close may be the very size that it would get
        // again.
        if (hashed && grow(collection, 0) <= target + (target / 4L) + 8)
            return;

        Fit(collection, count);

        // An array at least doubles when it grows, which could pass the target.
        if (hashed || target >= (2L * count) + Growth.Minimum)
            grow(collection, target);
    }
}

/// <summary>What the target framework has is named directly, so that trimming keeps it.</summary>
internal static class Resizers<T>
{
#if NET
    public static readonly Resizer<HashSet<T>> Set = new(
        hashed: true,
        set => set.TrimExcess(),
        (set, size) => set.EnsureCapacity(size)
    );
    public static readonly Resizer<Queue<T>> Queue = new(
        hashed: false,
        queue => queue.TrimExcess(),
        (queue, size) => queue.EnsureCapacity(size)
    );
    public static readonly Resizer<Stack<T>> Stack = new(
        hashed: false,
        stack => stack.TrimExcess(),
        (stack, size) => stack.EnsureCapacity(size)
    );
#else
    public static readonly Resizer<HashSet<T>> Set = new(hashed: true);
    public static readonly Resizer<Queue<T>> Queue = new(hashed: false);
    public static readonly Resizer<Stack<T>> Stack = new(hashed: false);
#endif
}

internal static class Resizers<TKey, TValue>
    where TKey : notnull
{
#if NET
    public static readonly Resizer<Dictionary<TKey, TValue>> Dictionary = new(
        hashed: true,
        map => map.TrimExcess(),
        (map, size) => map.EnsureCapacity(size)
    );
#else
    public static readonly Resizer<Dictionary<TKey, TValue>> Dictionary = new(hashed: true);
#endif
}
