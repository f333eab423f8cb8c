using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.CodeFixes;

/// <summary>
/// Adds, moves and removes whole statements, each with its comments. The analyzer has decided that this is harmless.
/// </summary>
internal sealed class StatementWriter(Writer writer)
{
    private FixSite Site => writer.Site;

    /// <summary>The nearest statement, unless a lambda or a member's expression body lies between.</summary>
    public static StatementSyntax? StatementOf(SyntaxNode node) =>
        node.AncestorsAndSelf()
            .FirstOrDefault(outer =>
                outer
                    is StatementSyntax
                        or AnonymousFunctionExpressionSyntax
                        or ArrowExpressionClauseSyntax
                        or QueryClauseSyntax
            ) as StatementSyntax;

    public static bool IsInList(StatementSyntax statement) =>
        statement.Parent is BlockSyntax or SwitchSectionSyntax or GlobalStatementSyntax;

    /// <summary>Statements go above the comments of the one that they are put before.</summary>
    public void InsertBefore(StatementSyntax statement, params string[] lines)
    {
        if (!IsInList(statement))
        {
            Enclose(statement, statement, "", opening: lines);
            return;
        }

        bool startsLine = Site.Text.StartsLine(statement);
        string gap = startsLine ? Site.NewLine + Site.Text.IndentAt(statement.SpanStart) : " ";
        writer.Edits.Add(
            Edit.Insert(
                startsLine ? Site.Text.StartOfComments(statement) : statement.SpanStart,
                string.Concat(lines.Select(line => line + gap))
            )
        );
    }

    public void InsertAfter(StatementSyntax statement, string code)
    {
        if (statement is BlockSyntax { Statements: [.., var last] } && !IsInList(statement))
            InsertAfter(last, code);
        else if (!IsInList(statement))
            Enclose(statement, statement, "", code);
        else if (statement.EndsLine())
            writer.Edits.Add(
                Edit.Insert(
                    statement.FullSpan.End,
                    (IsParagraph(statement) ? Site.NewLine : "")
                        + Site.Text.IndentAt(statement.SpanStart)
                        + code
                        + Site.NewLine
                )
            );
        else
            writer.Edits.Add(Edit.After(statement, $" {code}"));
    }

    /// <summary>Puts a statement before one, and another after it. Either may be missing.</summary>
    public void Surround(StatementSyntax statement, string? before, string? after)
    {
        if (!IsInList(statement))
        {
            Enclose(statement, statement, "", after ?? "", before is null ? null : [before]);
            return;
        }

        if (before is not null)
            InsertBefore(statement, before);
        if (after is not null)
            InsertAfter(statement, after);
    }

    /// <summary>
    /// Puts a run of statements in a block. That may have a header, and more statements at its end or its start.
    /// </summary>
    public void Enclose(
        StatementSyntax first,
        StatementSyntax last,
        string header,
        string footer = "",
        string[]? opening = null
    )
    {
        string gap = Site.Text.StartsLine(first) && last.EndsLine() ? Site.NewLine : " ";
        writer.Edits.Add(
            Edit.Before(
                first,
                $"{(header.Length == 0 ? "" : header + gap)}"
                    + $"{{{gap}{string.Concat((opening ?? []).Select(line => line + gap))}"
            ) with
            {
                IsFormatted = true,
                Order = -last.Span.End,
            }
        );
        Close(first, last, gap, footer);
    }

    /// <summary>Ends a new block after the last of its statements.</summary>
    public void Close(StatementSyntax first, StatementSyntax last, string gap, string footer = "")
    {
        int end =
            gap == " " || !last.EndsLine()
                ? last.Span.End
                : last.GetTrailingTrivia().First(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia)).SpanStart;
        writer.HasFailed |= first
            .Parent!.DescendantTrivia(TextSpan.FromBounds(first.SpanStart, end))
            .Any(trivia => trivia.IsDirective && trivia.SpanStart > first.SpanStart && trivia.SpanStart < end);

