using Microsoft.CodeAnalysis.Text;

namespace Snugcast.CodeFixes;

/// <summary>
/// One small change of text. A fix touches only the tokens it must, so comments, directives, line endings and
/// nested sites survive.
/// </summary>
/// <param name="Span">The text that is replaced.</param>
/// <param name="Text">What replaces it.</param>
/// <param name="Order">Sorts insertions at one position so that the wrappers of nested expressions nest too.</param>
internal readonly record struct Edit(TextSpan Span, string Text, long Order)
{
    private const long Openings = 1L << 40;

    public static Edit Replace(TextSpan span, string text) => new(span, text, long.MaxValue);

    public static Edit Before(SyntaxNode node, string text) => new(new TextSpan(node.SpanStart, 0), text, Openings - node.Span.Length);

    public static Edit After(SyntaxNode node, string text) => new(new TextSpan(node.Span.End, 0), text, node.Span.Length);

    public static Edit Insert(int position, string text) => new(new TextSpan(position, 0), text, 0);

    public bool ConflictsWith(Edit other) => this != other && Span.Start < other.Span.End && other.Span.Start < Span.End;
}
