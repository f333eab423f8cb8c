namespace Snugcast.Layouts;

/// <summary>What a value that has no fields holds.</summary>
internal enum Scalar
{
    /// <summary>A struct.</summary>
    None,
    Integer,
    Float,

    /// <summary>An unmanaged pointer, <c>nint</c> or <c>nuint</c>.</summary>
    Native,

    /// <summary>An object reference or a ref field: the collector follows it.</summary>
    Reference,
}

/// <summary>The kinds of type, beside a validated struct, that forbid some bit patterns.</summary>
internal enum Restriction
{
    None,
    Bool,
    Decimal,
    Rune,
    DateTime,
    DateOnly,
    TimeOnly,

    /// <summary>A <c>[Validated]</c> enum. Its layout has the <see cref="Layout.Values"/>.</summary>
    Enum,

    /// <summary>A <c>Nullable</c>: it has a valid value, or none and only zeros.</summary>
    Nullable,

    /// <summary>A handle or the like, whose legal values cannot be told from its bits.</summary>
    Opaque,
}

/// <summary>What a struct's author says of its bit patterns.</summary>
internal enum Promise
{
    None,

    /// <summary><c>[Plain]</c>: all are valid.</summary>
    Plain,

    /// <summary><c>IValidated</c>: the struct tells which are.</summary>
    Validated,
}

/// <summary>
/// An instance field in its place. A fixed buffer or inline array is one field that repeats <paramref name="Count"/>
/// times.
/// </summary>
/// <param name="Name">The name that the user wrote: a property's, for its backing field.</param>
/// <param name="Layout">The layout of one element.</param>
/// <param name="Count">The number of elements.</param>
/// <param name="Offset">Bytes from the start of the struct that declares it.</param>
/// <param name="Member">The type system's own object for the field. Null in a framework type.</param>
internal sealed record Field(string Name, Layout Layout, long Count, long Offset, object? Member)
{
    public long Size => Layout.Size * Count;

    /// <summary>The runtime sees a fixed buffer as a struct, even one of a single element.</summary>
    public bool IsFixedBuffer { get; init; }

    /// <summary>Whether only the struct's own code can choose the field's value.</summary>
    public bool IsPrivate { get; init; }
}

/// <summary>Where the bytes of one type lie on one platform. Immutable.</summary>
internal sealed class Layout
{
    private Part[]? _scalars;
    private Part[]? _data;
    private Gap[]? _padding;

    // Threads share a layout. A box is stored in one write, and a bool? is not.
    private object? _hasOverlap;
    private object? _hasRestriction;

    public Layout(Scalar scalar, int size, int alignment = 0)
    {
        (Scalar, Size, Alignment, Fields, Weight) = (scalar, size, alignment == 0 ? size : alignment, [], 1);
        HasReferences = scalar == Scalar.Reference;
        MayVaryWithWidth = scalar is Scalar.Reference or Scalar.Native;
    }

    public Layout(Field[] fields, long size, int alignment, bool isAuto)
    {
        (Fields, Size, Alignment, IsAuto) = (fields, size, alignment, isAuto);
        HasReferences = fields.Any(field => field.Layout.HasReferences);
        MayVaryWithWidth =
            (isAuto && fields.Length > 1)
            || fields.Any(field => field.Layout.MayVaryWithWidth || field.Layout.Alignment > 8);
        Weight = 1 + fields.Sum(field => WeightOf(field.Layout, field.Count));
        Depth = 1 + fields.Select(field => field.Layout.Depth).DefaultIfEmpty().Max();
        FreeOrder =
            isAuto && !FieldsAreAlike()
                ? this
                : fields.Select(field => field.Layout.FreeOrder).FirstOrDefault(free => free is not null);
    }

    /// <summary>The type system's own object for the type. Null for a private part of a framework type.</summary>
    public object? Type { get; init; }

    /// <summary>
    /// Whether it is <c>BigEndian&lt;T&gt;</c> or <c>LittleEndian&lt;T&gt;</c>, as a symbol or a loaded type.
    /// </summary>
    public bool StatesByteOrder => Fields is [{ IsPrivate: true }] && IsBigEndianWrapper(Type) is not null;

    /// <summary>The full name, when the layout comes from <see cref="FrameworkTypes"/>.</summary>
    public string? FrameworkName { get; init; }

    public Restriction Restriction { get; init; }

    public EnumValues? Values { get; init; }

    public Promise Promise { get; init; }

    /// <summary>
    /// Whether it is an opaque block: a struct of a stated size whose fields, if it has any, all start at zero. The
    /// bytes after them are data.
    /// </summary>
    public bool IsBlock { get; init; }

    /// <summary>Whether trimming may have removed fields from a struct that shows none.</summary>
    public bool MayHideFields { get; init; }

    public Scalar Scalar { get; }

    public long Size { get; }

    public int Alignment { get; }

