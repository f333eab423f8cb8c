using System.Composition;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeRefactorings;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.CodeFixes.Layouts;

/// <summary>Offers "Explain layout" and "Reorder fields" on the header of a struct.</summary>
[ExportCodeRefactoringProvider(LanguageNames.CSharp, Name = nameof(LayoutRefactorings))]
[Shared]
public sealed class LayoutRefactorings : CodeRefactoringProvider
{
    /// <inheritdoc/>
    public override async Task ComputeRefactoringsAsync(CodeRefactoringContext context)
    {
        (Document document, CancellationToken cancellation) = (context.Document, context.CancellationToken);
        SyntaxNode? root = await document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false);
        if (
            root?.FindToken(context.Span.Start).Parent?.FirstAncestorOrSelf<MemberDeclarationSyntax>()
                is not TypeDeclarationSyntax declaration
            || await document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model
            || model.GetDeclaredSymbol(declaration, cancellation)
                is not INamedTypeSymbol { TypeKind: TypeKind.Struct } type
        )
        {
            return;
        }

        SourceText text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        SymbolLayouts wide = new(model.Compilation, Width.Bits64),
            narrow = new(model.Compilation, Width.Bits32);
        void Offer(string title, string key, Func<IEnumerable<TextChange>> changes) =>
            context.RegisterRefactoring(
                CodeAction.Create(title, _ => Task.FromResult(document.WithText(text.WithChanges(changes()))), key)
            );

        Offer("Explain layout", nameof(LayoutComment), () =>
            [LayoutComment.Place(declaration, text, LayoutComment.Lines(type, wide, narrow, cancellation))]
        );
        if (
            wide.Of(type, cancellation) is { } layout
            && narrow.Of(type, cancellation) is { } narrowLayout
            && FieldOrder.Tightest(declaration, model, text, layout, narrowLayout) is var (size, moves)
        )
        {
            Offer(
                $"Reorder fields to remove padding ({layout.Size} to {size} bytes; changes the binary layout)",
                nameof(FieldOrder),
                () => moves
            );
        }
    }
}
