using Microsoft.Diagnostics.Runtime;
using Snugcast.Tool.Slack.Heap;

namespace Snugcast.Tool.Slack.Collections;

/// <summary>Reads the count and the capacity of one type's objects, by its row of the table.</summary>
internal sealed class CollectionReader(ClrType type, CollectionKind kind)
{
    private readonly FieldPath[] _arrays = [.. kind.Arrays.Split(' ').Select(name => new FieldPath(type, name))];
    private readonly FieldPath _count = new(type, kind.Count);
    private readonly FieldPath? _less = FieldPath.Of(type, kind.Less),
        _next = FieldPath.Of(type, kind.Next),
        _onlyIf = FieldPath.Of(type, kind.OnlyIf),
        _elementSize = FieldPath.Of(type, kind.ElementSize);

    /// <summary>
    /// The chunks that were counted with the object that they belong to, and have not been met since.
    /// </summary>
    private readonly HashSet<ulong> _chunks = [];

    public string Name { get; } = kind.Type[(kind.Type.LastIndexOf('.') + 1)..].Replace('+', '.');

    /// <summary>Null if the fields are not as the table expects.</summary>
    /// <param name="address">The object.</param>
    /// <param name="memory">The heap.</param>
    /// <param name="noteStorage">Gets the address and the size of each array that the collection is made of.</param>
    public Usage? Read(ulong address, HeapMemory memory, Action<ulong, long> noteStorage)
    {
        if (_next is not null && _chunks.Remove(address))
            return default(Usage);

        Usage? usage = ReadOne(address, memory, noteStorage);
        ulong? chunk = _next is null ? 0 : _next.Reference(address, memory);
        for (; chunk > 0 && _chunks.Add(chunk.Value); chunk = _next!.Reference(chunk.Value, memory))
            usage += ReadOne(chunk.Value, memory, noteStorage);
        return chunk is null ? null : usage;
    }

    private Usage? ReadOne(ulong address, HeapMemory memory, Action<ulong, long> noteStorage)
    {
        long? isResizable = _onlyIf is null ? 1 : _onlyIf.Number(address, memory);
        if (isResizable is null or 0)
            return isResizable is null ? null : default(Usage);

        (long capacity, long slotSize) = (0, 0);
        foreach (FieldPath field in _arrays)
        {
            // A table that has never held anything has no arrays.
            ulong? array = field.Reference(address, memory);
            if (array == 0)
                continue;
            if (array is null || memory.ShapeAt(array.Value, out long length) is not { ElementSize: > 0 } shape)
                return null;

            (capacity, slotSize) = (length, slotSize + shape.ElementSize);
            noteStorage(array.Value, length * shape.ElementSize);
        }

        if (_elementSize is not null)
        {
            if (_elementSize.Number(address, memory) is not (> 0 and long size))
                return null;
            (capacity, slotSize) = (capacity * slotSize / size, size);
        }

        // A concurrent table chains its entries, so it may hold more than it has buckets.
        long? stated = _count.Number(address, memory) - (_less is null ? 0 : _less.Number(address, memory));
        if (stated is not (>= 0 and long count) || (count > capacity && kind.FewestBuckets <= 3))
            return null;

        long trimmed = kind.FewestBuckets == 0 ? count : Math.Max(kind.FewestBuckets, HashSizes.AtLeast(count));
        return new(
            count,
            capacity,
            Math.Max(0, capacity - count) * slotSize,
            Math.Max(0, capacity - trimmed) * slotSize
        );
    }
}
