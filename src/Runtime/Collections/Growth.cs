namespace Snugcast;

/// <summary>The one growth policy: at least double, at least four, at least what is needed.</summary>
internal static class Growth
{
    /// <summary>The length of the longest array.</summary>
    public const int MaxLength = 0x7FFFFFC7;

    public const int Minimum = 4;

    public static int Next(int capacity, int needed, int limit = MaxLength) =>
        Math.Max(needed, (int)Math.Min(Math.Max(2L * capacity, Minimum), limit));
}
