#if NET
using System.Runtime.InteropServices;
#endif

namespace Snugcast;

/// <summary>A source that <see cref="Gather"/> reads one segment at a time.</summary>
internal interface IFeed<T>
{
    /// <summary>The most elements that may still come, or zero when that is unknown.</summary>
    int Remaining { get; }

    /// <summary>Writes the next elements and returns how many. Fewer than fit means the end.</summary>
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
        while (items.MoveNext())
        {
            T item = items.Current;
            if (keep(item))
            {
                segment[filled] = item;
                if (++filled == segment.Length)
                    break;
            }
        }

        return filled;
    }
}

internal struct FilteredArrayFeed<T>(T[] source, Func<T, bool> predicate) : IFeed<T>
{
    private SpanFilter _filter;

    public readonly int Remaining => source.Length - _filter.Read;

    public int Fill(Span<T> segment) => _filter.Fill(new ReadOnlySpan<T>(source), predicate, segment);
}

#if NET

/// <summary>Reads the elements that the list had at the start. As in LINQ, the predicate may append others.</summary>
internal struct FilteredListFeed<T>(List<T> source, Func<T, bool> predicate) : IFeed<T>
{
    private readonly ListWatch<T> _watch = new(source);
    private readonly int _count = source.Count;
    private readonly T? _last = source.Count > 0 ? source[^1] : default;
    private SpanFilter _filter;

    public readonly int Remaining => _count - _filter.Read;

    public int Fill(Span<T> segment)
    {
        int filled = _filter.Fill(CollectionsMarshal.AsSpan(source)[.._count], predicate, segment, source);

        // A predicate that moved elements may have been shown one twice.
        if (source.Count <= _count || !EndsAsItDid())
            _watch.RequireUnchanged();
        return filled;
    }

    /// <summary>
    /// An insert or a removal puts another element in the last place. If that may be an equal one, nothing can be told.
    /// </summary>
    private readonly bool EndsAsItDid()
    {
        Span<T> items = CollectionsMarshal.AsSpan(source);
        return EqualityComparer<T>.Default.Equals(items[_count - 1], _last)
            && (_count == 1 || !EqualityComparer<T>.Default.Equals(items[_count], _last));
    }
}
#endif
