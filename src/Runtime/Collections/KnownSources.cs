namespace Snugcast;

/// <summary>
/// Tells the sources that the framework collects in bulk, and counts truthfully, from all others.
/// A wrapper such as <c>ReadOnlyCollection</c> repeats the count of whatever it wraps, so it is not one.
/// </summary>
internal static class KnownSources
{
#if NET
    private const nint Unknown = 1;

    // Type handles are aligned, which frees the lowest bit for the verdict. A lost race only repeats the look-up.
    private static readonly nint[] Verdicts = new nint[256];

    public static bool Contains<T>(IEnumerable<T> source)
    {
        nint handle = source.GetType().TypeHandle.Value;
        ref nint slot = ref Verdicts[(byte)((handle >> 3) ^ (handle >> 11))];
        nint verdict = slot;
        return verdict == handle
            || (verdict != (handle | Unknown) && Learn(source.GetType(), source is ICollection<T>, ref slot));
    }

    private static bool Learn(Type type, bool isCollection, ref nint slot)
    {
        // LINQ's own iterators share a base class. Those that the compiler wrote for it have none, and no fast ToList.
        bool known =
            type.Assembly == typeof(Enumerable).Assembly
                ? isCollection || type.BaseType != typeof(object)
                : isCollection && OwnsItsElements(type);

        // The handle of an unloaded type may be given to another.
        if (!type.IsCollectible)
            slot = type.TypeHandle.Value | (known ? 0 : Unknown);
        return known;
    }
#else
    public static bool Contains<T>(IEnumerable<T> source) =>
        source is ICollection<T> && OwnsItsElements(source.GetType());
#endif

    private static bool OwnsItsElements(Type type) =>
        type.IsArray
        || (
            type.Namespace is "System.Collections.Generic" or "System"
            && (type.Assembly == typeof(List<>).Assembly || type.Assembly == typeof(SortedSet<>).Assembly)
        )
        || type.Namespace is "System.Collections.Immutable" or "System.Collections.Frozen";
}
