using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.CodeFixes;

/// <summary>A diagnostic in its document, with what a fix needs to write code there.</summary>
internal sealed class FixSite(Diagnostic diagnostic, SemanticModel model, CompilationUnitSyntax root, SourceText text)
{
    public Diagnostic Diagnostic => diagnostic;

    public SemanticModel Model => model;

    public SourceText Text => text;

    /// <summary>The innermost node at the diagnostic.</summary>
    public SyntaxNode Node => NodeAt(diagnostic.Location.SourceSpan);

    /// <summary>False when the project takes the analyzers alone.</summary>
    public bool HasRuntime => model.Compilation.ReferencesRuntime();

    /// <summary>The line ending that the file uses.</summary>
    public string NewLine => text.NewLine();

    public SyntaxNode NodeAt(TextSpan span) => root.FindNode(span, getInnermostNodeForTie: true);

    public string? Property(string key) => diagnostic.Properties.TryGetValue(key, out string? value) ? value : null;

    /// <summary>How to spell a type at the site. Adds the using directive that the short name needs to <paramref name="edits"/>.</summary>
    public string TypeName(string space, string name, List<Edit> edits, int arity = 0)
    {
        ISymbol[] visible = [.. model.LookupSymbols(Node.SpanStart, name: name).Where(symbol => ((symbol as INamedTypeSymbol)?.Arity ?? 0) == arity)];
        if (visible.Any(symbol => symbol is not INamedTypeSymbol || symbol.ContainingNamespace.FullName() != space))
            return $"global::{space}.{name}";
        if (visible.Length == 0)
            edits.Add(Import(space));
        return name;
    }

    /// <summary>Adds a using directive among the file's others, outside any <c>#if</c>, and below a file header.</summary>
    public Edit Import(string space)
    {
        string line = $"using {space};{NewLine}";
        var usings = root.Usings.Where(directive => !IsConditional(directive.SpanStart) && EndsItsLine(directive)).ToList();
        UsingDirectiveSyntax? previous = usings.LastOrDefault(directive => SortsBefore(directive, space));
        if (previous is not null)
            return Edit.Insert(previous.FullSpan.End, line);
        if (root.Usings.LastOrDefault(directive => directive.GlobalKeyword != default) is { } global)
            return Edit.Insert(global.FullSpan.End, line);
        if (root.Externs.LastOrDefault() is { } alias)
            return Edit.Insert(alias.FullSpan.End, line);
        return Edit.Insert(EndOfHeader(), root.Usings.Count > 0 ? line : line + NewLine);
    }

    private static bool SortsBefore(UsingDirectiveSyntax directive, string space) =>
        directive is { Alias: null, Name: { } name }
        && directive.StaticKeyword == default
        && directive.GlobalKeyword == default
        && string.CompareOrdinal(SortKey(name.ToString()), SortKey(space)) < 0;

    private static string SortKey(string space) => space.Split('.')[0] == "System" ? " " + space : space;

    private static bool EndsItsLine(SyntaxNode node) => node.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia);

    private bool IsConditional(int position) =>
        root.GetFirstDirective() is not null
        && root.DescendantTrivia(TextSpan.FromBounds(0, position))
            .Sum(trivia =>
                trivia.IsKind(SyntaxKind.IfDirectiveTrivia) ? 1
                : trivia.IsKind(SyntaxKind.EndIfDirectiveTrivia) ? -1
                : 0
            ) > 0;

    /// <summary>After the last blank line or <c>#define</c> that precedes both the first token and any <c>#if</c> around it.</summary>
    private int EndOfHeader()
    {
        int end = 0,
            depth = 0;
        bool defined = false;
        foreach (SyntaxTrivia trivia in root.GetFirstToken(includeZeroWidth: true).LeadingTrivia)
        {
            SyntaxKind kind = trivia.Kind();
            depth +=
                kind == SyntaxKind.IfDirectiveTrivia ? 1
                : kind == SyntaxKind.EndIfDirectiveTrivia ? -1
                : 0;
            defined |= kind is SyntaxKind.DefineDirectiveTrivia or SyntaxKind.UndefDirectiveTrivia or SyntaxKind.DisabledTextTrivia;
            bool blank = kind == SyntaxKind.EndOfLineTrivia && string.IsNullOrWhiteSpace(text.Lines.GetLineFromPosition(trivia.SpanStart).ToString());
            if (depth == 0 && (blank || defined))
                (end, defined) = (trivia.FullSpan.End, false);
        }

        return end;
    }
}
