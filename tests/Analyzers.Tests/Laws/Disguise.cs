using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Tests.Laws;

/// <summary>The same program with long comments, CRLF line ends, longer names, and unrelated types that use its names.</summary>
public static class Disguise
{
    private static readonly string Comment = $"/* {string.Concat(Enumerable.Repeat("Unsafe.As(x); list.Clear(); ", 80))} */";

    public static SyntaxTree Of(SyntaxTree tree)
    {
        SyntaxNode root = tree.GetRoot();
        HashSet<string> variables = VariablesOf(root);
        var text = new StringBuilder();
        foreach (SyntaxToken token in root.DescendantTokens())
        {
            text.Append(token.LeadingTrivia.ToFullString().ReplaceLineEndings("\r\n")).Append(token.Text);
            if (token.IsKind(SyntaxKind.IdentifierToken) && variables.Contains(token.Text))
                text.Append("WithAMuchLongerNameThanBefore");
            if (token is { Parent: BlockSyntax, Text: "{" } or { Parent: ArrowExpressionClauseSyntax })
                text.Append(Comment);
            text.Append(token.TrailingTrivia.ToFullString().ReplaceLineEndings("\r\n"));
        }

        return CSharpSyntaxTree.ParseText($"{text}\r\n{Strangers(root)}", (CSharpParseOptions)tree.Options);
    }

    /// <summary>Locals, parameters and private fields. A name that a call spells out may be the framework's, and so stays.</summary>
    private static HashSet<string> VariablesOf(SyntaxNode root) =>
    [
        .. root.DescendantTokens()
            .Where(token => token.IsKind(SyntaxKind.IdentifierToken) && !token.IsMissing && !char.IsUpper(token.Text[0]))
            .Where(token => token.Parent is VariableDeclaratorSyntax or ParameterSyntax or ForEachStatementSyntax or SingleVariableDesignationSyntax)
            .Select(token => token.Text)
            .Except(root.DescendantNodes().OfType<NameColonSyntax>().Select(argument => argument.Name.Identifier.Text))
            .Except(["_", "value"]),
    ];

    /// <summary>Ten classes, each with a method of each name that the program has. The methods assign fields of their own.</summary>
    private static string Strangers(SyntaxNode root)
    {
        string methods = string.Concat(root.DescendantNodes().OfType<MethodDeclarationSyntax>().Select(method => method.Identifier.Text).Distinct()
            .Select(name => $"public void {name}() => _calls++; "));
        return string.Concat(Enumerable.Range(0, 10).Select(number => $"class Stranger{number} {{ int _calls; {methods}}}\r\n"));
    }
}
