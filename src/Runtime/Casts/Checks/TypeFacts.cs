using Snugcast.Layouts;

namespace Snugcast;

/// <summary>What is known of one type, worked out once.</summary>
internal static class TypeFacts<T>
    where T : struct
{
    public static readonly Func<string> WhyUnknown;

    public static readonly Layout? Layout = ReflectedLayouts.Of<T>(out WhyUnknown);

    /// <summary>Capped at the pointer size, which is all that the collector keeps when it moves an object.</summary>
    public static int ViewAlignment => Math.Min(Layout?.Alignment ?? 1, IntPtr.Size);
}
