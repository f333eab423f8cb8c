#if NET
using System.Collections.Immutable;

namespace Snugcast;

/// <summary>Controls the capacity of an <see cref="ImmutableArray{T}.Builder"/>. Needs .NET 8 or later.</summary>
/// <remarks>
/// A null collection throws <see cref="ArgumentNullException"/>, and a negative or overflowing size throws
/// <see cref="ArgumentOutOfRangeException"/>, before anything changes.
/// </remarks>
public static class SnugImmutableBuilders
{
    /// <summary>Makes the capacity equal to the length.</summary>
    /// <param name="builder">The builder.</param>
    /// <returns><paramref name="builder"/>.</returns>
    public static ImmutableArray<T>.Builder ShrinkToFit<T>(this ImmutableArray<T>.Builder builder)
    {
        builder.ShrinkTo(0);
        return builder;
    }

    /// <summary>
    /// Lowers the capacity to the greater of <paramref name="capacity"/> and the length. It never grows.
    /// </summary>
    /// <param name="builder">The builder.</param>
    /// <param name="capacity">The capacity that may stay.</param>
    public static void ShrinkTo<T>(this ImmutableArray<T>.Builder builder, int capacity)
    {
        Require.NotNull(builder);
        Require.NotNegative(capacity);
        if (builder.Capacity > capacity)
            builder.Capacity = Math.Max(capacity, builder.Count);
    }

    /// <summary>Empties the builder for reuse, and lowers its capacity only if that is above a cap.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="maxCapacity">The capacity that may stay.</param>
    public static void ClearAndShrink<T>(this ImmutableArray<T>.Builder builder, int maxCapacity)
    {
        Require.NotNull(builder);
        Require.NotNegative(maxCapacity);
        builder.Clear();
        builder.ShrinkTo(maxCapacity);
    }

    /// <summary>Makes room past the length. A builder that must grow at least doubles.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void Reserve<T>(this ImmutableArray<T>.Builder builder, int additional)
    {
        Require.NotNull(builder);
        int needed = Require.Room(builder.Count, additional);
        if (builder.Capacity < needed)
            builder.Capacity = Growth.Next(builder.Capacity, needed);
    }

    /// <summary>Makes room past the length, and no more. Calls in a loop take quadratic time.</summary>
    /// <param name="builder">The builder.</param>
    /// <param name="additional">How many elements will be added.</param>
    public static void ReserveExact<T>(this ImmutableArray<T>.Builder builder, int additional)
    {
        Require.NotNull(builder);
        builder.Capacity = Math.Max(builder.Capacity, Require.Room(builder.Count, additional));
    }
}
#endif
