using System.Runtime.InteropServices;

namespace Snugcast.Layouts;

/// <summary>Places a struct's fields as CoreCLR does.</summary>
internal sealed class Placement
{
    private readonly int _pointer;

    public Placement(Directive directive, Field[] fields, Width width)
    {
        _pointer = (int)width;
        Fields = [.. fields];
        bool hasReferences = fields.Any(field => field.Layout.HasReferences);

        // A struct that holds a reference is reordered even when it says Sequential.
        IsAuto = directive.Kind == LayoutKind.Auto || (directive.Kind == LayoutKind.Sequential && hasReferences);
        if (IsAuto)
            PlaceFreely(hasReferences);
        else
            PlaceAsDeclared(directive, hasReferences);
    }

    public Field[] Fields { get; }

    public long Size { get; private set; }

    public int Alignment { get; private set; } = 1;

    public bool IsAuto { get; }

    private static long RoundUp(long offset, int alignment) => (offset + alignment - 1) / alignment * alignment;

    private static bool IsPrimitive(Field field) => field.Layout.Scalar != Scalar.None && !field.IsFixedBuffer;

    /// <summary>ARM32 keeps a <c>long</c> or a <c>double</c> on 8 bytes, even beside a reference.</summary>
    private bool NeedsEight(Layout layout) => _pointer == 4 && layout.Alignment == 8;

    private void Append(int index, int alignment)
    {
        Fields[index] = Fields[index] with { Offset = RoundUp(Size, alignment) };
        Size = Fields[index].Offset + Fields[index].Size;
    }

    private void PlaceAsDeclared(Directive directive, bool hasReferences)
    {
        for (int index = 0; index < Fields.Length; index++)
        {
            Field field = Fields[index];
            int alignment =
                directive.Pack == 0 ? field.Layout.Alignment : Math.Min(directive.Pack, field.Layout.Alignment);
            Alignment = Math.Max(Alignment, alignment);
            if (directive.Kind == LayoutKind.Explicit)
                Size = Math.Max(Size, field.Offset + field.Size);
            else
                Append(index, alignment);
        }

        // A stated size is not rounded up to the alignment.
        Size = Math.Max(1, directive.Size == 0 ? RoundUp(Size, Alignment) : Math.Max(directive.Size, Size));
        if (hasReferences)
            Size = RoundUp(Size, _pointer);
    }

    /// <summary>
    /// Primitives go first, largest first and references ahead of their size. Structs follow as declared.
    /// </summary>
    private void PlaceFreely(bool hasReferences)
    {
        int[] all = [.. Enumerable.Range(0, Fields.Length)];
        int widest = 1;
        foreach (
            int index in all.Where(i => IsPrimitive(Fields[i]))
                .OrderByDescending(i => Fields[i].Size)
                .ThenBy(i => !Fields[i].Layout.HasReferences)
        )
        {
            Append(index, Fields[index].Layout.Alignment);
            widest = Math.Max(widest, Math.Max(_pointer, Fields[index].Layout.Alignment));
        }

        foreach (int index in all.Where(i => !IsPrimitive(Fields[i])))
        {
            Layout nested = Fields[index].Layout;
            int alignment =
                NeedsEight(nested) ? 8
                : nested.HasReferences ? _pointer
                : nested.Alignment;
            Append(index, alignment);
            widest = Math.Max(widest, alignment);
        }

        if (Array.Exists(Fields, field => NeedsEight(field.Layout)))
            Alignment = 8;
        else if (Size > _pointer)
            Alignment = hasReferences ? _pointer : widest;
        else
            Alignment =
                Size > 4 ? 8
                : Size > 2 ? 4
                : (int)Math.Max(1, Size);
        Size = RoundUp(Math.Max(1, Size), Alignment);
    }
}
