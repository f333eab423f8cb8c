using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Formatting;
using Microsoft.CodeAnalysis.Options;
using Microsoft.CodeAnalysis.Simplification;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.CodeFixes;

/// <summary>
/// Applies the edits of one file, and has Roslyn tidy what they wrote. A rewrite spells each name in full, with every
/// cast and bracket that it may need, and the simplifier says which can go.
/// </summary>
internal static class Tidier
{
    private const string UnusedImport = "CS8019";

    public static async Task<SourceText> ApplyAsync(
        Document original,
        IEnumerable<Edit> edits,
        CancellationToken cancellation
    )
    {
        SourceText before = await original.GetTextAsync(cancellation).ConfigureAwait(false);
        Document document = original.WithText(Edit.Apply(before, edits));
        List<(Edit Edit, TextSpan Span)> written = Placed(Edit.InOrder(edits));

        List<Edit> simplifications = await SimplifyAsync(document, written.ConvertAll(each => each.Span), cancellation)
            .ConfigureAwait(false);
        document = document.WithText(
            Edit.Apply(await document.GetTextAsync(cancellation).ConfigureAwait(false), simplifications)
        );

        int[] starts =
        [
            .. written
                .Where(each => each.Edit.IsFormatted)
                .Select(each => each.Span.Start + each.Edit.Text.TakeWhile(char.IsWhiteSpace).Count())
                .Select(start =>
                    start
                    + simplifications
                        .Where(edit => edit.Span.End <= start)
                        .Sum(edit => edit.Text.Length - edit.Span.Length)
                ),
        ];
        document =
            starts.Length == 0
                ? document
                : await FormatAsync(original, document, starts, cancellation).ConfigureAwait(false);
        return await DropUnusedAsync(original, document, cancellation).ConfigureAwait(false);
    }

    /// <summary>Where the text of each edit lies once all are made.</summary>
    private static List<(Edit, TextSpan)> Placed(List<Edit> edits)
    {
        int shift = 0;
        return edits.ConvertAll(edit =>
        {
            var span = new TextSpan(edit.Span.Start + shift, edit.Text.Length);
            shift += edit.Text.Length - edit.Span.Length;
            return (edit, span);
        });
    }

