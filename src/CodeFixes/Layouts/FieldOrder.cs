using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.CodeFixes.Layouts;

/// <summary>
/// Sorts the declarations that hold a struct's fields by alignment, widest first. Other members stay where they are.
/// </summary>
internal static class FieldOrder
{
    /// <summary>The new size and the moves, or null if no safe move makes the struct smaller.</summary>
    public static (long Size, TextChange[] Moves)? Tightest(
        TypeDeclarationSyntax declaration,
        SemanticModel model,
        SourceText text,
        Layout wide,
        Layout narrow
    )
    {
        if (
            wide.IsAuto
            || DeclaredStruct.Read((INamedTypeSymbol)wide.Type!)?.Directive
                is not { Kind: LayoutKind.Sequential } directive
        )
            return null;

        // The parameters of a primary constructor keep their order, which is the constructor's too.
        MemberDeclarationSyntax?[] homes = [.. wide.Fields.Select(field => HomeOf(field, declaration))];
        int[] movable = [.. Enumerable.Range(0, homes.Length).Where(index => homes[index] is not null)];
        int[] sorted =
        [
            .. movable
                .OrderByDescending(index => wide.Fields[index].Layout.Alignment)
                .ThenByDescending(index => narrow.Fields[index].Layout.Alignment),
        ];
        Field[] order = [.. wide.Fields];
        for (int place = 0; place < movable.Length; place++)
            order[movable[place]] = wide.Fields[sorted[place]];

        long size = new Placement(directive, order, Width.Bits64).Size;
        MemberDeclarationSyntax[] before = [.. movable.Select(index => homes[index]!).Distinct()],
            after = [.. sorted.Select(index => homes[index]!).Distinct()];
        return size < wide.Size && CanMove(declaration, before, after, model)
            ? (
                size,
                [
                    .. before.Zip(after, (slot, member) =>
                        new TextChange(WithComments(slot), text.ToString(WithComments(member)))
                    ),
                ]
            )
            : null;
    }

    private static MemberDeclarationSyntax? HomeOf(Field field, TypeDeclarationSyntax declaration) =>
        ((field.Member as IFieldSymbol)?.AssociatedSymbol ?? field.Member as ISymbol)
            ?.DeclaringSyntaxReferences.FirstOrDefault()
            ?.GetSyntax()
            .FirstAncestorOrSelf<MemberDeclarationSyntax>()
            is { } member
        && member.Parent == declaration
            ? member
            : null;

    private static bool CanMove(
        TypeDeclarationSyntax declaration,
        MemberDeclarationSyntax[] before,
        MemberDeclarationSyntax[] after,
        SemanticModel model
    )
    {
        bool Computes(MemberDeclarationSyntax member) =>
            member
                .DescendantNodes()
                .OfType<EqualsValueClauseSyntax>()
                .Any(initializer =>
                    !model.GetConstantValue(initializer.Value).HasValue
                    && model.GetOperation(initializer.Value)
                        is not Microsoft.CodeAnalysis.Operations.IParameterReferenceOperation
                );
        static bool EndsLine(SyntaxNode member) => member.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia);

        // Initializers run in order, a directive may govern a field, and a line comment must stay at the end of a line.
        TextSpan stretch = TextSpan.FromBounds(before[0].SpanStart, before[before.Length - 1].Span.End);
        return before.Where(Computes).SequenceEqual(after.Where(Computes))
            && !declaration.DescendantTrivia(stretch).Any(trivia => trivia.IsDirective && stretch.Contains(trivia.Span))
            && before
                .Zip(after, (slot, member) =>
                    EndsLine(slot) || !member.GetTrailingTrivia().Any(SyntaxKind.SingleLineCommentTrivia)
                )
                .All(fits => fits);
    }

    /// <summary>A member with the comments above it and the one that ends its line.</summary>
    private static TextSpan WithComments(SyntaxNode member)
    {
        static bool IsComment(SyntaxTrivia trivia) =>
            !trivia.IsKind(SyntaxKind.WhitespaceTrivia) && !trivia.IsKind(SyntaxKind.EndOfLineTrivia);
        return TextSpan.FromBounds(
            member
                .GetLeadingTrivia()
                .Reverse()
                .TakeWhile(trivia => !trivia.IsDirective)
                .Where(IsComment)
                .Select(trivia => trivia.FullSpan.Start)
                .Prepend(member.SpanStart)
                .Last(),
            member
                .GetTrailingTrivia()
                .Where(IsComment)
                .Select(trivia => trivia.Span.End)
                .Prepend(member.Span.End)
                .Last()
        );
    }
}
