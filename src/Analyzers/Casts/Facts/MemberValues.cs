using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>Finds the members of the user's whose value is one expression.</summary>
internal sealed class MemberValues(Callees callees)
{
    private readonly ConcurrentDictionary<ISymbol, IOperation?> _expressions = new(SymbolEqualityComparer.Default);

    /// <summary>The one expression that a method, a get-only property or a readonly field always gives.</summary>
    public IOperation? ExpressionOf(ISymbol member, CancellationToken cancellation) =>
        callees.Declaration(member, cancellation) is not { } declaration
            ? null
            : _expressions.GetOrAdd(member.OriginalDefinition, _ =>
                callees.Bind(WithoutParentheses(Expression(member, declaration, cancellation)), cancellation)
            );

    private static ExpressionSyntax? WithoutParentheses(ExpressionSyntax? expression) =>
        expression is ParenthesizedExpressionSyntax inner ? WithoutParentheses(inner.Expression) : expression;

    private static ExpressionSyntax? Expression(ISymbol member, SyntaxNode declaration, CancellationToken cancellation) =>
        declaration switch
        {
            MethodDeclarationSyntax method => method.ExpressionBody?.Expression ?? Returned(method.Body),
            PropertyDeclarationSyntax { ExpressionBody: { } body } => body.Expression,
            PropertyDeclarationSyntax { AccessorList.Accessors: [var getter] } property => getter.ExpressionBody?.Expression
                ?? Returned(getter.Body)
                ?? Initial(member, property.Initializer, cancellation),
            VariableDeclaratorSyntax field when member is IFieldSymbol { IsReadOnly: true } => Initial(member, field.Initializer, cancellation),
            _ => null,
        };

    private static ExpressionSyntax? Returned(BlockSyntax? body) => body?.Statements is [ReturnStatementSyntax only] ? only.Expression : null;

    /// <summary>An initial value is final unless a constructor or an <c>init</c> accessor mentions the member.</summary>
    private static ExpressionSyntax? Initial(ISymbol member, EqualsValueClauseSyntax? initializer, CancellationToken cancellation) =>
        member
            .ContainingType.GetMembers()
            .Where(other =>
                other is IMethodSymbol { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor } or IMethodSymbol { IsInitOnly: true }
            )
            .SelectMany(other => other.DeclaringSyntaxReferences)
            .Select(part => part.GetSyntax(cancellation))
            .Any(code =>
                code is not TypeDeclarationSyntax
                && code.DescendantTokens().Any(token => token.IsKind(SyntaxKind.IdentifierToken) && token.ValueText == member.Name)
            )
            ? null
            : initializer?.Value;
}