    /// <summary>
    /// The simplifier would also change the user's operands, so it runs on a copy, and only its verdicts on the new
    /// text are taken.
    /// </summary>
    private static async Task<List<Edit>> SimplifyAsync(
        Document document,
        List<TextSpan> written,
        CancellationToken cancellation
    )
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false))!;
        SyntaxNode root = await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        var found = written
            .SelectMany(span =>
                root.DescendantNodes(span)
                    .Where(node => span.Contains(node.SpanStart))
                    .Select(node => (Node: node, IsInside: span.Contains(node.Span)))
            )
            .ToList();
        HashSet<SyntaxNode> types =
        [
            .. from each in found
            where
                each is { IsInside: true, Node: NameSyntax or MemberAccessExpressionSyntax }
                && each.Node.Parent is not UsingDirectiveSyntax
                && each.Node.GetFirstToken().IsKind(SyntaxKind.GlobalKeyword)
            where
                model.GetSymbolInfo(each.Node, cancellation).Symbol
                    is ITypeSymbol
                        or IMethodSymbol { MethodKind: MethodKind.Constructor }
            select each.Node,
        ];
        Dictionary<SyntaxNode, SyntaxAnnotation> marks = types
            .Where(name => !name.Ancestors().Any(types.Contains))
            .Concat(
                found
                    .Select(each => each.Node)
                    .Where(node =>
                        node is CastExpressionSyntax || (node is ParenthesizedExpressionSyntax && !IsForClarity(node))
                    )
            )
            .ToDictionary(node => node, _ => new SyntaxAnnotation());
        if (marks.Count == 0)
            return [];

        // A node that goes hands its annotations to its operand, and its bracket takes its own along.
        SyntaxNode marked = root.ReplaceNodes(marks.Keys, (node, copy) =>
            (
                types.Contains(node)
                    ? copy.WithAdditionalAnnotations(marks[node])
                    : copy.ReplaceToken(
                        copy.GetFirstToken(),
                        copy.GetFirstToken().WithAdditionalAnnotations(marks[node])
                    )
            ).WithAdditionalAnnotations(Simplifier.Annotation)
        );
        Document reduced = await Simplifier
            .ReduceAsync(document.WithSyntaxRoot(marked), Simplifier.Annotation, cancellationToken: cancellation)
            .ConfigureAwait(false);
        SyntaxNode result = (await reduced.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!;
        List<Edit> edits =
        [
            .. marks.SelectMany(mark =>
                (mark.Key, result.GetAnnotatedNodesAndTokens(mark.Value).FirstOrDefault()) switch
                {
                    (ParenthesizedExpressionSyntax brackets, var left) when !left.IsKind(SyntaxKind.OpenParenToken) =>
                    [
                        Edit.Replace(brackets.OpenParenToken.Span, ""),
                        Edit.Replace(brackets.CloseParenToken.Span, ""),
                    ],
                    (CastExpressionSyntax cast, var left) when !left.IsKind(SyntaxKind.OpenParenToken) =>
                    [
                        Edit.Replace(TextSpan.FromBounds(cast.SpanStart, cast.CloseParenToken.Span.End), ""),
                    ],
                    (var name, { IsNode: true } shortened) when types.Contains(name) =>
                    [
                        Edit.Replace(name.Span, shortened.ToString()),
                    ],
                    _ => Array.Empty<Edit>(),
                }
            ),
        ];
        return edits.FindAll(edit => !edits.Exists(outer => outer != edit && outer.Span.Contains(edit.Span)));
    }

    /// <summary>Few readers know how a comparison binds beside a bitwise operator or another comparison.</summary>
    private static bool IsForClarity(SyntaxNode brackets) =>
        brackets is ParenthesizedExpressionSyntax { Expression: BinaryExpressionSyntax }
        && brackets.Parent?.Kind()
            is SyntaxKind.BitwiseAndExpression
                or SyntaxKind.BitwiseOrExpression
                or SyntaxKind.ExclusiveOrExpression
                or SyntaxKind.EqualsExpression
                or SyntaxKind.NotEqualsExpression;

    /// <summary>
    /// The file's own indentation and line endings count for more than settings that it may not follow.
    /// </summary>
    private static async Task<Document> FormatAsync(
        Document original,
        Document document,
        int[] starts,
        CancellationToken cancellation
    )
    {
        SourceText before = await original.GetTextAsync(cancellation).ConfigureAwait(false);
        SyntaxNode old = (await original.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!;
        SyntaxNode root = (await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!;
        OptionSet options = (await document.GetOptionsAsync(cancellation).ConfigureAwait(false)).WithChangedOption(
            FormattingOptions.NewLine,
            LanguageNames.CSharp,
            before.NewLine()
        );
        if (
            old.DescendantNodes()
                .Where(node => node is MemberDeclarationSyntax or StatementSyntax)
                .Select(node => before.IndentAt(node.SpanStart))
                .FirstOrDefault(indent => indent.Length > 0) is
            { } step
        )
        {
            options = options.WithChangedOption(FormattingOptions.UseTabs, LanguageNames.CSharp, step[0] == '\t');
            options = options.WithChangedOption(
                FormattingOptions.IndentationSize,
                LanguageNames.CSharp,
                step[0] == '\t' ? options.GetOption(FormattingOptions.TabSize, LanguageNames.CSharp) : step.Length
            );
        }

        IEnumerable<SyntaxNode> nodes = starts.Select(start =>
            root.FindToken(start)
                .Parent!.AncestorsAndSelf()
                .First(node => node is StatementSyntax or MemberDeclarationSyntax)
        );
        SyntaxNode marked = root.ReplaceNodes(nodes.Distinct(), (_, copy) =>
            copy.WithAdditionalAnnotations(Formatter.Annotation)
        );
        return await Formatter
            .FormatAsync(document.WithSyntaxRoot(marked), Formatter.Annotation, options, cancellation)
            .ConfigureAwait(false);
    }

    /// <summary>Code that this build leaves out may need any directive.</summary>
    private static async Task<SourceText> DropUnusedAsync(
        Document original,
        Document document,
        CancellationToken cancellation
    )
    {
        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        SyntaxNode root = (await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false))!;
        if (
            root.GetFirstDirective(directive => directive is IfDirectiveTriviaSyntax) is not null
            || await UnusedAsync(document, cancellation).ConfigureAwait(false) is not { Count: > 0 } unused
        )
            return text;

        HashSet<string> already =
        [
            .. (await UnusedAsync(original, cancellation).ConfigureAwait(false)).Select(directive =>
                directive.ToString()
            ),
        ];
        return Edit.Apply(
            text,
            unused
                .Where(directive => directive.GlobalKeyword == default && !already.Contains(directive.ToString()))
                .GroupBy(directive => directive.Parent)
                .SelectMany(Removals)
        );

        // The blank line after a list of directives goes with the last of them.
        IEnumerable<Edit> Removals(IGrouping<SyntaxNode?, UsingDirectiveSyntax> gone) =>
            gone.Select(directive =>
            {
                TextSpan lines = text.Lines(directive);
                TextLine next = text.Lines.GetLineFromPosition(lines.End);
                bool wasLast =
                    directive == gone.Last()
                    && gone.Count() == gone.Key!.ChildNodes().Count(node => node is UsingDirectiveSyntax);
                return Edit.Replace(
                    wasLast && next.Start == lines.End && next.Span.IsEmpty
                        ? TextSpan.FromBounds(lines.Start, next.EndIncludingLineBreak)
                        : lines,
                    ""
                );
            });
    }

    /// <summary>
    /// The compiler names them only in a file whose documentation comments it reads, and can be trusted only if all of
    /// it binds.
    /// </summary>
    private static async Task<List<UsingDirectiveSyntax>> UnusedAsync(Document document, CancellationToken cancellation)
    {
        SemanticModel model = (await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false))!;
        SyntaxTree tree = model.SyntaxTree;
        SyntaxTree reread = CSharpSyntaxTree.ParseText(
            await tree.GetTextAsync(cancellation).ConfigureAwait(false),
            ((CSharpParseOptions)tree.Options).WithDocumentationMode(DocumentationMode.Parse),
            tree.FilePath,
            cancellation
        );
        SyntaxNode root = await reread.GetRootAsync(cancellation).ConfigureAwait(false);
        var found = model
            .Compilation.ReplaceSyntaxTree(tree, reread)
            .GetSemanticModel(reread)
            .GetDiagnostics(cancellationToken: cancellation);
        return found.Any(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error)
            ? []
            :
            [
                .. found
                    .Where(diagnostic => diagnostic.Id == UnusedImport)
                    .Select(diagnostic => root.FindNode(diagnostic.Location.SourceSpan))
                    .OfType<UsingDirectiveSyntax>()
                    .OrderBy(directive => directive.SpanStart),
            ];
    }
}
