using System.Text;
#if NET
using System.Runtime.InteropServices;
#endif

namespace Snugcast;

/// <summary>
/// Sizes a <see cref="StringBuilder"/>, which is a chain of chunks. Its <c>Capacity</c> counts and sets the spare room
/// of the last alone. Small appends can take that, and even its length, past <c>MaxCapacity</c>, where the setter
/// throws.
/// </summary>
internal static class TextChunks
{
    public static int Limit(StringBuilder builder) => Math.Min(builder.MaxCapacity, Growth.MaxLength);

    /// <summary>Whether the builder must grow to take more characters.</summary>
    public static bool Lacks(StringBuilder builder, int additional, out int needed)
    {
        needed = Require.Room(builder.Length, additional, Math.Max(builder.Capacity, Limit(builder)));
        return builder.Capacity < needed;
    }

    public static void Shrink(StringBuilder builder, int capacity)
    {
        int target = Math.Max(builder.Length, Math.Min(capacity, Math.Min(builder.Capacity, builder.MaxCapacity)));
        if (target > builder.MaxCapacity || Held(builder) <= Math.Max(capacity, builder.Length))
            return;
        string? text = IsOneChunk(builder) ? null : builder.ToString();
        if (text is not null)
            Discard(builder);
        builder.Capacity = target;
        builder.Append(text);
    }

    public static void Clear(StringBuilder builder, int maxCapacity)
    {
        int target = Math.Min(maxCapacity, builder.MaxCapacity);
        bool isOver = builder.Capacity > maxCapacity;
        if (isOver)
            Discard(builder);
        else
            builder.Clear();

        // Clearing may take over a first chunk that is larger than the capacity showed.
        if (isOver || builder.Capacity > maxCapacity)
            builder.Capacity = target;
    }

    /// <summary>Empties a builder. <c>Clear</c> would first allocate one chunk as large as all of them.</summary>
    private static void Discard(StringBuilder builder)
    {
        if (builder.Length > 0)
        {
            builder.Remove(0, builder.Length - 1);
            builder.Capacity = 1;
        }

        builder.Clear();
    }

#if NET
    private static long Held(StringBuilder builder)
    {
        long held = 0;
        foreach (ReadOnlyMemory<char> chunk in builder.GetChunks())
            held += MemoryMarshal.TryGetArray(chunk, out ArraySegment<char> segment)
                ? segment.Array!.Length
                : chunk.Length;
        return held;
    }

    private static bool IsOneChunk(StringBuilder builder)
    {
        StringBuilder.ChunkEnumerator chunks = builder.GetChunks();
        return chunks.MoveNext() && !chunks.MoveNext();
    }
#else
    // Here the chunks cannot be seen, so any text may hide spare room.
    private static long Held(StringBuilder builder) => builder.Length == 0 ? builder.Capacity : long.MaxValue;

    private static bool IsOneChunk(StringBuilder builder) => builder.Length == 0;
#endif
}
