using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Apis;

namespace Snugcast.CodeFixes.Capacity;

/// <summary>Gathers the edits of one rewrite, in the file's own layout.</summary>
internal sealed class Writer(FixSite site, bool usesRuntime)
{
    public FixSite Site => site;

    public List<Edit> Edits { get; } = [];

    /// <summary>Whether an edit would have cut through a preprocessor directive.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>The nearest statement, unless a lambda or a member's expression body lies between.</summary>
    public static StatementSyntax? StatementOf(SyntaxNode node) =>
        node.AncestorsAndSelf()
            .FirstOrDefault(outer =>
                outer is StatementSyntax or AnonymousFunctionExpressionSyntax or ArrowExpressionClauseSyntax or QueryClauseSyntax
            ) as StatementSyntax;

    public static bool IsInList(StatementSyntax statement) => statement.Parent is BlockSyntax or SwitchSectionSyntax or GlobalStatementSyntax;

    public static bool IsPrimary(SyntaxNode node) =>
        node
            is SimpleNameSyntax
                or MemberAccessExpressionSyntax
                or InvocationExpressionSyntax
                or ElementAccessExpressionSyntax
                or ParenthesizedExpressionSyntax
                or BaseObjectCreationExpressionSyntax
                or MemberBindingExpressionSyntax
                or LiteralExpressionSyntax
                or ElementBindingExpressionSyntax;

    public static string Operand(SyntaxNode node) => IsPrimary(node) ? node.ToString() : $"({node})";

    public ITypeSymbol? TypeOf(SyntaxNode node) => site.Model.GetTypeInfo(node) is var info && info.Type is null ? info.ConvertedType : info.Type;

    public Family FamilyOf(SyntaxNode node) => KnownApis.FamilyOf(TypeOf(node));

    public string Spell(ITypeSymbol type, SyntaxNode at) =>
        type.WithNullableAnnotation(NullableAnnotation.None).ToMinimalDisplayString(site.Model, at.SpanStart);

    public string Math() => site.TypeName("System", "Math", Edits);

    /// <summary>Imports a runtime method, if this rewrite may use it on the receiver and no method of the user's has its name.</summary>
    public bool UseRuntime(SyntaxNode receiver, string method)
    {
        // Builders have helpers on modern .NET only, and a fix must compile on every target. .NET Framework cannot shrink a dictionary.
        bool isMissing = FamilyOf(receiver) switch
        {
            Family.ArrayBuilder => true,
            Family.Dictionary => method is "ShrinkToFit" or "ClearAndShrink"
                && site.Model.Compilation.ObjectType.ContainingAssembly.Name == "mscorlib",
            _ => false,
        };
        if (!usesRuntime || isMissing || Visible(receiver, method).Any(found => found.ContainingAssembly.Name != "Snugcast"))
            return false;

        if (Visible(receiver, method).IsEmpty)
            Edits.Add(site.Import("Snugcast"));
        return true;
    }

    public void UseLinq(SyntaxNode receiver)
    {
        if (Visible(receiver, "AsEnumerable").IsEmpty)
            Edits.Add(site.Import("System.Linq"));
    }

    /// <summary>Replaces the tokens between two positions, and keeps the comments among them.</summary>
    public void Replace(SyntaxNode within, int start, int end, string text)
    {
        var span = TextSpan.FromBounds(start, end);
        var trivia = within.DescendantTrivia(span).Where(piece => span.Contains(piece.Span)).ToList();
        HasFailed |= trivia.Exists(piece => piece.IsDirective);
        string comments = string.Concat(
            trivia.Select(piece =>
                piece.Kind() switch
                {
                    SyntaxKind.MultiLineCommentTrivia => $" {piece} ",
                    SyntaxKind.SingleLineCommentTrivia => $" {piece}{site.NewLine}{IndentAt(end)}",
                    _ => "",
                }
            )
        );
        if (!span.IsEmpty || text.Length > 0)
            Edits.Add(Edit.Replace(span, comments + text));
    }

    /// <summary>Calls a member on an expression, which gets the parentheses or the type that this needs.</summary>
    public void Append(SyntaxNode expression, string call)
    {
        if (expression is ImplicitObjectCreationExpressionSyntax creation && TypeOf(creation) is { } made)
            Edits.Add(Edit.Insert(creation.NewKeyword.Span.End, $" {Spell(made, creation)}"));

        string? cast = site.Model.GetTypeInfo(expression) is { Type: null, ConvertedType: { } target } ? $"({Spell(target, expression)})" : null;
        if (cast is null && expression.Parent is ParenthesizedExpressionSyntax)
            expression = expression.Parent;
        if (!IsPrimary(expression))
            Edits.Add(Edit.Before(expression, $"({cast}"));
        Edits.Add(Edit.After(expression, IsPrimary(expression) ? call : $"){call}"));
    }

    public void InsertBefore(StatementSyntax statement, string code) =>
        Edits.Add(Edit.Insert(statement.SpanStart, code + (StartsLine(statement) ? site.NewLine + IndentAt(statement.SpanStart) : " ")));

    public void InsertAfter(StatementSyntax statement, string code)
    {
        if (!IsInList(statement))
        {
            Edits.Add(Edit.Before(statement, "{ "));
            Edits.Add(Edit.After(statement, $" {code} }}"));
        }
        else
        {
            Edits.Add(
                EndsLine(statement)
                    ? Edit.Insert(statement.FullSpan.End, IndentAt(statement.SpanStart) + code + site.NewLine)
                    : Edit.After(statement, $" {code}")
            );
        }
    }

    public void Remove(StatementSyntax statement)
    {
        bool isAlone = StartsLine(statement) && EndsLine(statement) && statement.GetTrailingTrivia().ToFullString().Trim().Length == 0;
        Edits.Add(
            !IsInList(statement)
                ? Edit.Replace(statement.Span, "{ }")
                : Edit.Replace(
                    isAlone
                        ? TextSpan.FromBounds(site.Text.Lines.GetLineFromPosition(statement.SpanStart).Start, statement.FullSpan.End)
                        : statement.Span,
                    ""
                )
        );
    }

    private static bool EndsLine(SyntaxNode node) => node.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia);

    private bool StartsLine(SyntaxNode node) =>
        site.Text.Lines.GetLineFromPosition(node.SpanStart).Start + IndentAt(node.SpanStart).Length == node.SpanStart;

    private string IndentAt(int position) => string.Concat(site.Text.Lines.GetLineFromPosition(position).ToString().TakeWhile(char.IsWhiteSpace));

    private ImmutableArray<ISymbol> Visible(SyntaxNode receiver, string method) =>
        TypeOf(receiver) is { } type
            ? site.Model.LookupSymbols(receiver.SpanStart, type, method, includeReducedExtensionMethods: true)
            : ImmutableArray<ISymbol>.Empty;
}
