using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Text;
using Snugcast;

namespace Subject;

/// <summary>One of each collection, with room for 100,000 elements and two in it.</summary>
public sealed class Kinds
{
    private const int Room = 100_000;

    public readonly List<long> List = new(Room) { 1, 2 };
    public readonly Queue<int> Queue = new(Room);
    public readonly Stack<short> Stack = new(Room);
    public readonly SortedList<int, long> Sorted = new(Room) { [1] = 1, [2] = 2 };
    public readonly Dictionary<int, int> Dictionary = new(Room) { [1] = 1, [2] = 2, [3] = 3 };
    public readonly HashSet<int> Set = new(Room) { 1, 2 };
    public readonly OrderedDictionary<int, int> Ordered = new(Room) { [1] = 1, [2] = 2 };
    public readonly ConcurrentDictionary<int, int> Concurrent = new(4, Room) { [1] = 1, [2] = 2 };
    public readonly ArrayList Untyped = new(Room) { 1, 2 };
    public readonly ImmutableArray<int>.Builder Builder = ImmutableArray.CreateBuilder<int>(Room);
    public readonly StringBuilder Text = new StringBuilder(Room).Append("ab");
    public readonly StringBuilder Chunks = new StringBuilder().Append('a', Room).Append('b');
    public readonly MemoryStream Stream = new(Room);
    public readonly ArrayBufferWriter<byte> Writer = new(Room);
    public readonly PlainList<Rgb> Plain = new(Room) { default, default };
    public readonly PriorityQueue<int, int> Priorities = new(Room);

    public Kinds()
    {
        Dictionary.Remove(3);
        for (short item = 1; item <= 2; item++)
        {
            Queue.Enqueue(item);
            Priorities.Enqueue(item, item);
            Stack.Push(item);
            Builder.Add(item);
            Stream.WriteByte(1);
            Writer.Advance(1);
        }
    }

    public record struct Rgb(byte R, byte G, byte B);
}
