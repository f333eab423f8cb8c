using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>Binds the code of other members of the compilation, on demand and once.</summary>
internal sealed class Sources(Compilation compilation)
{
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> _models = new();
    private readonly ConcurrentDictionary<ISymbol, IOperation?> _expressions = new(SymbolEqualityComparer.Default);

    /// <summary>Null for a tree of another project.</summary>
#pragma warning disable RS1030 // Looking into a callee needs the model of its file.
    public SemanticModel? ModelOf(SyntaxTree tree) => compilation.ContainsSyntaxTree(tree) ? _models.GetOrAdd(tree, found => compilation.GetSemanticModel(found)) : null;
#pragma warning restore RS1030

    public IOperation? Bind(SyntaxNode? node, CancellationToken cancellation) => node is null ? null : ModelOf(node.SyntaxTree)?.GetOperation(node, cancellation);

    /// <summary>The one expression that a method, a get-only property or a readonly field always gives.</summary>
    public IOperation? ExpressionOf(ISymbol member, CancellationToken cancellation) => member.DeclaringSyntaxReferences is not [var declaration] ? null
        : _expressions.GetOrAdd(member.OriginalDefinition, _ => Bind(WithoutParentheses(Expression(member, declaration.GetSyntax(cancellation), cancellation)), cancellation));

    private static ExpressionSyntax? WithoutParentheses(ExpressionSyntax? expression) =>
        expression is ParenthesizedExpressionSyntax inner ? WithoutParentheses(inner.Expression) : expression;

    private static ExpressionSyntax? Expression(ISymbol member, SyntaxNode declaration, CancellationToken cancellation) => declaration switch
    {
        MethodDeclarationSyntax method => method.ExpressionBody?.Expression ?? Returned(method.Body),
        PropertyDeclarationSyntax { ExpressionBody: { } body } => body.Expression,
        PropertyDeclarationSyntax { AccessorList.Accessors: [var getter] } property =>
            getter.ExpressionBody?.Expression ?? Returned(getter.Body) ?? Initial(member, property.Initializer, cancellation),
        VariableDeclaratorSyntax field when member is IFieldSymbol { IsReadOnly: true } => Initial(member, field.Initializer, cancellation),
        _ => null,
    };

    private static ExpressionSyntax? Returned(BlockSyntax? body) => body?.Statements is [ReturnStatementSyntax only] ? only.Expression : null;

    /// <summary>An initial value is final unless a constructor or an <c>init</c> accessor mentions the member.</summary>
    private static ExpressionSyntax? Initial(ISymbol member, EqualsValueClauseSyntax? initializer, CancellationToken cancellation) => member.ContainingType.GetMembers()
        .Where(other => other is IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor } or IMethodSymbol { IsInitOnly: true })
        .SelectMany(other => other.DeclaringSyntaxReferences)
        .Select(part => part.GetSyntax(cancellation))
        .Any(code => code is not TypeDeclarationSyntax && code.DescendantTokens().Any(token => token.IsKind(SyntaxKind.IdentifierToken) && token.ValueText == member.Name))
            ? null
            : initializer?.Value;
}
