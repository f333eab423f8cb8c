using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Compiler;

/// <summary>Small questions about code that has not been bound.</summary>
internal static class Syntax
{
    public static bool HasAtMostTokens(this SyntaxNode code, int count) => TokensLeft(code, count) >= 0;

    /// <summary>Whether the project or the file itself defines a preprocessor symbol.</summary>
    public static bool Defines(this SyntaxTree file, string symbol)
    {
        bool isDefined = file.Options.PreprocessorSymbolNames.Contains(symbol);
        foreach (SyntaxTrivia trivia in file.GetRoot().GetLeadingTrivia())
        {
            isDefined = (trivia.IsDirective ? trivia.GetStructure() : null) switch
            {
                DefineDirectiveTriviaSyntax { IsActive: true } define when define.Name.ValueText == symbol => true,
                UndefDirectiveTriviaSyntax { IsActive: true } undefine when undefine.Name.ValueText == symbol => false,
                _ => isDefined,
            };
        }

        return isDefined;
    }

    private static int TokensLeft(SyntaxNode code, int left, int depth = 0)
    {
        foreach (SyntaxNodeOrToken child in code.ChildNodesAndTokens())
        {
            left =
                child.AsNode() is not { } inner ? left - 1
                : depth < Limits.SmallCallee ? TokensLeft(inner, left, depth + 1)
                : -1;
            if (left < 0)
                break;
        }

        return left;
    }
}
