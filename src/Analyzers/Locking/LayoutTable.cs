using System.Globalization;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Locking;

/// <summary>One way in which a struct is laid out: on a pointer width, in memory or by the marshaller.</summary>
internal readonly record struct LayoutForm(bool IsMarshalled, Width Width)
{
    /// <summary>In the order of the file.</summary>
    public static readonly LayoutForm[] All =
    [
        new(false, Width.Bits64),
        new(false, Width.Bits32),
        new(true, Width.Bits64),
        new(true, Width.Bits32),
    ];

    public override string ToString() => $"{(IsMarshalled ? "marshalled " : "")}{(int)Width * 8}-bit";
}

/// <summary>A field at any depth, or a run of padding.</summary>
/// <param name="Offset">From the start of the outermost struct.</param>
/// <param name="Size">Of all its elements.</param>
/// <param name="Type">Such as <c>int</c> or <c>byte[16]</c>. An enum goes by its underlying type.</param>
/// <param name="Order"><c>big</c>, <c>little</c>, <c>native</c>, or a dash where there is no order.</param>
/// <param name="Name">Such as <c>Origin.X</c>.</param>
internal sealed record LayoutRow(long Offset, long Size, string Type, string Order = "", string Name = "")
{
    public const string Padding = "padding";

    /// <summary>The field, for a row that was not read from the file.</summary>
    public ISymbol? Member { get; init; }

    public bool HasSameBytes(LayoutRow other) =>
        (Offset, Size, Type, Order) == (other.Offset, other.Size, other.Type, other.Order);

    public override string ToString() =>
        string.Format(CultureInfo.InvariantCulture, "{0,8} {1,6}  {2,-12} {3,-6}  {4}", Offset, Size, Type, Order, Name)
            .TrimEnd();
}

/// <summary>
/// A layout as the lock file holds it. It names no type of the user's, so renaming one changes nothing.
/// </summary>
internal sealed record LayoutTable(long Size, List<LayoutRow> Rows)
{
    private const string NoOrder = "-";

    private static readonly Dictionary<string, string> Keywords = new()
    {
        ["Boolean"] = "bool",
        ["Byte"] = "byte",
        ["SByte"] = "sbyte",
        ["Char"] = "char",
        ["Int16"] = "short",
        ["UInt16"] = "ushort",
        ["Int32"] = "int",
        ["UInt32"] = "uint",
        ["Int64"] = "long",
        ["UInt64"] = "ulong",
        ["Single"] = "float",
        ["Double"] = "double",
        ["Decimal"] = "decimal",
        ["IntPtr"] = "nint",
        ["UIntPtr"] = "nuint",
    };

    public IEnumerable<LayoutRow> Fields => Rows.Where(row => row.Type != LayoutRow.Padding);

    public static LayoutTable Of(Layout layout)
    {
        (List<LayoutRow> rows, List<(long Start, long End)> data) = ([], []);
        Add(layout, count: 1, offset: 0, name: "", member: null);

        long end = 0;
        foreach ((long start, long next) in data.OrderBy(run => run.Start).Append((layout.Size, layout.Size)))
        {
            if (start > end)
                rows.Add(new(end, start - end, LayoutRow.Padding));
            end = Math.Max(end, next);
        }

        // The order of a union's declarations moves no byte, so it does not show.
        return new(
            layout.Size,
            [
                .. rows.OrderBy(row => row.Offset)
                    .ThenByDescending(row => row.Size)
                    .ThenBy(row => $"{row.Type} {row.Order} {row.Name}", StringComparer.Ordinal),
            ]
        );

        void Add(Layout part, long count, long offset, string name, ISymbol? member)
        {
            string length = count > 1 ? $"[{count}]" : "";
            LayoutRow Row(string type, string order) =>
                new(offset, part.Size * count, type + length, order, name.Length > 0 ? name : "-") { Member = member };

            if (Leaf(part) is var (leaf, leafOrder))
            {
                rows.Add(Row(leaf, leafOrder));
                data.Add((offset, offset + (part.Size * count)));
                return;
            }

            // The first element of an array stands for all of them.
            if (count > 1)
            {
                rows.Add(Row("struct", NoOrder));
                data.Add((offset + part.Size, offset + (part.Size * count)));
                name += "[0]";
            }

            foreach (Field field in part.Fields)
                Add(
                    field.Layout,
                    field.Count,
                    offset + field.Offset,
                    $"{name}.{field.Name}".Trim('.'),
                    field.Member as ISymbol ?? member
                );
        }
    }

    /// <summary>Its size and its rows, as the file has them.</summary>
    public override string ToString() => Wording.Bytes(Size) + string.Concat(Rows.Select(row => $"\n{row}"));

    private static (string Type, string Order)? Leaf(Layout layout)
    {
        if (layout.StatesByteOrder && Leaf(layout.Fields[0].Layout) is var (number, _))
            return (
                number,
                layout.Size == 1 ? NoOrder
                : Layout.IsBigEndianWrapper(layout.Type) == true ? "big"
                : "little"
            );

        // A framework struct such as Guid has no fields that a user knows.
        if (
            layout.FrameworkName is not { } name
            || layout.Fields.Any(field => field.Name.Length > 0 || field.Layout.Type is not null)
        )
            return layout.Fields.Count == 0 ? ("opaque", NoOrder) : null;

        name = name.Substring(name.LastIndexOf('.') + 1).Split('`')[0];
        return (
            Keywords.TryGetValue(name, out string? keyword) ? keyword : name,
            layout.Size == 1 ? NoOrder : "native"
        );
    }
}
