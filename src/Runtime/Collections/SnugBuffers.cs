using System.Text;

namespace Snugcast;

/// <summary>Controls the capacity of a <see cref="StringBuilder"/> or a <see cref="MemoryStream"/>.</summary>
/// <remarks>
/// A null collection throws <see cref="ArgumentNullException"/>, and a negative or overflowing size throws
/// <see cref="ArgumentOutOfRangeException"/>, before anything changes. A stream over a caller's array is never shrunk,
/// and throws <see cref="NotSupportedException"/> when it would have to grow.
/// </remarks>
public static class SnugBuffers
{
    /// <summary>Makes the capacity equal to the length.</summary>
    /// <param name="builder">The builder.</param>
    /// <returns><paramref name="builder"/>.</returns>
    public static StringBuilder ShrinkToFit(this StringBuilder builder)
    {
        builder.ShrinkTo(0);
        return builder;
    }

    /// <summary>
    /// Lowers the capacity to the greater of <paramref name="capacity"/> and the length. It never grows.
    /// </summary>
    /// <param name="builder">The builder.</param>
    /// <param name="capacity">The capacity that may stay.</param>
    public static void ShrinkTo(this StringBuilder builder, int capacity)
    {
        Require.NotNull(builder);
        Require.NotNegative(capacity);
        TextChunks.Shrink(builder, capacity);
    }

    /// <summary>Empties the builder for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    /// <returns><paramref name="builder"/>.</returns>
    public static StringBuilder ClearAndShrink(this StringBuilder builder, int maxCapacity)
    {
        Require.NotNull(builder);
        Require.NotNegative(maxCapacity);
        TextChunks.Clear(builder, maxCapacity);
        return builder;
    }

    /// <summary>Makes room past the length. A builder that must grow at least doubles.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void Reserve(this StringBuilder builder, int additional)
    {
        Require.NotNull(builder);
        if (TextChunks.Lacks(builder, additional, out int needed))
            builder.Capacity = Growth.Next(builder.Capacity, needed, TextChunks.Limit(builder));
    }

    /// <summary>Makes room past the length, and no more. Calls in a loop take quadratic time.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void ReserveExact(this StringBuilder builder, int additional)
    {
        Require.NotNull(builder);
        if (TextChunks.Lacks(builder, additional, out int needed))
            builder.Capacity = needed;
    }

    /// <summary>Makes the capacity equal to the length.</summary>
    /// <param name="stream">The stream.</param>
    /// <returns><paramref name="stream"/>.</returns>
    public static MemoryStream ShrinkToFit(this MemoryStream stream)
    {
        stream.ShrinkTo(0);
        return stream;
    }

    /// <summary>
    /// Lowers the capacity to the greater of <paramref name="capacity"/> and the length. It never grows.
    /// </summary>
    /// <param name="stream">The stream.</param>
    /// <param name="capacity">The capacity that may stay.</param>
    public static void ShrinkTo(this MemoryStream stream, int capacity)
    {
        Require.NotNull(stream);
        Require.NotNegative(capacity);
        try
        {
            if (stream.Capacity > capacity && stream.TryGetBuffer(out _))
                stream.Capacity = Math.Max(capacity, (int)stream.Length);
        }
        catch (NotSupportedException)
        {
            // The buffer is the caller's array. A stream that exposes one has no other way to say so.
        }
    }

    /// <summary>Empties the stream for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    public static void ClearAndShrink(this MemoryStream stream, int maxCapacity)
    {
        Require.NotNull(stream);
        Require.NotNegative(maxCapacity);
        stream.SetLength(0);
        stream.ShrinkTo(maxCapacity);
    }

    /// <summary>Makes room past the length. A stream that must grow at least doubles.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void Reserve(this MemoryStream stream, int additional)
    {
        Require.NotNull(stream);
        int needed = Require.Room((int)stream.Length, additional);
        if (stream.Capacity < needed)
            stream.Capacity = Growth.Next(stream.Capacity, needed);
    }

    /// <summary>Makes room past the length, and no more. Calls in a loop take quadratic time.</summary>
    /// <param name="stream">The stream.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void ReserveExact(this MemoryStream stream, int additional)
    {
        Require.NotNull(stream);
        stream.Capacity = Math.Max(stream.Capacity, Require.Room((int)stream.Length, additional));
    }
}
