using System.Runtime.CompilerServices;

namespace Snugcast;

/// <summary>
/// Filters a span into segments, each with the loop that suits the share of elements that has passed so far.
/// </summary>
internal struct SpanFilter
{
    /// <summary>Below this many elements, a branch costs little however it falls.</summary>
    private const int LongRun = 2048;

    private int _kept;

    public int Read { get; private set; }

    /// <summary>Writes the next elements that pass, and returns how many.</summary>
    /// <param name="source">All the elements.</param>
    /// <param name="keep">The test.</param>
    /// <param name="segment">Where they go.</param>
    /// <param name="owner">The list that the elements lie in, if they do.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Fill<T>(ReadOnlySpan<T> source, Func<T, bool> keep, Span<T> segment, List<T>? owner = null)
    {
        ReadOnlySpan<T> rest = source.Slice(Read);
        bool isErratic = rest.Length >= LongRun && _kept > Read / 16 && _kept < Read - (Read / 16);
        (int read, int filled) =
            Gather.MayHoldReferences<T>() && owner is not null ? Watching(rest, keep, segment, owner, source.Length)
            : !Gather.MayHoldReferences<T>() && Unsafe.SizeOf<T>() <= 16 && isErratic ? Branchless(rest, keep, segment)
            : Branching(rest, keep, segment);
        Read += read;
        _kept += filled;
        return filled;
    }

    // Each loop is compiled alone, so that the JIT can inline the predicate into it and keep it in registers.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (int Read, int Filled) Branching<T>(ReadOnlySpan<T> items, Func<T, bool> keep, Span<T> segment)
    {
        int filled = 0;
        for (int i = 0; i < items.Length; i++)
        {
            T item = items[i];
            if (keep(item))
            {
                segment[filled] = item;
                if (++filled == segment.Length)
                    return (i + 1, filled);
            }
        }

        return (items.Length, filled);
    }

    /// <summary>A list empties the slots of the references that it drops. The test must not see those.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (int Read, int Filled) Watching<T>(
        ReadOnlySpan<T> items,
        Func<T, bool> keep,
        Span<T> segment,
        List<T> owner,
        int count
    )
    {
        int filled = 0;
        for (int i = 0; i < items.Length; i++)
        {
            Require.Unchanged(owner.Count >= count);
            T item = items[i];
            if (keep(item))
            {
                segment[filled] = item;
                if (++filled == segment.Length)
                    return (i + 1, filled);
            }
        }

        return (items.Length, filled);
    }

    /// <summary>A small plain value is cheaper to store every time than a branch that cannot be predicted.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (int Read, int Filled) Branchless<T>(ReadOnlySpan<T> items, Func<T, bool> keep, Span<T> segment)
    {
        int filled = 0,
            read = 0;
        for (; read < items.Length && (uint)filled < (uint)segment.Length; read++)
        {
            T item = items[read];
            segment[filled] = item;
            filled += keep(item) ? 1 : 0;
        }

        return (read, filled);
    }
}