    /// <summary>In declaration order.</summary>
    public IReadOnlyList<Field> Fields { get; }

    public bool HasReferences { get; }

    /// <summary>False if a 64-bit layout has the same size and offsets on 32-bit.</summary>
    public bool MayVaryWithWidth { get; }

    /// <summary>Whether the runtime chose the order of <see cref="Fields"/>.</summary>
    public bool IsAuto { get; }

    /// <summary>This layout or the first inside it whose unlike fields another runtime may place differently.</summary>
    public Layout? FreeOrder { get; }

    /// <summary>How many parts a full flattening visits.</summary>
    public long Weight { get; }

    public int Depth { get; }

    /// <summary>The flattened fields, by offset.</summary>
    public IReadOnlyList<Part> Scalars =>
        _scalars ??= [.. Parts(layout => layout.Scalar != Scalar.None).OrderBy(part => part.Offset)];

    /// <summary>The scalars and the unnamed bytes of opaque blocks, by offset.</summary>
    public IReadOnlyList<Part> Data =>
        _data ??= [.. Parts(layout => layout.Scalar != Scalar.None, withUnnamed: true).OrderBy(part => part.Offset)];

    /// <summary>The runs of bytes that hold no data.</summary>
    public IReadOnlyList<Gap> Padding => _padding ??= FindPadding();

    /// <summary>Whether two fields share a byte, at any depth.</summary>
    public bool HasOverlap => (bool)(_hasOverlap ??= Data.Sum(part => part.Size) + Padding.Sum(gap => gap.Size) > Size);

    /// <summary>Whether this layout or one inside it forbids some bit patterns.</summary>
    public bool HasRestriction =>
        (bool)(_hasRestriction ??= IsRestricted || Fields.Any(part => part.Layout.HasRestriction));

    /// <summary>Whether the type itself forbids some bit patterns.</summary>
    public bool IsRestricted => Restriction != Restriction.None || Promise == Promise.Validated;

    /// <summary>True for <c>BigEndian&lt;T&gt;</c>, false for <c>LittleEndian&lt;T&gt;</c>, or else null.</summary>
    public static bool? IsBigEndianWrapper(object? type) =>
        type?.ToString()?.Split('<', '`')[0] switch
        {
            "Snugcast.BigEndian" => true,
            "Snugcast.LittleEndian" => false,
            _ => null,
        };

    /// <summary>The outermost parts that match, in declaration order. The layout itself is one if it matches.</summary>
    public List<Part> Parts(Func<Layout, bool> matches, bool withUnnamed = false)
    {
        var found = new List<Part>();
        Collect(new Part(this, 0, 1, null, null), matches, withUnnamed, found);
        return found;
    }

    private static long WeightOf(Layout element, long count) =>
        element.Scalar == Scalar.None ? element.Weight * count : 1;

    private static void Collect(Part part, Func<Layout, bool> matches, bool withUnnamed, List<Part> found)
    {
        if (matches(part.Layout))
        {
            found.Add(part);
            return;
        }

        IReadOnlyList<Field> fields =
            withUnnamed && part.Layout.IsBlock ? part.Layout.FieldsAndRest() : part.Layout.Fields;
        for (long index = 0; index < part.Count && fields.Count > 0; index++)
        {
            foreach (Field field in fields)
                Collect(
                    new Part(
                        field.Layout,
                        part.Offset + (index * part.Layout.Size) + field.Offset,
                        field.Count,
                        field,
                        part
                    ),
                    matches,
                    withUnnamed,
                    found
                );
        }
    }

    private static bool AreAlike(Layout first, Layout second) =>
        first == second
        || (
            first.Size == second.Size
            && first
                .Scalars.Select(part => (part.Offset, part.Size, part.Layout.Scalar))
                .SequenceEqual(second.Scalars.Select(part => (part.Offset, part.Size, part.Layout.Scalar)))
        );

    private IReadOnlyList<Field> FieldsAndRest() =>
        Fields.Select(field => field.Size).DefaultIfEmpty().Max() is var end && end < Size
            ? [.. Fields, new Field("", new Layout(Scalar.Integer, 1), Size - end, end, null)]
            : Fields;

    private bool FieldsAreAlike() =>
        Fields.Count <= 1
        || (
            Fields.Sum(field => field.Size) == Size
            && Fields.All(field => field.Count == Fields[0].Count && AreAlike(field.Layout, Fields[0].Layout))
        );

    private Gap[] FindPadding()
    {
        var gaps = new List<Gap>();
        Part? last = null;
        foreach (Part part in Data)
        {
            AddGapBefore(part.Offset);
            last = last is null || part.End > last.End ? part : last;
        }

        AddGapBefore(Size);
        return [.. gaps];

        void AddGapBefore(long offset)
        {
            long start = last?.End ?? 0;
            if (offset > start)
                gaps.Add(new Gap(start, offset - start, last));
        }
    }
}
