using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>The types that a member's variables are declared with, as far as its syntax spells them out.</summary>
internal sealed class DeclaredTypes(SyntaxNode code)
{
    /// <summary>Null for a variable whose type is inferred.</summary>
    private readonly Dictionary<string, TypeSyntax?> _variables = [];

    /// <summary>Takes in a node of the member, in the order of the source.</summary>
    public void Note(SyntaxNode node)
    {
        switch ((SyntaxKind)node.RawKind)
        {
            case SyntaxKind.Parameter:
                Add(((ParameterSyntax)node).Identifier, ((ParameterSyntax)node).Type);
                break;
            case SyntaxKind.VariableDeclarator:
                Add(((VariableDeclaratorSyntax)node).Identifier, (node.Parent as VariableDeclarationSyntax)?.Type);
                break;
            case SyntaxKind.ForEachStatement:
                Add(((ForEachStatementSyntax)node).Identifier, ((ForEachStatementSyntax)node).Type);
                break;
            case SyntaxKind.SingleVariableDesignation:
                Add(((SingleVariableDesignationSyntax)node).Identifier, null);
                break;
        }
    }

    /// <summary>
    /// The type of a local, a parameter, or a field or property beside the member. Null for any other receiver.
    /// </summary>
    public TypeSyntax? Of(ExpressionSyntax? receiver)
    {
        TypeSyntax? type = receiver switch
        {
            PredefinedTypeSyntax keyword => keyword,
            IdentifierNameSyntax { Identifier.ValueText: var name } => _variables.TryGetValue(
                name,
                out TypeSyntax? local
            )
                ? local
                : OfField(name),
            MemberAccessExpressionSyntax { Expression: ThisExpressionSyntax, Name.Identifier.ValueText: var name } =>
                OfField(name),
            _ => null,
        };
        type = (type as RefTypeSyntax)?.Type ?? (type as NullableTypeSyntax)?.ElementType ?? type;
        return type is { IsVar: false } ? type : null;
    }

    private void Add(SyntaxToken name, TypeSyntax? type) => _variables[name.ValueText] = type;

    private TypeSyntax? OfField(string name)
    {
        foreach (
            MemberDeclarationSyntax member in code.FirstAncestorOrSelf<TypeDeclarationSyntax>()?.Members ?? default
        )
        {
            if (member is PropertyDeclarationSyntax property && property.Identifier.ValueText == name)
                return property.Type;
            foreach (
                VariableDeclaratorSyntax field in (member as FieldDeclarationSyntax)?.Declaration.Variables ?? default
            )
            {
                if (field.Identifier.ValueText == name)
                    return ((FieldDeclarationSyntax)member).Declaration.Type;
            }
        }

        return null;
    }
}
