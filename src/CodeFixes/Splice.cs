using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.CodeFixes;

/// <summary>
/// Replaces an expression with new text around some of its operands. The operands are not touched, so sites inside them
/// can be fixed in the same pass, and the comments and line breaks between the dropped tokens stay.
/// </summary>
internal static class Splice
{
    /// <summary>An operand that something will be appended to, and that may need parentheses for it.</summary>
    public static object? Primary(IOperation? operand) =>
        operand?.Syntax switch
        {
            null => null,
            NameSyntax
            or MemberAccessExpressionSyntax
            or InvocationExpressionSyntax
            or ElementAccessExpressionSyntax
            or LiteralExpressionSyntax
            or ThisExpressionSyntax => operand,
            _ => new object[] { "(", operand, ")" },
        };

    /// <summary>Some pieces as text, for operands that have to change places.</summary>
    public static string Text(object?[] pieces) =>
        string.Concat(Flatten(pieces).Select(piece => (piece as IOperation)?.Syntax.ToString() ?? piece));

    /// <summary>Null if a piece is missing, or the operands cannot be cut out safely.</summary>
    /// <param name="whole">What is replaced.</param>
    /// <param name="pieces">
    /// Strings, operations inside <paramref name="whole"/> in source order, and arrays of both.
    /// </param>
    public static List<Edit>? Edits(SyntaxNode whole, object?[] pieces)
    {
        var edits = new List<Edit>();
        (int position, string text) = (whole.SpanStart, "");
        foreach (object? piece in Flatten(pieces))
        {
            if (piece is string literal)
            {
                text += literal;
                continue;
            }

            if (
                (piece as IOperation)?.Syntax is not { } operand
                || operand.SpanStart < position
                || !whole.Span.Contains(operand.Span)
                || IsCutByConditionalAccess(operand)
                || !Between(whole, TextSpan.FromBounds(position, operand.SpanStart), text, isLast: false, edits)
            )
            {
                return null;
            }

            (position, text) = (operand.Span.End, "");
        }

        return Between(whole, TextSpan.FromBounds(position, whole.Span.End), text, isLast: true, edits) ? edits : null;
    }

    private static IEnumerable<object?> Flatten(object?[] pieces) =>
        pieces.SelectMany(piece => piece is object?[] inner ? Flatten(inner) : [piece]);

    /// <summary>In <c>a?.Memory.Cast()</c> the receiver is only the part after the question mark.</summary>
    private static bool IsCutByConditionalAccess(SyntaxNode operand) =>
        operand.GetFirstToken().Parent
            is MemberBindingExpressionSyntax
                or BracketedArgumentListSyntax { Parent: ElementBindingExpressionSyntax };

    /// <summary>
    /// Puts text in place of the tokens of a stretch: before any trivia that stays, or after it in the last stretch.
    /// </summary>
    private static bool Between(SyntaxNode whole, TextSpan stretch, string text, bool isLast, List<Edit> edits)
    {
        var dropped = new List<TextSpan>();
        int start = stretch.Start;
        for (
            SyntaxToken previous = whole.FindToken(Math.Max(whole.SpanStart, start - 1)), next;
            (next = previous.GetNextToken()).RawKind != 0 && next.SpanStart <= stretch.End;
            previous = next
        )
        {
            SyntaxTrivia[] trivia = [.. previous.TrailingTrivia, .. next.LeadingTrivia];
            if (Array.TrueForAll(trivia, part => part.IsKind(SyntaxKind.WhitespaceTrivia)))
                continue;

            // A directive may only touch an operand, or a token that is dropped could belong to one branch alone.
            if (
                Array.Exists(trivia, part => part.IsDirective)
                && (isLast ? previous.Span.End != stretch.Start : next.SpanStart != stretch.End)
            )
                return false;
            dropped.Add(TextSpan.FromBounds(start, previous.Span.End));
            start = next.SpanStart;
        }

        dropped.Add(TextSpan.FromBounds(start, stretch.End));
        int home = isLast ? dropped.Count - 1 : Math.Max(0, dropped.FindIndex(span => !span.IsEmpty));
        for (int index = 0; index < dropped.Count; index++)
        {
            string replacement =
                index != home ? ""
                : index < dropped.Count - 1 && text.EndsWith(", ", StringComparison.Ordinal) ? text.TrimEnd()
                : text;
            if (!dropped[index].IsEmpty)
                edits.Add(Edit.Replace(dropped[index], replacement));
            else if (replacement.Length > 0)
                edits.Add(
                    isLast
                        ? Edit.After(whole, replacement)
                        : Edit.Before(whole, replacement) with
                        {
                            Span = dropped[index],
                        }
                );
        }

        return true;
    }
}
