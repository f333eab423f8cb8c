using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Layouts;

namespace Snugcast.CodeFixes;

/// <summary>A place in a file, with what a fix needs to write code there.</summary>
/// <param name="model">The file's model.</param>
/// <param name="span">The code that is at fault.</param>
/// <param name="earlier">What Fix All has written so far.</param>
internal sealed class FixSite(SemanticModel model, TextSpan span, IReadOnlyList<Edit> earlier)
{
    public SemanticModel Model => model;

    public SourceText Text => model.SyntaxTree.GetText();

    /// <summary>The innermost node at the place.</summary>
    public SyntaxNode Node => NodeAt(span);

    /// <summary>False when the project takes the analyzers alone.</summary>
    public bool HasRuntime => model.Compilation.ReferencesRuntime();

    /// <summary>Whether the file is also compiled for other target frameworks.</summary>
    public bool IsShared { get; init; }

    /// <summary>The line ending that the file uses.</summary>
    public string NewLine => Text.NewLine();

    public SyntaxNode NodeAt(TextSpan place) =>
        model.SyntaxTree.GetRoot().FindNode(place, getInnermostNodeForTie: true);

    public Layout? LayoutOf(ITypeSymbol type) => CompilationCache.Of(model.Compilation).Layouts(Width.Bits64).Of(type);

    /// <summary>Another place of the project. Null if it lies in another.</summary>
    public FixSite? At(Location? place) =>
        place?.SourceTree is not { } file || !model.Compilation.ContainsSyntaxTree(file)
            ? null
            : new(
                file == model.SyntaxTree ? model : model.Compilation.GetSemanticModel(file),
                place.SourceSpan,
                earlier
            );

    /// <summary>
    /// A name for a new local, which nothing in the member has, and no earlier fix has given in its scope.
    /// </summary>
    public string FreshName(string stem)
    {
        SyntaxNode BlockOf(SyntaxNode node) => node.FirstAncestorOrSelf<BlockSyntax>() ?? node.Member();
        bool SharesScope(Edit edit) =>
            edit.File == model.SyntaxTree
            && !edit.IsImport
            && (BlockOf(Node).Span.Contains(edit.Span) || BlockOf(NodeAt(edit.Span)).Contains(Node));
        HashSet<string> taken =
        [
            .. Node.Member().DescendantTokens().Select(token => token.ValueText),
            .. earlier.Where(SharesScope).SelectMany(edit => edit.Text.Split(' ')),
        ];
        return Numbered(stem).First(name => !taken.Contains(name));
    }

    /// <summary>
    /// A name for a new member of the type around the place, which hides nothing, and no earlier fix has given in that
    /// type.
    /// </summary>
    public string FreshMemberName(string stem)
    {
        SyntaxNode[] parts =
        [
            .. model
                .GetEnclosingSymbol(span.Start)
                ?.ContainingType?.DeclaringSyntaxReferences.Select(part => part.GetSyntax())
                ?? [],
        ];
        HashSet<string> taken =
        [
            .. parts.SelectMany(part => part.DescendantTokens()).Select(token => token.ValueText),
            .. earlier
                .Where(edit =>
                    Array.Exists(parts, part => part.SyntaxTree == edit.File && part.FullSpan.Contains(edit.Span))
                )
                .SelectMany(edit => edit.Text.Split(' ')),
        ];
        return Numbered(stem)
            .First(name => !taken.Contains(name) && model.LookupSymbols(span.Start, name: name).IsEmpty);
    }

    private static IEnumerable<string> Numbered(string stem) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? stem : $"{stem}{number}");
}
