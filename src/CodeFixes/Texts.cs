using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.CodeFixes;

/// <summary>Small questions about how a file is laid out.</summary>
internal static class Texts
{
    /// <summary>The line ending that a file uses.</summary>
    public static string NewLine(this SourceText text) =>
        text.Lines.Count > 1 ? text.ToString(TextSpan.FromBounds(text.Lines[0].End, text.Lines[1].Start)) : "\n";

    public static string IndentAt(this SourceText text, int position) =>
        string.Concat(text.Lines.GetLineFromPosition(position).ToString().TakeWhile(char.IsWhiteSpace));

    /// <summary>One level of indentation, as the file's first indented line has it.</summary>
    public static string IndentUnit(this SourceText text) =>
        text.Lines.Select(line => line.ToString())
            .Where(line => line.TrimStart() is [not '*', ..])
            .Select(line => string.Concat(line.TakeWhile(char.IsWhiteSpace)))
            .FirstOrDefault(indent => indent.Length > 0)
        ?? "    ";

    public static bool StartsLine(this SourceText text, SyntaxNodeOrToken node) =>
        text.Lines.GetLineFromPosition(node.SpanStart).Start + text.IndentAt(node.SpanStart).Length == node.SpanStart;

    public static bool EndsLine(this SyntaxNode node) => node.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia);

    /// <summary>The lines of a node that has them to itself, or else the node and the spaces after it.</summary>
    public static TextSpan Lines(this SourceText text, SyntaxNode node) =>
        text.StartsLine(node) && node.EndsLine() && node.GetTrailingTrivia().ToFullString().Trim().Length == 0
            ? TextSpan.FromBounds(text.Lines.GetLineFromPosition(node.SpanStart).Start, node.FullSpan.End)
            : TextSpan.FromBounds(
                node.SpanStart,
                node.Span.End
                    + node.GetTrailingTrivia()
                        .TakeWhile(trivia => trivia.IsKind(SyntaxKind.WhitespaceTrivia))
                        .Sum(trivia => trivia.Span.Length)
            );

    /// <summary>
    /// Where the comments right above a node begin, or else the node. A blank line or a directive ends them.
    /// </summary>
    public static int StartOfComments(this SourceText text, SyntaxNode node)
    {
        int start = node.SpanStart;
        foreach (SyntaxTrivia trivia in node.GetLeadingTrivia().Reverse().TakeWhile(trivia => !trivia.IsDirective))
        {
            if (
                trivia.Kind() is SyntaxKind.SingleLineCommentTrivia or SyntaxKind.MultiLineCommentTrivia
                && text.Lines.IndexOf(start) - text.Lines.IndexOf(trivia.Span.End) <= 1
            )
                start = trivia.SpanStart;
        }

        return start;
    }

    /// <summary>As <see cref="Lines"/>, with the comments above the node and beside it.</summary>
    public static TextSpan LinesWithComments(this SourceText text, SyntaxNode node) =>
        text.StartsLine(node) && node.EndsLine()
            ? TextSpan.FromBounds(text.Lines.GetLineFromPosition(text.StartOfComments(node)).Start, node.FullSpan.End)
            : text.Lines(node);

    /// <summary>
    /// Whole lines, and the blank line above them if it would be left above another or a closing brace.
    /// </summary>
    public static TextSpan WithSpareBlankLine(this SourceText text, TextSpan lines)
    {
        (TextLine first, TextLine next) = (
            text.Lines.GetLineFromPosition(lines.Start),
            text.Lines.GetLineFromPosition(lines.End)
        );
        return
            first.Start == lines.Start
            && next.Start == lines.End
            && first.LineNumber > 0
            && text.Lines[first.LineNumber - 1] is var above
            && above.ToString().Trim().Length == 0
            && next.ToString().Trim() is "" or "}"
            ? TextSpan.FromBounds(above.Start, lines.End)
            : lines;
    }

    /// <summary>The member or type around some code. Top-level statements share their file.</summary>
    public static SyntaxNode Member(this SyntaxNode node) =>
        node.FirstAncestorOrSelf<MemberDeclarationSyntax>() is { } member and not GlobalStatementSyntax
            ? member
            : node.SyntaxTree.GetRoot();
}
