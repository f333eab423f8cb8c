using System.Runtime.InteropServices;
using Snugcast.Tool.Slack.Heap;

namespace Snugcast.Tool.Slack;

/// <summary>How full some collections are.</summary>
/// <param name="Count">The elements in use.</param>
/// <param name="Capacity">The slots.</param>
/// <param name="UnusedBytes">The spare slots, times the size of one.</param>
/// <param name="ReclaimableBytes">What a trim would free.</param>
internal readonly record struct Usage(long Count, long Capacity, long UnusedBytes, long ReclaimableBytes)
{
    public long Instances { get; init; }

    public static Usage operator +(Usage left, Usage right) =>
        new(
            left.Count + right.Count,
            left.Capacity + right.Capacity,
            left.UnusedBytes + right.UnusedBytes,
            left.ReclaimableBytes + right.ReclaimableBytes
        )
        {
            Instances = left.Instances + right.Instances,
        };

    public static Usage Sum(IEnumerable<Usage> parts) => parts.Aggregate(default(Usage), (sum, part) => sum + part);
}

/// <summary>Why one collection has room to spare.</summary>
internal enum Fill
{
    /// <summary>It is under a quarter full.</summary>
    Sparse,

    /// <summary>It is fuller than that, but not as full as growth alone would leave it.</summary>
    Loose,

    Doubling,

    Tiny,
}

/// <summary>Collections that are counted together.</summary>
/// <param name="Path">Whose they are.</param>
/// <param name="Collection">Such as <c>List</c>.</param>
/// <param name="IsDirect">Whether each is the owner's own value, and not somewhere inside that.</param>
/// <param name="Fill">How full each is.</param>
internal readonly record struct Group(Ownership Path, string Collection, bool IsDirect, Fill Fill = default);

/// <summary>What a walk has found. It holds names and sizes, and no value from the heap.</summary>
internal sealed class Tally
{
    /// <summary>Where the large object heap starts.</summary>
    public const int LargeArray = 85_000;

    private const int TinyBytes = 256;

    /// <summary>A hash table grows to a prime, by up to 2.4 times.</summary>
    private const double FullAfterGrowth = 0.4;

    private readonly Dictionary<ulong, (Ownership Path, string Type, long Bytes)> _arrays = [];
    private readonly HashSet<ulong> _storage = [];

    public long LiveObjects { get; set; }

    public long LiveBytes { get; set; }

    public Dictionary<Group, Usage> Groups { get; } = [];

    /// <summary>How many collections of each kind had fields that were not as expected.</summary>
    public Dictionary<string, long> Unread { get; } = [];

    /// <summary>
    /// The large arrays that are no part of a known collection. How much of them is in use is unknown.
    /// </summary>
    public IEnumerable<(Ownership Path, string Type, long Bytes)> PlainArrays =>
        _arrays.Where(array => !_storage.Contains(array.Key)).Select(array => array.Value);

    public void Add(Group group, Usage usage)
    {
        if (usage.UnusedBytes == 0)
            return;

        Fill fill =
            usage.UnusedBytes <= TinyBytes ? Fill.Tiny
            : 4 * usage.Count < usage.Capacity ? Fill.Sparse
            : usage.Count < FullAfterGrowth * usage.Capacity ? Fill.Loose
            : Fill.Doubling;
        CollectionsMarshal.GetValueRefOrAddDefault(Groups, group with { Fill = fill }, out _) += usage with
        {
            Instances = 1,
        };
    }

    public void AddUnread(string collection) => CollectionsMarshal.GetValueRefOrAddDefault(Unread, collection, out _)++;

    public void AddArray(ulong address, Ownership path, string type, long bytes) =>
        _arrays[address] = (path, type, bytes);

    public void NoteStorage(ulong address, long bytes)
    {
        if (bytes >= LargeArray)
            _storage.Add(address);
    }
}
