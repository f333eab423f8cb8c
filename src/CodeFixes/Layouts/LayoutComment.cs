using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.CodeFixes.Layouts;

/// <summary>
/// Writes a struct's offsets, sizes and padding as a comment above it. The editor's preview shows it without applying
/// it.
/// </summary>
internal static class LayoutComment
{
    private const string Heading = "// Layout";
    private const string Continuation = "//   ";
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
            IFieldSymbol? cause = type.GetMembers()
                .OfType<IFieldSymbol>()
                .FirstOrDefault(field => !field.IsStatic && wide.Of(field.Type, cancellation) is null);
            return
            [
                $"{Heading}: unknown, "
                    + $"{(cause is null ? "past the limits of the model" : $"as that of '{cause.Type.Display()}' is")}.",
            ];
        }

        string[] first = [.. Describe(on64)],
            second = [.. Describe(on32)];
        IEnumerable<string> Titled(string widths, string[] lines) =>
            lines.Skip(1).Select(line => Continuation + line).Prepend($"{Heading} on {widths}: {lines[0]}");
        return first.SequenceEqual(second)
            ? Titled("64-bit and 32-bit", first)
            : Titled("64-bit", first).Concat(Titled("32-bit", second));
    }

    /// <summary>
    /// Puts the lines above the declaration and its documentation, in place of any that were put there before.
    /// </summary>
    public static TextChange Place(SyntaxNode declaration, SourceText text, IEnumerable<string> lines)
    {
        SyntaxTriviaList leading = declaration.GetLeadingTrivia();
        int start = leading
            .Where(trivia =>
                trivia.IsKind(SyntaxKind.SingleLineDocumentationCommentTrivia)
                || trivia.IsKind(SyntaxKind.MultiLineDocumentationCommentTrivia)
            )
            .Select(trivia => trivia.FullSpan.Start)
            .Append(declaration.SpanStart)
            .First();
        TextLine line = text.Lines.GetLineFromPosition(start);
        string indent = string.Concat(line.ToString().TakeWhile(char.IsWhiteSpace)),
            newLine = text.NewLine();
        string comment = string.Concat(lines.Select(content => content + newLine + indent));
        if (line.Start + indent.Length != start)
            return new(new TextSpan(start, 0), newLine + indent + comment);

        int from = start;
        for (int above = line.LineNumber - 1; above >= 0 && text.Lines[above].Start >= leading.FullSpan.Start; above--)
        {
            string old = text.Lines[above].ToString().TrimStart();
            if (
                old.StartsWith($"{Heading} on ", StringComparison.Ordinal)
                || old.StartsWith($"{Heading}: unknown", StringComparison.Ordinal)
            )
                from = text.Lines[above].End - old.Length;
            else if (!old.StartsWith(Continuation, StringComparison.Ordinal))
                break;
        }

        return new(TextSpan.FromBounds(from, start), comment);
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
