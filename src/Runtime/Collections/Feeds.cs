using System.Runtime.CompilerServices;

namespace Snugcast;

/// <summary>A source that <see cref="Gather"/> reads one segment at a time.</summary>
internal interface IFeed<T>
{
    /// <summary>The most elements that may still come, or zero when that is unknown.</summary>
    int Remaining { get; }

    /// <summary>Writes the next elements and returns how many. Fewer than fit means the end. It may dirty one slot more.</summary>
    int Fill(Span<T> segment);
}

internal readonly struct SequenceFeed<T>(IEnumerator<T> source) : IFeed<T>
{
    public int Remaining => 0;

    public int Fill(Span<T> segment)
    {
        IEnumerator<T> items = source;
        int filled = 0;
        while (filled < segment.Length && items.MoveNext())
            segment[filled++] = items.Current;
        return filled;
    }
}

internal readonly struct FilteredSequenceFeed<T>(IEnumerator<T> source, Func<T, bool> predicate) : IFeed<T>
{
    public int Remaining => 0;

    public int Fill(Span<T> segment)
    {
        (IEnumerator<T> items, Func<T, bool> keep) = (source, predicate);
        int filled = 0;
        while (filled < segment.Length && items.MoveNext())
            filled = Sieve.Offer(items.Current, keep, segment, filled);
        return filled;
    }
}

internal struct FilteredArrayFeed<T>(T[] source, Func<T, bool> predicate) : IFeed<T>
{
    private int _next;

    public readonly int Remaining => source.Length - _next;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Fill(Span<T> segment)
    {
        (T[] items, Func<T, bool> keep) = (source, predicate);
        int filled = 0, next = _next;
        for (; (uint)next < (uint)items.Length && (uint)filled < (uint)segment.Length; next++)
            filled = Sieve.Offer(items[next], keep, segment, filled);
        _next = next;
        return filled;
    }
}

/// <summary>Reads by index, so a predicate that changes the list never sees a slot past its end.</summary>
internal struct FilteredListFeed<T>(List<T> source, Func<T, bool> predicate) : IFeed<T>
{
    private int _next;

    public readonly int Remaining => Math.Max(0, source.Count - _next);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Fill(Span<T> segment)
    {
        (List<T> items, Func<T, bool> keep) = (source, predicate);
        int filled = 0, next = _next;
        for (; (uint)next < (uint)items.Count && (uint)filled < (uint)segment.Length; next++)
            filled = Sieve.Offer(items[next], keep, segment, filled);
        _next = next;
        return filled;
    }
}

internal static class Sieve
{
    /// <summary>Appends the item if it passes, and returns the new count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Offer<T>(T item, Func<T, bool> keep, Span<T> segment, int filled)
    {
        // A small plain value is cheaper to store every time than a branch that cannot be predicted.
        if (!Gather.MayHoldReferences<T>() && Unsafe.SizeOf<T>() <= 16)
        {
            segment[filled] = item;
            return filled + (keep(item) ? 1 : 0);
        }

        if (keep(item))
            segment[filled++] = item;
        return filled;
    }
}
