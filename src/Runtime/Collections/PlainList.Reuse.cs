using System.Runtime.CompilerServices;

namespace Snugcast;

public sealed partial class PlainList<T>
{
    /// <summary>A map's result may keep this many elements, however few it holds.</summary>
    private const int SmallCapacity = 16;

    /// <summary>
    /// Moves the elements' bytes to a list of another type, and leaves this list empty. It takes constant time, unless
    /// the target has values that must be validated. The checks are those of a read-only <see cref="Reinterpret"/>
    /// span.
    /// </summary>
    /// <typeparam name="TTo">The new element type. The bytes must be a whole number of them.</typeparam>
    /// <exception cref="ReinterpretException">
    /// The types, the length or a value is refused. This list is then unchanged.
    /// </exception>
    public PlainList<TTo> Transmute<TTo>()
        where TTo : unmanaged => Transmute<TTo>(Assumptions.None);

    /// <summary>As <see cref="Transmute{TTo}()"/>, less the checks that <paramref name="assume"/> waives.</summary>
    /// <param name="assume">The obligations that the caller has met.</param>
    /// <inheritdoc cref="Transmute{TTo}()" path="/typeparam|/exception"/>
    public PlainList<TTo> Transmute<TTo>(Assumptions assume)
        where TTo : unmanaged
    {
        // Nothing reads the bytes as T again, so only this direction has to be sound.
        RawBuffer buffer = _buffer;
        int count = Reinterpret.Span<T, TTo>((ReadOnlySpan<T>)buffer.First<T>(_count), assume).Length;
        Release();
        return new PlainList<TTo>(buffer, count);
    }

    /// <summary>Moves the storage to an empty list of any other type, and leaves this list empty.</summary>
    /// <typeparam name="TTo">The new element type.</typeparam>
    public PlainList<TTo> Recycle<TTo>()
        where TTo : unmanaged => new(Release(), 0);

    /// <summary>
    /// Maps each element, in order, to a list that takes over this one's storage if the images fit it. The result's
    /// capacity is at most twice its count, or 16. This list is left empty, also when the map throws.
    /// </summary>
    /// <typeparam name="TTo">The new element type.</typeparam>
    /// <param name="map">Gives an element's image.</param>
    /// <exception cref="ArgumentNullException"><paramref name="map"/> is null.</exception>
    /// <exception cref="InvalidOperationException"><paramref name="map"/> changed this list.</exception>
    public PlainList<TTo> MapInPlace<TTo>(Func<T, TTo> map)
        where TTo : unmanaged
    {
        Require.NotNull(map);
        RawBuffer target = ReleaseForMap<TTo>(out Span<T> items);
        int version = _version;
        SpanMap.Run(items, target.First<TTo>(items.Length), map);
        Require.Unchanged(version == _version);
        return Mapped<TTo>(target, items.Length);
    }

    /// <summary>As <see cref="MapInPlace"/>, but an element whose image is null is dropped.</summary>
    /// <inheritdoc cref="MapInPlace" path="/typeparam|/param|/exception"/>
    public PlainList<TTo> FilterMapInPlace<TTo>(Func<T, TTo?> map)
        where TTo : unmanaged
    {
        Require.NotNull(map);
        RawBuffer target = ReleaseForMap<TTo>(out Span<T> items);
        Span<TTo> images = target.First<TTo>(items.Length);
        int version = _version;
        int count = 0;
        foreach (T item in items)
        {
            if (map(item) is TTo image)
                images[count++] = image;
        }

        Require.Unchanged(version == _version);
        return Mapped<TTo>(target, count);
    }

    private static PlainList<TTo> Mapped<TTo>(RawBuffer buffer, int count)
        where TTo : unmanaged =>
        new(
            buffer.Capacity<TTo>() > Math.Max(2L * count, SmallCapacity) ? buffer.Resized<TTo>(count, count) : buffer,
            count
        );

    private RawBuffer Release()
    {
        RawBuffer buffer = _buffer;
        Clear();
        _buffer = RawBuffer.Empty;
        return buffer;
    }

    /// <summary>
    /// Gives up the storage before any callback runs, and places the elements so that no image overwrites an unread
    /// one.
    /// </summary>
    private RawBuffer ReleaseForMap<TTo>(out Span<T> items)
        where TTo : unmanaged
    {
        RawBuffer buffer = _buffer;
        items = buffer.First<T>(_count);

        // Wider images gain on their sources, which therefore start that far ahead.
        long growth = (long)items.Length * Math.Max(0, Unsafe.SizeOf<TTo>() - Unsafe.SizeOf<T>());
        long lead = (growth + Unsafe.SizeOf<T>() - 1) / Unsafe.SizeOf<T>();
        if (lead + items.Length > buffer.Capacity<T>())
        {
            buffer = RawBuffer.Empty.Resized<TTo>(0, items.Length);
        }
        else if (lead > 0)
        {
            Span<T> ahead = buffer.First<T>((int)lead + items.Length).Slice((int)lead);
            items.CopyTo(ahead);
            items = ahead;
        }

        Release();
        return buffer;
    }
}
