using Microsoft.Diagnostics.Runtime;
using Snugcast.Tool.Slack.Heap;

namespace Snugcast.Tool.Slack.Collections;

/// <summary>
/// Reads a field such as <c>_size</c> or <c>_tables._buckets</c>. It gives null if there is no such field.
/// </summary>
internal sealed class FieldPath
{
    private readonly ClrInstanceField? _field;
    private readonly string? _rest;
    private FieldPath? _inner;

    public FieldPath(ClrType? type, string path)
    {
        string[] parts = path.Split('.', 2);
        (_field, _rest) = (type?.GetFieldByName(parts[0]), parts.ElementAtOrDefault(1));
    }

    public static FieldPath? Of(ClrType type, string? path) => path is null ? null : new(type, path);

    public ulong? Reference(ulong address, HeapMemory memory) =>
        Locate(address + (ulong)memory.PointerSize, memory) is ({ IsObjectReference: true }, var place)
            ? memory.PointerAt(place)
            : null;

    /// <summary>A number, a flag, or the sum of an array of numbers.</summary>
    public long? Number(ulong address, HeapMemory memory) =>
        Locate(address + (ulong)memory.PointerSize, memory) switch
        {
            ({ ElementType: ClrElementType.Int32 }, var place) => memory.Read<int>(place),
            ({ ElementType: ClrElementType.Boolean }, var place) => memory.Read<byte>(place),
            ({ IsObjectReference: true }, var place) => Sum(memory.PointerAt(place), memory),
            _ => null,
        };

    private static long? Sum(ulong array, HeapMemory memory) =>
        array != 0 && memory.ShapeAt(array, out long length) is { Name: "System.Int32[]", DataOffset: var start }
            ? Enumerable
                .Range(0, (int)length)
                .Sum(index => (long)memory.Read<int>(array + (ulong)start + ((ulong)index * sizeof(int))))
            : null;

    private (ClrInstanceField? Field, ulong Address) Locate(ulong fields, HeapMemory memory)
    {
        ulong place = fields + (ulong)(_field?.Offset ?? 0);
        if (_field is null || _rest is null)
            return (_field, place);
        if (!_field.IsObjectReference)
            return (_inner ??= new(_field.Type, _rest)).Locate(place, memory);

        // The object has a type that is exact, and a field of a generic type may not.
        ulong inner = memory.PointerAt(place);
        return inner == 0
            ? default
            : (_inner ??= new(memory.ShapeAt(inner, out _)?.Type, _rest)).Locate(
                inner + (ulong)memory.PointerSize,
                memory
            );
    }
}
