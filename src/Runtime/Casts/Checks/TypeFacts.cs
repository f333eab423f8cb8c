using Snugcast.Layouts;

namespace Snugcast;

/// <summary>What is known of one type, worked out once.</summary>
internal static class TypeFacts<T>
    where T : struct
{
    public static readonly string WhyUnknown;

    public static readonly Layout? Layout = ReflectedLayouts.Of<T>(out WhyUnknown);

    /// <summary>Capped at the pointer size, which is all that the collector keeps when it moves an object.</summary>
    public static readonly int ViewAlignment = Math.Min(Layout?.Alignment ?? 1, IntPtr.Size);

    public static readonly Validator Validator = new(Layout);

    public static readonly (int Offset, int Size)[] Padding = [.. Layout?.Padding.Select(gap => ((int)gap.Offset, (int)gap.Size)) ?? []];
}
