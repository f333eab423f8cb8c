using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast;

public sealed partial class PlainList<T>
{
    /// <inheritdoc cref="List{T}.Clear"/>
    public void Clear()
    {
        _count = 0;
        _version++;
    }

    /// <summary>Keeps the first elements and the capacity. A shorter list is left as it is.</summary>
    /// <param name="count">How many elements may stay.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="count"/> is negative.</exception>
    public void Truncate(int count)
    {
        Require.NotNegative(count);
        if (count < _count)
        {
            _count = count;
            _version++;
        }
    }

    /// <inheritdoc cref="List{T}.Remove"/>
    public bool Remove(T item)
    {
        int index = IndexOf(item);
        if (index >= 0)
            RemoveAt(index);
        return index >= 0;
    }

    /// <inheritdoc cref="List{T}.RemoveAt"/>
    public void RemoveAt(int index)
    {
        _ = Element(index);
        RemoveRange(index, 1);
    }

    /// <summary>Removes a run of elements.</summary>
    /// <param name="index">The index of the first.</param>
    /// <param name="count">How many.</param>
    /// <exception cref="ArgumentOutOfRangeException">The run is not inside the list.</exception>
    public void RemoveRange(int index, int count) => CloseGap(index, index + Run(AsSpan(), index, count).Length);

    /// <summary>Removes a run of elements and returns them.</summary>
    /// <inheritdoc cref="RemoveRange" path="/param|/exception"/>
    public T[] Drain(int index, int count)
    {
        T[] drained = Run(AsSpan(), index, count).ToArray();
        RemoveRange(index, count);
        return drained;
    }

    /// <summary>Removes an element in constant time, by moving the last one to its place.</summary>
    /// <param name="index">The index of the element.</param>
    /// <returns>The removed element.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="index"/> is outside the list.</exception>
    public T SwapRemove(int index)
    {
        T removed = this[index];
        this[index] = this[_count - 1];
        Truncate(_count - 1);
        return removed;
    }

    /// <summary>
    /// Keeps only the elements that pass a test, in order. If the test throws, those not yet judged stay.
    /// </summary>
    /// <param name="predicate">The test. It runs once for each element, in order.</param>
    /// <returns>How many elements were removed.</returns>
    /// <exception cref="ArgumentNullException"><paramref name="predicate"/> is null.</exception>
    /// <exception cref="InvalidOperationException"><paramref name="predicate"/> changed the list.</exception>
    public int Retain(Func<T, bool> predicate)
    {
        Require.NotNull(predicate);
        return Sift(new Passing(predicate), first: 0);
    }

    /// <summary>Removes the elements that pass a test. If the test throws, those not yet judged stay.</summary>
    /// <inheritdoc cref="Retain" path="/param|/returns|/exception"/>
    public int RemoveAll(Func<T, bool> predicate)
    {
        Require.NotNull(predicate);
        return Sift(new Failing(predicate), first: 0);
    }

    /// <summary>Keeps only the first of each run of equal elements. A sorted list is left with no duplicates.</summary>
    /// <param name="comparer">The equality, or null for the default one.</param>
    /// <returns>How many elements were removed.</returns>
    /// <exception cref="InvalidOperationException"><paramref name="comparer"/> changed the list.</exception>
    public int Dedup(IEqualityComparer<T>? comparer = null) =>
        _count == 0 ? 0 : Sift(new Differing(comparer ?? EqualityComparer<T>.Default, this[0]), first: 1);

    private static Span<T> Run(Span<T> items, int index, int count)
    {
        if ((uint)index > (uint)items.Length)
            ThrowOutside();
        if ((uint)count > (uint)(items.Length - index))
            Require.ThrowOutOfRange(
                nameof(count),
                count,
                $"The list has {items.Length - index} elements from index {index}."
            );
        return items.Slice(index, count);
    }

    private int Sift<TTest>(TTest test, int first)
        where TTest : struct, ITest
    {
        Progress progress = new() { Kept = first, Read = first };
        var watch = new Watch(this);
        try
        {
            Compact(test, ref progress);
            watch.RequireUnchanged();
        }
        finally
        {
            // After a test that moved elements, the places are no longer known.
            if (!watch.HasMovedElements && progress.Read > progress.Kept)
                CloseGap(progress.Kept, progress.Read);
            watch.Dispose();
        }

        return progress.Read - progress.Kept;
    }

    /// <summary>
    /// Compiled alone and outside the <c>try</c>, so that the JIT can inline the test and keep the loop in registers.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Compact<TTest>(TTest test, ref Progress progress)
        where TTest : struct, ITest
    {
        Span<T> items = AsSpan();
        (progress.End, progress.Version) = (items.Length, _version);

        // SAFETY: Bounds: Kept never passes read, which is inside the span.
        ref T first = ref MemoryMarshal.GetReference(items);
        for (int read = progress.Read; read < progress.End; progress.Read = ++read)
        {
            if (!test.Keeps(Unsafe.Add(ref first, (nuint)(uint)read)))
                continue;

            // Nothing is written after a change, which the caller then reports.
            if (progress.Version != _version || !_isUntouched)
                return;
            Unsafe.Add(ref first, (nuint)(uint)progress.Kept++) = Unsafe.Add(ref first, (nuint)(uint)read);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseGap(int start, int end)
    {
        if (end < _count)
            MoveDown(start, end);
        _count -= end - start;
        _version += Math.Sign(end - start);
    }

    private void MoveDown(int start, int end)
    {
        Span<T> items = AsSpan();
        items.Slice(end).CopyTo(items.Slice(start));
    }

    /// <summary>It also holds what the loop only compares, since a call leaves too few registers for all.</summary>
    private struct Progress
    {
        public int Kept;
        public int Read;
        public int End;
        public int Version;
    }

    private interface ITest
    {
        bool Keeps(T item);
    }

    private readonly struct Passing(Func<T, bool> predicate) : ITest
    {
        public bool Keeps(T item) => predicate(item);
    }

    private readonly struct Failing(Func<T, bool> predicate) : ITest
    {
        public bool Keeps(T item) => !predicate(item);
    }

    private struct Differing(IEqualityComparer<T> equality, T first) : ITest
    {
        private T _lastKept = first;

        public bool Keeps(T item)
        {
            if (equality.Equals(_lastKept, item))
                return false;
            _lastKept = item;
            return true;
        }
    }
}
