using System.Collections;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
#if NET
using System.Runtime.InteropServices;
#endif

namespace Snugcast;

/// <summary>A list of unmanaged values whose storage can pass to a list of another element type.</summary>
/// <remarks>
/// The storage is a whole number of 8-byte words, so a capacity is rounded up by less than 8 bytes.
/// The list is not thread-safe, but no race makes it touch memory outside its storage.
/// </remarks>
/// <typeparam name="T">The element type.</typeparam>
[DebuggerDisplay("Count = {Count}")]
public sealed partial class PlainList<T> : IList<T>, IReadOnlyList<T>
    where T : unmanaged
{
    [SuppressMessage("CodeQuality", "IDE0052", Justification = "The slack tool reads it from a heap dump.")]
    private readonly int _elementSize = Unsafe.SizeOf<T>();

    private RawBuffer _buffer;
    private int _count;
    private int _version;

    /// <summary>
    /// Cleared by the changes that move no element, and so end no enumeration. A plain store costs the indexer less
    /// than a count.
    /// </summary>
    private bool _isUntouched;

    /// <summary>Makes an empty list with no storage.</summary>
    public PlainList() => _buffer = RawBuffer.Empty;

    /// <summary>Makes an empty list with room for a number of elements.</summary>
    /// <param name="capacity">The number of elements.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// <paramref name="capacity"/> is negative, or more than a list can hold.
    /// </exception>
    public PlainList(int capacity) => _buffer = RawBuffer.Empty.Resized<T>(0, capacity);

    /// <summary>Makes a list of a sequence, with no unused capacity.</summary>
    /// <param name="source">The elements, read once.</param>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    public PlainList(IEnumerable<T> source)
        : this()
    {
        AddRange(source);
        ShrinkToFit();
    }

    private PlainList(RawBuffer buffer, int count) => (_buffer, _count) = (buffer, count);

    /// <inheritdoc cref="List{T}.Count"/>
    public int Count => _count;

    bool ICollection<T>.IsReadOnly => false;

    /// <summary>The element at an index. Setting one does not end an enumeration.</summary>
    /// <param name="index">The index.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="index"/> is outside the list.</exception>
    public T this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Element(index);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            Element(index) = value;
            _isUntouched = false;
        }
    }

    /// <summary>
    /// The elements. Do not use the span after the list has changed its count or given up its storage.
    /// </summary>
    public Span<T> AsSpan() => _buffer.First<T>(_count);

    /// <inheritdoc cref="List{T}.Add"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T item)
    {
        (RawBuffer buffer, int count) = (_buffer, _count);
        _version++;
        if (buffer.HasSlot<T>(count))
        {
            _count = checked(count + 1);
            buffer.Slot<T>(count) = item;
        }
        else
        {
            GrowAndAdd(item);
        }
    }

    /// <summary>Adds elements at the end. If the source throws, the elements read so far stay.</summary>
    /// <param name="source">The elements. A collection may be a view of this list.</param>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    public void AddRange(IEnumerable<T> source)
    {
        Require.NotNull(source);
#if NET
        // A class derived from List may enumerate in a way of its own.
        if (source.GetType() == typeof(List<T>))
        {
            AddRange(CollectionsMarshal.AsSpan((List<T>)source));
            return;
        }
#endif
        if (source is T[] or PlainList<T>)
        {
            AddRange(source is T[] array ? new ReadOnlySpan<T>(array) : ((PlainList<T>)source).AsSpan());
            return;
        }

        if (source is ICollection<T> sized && KnownSources.Contains(source))
        {
            Reserve(sized.Count);
            AddEach(source, sized.Count);
        }
        else if (source is ICollection<T> && _count > 0)
        {
            // It may be a view of this list, which must not change while it is read.
            var read = new PlainList<T>();
            try
            {
                read.AddRange(source);
            }
            finally
            {
                AddRange(read.AsSpan());
            }
        }
        else
        {
            AddEach(source, int.MaxValue);
        }
    }

    /// <summary>A range of this list that LINQ has made grows with it, so no more is read than there was.</summary>
    private void AddEach(IEnumerable<T> source, int most)
    {
        using IEnumerator<T> items = source.GetEnumerator();
        for (int left = most; left > 0 && items.MoveNext(); left--)
            Add(items.Current);
    }

    /// <inheritdoc cref="AddRange(IEnumerable{T})"/>
    public void AddRange(T[] source) => AddRange((IEnumerable<T>)source);

    /// <summary>Adds elements at the end.</summary>
    /// <param name="source">The elements, which may be this list's own.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRange(ReadOnlySpan<T> source)
    {
        if (source.IsEmpty)
            return;
        (RawBuffer buffer, int count) = (_buffer, _count);
        if (source.Length > buffer.Capacity<T>() - count)
            _buffer = buffer = buffer.Reserved<T>(count, source.Length, exact: false);
        source.CopyTo(buffer.First<T>(count + source.Length).Slice(count));
        _count = count + source.Length;
        _version++;
    }

    /// <inheritdoc cref="List{T}.Insert"/>
    public void Insert(int index, T item) => Open(index, 1)[0] = item;

    /// <summary>Inserts elements at an index.</summary>
    /// <param name="index">Where the first one goes, from zero to the count.</param>
    /// <param name="source">The elements, which may be this list's own.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="index"/> is outside the list.</exception>
    public void InsertRange(int index, ReadOnlySpan<T> source)
    {
        ReadOnlySpan<T> items = source.Overlaps(AsSpan()) ? source.ToArray() : source;
        items.CopyTo(Open(index, items.Length));
    }

    /// <inheritdoc cref="List{T}.Contains"/>
    public bool Contains(T item) => IndexOf(item) >= 0;

    /// <inheritdoc cref="List{T}.IndexOf(T)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(T item) => SpanOrder<T>.IndexOf(AsSpan(), item);

    /// <inheritdoc cref="List{T}.CopyTo(T[], int)"/>
    public void CopyTo(T[] array, int arrayIndex)
    {
        Require.NotNull(array);
        AsSpan().CopyTo(array.AsSpan(arrayIndex));
    }

    /// <inheritdoc cref="List{T}.ToArray"/>
    public T[] ToArray() => AsSpan().ToArray();

    /// <inheritdoc cref="List{T}.Reverse()"/>
    public void Reverse()
    {
        AsSpan().Reverse();
        _version++;
    }

    /// <summary>
    /// Sorts the elements. Equal ones may change places. If the comparer throws, the list is unchanged.
    /// </summary>
    /// <param name="comparer">The order, or null for the default one.</param>
    /// <exception cref="InvalidOperationException">The comparer threw, or changed the list.</exception>
    public void Sort(IComparer<T>? comparer = null)
    {
#if NET
        if (SpanOrder<T>.CannotThrow(comparer))
        {
            AsSpan().Sort();
            _version++;
            return;
        }
#endif

        // A sort that is cut short may have lost an element, so a caller's code orders a scratch copy.
        using var watch = new Watch(this);
        using var scratch = new SortedCopy<T>(AsSpan());
        ReadOnlySpan<T> sorted = scratch.Sort(comparer);
        watch.RequireUnchanged();
        sorted.CopyTo(AsSpan());
        _version++;
    }

    /// <inheritdoc cref="List{T}.GetEnumerator"/>
    public Enumerator GetEnumerator() => new(this);

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref T Element(int index)
    {
        // The storage check matters only in a race. It comes first so that the JIT can hoist its loads out of a loop.
        RawBuffer buffer = _buffer;
        if (!buffer.HasSlot<T>(index) || (uint)index >= (uint)_count)
            ThrowOutside();
        return ref buffer.Slot<T>(index);
    }

    private static void ThrowOutside() => throw Outside("index");

    private static ArgumentOutOfRangeException Outside(string name) => new(name, "The index is outside the list.");

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void GrowAndAdd(T item) => Open(_count, 1)[0] = item;

    /// <summary>Makes a gap, which the caller fills.</summary>
    private Span<T> Open(int index, int length)
    {
        int count = _count;
        if ((uint)index > (uint)count)
            ThrowOutside();

        RawBuffer buffer = _buffer = _buffer.Reserved<T>(count, length, exact: false);
        Span<T> items = buffer.First<T>(count + length);
        items.Slice(index, count - index).CopyTo(items.Slice(index + length));
        _count = items.Length;
        _version += Math.Sign(length);
        return items.Slice(index, length);
    }

    /// <summary>Notices any change that a callback makes, also one that sets an element or moves the storage.</summary>
    private readonly struct Watch : IDisposable
    {
        private readonly PlainList<T> _list;
        private readonly int _version;
        private readonly bool _wasUntouched;

        public Watch(PlainList<T> list)
        {
            (_list, _version, _wasUntouched) = (list, list._version, list._isUntouched);
            list._isUntouched = true;
        }

        public bool HasMovedElements => _version != _list._version;

        public void RequireUnchanged() => Require.Unchanged(!HasMovedElements && _list._isUntouched);

        /// <summary>A watch inside a callback hides no change from the one outside.</summary>
        public void Dispose() => _list._isUntouched &= _wasUntouched;
    }

    /// <summary>
    /// Enumerates a <see cref="PlainList{T}"/>, and throws <see cref="InvalidOperationException"/> once elements were
    /// added, removed or moved.
    /// </summary>
    public struct Enumerator : IEnumerator<T>
    {
        private readonly PlainList<T> _list;
        private readonly int _version;
        private int _next;

        internal Enumerator(PlainList<T> list) => (_list, _version) = (list, list._version);

        /// <inheritdoc/>
        public T Current { readonly get; private set; }

        readonly object IEnumerator.Current => Current;

        /// <inheritdoc/>
        public bool MoveNext()
        {
            Require.Unchanged(_version == _list._version);
            if (_next >= _list._count)
                return false;

            Current = _list[_next++];
            return true;
        }

        void IEnumerator.Reset() => _next = 0;

        /// <inheritdoc/>
        public readonly void Dispose() { }
    }
}
