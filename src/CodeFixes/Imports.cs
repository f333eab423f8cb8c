using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.CodeFixes;

/// <summary>
/// Adds the using directives that a fix needs. Roslyn's import adder serves only qualified names, and most of these are
/// for extension methods, which have none.
/// </summary>
internal sealed class Imports(FixSite site)
{
    private readonly CompilationUnitSyntax _root = (CompilationUnitSyntax)site.Model.SyntaxTree.GetRoot();

    /// <summary>Whether importing a namespace leaves every name in the file with its meaning.</summary>
    public bool IsHarmless(string space)
    {
        INamespaceSymbol? imported = space
            .Split('.')
            .Aggregate((INamespaceSymbol?)site.Model.Compilation.GlobalNamespace, (outer, name) =>
                outer?.GetMembers(name).OfType<INamespaceSymbol>().FirstOrDefault()
            );
        HashSet<(string, int)> names =
        [
            .. imported
                ?.GetTypeMembers()
                .Where(type => type.DeclaredAccessibility == Accessibility.Public)
                .Select(type => (type.Name, type.Arity))
                ?? [],
        ];
        return !_root
            .DescendantNodes()
            .OfType<SimpleNameSyntax>()
            .Where(name =>
                names.Contains((name.Identifier.ValueText, name.Arity))
                || (
                    name.Parent is AttributeSyntax
                    && names.Contains(($"{name.Identifier.ValueText}Attribute", name.Arity))
                )
            )
            .Where(name =>
                (name.Parent as MemberAccessExpressionSyntax)?.Name != name
                && (name.Parent as QualifiedNameSyntax)?.Right != name
            )
            .Select(name => site.Model.GetSymbolInfo(name).Symbol)
            .Any(found =>
                found is INamespaceOrTypeSymbol or IMethodSymbol { MethodKind: MethodKind.Constructor }
                && !found.ContainingNamespace.IsNamed(space)
            );
    }

    /// <summary>
    /// Adds <c>using {target};</c> among the others around the site, outside any <c>#if</c>, and below a file header.
    /// </summary>
    public Edit Add(string target)
    {
        BaseNamespaceDeclarationSyntax? scope = site
            .Node.Ancestors()
            .OfType<BaseNamespaceDeclarationSyntax>()
            .FirstOrDefault(outer => Usable(outer.Usings).Count > 0);
        List<UsingDirectiveSyntax> usings = Usable(scope?.Usings ?? _root.Usings);

        // Inside a namespace, the name may mean one of the project's own.
        bool isShadowed =
            scope is not null
            && site.Model.LookupNamespacesAndTypes(scope.Usings[0].SpanStart, name: First(target))
                .Any(found => !found.ContainingNamespace.IsGlobalNamespace);
        string line =
            $"{(usings.Count > 0 ? site.Text.IndentAt(usings[0].SpanStart) : "")}using "
            + $"{(isShadowed ? Rooted(target) : target)};{site.NewLine}";
        int? position = usings.FindLast(directive => SortsBefore(directive, target))?.FullSpan.End
            ?? (scope is null ? (int?)null : site.Text.Lines.GetLineFromPosition(usings[0].SpanStart).Start)
            ?? _root.Usings.LastOrDefault(directive => directive.GlobalKeyword != default)?.FullSpan.End
            ?? _root.Externs.LastOrDefault()?.FullSpan.End
            ?? (
                usings.Count > 0 && usings[0] == _root.Usings[0]
                    ? site.Text.Lines.GetLineFromPosition(usings[0].SpanStart).Start
                    : null
            );
        return Edit.Insert(
            position ?? EndOfHeader(),
            position is not null || _root.Usings.Count > 0 ? line : line + site.NewLine
        ) with
        {
            IsImport = true,
        };
    }

    private static string First(string target) => target.Split(' ').Last().Split('.')[0];

    private static string Rooted(string target) => target.Insert(target.LastIndexOf(' ') + 1, "global::");

    private static bool SortsBefore(UsingDirectiveSyntax directive, string target) =>
        directive is { Alias: null, Name: { } name }
        && directive.GlobalKeyword == default
        && string.Compare(
            SortKey((directive.StaticKeyword == default ? "" : "static ") + name),
            SortKey(target),
            StringComparison.OrdinalIgnoreCase
        ) < 0;

    private static string SortKey(string target) =>
        (
            target.Contains(' ') ? "2"
            : First(target) == "System" ? "0"
            : "1"
        ) + target;

    private List<UsingDirectiveSyntax> Usable(SyntaxList<UsingDirectiveSyntax> usings) =>
        [
            .. usings.Where(directive =>
                !IsConditional(directive.SpanStart) && directive.EndsLine() && site.Text.StartsLine(directive)
            ),
        ];

    private bool IsConditional(int position) =>
        _root.GetFirstDirective() is not null
        && _root
            .DescendantTrivia(TextSpan.FromBounds(0, position))
            .Sum(trivia =>
                trivia.IsKind(SyntaxKind.IfDirectiveTrivia) ? 1
                : trivia.IsKind(SyntaxKind.EndIfDirectiveTrivia) ? -1
                : 0
            ) > 0;

    /// <summary>
    /// After the comments at the very top, and after the last blank line or <c>#define</c> that precedes both the first
    /// token and any <c>#if</c> around it.
    /// </summary>
    private int EndOfHeader()
    {
        int end = 0,
            depth = 0;
        bool defined = false,
            isAtTop = true;
        foreach (SyntaxTrivia trivia in _root.GetFirstToken(includeZeroWidth: true).LeadingTrivia)
        {
            SyntaxKind kind = trivia.Kind();
            depth +=
                kind == SyntaxKind.IfDirectiveTrivia ? 1
                : kind == SyntaxKind.EndIfDirectiveTrivia ? -1
                : 0;
            defined |=
                kind
                    is SyntaxKind.DefineDirectiveTrivia
                        or SyntaxKind.UndefDirectiveTrivia
                        or SyntaxKind.DisabledTextTrivia;
            bool blank =
                kind == SyntaxKind.EndOfLineTrivia
                && string.IsNullOrWhiteSpace(site.Text.Lines.GetLineFromPosition(trivia.SpanStart).ToString());
            isAtTop &=
                kind
                    is SyntaxKind.SingleLineCommentTrivia
                        or SyntaxKind.MultiLineCommentTrivia
                        or SyntaxKind.EndOfLineTrivia
                        or SyntaxKind.WhitespaceTrivia
                && !blank;
            if (depth == 0 && (blank || defined || (isAtTop && kind == SyntaxKind.EndOfLineTrivia)))
                (end, defined) = (trivia.FullSpan.End, false);
        }

        return end;
    }
}
