using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>
/// Tells when a struct is larger than the format that it is written for, because the runtime has padded it.
/// </summary>
internal static class Packing
{
    /// <summary>The bytes of its fields alone. Null if it has no padding.</summary>
    public static long? PackedSize(Layout? layout) =>
        layout is { Padding.Count: > 0 } ? layout.Size - layout.Padding.Sum(gap => gap.Size) : null;

    /// <summary>What to do, if a length or a step of the code's is just that size. Null otherwise.</summary>
    public static string? Advice(Layout? layout, long? stated) =>
        stated is null || PackedSize(layout) != stated ? null
        : layout!.FreeOrder is null ? $"Its fields take {stated} bytes, so give the struct Pack = 1"
        : $"Its fields take {stated} bytes, so use a sequential struct in its place";
}
