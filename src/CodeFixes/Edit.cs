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

    /// <summary>Null for the file of the site.</summary>
    public SyntaxTree? File { get; init; }

    /// <summary>Whether the statement or member that starts in the text is laid out by the formatter.</summary>
    public bool IsFormatted { get; init; }

    /// <summary>Whether it adds a using directive.</summary>
    public bool IsImport { get; init; }

    public static Edit Replace(TextSpan span, string text) => new(span, text, long.MaxValue);

    public static Edit Before(SyntaxNode node, string text) =>
        new(new TextSpan(node.SpanStart, 0), text, Openings - node.Span.Length);

    public static Edit After(SyntaxNode node, string text) =>
        new(new TextSpan(node.Span.End, 0), text, node.Span.Length);

    public static Edit Insert(int position, string text) => new(new TextSpan(position, 0), text, 0);

    public bool ConflictsWith(Edit other) =>
        this != other && File == other.File && Span.Start < other.Span.End && other.Span.Start < Span.End;

    /// <summary>
    /// A directive goes before whatever else starts on the line after the others, such as a new attribute.
    /// </summary>
    public static List<Edit> InOrder(IEnumerable<Edit> edits) =>
        [
            .. edits
                .Distinct()
                .OrderBy(edit => edit.Span.Start)
                .ThenBy(edit => !edit.IsImport)
                .ThenBy(edit => !edit.Span.IsEmpty)
                .ThenBy(edit => edit.Order),
        ];

    public static SourceText Apply(SourceText text, IEnumerable<Edit> edits) =>
        text.WithChanges(InOrder(edits).Select(edit => new TextChange(edit.Span, edit.Text)));
}
