using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Snugcast;

/// <summary>Argument checks of the collection helpers. Each runs before anything changes.</summary>
internal static class Require
{
    public static void NotNull([NotNull] object? value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (value is null)
            ThrowNull(name);
    }

    public static void NotNegative(int value, [CallerArgumentExpression(nameof(value))] string? name = null)
    {
        if (value < 0)
            ThrowOutOfRange(name, value, "The value must not be negative.");
    }

    /// <summary>The capacity that <paramref name="additional"/> more elements need.</summary>
    public static int Room(int count, int additional, int limit = Growth.MaxLength)
    {
        NotNegative(additional);
        if (additional > limit - count)
            ThrowTooMany(count, additional, limit);
        return count + additional;
    }

    /// <summary>Checks that a callback left the list that it was called for alone.</summary>
    public static void Unchanged(bool unchanged)
    {
        if (!unchanged)
            ThrowModified();
    }

    [DoesNotReturn]
    public static void ThrowOutOfRange(string? name, int value, string message) =>
        throw new ArgumentOutOfRangeException(name, value, message);

    [DoesNotReturn]
    private static void ThrowNull(string? name) => throw new ArgumentNullException(name);

    [DoesNotReturn]
    private static void ThrowTooMany(int count, int additional, int limit) =>
        throw new ArgumentOutOfRangeException(
            nameof(additional),
            additional,
            $"The collection holds {count} elements and can never hold more than {limit}."
        );

    [DoesNotReturn]
    private static void ThrowModified() =>
        throw new InvalidOperationException("The collection was modified while it was being read.");
}
