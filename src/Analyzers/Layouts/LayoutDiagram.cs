using Snugcast.Analyzers.Compiler;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Layouts;

/// <summary>
/// Draws a struct's offsets, sizes and padding as text, for the editor and for <c>snugcast layout</c>.
/// </summary>
internal static class LayoutDiagram
{
    public const string Heading = "Layout";

    private const string Letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    private const int BytesPerLine = 32;
    private const int MaxMappedBytes = 512;

    public static IEnumerable<string> Lines(
        INamedTypeSymbol type,
        SymbolLayouts wide,
        SymbolLayouts narrow,
        CancellationToken cancellation
    )
    {
        if (wide.Of(type, cancellation) is not { } on64 || narrow.Of(type, cancellation) is not { } on32)
        {
            IFieldSymbol? cause = wide.UnknownField(type);
            string why = cause is null ? "past the limits of the model" : $"as that of '{cause.Type.Display()}' is";
            return [$"{Heading}: unknown, {why}."];
        }

        string[] first = [.. Describe(on64)],
            second = [.. Describe(on32)];
        IEnumerable<string> Titled(string widths, string[] lines) =>
            lines.Skip(1).Select(line => $"  {line}").Prepend($"{Heading} on {widths}: {lines[0]}");
        return first.SequenceEqual(second)
            ? Titled("64-bit and 32-bit", first)
            : Titled("64-bit", first).Concat(Titled("32-bit", second));
    }

    private static IEnumerable<string> Describe(Layout layout)
    {
        yield return $"{Wording.Bytes(layout.Size)}, alignment {layout.Alignment}, "
            + $"{Wording.Bytes(layout.Padding.Sum(gap => gap.Size))} of padding"
            + (layout.IsAuto && layout.Fields.Count > 1 ? ", in an order that the runtime chooses" : "");
        yield return "offset  size";

        Field[] fields = [.. layout.Fields.OrderBy(field => field.Offset)];
        var rows = fields
            .Select(
                (field, index) =>
                    (
                        field.Offset,
                        field.Size,
                        Text: $"{Letters[index % Letters.Length]}  "
                            + $"{(field.Layout.Type as ITypeSymbol)?.Display()} "
                            + $"{field.Name}{(field.Count > 1 ? $"[{field.Count}]" : "")}"
                    )
            )
            .Concat(
                layout
                    .Padding.Where(gap => gap.Offset < MaxMappedBytes)
                    .Select(gap => (gap.Offset, gap.Size, Text: ".  padding"))
            );
        foreach ((long offset, long size, string description) in rows.OrderBy(row => row.Offset))
            yield return $"{Column(offset, 6)}  {Column(size, 4)}  {description}";

        string map = Map(layout, fields);
        for (int offset = 0; offset < map.Length; offset += BytesPerLine)
        {
            IEnumerable<int> words = Enumerable
                .Range(0, BytesPerLine / 8)
                .Select(word => offset + (word * 8))
                .Where(start => start < map.Length);
            IEnumerable<string> groups = words.Select(start => map.Substring(start, Math.Min(8, map.Length - start)));
            yield return $"{Column(offset, 6)}  |{string.Join(" ", groups)}|";
        }

        if (layout.Size > map.Length)
            yield return $"and {Wording.Bytes(layout.Size - map.Length)} more";
    }

    private static string Column(long number, int width) => $"{number}".PadLeft(width);

    /// <summary>A letter for each byte of a field, a dot for padding, and a star where fields overlap.</summary>
    private static string Map(Layout layout, Field[] fields) =>
        string.Concat(
            Enumerable
                .Range(0, (int)Math.Min(layout.Size, MaxMappedBytes))
                .Select(offset =>
                    layout.Padding.TakeWhile(gap => gap.Offset <= offset).Any(gap => offset < gap.Offset + gap.Size)
                        ? '.'
                    : fields
                        .TakeWhile(field => field.Offset <= offset)
                        .Select((field, index) => offset < field.Offset + field.Size ? index : -1)
                        .Where(index => index >= 0)
                        .ToArray()
                        is [var only]
                        ? Letters[only % Letters.Length]
                    : '*'
                )
        );
}
