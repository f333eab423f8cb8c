using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.CodeFixes;

/// <summary>Gives a number that a fix chooses a name, so that a reader can find it and change it.</summary>
internal static class Constants
{
    /// <summary>A variable's name as the start of a constant's: <c>t_scratch</c> gives <c>Scratch</c>.</summary>
    public static string Stem(string variable) =>
        (variable is [_, '_', _, ..] ? variable.Substring(2) : variable).TrimStart('_') is [var first, .. var rest]
        && char.IsLetter(first)
            ? char.ToUpperInvariant(first) + rest
            : "Buffer";

    /// <summary>
    /// Declares it first in the type around the site, or above a top-level statement, and gives its name.
    /// </summary>
    public static string Declare(Writer writer, string stem, int value)
    {
        // The steps of one fix share a constant.
        if (writer.Constants.TryGetValue((stem, value), out string? known))
            return known;

        FixSite site = writer.Site;
        string name = site.FreshMemberName(stem),
            declaration = FormattableString.Invariant($"const int {name} = {value};");
        if (site.Node.FirstAncestorOrSelf<TypeDeclarationSyntax>() is { Members: [var first, ..] } type)
        {
            writer.Edits.Add(
                type.OpenBraceToken.TrailingTrivia.Any(trivia => trivia.ToString().Contains("\n"))
                    ? Edit.Insert(
                        first.FullSpan.Start,
                        $"{site.Text.IndentAt(first.SpanStart)}private {declaration}{site.NewLine}{site.NewLine}"
                    )
                    : Edit.Insert(first.SpanStart, $"private {declaration} ")
            );
        }
        else
        {
            writer.Statements.InsertBefore(
                site.Node.FirstAncestorOrSelf<GlobalStatementSyntax>()!.Statement,
                declaration
            );
        }

        return writer.Constants[(stem, value)] = name;
    }
}
