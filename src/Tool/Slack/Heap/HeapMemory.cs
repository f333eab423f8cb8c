using System.Runtime.InteropServices;
using Microsoft.Diagnostics.Runtime;

namespace Snugcast.Tool.Slack.Heap;

/// <summary>Reads objects straight from a dump's memory.</summary>
internal sealed class HeapMemory(ClrRuntime runtime)
{
    private readonly IDataReader _reader = runtime.DataTarget.DataReader;
    private readonly Dictionary<ulong, TypeShape?> _shapes = [];

    public int PointerSize { get; } = runtime.DataTarget.DataReader.PointerSize;

    /// <summary>The types that were met since this was last emptied.</summary>
    public Queue<ClrType> NewTypes { get; } = [];

    /// <summary>An object's type, and its length if it is an array or a string. Null if there is no object.</summary>
    public TypeShape? ShapeAt(ulong address, out long length)
    {
        Span<byte> header = stackalloc byte[16];
        Read(address, header[..(PointerSize + sizeof(uint))]);
        ulong methodTable = PointerIn(header);
        if (!_shapes.TryGetValue(methodTable, out TypeShape? shape))
        {
            // By way of the object, since by way of the method table an array has no element type.
            _shapes[methodTable] = shape = runtime.Heap.GetObjectType(address) is { IsFree: false } type
                ? new(type, PointerSize)
                : null;
            if (shape is not null)
                NewTypes.Enqueue(shape.Type);
        }

        length = shape is { ElementSize: > 0 } ? MemoryMarshal.Read<uint>(header[PointerSize..]) : 0;
        return shape;
    }

    /// <summary>A dump leaves out pages that were never touched, which hold zeros.</summary>
    public void Read(ulong address, Span<byte> bytes)
    {
        const int Page = 4096;
        for (
            int done = _reader.Read(address, bytes);
            done < bytes.Length;
            done += _reader.Read(address + (ulong)done, bytes[done..])
        )
        {
            int gap = Math.Min(bytes.Length - done, Page - (int)((address + (ulong)done) % Page));
            bytes.Slice(done, gap).Clear();
            if ((done += gap) == bytes.Length)
                break;
        }
    }

    public ulong PointerIn(ReadOnlySpan<byte> bytes) =>
        PointerSize == 8 ? MemoryMarshal.Read<ulong>(bytes) : MemoryMarshal.Read<uint>(bytes);

    public ulong PointerAt(ulong address) => _reader.ReadPointer(address, out ulong value) ? value : 0;

    public T Read<T>(ulong address)
        where T : unmanaged => _reader.Read<T>(address);
}
