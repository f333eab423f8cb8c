using Snugcast.Layouts;

namespace Snugcast.Verdicts;

/// <summary>Phrases that diagnostics and exceptions share.</summary>
internal static class Wording
{
    public static string Bytes(long count) => count == 1 ? "1 byte" : $"{count} bytes";

    /// <summary>Such as <c>3 padding bytes at offset 1, after 'Kind'</c>.</summary>
    public static string Describe(Gap gap) =>
        $"{gap.Size} padding {(gap.Size == 1 ? "byte" : "bytes")} at offset "
        + $"{gap.Offset}{(gap.After?.Path is { Length: > 0 } path ? $", after '{path}'" : "")}";

    /// <summary>Such as <c>'Header.Flag'</c>, or <c>'bool'</c> for a part that is the whole.</summary>
    public static string Name(string type, Part part) =>
        part.Path is { Length: > 0 } path ? $"'{type}.{path}'" : $"'{type}'";

    /// <summary>
    /// Such as <c>'Node.Next' is a reference</c>. A framework struct holds one, in a field that has no name for the
    /// user.
    /// </summary>
    public static string Reference(string type, Part part) =>
        $"{Name(type, part)} {(part.Field is { Name.Length: 0 } ? "holds" : "is")} a reference";
}
