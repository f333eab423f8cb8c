#if NET
using System.Runtime.InteropServices;
#else
using System.Buffers;
#endif

namespace Snugcast;

/// <summary>
/// A scratch copy to sort, which leaves no garbage. It is native memory where a span can be sorted, and else a rented
/// array.
/// </summary>
internal readonly unsafe ref struct SortedCopy<T>
    where T : unmanaged
{
    private readonly Span<T> _items;
#if NET
    private readonly void* _block;

    public SortedCopy(ReadOnlySpan<T> source)
    {
        _block = NativeMemory.Alloc((nuint)source.Length, (nuint)sizeof(T));
        source.CopyTo(_items = new Span<T>(_block, source.Length));
    }

    public Span<T> Sort(IComparer<T>? comparer)
    {
        _items.Sort(comparer);
        return _items;
    }

    public void Dispose() => NativeMemory.Free(_block);
#else
    private readonly T[] _rented;

    public SortedCopy(ReadOnlySpan<T> source)
    {
        _rented = ArrayPool<T>.Shared.Rent(source.Length);
        source.CopyTo(_items = new Span<T>(_rented, 0, source.Length));
    }

    public Span<T> Sort(IComparer<T>? comparer)
    {
        Array.Sort(_rented, 0, _items.Length, comparer);
        return _items;
    }

    public void Dispose() => ArrayPool<T>.Shared.Return(_rented);
#endif
}