        bool isFollowed =
            gap != " "
            && last.Parent is BlockSyntax block
            && block.Statements.Last() != last
            && Site.Text.Lines.GetLineFromPosition(last.FullSpan.End).ToString().Trim().Length > 0;
        writer.Edits.Add(
            new Edit(
                new TextSpan(end, 0),
                $"{(footer.Length == 0 ? "" : gap + footer)}{gap}}}{(isFollowed ? gap : "")}",
                end - first.SpanStart
            )
        );
    }

    /// <summary>
    /// Turns the expression body of a method into a block, with other statements around its own, or with its own under
    /// a header.
    /// </summary>
    public void Unfold(ArrowExpressionClauseSyntax arrow, string[] before, string? header = null, string? after = null)
    {
        var method = (MethodDeclarationSyntax)arrow.Parent!;
        bool givesValue = Site.Model.GetDeclaredSymbol(method) is { ReturnsVoid: false };
        string opening = string.Concat(
            before.Prepend("{").Concat(header is null ? [] : [header, "{"]).Select(line => line + Site.NewLine)
        );
        SyntaxToken previous = arrow.ArrowToken.GetPreviousToken();
        writer.HasFailed |= method
            .DescendantTrivia(TextSpan.FromBounds(previous.Span.End, arrow.Expression.SpanStart))
            .Any(trivia =>
                trivia.SpanStart >= previous.Span.End
                && trivia.SpanStart < arrow.Expression.SpanStart
                && trivia.ToString().Trim().Length > 0
            );
        writer.Edits.Add(
            Edit.Replace(
                TextSpan.FromBounds(previous.Span.End, arrow.Expression.SpanStart),
                Site.NewLine + opening + (givesValue ? "return " : "")
            ) with
            {
                IsFormatted = true,
            }
        );
        writer.Edits.Add(
            Edit.After(
                method,
                (after is null ? "" : Site.NewLine + after)
                    + (header is null ? "" : $"{Site.NewLine}}}")
                    + $"{Site.NewLine}}}"
            )
        );
    }

    /// <summary>The text of an <c>if</c> that is to stand beside a statement.</summary>
    public string If(string condition, string code, StatementSyntax beside)
    {
        SourceText text = Site.Text;
        bool hasOwnLine = text.StartsLine(beside) && beside.EndsLine();
        string gap = hasOwnLine ? Site.NewLine + text.IndentAt(beside.SpanStart) + text.IndentUnit() : " ";
        return $"if ({condition}){gap}{code}";
    }

    /// <summary>Runs a statement only under a condition.</summary>
    public void Guard(StatementSyntax statement, string condition)
    {
        // Under an `if`, a bare one would take that statement's `else`.
        string gap = Site.Text.StartsLine(statement) ? Site.NewLine : " ";
        writer.Edits.Add(
            Edit.Before(statement, $"{(IsInList(statement) ? "" : $"{{{gap}")}if ({condition}){gap}") with
            {
                IsFormatted = true,
            }
        );
        if (!IsInList(statement))
            Close(statement, statement, gap);
    }

    /// <summary>Removes a statement and its comments.</summary>
    public void Remove(StatementSyntax statement) => Cut(statement, Site.Text.LinesWithComments(statement));

    /// <summary>Removes a statement whose work its neighbour takes over. Its comments stay, for that one.</summary>
    public void Merge(StatementSyntax statement) => Cut(statement, Site.Text.Lines(statement));

    /// <summary>Moves a statement and its comments to after another.</summary>
    public void MoveAfter(StatementSyntax statement, StatementSyntax place)
    {
        // A line comment needs a line of its own at the new place.
        if (!IsInList(statement) || !place.EndsLine())
        {
            Merge(statement);
            InsertAfter(place, statement.ToString());
            return;
        }

        string indent = Site.Text.IndentAt(statement.SpanStart);
        IEnumerable<string> lines = Site
            .Text.ToString(Site.Text.LinesWithComments(statement))
            .Trim()
            .Split('\n')
            .Select(line =>
                (line.StartsWith(indent, StringComparison.Ordinal) ? line.Substring(indent.Length) : line).TrimEnd('\r')
            );
        Remove(statement);
        InsertAfter(place, string.Join(Site.NewLine + Site.Text.IndentAt(place.SpanStart), lines));
    }

    private void Cut(StatementSyntax statement, TextSpan span)
    {
        writer.HasFailed |= statement
            .DescendantTrivia(statement.Span)
            .Any(trivia => trivia.IsDirective && statement.Span.Contains(trivia.Span));
        writer.Edits.Add(
            IsInList(statement)
                ? Edit.Replace(Site.Text.WithSpareBlankLine(span), "")
                : Edit.Replace(statement.Span, "{ }")
        );
    }

    /// <summary>A blank line sets off a statement that has others in it.</summary>
    private bool IsParagraph(StatementSyntax statement) =>
        statement is not (ExpressionStatementSyntax or LocalDeclarationStatementSyntax)
        && Site.Text.Lines.GetLineFromPosition(statement.SpanStart).End < statement.Span.End;
}
