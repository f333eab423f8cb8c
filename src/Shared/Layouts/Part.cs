namespace Snugcast.Layouts;

/// <summary>A field at any depth, placed in the outermost type.</summary>
/// <param name="Layout">The layout of one element.</param>
/// <param name="Offset">Bytes from the start of the outermost type.</param>
/// <param name="Count">The number of elements.</param>
/// <param name="Field">Null when the part is the outermost type itself.</param>
/// <param name="Parent">The part that declares <paramref name="Field"/>.</param>
internal sealed record Part(Layout Layout, long Offset, long Count, Field? Field, Part? Parent)
{
    public long Size => Layout.Size * Count;

    public long End => Offset + Size;

    /// <summary>
    /// The fields that lead to the part, outermost first, less the private ones of the framework's types and of ours.
    /// </summary>
    public IEnumerable<Field> Route =>
        Parent is null || Field is null ? []
        : Field.Name.Length == 0 || Parent.Layout.StatesByteOrder ? Parent.Route
        : Parent.Route.Append(Field);

    /// <summary>Such as <c>Origin.X</c>. Empty when the user has no name for the part.</summary>
    public string Path => string.Join(".", Route.Select(step => step.Name));
}

/// <summary>A run of padding bytes, and the scalar that it follows.</summary>
internal sealed record Gap(long Offset, long Size, Part? After);
