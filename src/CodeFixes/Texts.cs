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

    public static bool StartsLine(this SourceText text, SyntaxNodeOrToken node) =>
        text.Lines.GetLineFromPosition(node.SpanStart).Start + text.IndentAt(node.SpanStart).Length == node.SpanStart;

    public static bool EndsLine(this SyntaxNode node) => node.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia);

    /// <summary>The lines of a node that has them to itself, or else the node and the spaces after it.</summary>
    public static TextSpan Lines(this SourceText text, SyntaxNode node) =>
        text.StartsLine(node) && node.EndsLine() && node.GetTrailingTrivia().ToFullString().Trim().Length == 0
            ? TextSpan.FromBounds(text.Lines.GetLineFromPosition(node.SpanStart).Start, node.FullSpan.End)
            : TextSpan.FromBounds(
                node.SpanStart,
                node.Span.End + node.GetTrailingTrivia().TakeWhile(trivia => trivia.IsKind(SyntaxKind.WhitespaceTrivia)).Sum(trivia => trivia.Span.Length)
            );

    /// <summary>The member or type around some code. Top-level statements share their file.</summary>
    public static SyntaxNode Member(this SyntaxNode node) =>
        node.FirstAncestorOrSelf<MemberDeclarationSyntax>() is { } member and not GlobalStatementSyntax ? member : node.SyntaxTree.GetRoot();
}
