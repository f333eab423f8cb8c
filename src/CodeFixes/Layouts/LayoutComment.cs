using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Layouts;

namespace Snugcast.CodeFixes.Layouts;

/// <summary>
/// Writes a struct's offsets, sizes and padding as a comment above it. The editor's preview shows it without applying
/// it.
/// </summary>
internal static class LayoutComment
{
    private const string Heading = $"// {LayoutDiagram.Heading}";
    private const string Continuation = "//   ";

    public static IEnumerable<string> Lines(
        INamedTypeSymbol type,
        SymbolLayouts wide,
        SymbolLayouts narrow,
        CancellationToken cancellation
    ) => LayoutDiagram.Lines(type, wide, narrow, cancellation).Select(line => $"// {line}");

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
}
