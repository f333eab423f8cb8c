using Microsoft.Diagnostics.Runtime;
using Snugcast.Tool.Slack.Heap;

namespace Snugcast.Tool.Slack.Collections;

/// <summary>
/// The private fields that give one kind of collection's size. A dot leads into a field's own fields.
/// </summary>
/// <param name="Type">Its full name, with no type arguments.</param>
/// <param name="Arrays">Those that have an element for each slot, parted by spaces.</param>
/// <param name="Count">The number of elements, or an array of numbers that add up to it.</param>
internal sealed record CollectionKind(string Type, string Arrays, string Count)
{
    /// <summary>A number that is taken off the count.</summary>
    public string? Less { get; init; }

    /// <summary>For a hash table, the fewest slots that it can have. It is sized by primes.</summary>
    public int FewestBuckets { get; init; }

    /// <summary>The next chunk, which is an object of the same type.</summary>
    public string? Next { get; init; }

    /// <summary>A flag without which it cannot be resized.</summary>
    public string? OnlyIf { get; init; }

    /// <summary>The size of an element, where that is not the array's.</summary>
    public string? ElementSize { get; init; }
}

/// <summary>All that the tool knows of the framework's collections.</summary>
internal static class CollectionTable
{
    private const string Generic = "System.Collections.Generic.";

    /// <summary>
    /// A type's first row whose fields exist counts. A second one is for .NET Framework, and is untried.
    /// </summary>
    private static readonly ILookup<string, CollectionKind> Kinds = new CollectionKind[]
    {
        new(Generic + "List", "_items", "_size"),
        new(Generic + "Queue", "_array", "_size"),
        new(Generic + "Stack", "_array", "_size"),
        new(Generic + "PriorityQueue", "_nodes", "_size"),
        new(Generic + "SortedList", "keys values", "_size"),
        new(Generic + "Dictionary", "_entries _buckets", "_count") { Less = "_freeCount", FewestBuckets = 3 },
        new(Generic + "Dictionary", "entries buckets", "count") { Less = "freeCount", FewestBuckets = 3 },
        new(Generic + "HashSet", "_entries _buckets", "_count") { Less = "_freeCount", FewestBuckets = 3 },
        new(Generic + "HashSet", "m_slots m_buckets", "m_count") { FewestBuckets = 3 },
        new(Generic + "OrderedDictionary", "_entries _buckets", "_count") { FewestBuckets = 3 },
        new("System.Collections.ArrayList", "_items", "_size"),
        new("System.Collections.Concurrent.ConcurrentDictionary", "_tables._buckets", "_tables._countPerLock")
        {
            FewestBuckets = 37,
        },
        new("System.Collections.Concurrent.ConcurrentDictionary", "m_tables.m_buckets", "m_tables.m_countPerLock")
        {
            FewestBuckets = 31,
        },
        new("System.Collections.Immutable.ImmutableArray+Builder", "_elements", "_count"),
        new("System.Text.StringBuilder", "m_ChunkChars", "m_ChunkLength") { Next = "m_ChunkPrevious" },
        new("System.IO.MemoryStream", "_buffer", "_length") { Less = "_origin", OnlyIf = "_expandable" },
        new("System.Buffers.ArrayBufferWriter", "_buffer", "_index"),
        new("Snugcast.PlainList", "_buffer._words", "_count") { ElementSize = "_elementSize" },
    }.ToLookup(kind => kind.Type);

    private static readonly ViewKind[] ViewKinds =
    [
        new("System.Memory", "Memory", "_object", "_index", "_length"),
        new("System.ReadOnlyMemory", "Memory", "_object", "_index", "_length"),
        new("System.ArraySegment", "ArraySegment", "_array", "_offset", "_count"),
        new("System.IO.MemoryStream", "MemoryStream", "_buffer", "_origin", "_capacity", Expandable: "_expandable"),
    ];

    /// <summary>The reader of a collection, or of a class that derives from one.</summary>
    public static CollectionReader? Find(ClrType? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            if (Kinds[SourceNames.WithoutArguments(type.Name ?? "")].ToArray() is [var first, ..] rows)
                return new(
                    type,
                    Array.Find(rows, row => type.GetFieldByName(row.Count.Split('.')[0]) is not null) ?? first
                );
        }

        return null;
    }

    /// <summary>Null unless a field is the reference of a view.</summary>
    public static ViewFields? ViewAround(ClrInstanceField reference)
    {
        string type = SourceNames.WithoutArguments(reference.ContainingType.Name ?? "");
        int? Place(string? field) =>
            field is null ? null : reference.ContainingType.GetFieldByName(field)?.Offset - reference.Offset;
        return
            Array.Find(ViewKinds, kind => kind.Type == type && kind.Reference == reference.Name) is { } view
            && Place(view.Start) is int start
            && Place(view.Length) is int length
            ? new(view.Name, start, length) { Expandable = Place(view.Expandable) }
            : null;
    }

    private sealed record ViewKind(
        string Type,
        string Name,
        string Reference,
        string Start,
        string Length,
        string? Expandable = null
    );
}
