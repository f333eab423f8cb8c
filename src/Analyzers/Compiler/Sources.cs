using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Compiler;

/// <summary>The declarations of one compilation's members.</summary>
internal sealed class Sources(Compilation compilation)
{
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> _models = new();
    private readonly ConcurrentDictionary<SyntaxNode, bool> _isSmall = new();
    private IAssemblySymbol? _assembly;

    public bool Declares(ISymbol symbol) =>
        ReferenceEquals(symbol.ContainingAssembly, _assembly ??= compilation.Assembly);

    /// <summary>Whether a call runs code of this compilation, and no override of it.</summary>
    public bool CanRead(IMethodSymbol method) =>
        Declares(method)
        && method
            is { MethodKind: not MethodKind.DelegateInvoke, IsExtern: false }
                // The static form of an extension block's member points at that member's code, whose parameters are not
                // its own.
                and not { MethodKind: MethodKind.Ordinary, IsStatic: true, IsImplicitlyDeclared: true }
        && (
            method.IsSealed
            || method.ContainingType.IsSealed
            || !(method.IsVirtual || method.IsAbstract || method.IsOverride)
        );

    /// <summary>Whether a member has few tokens. No token is empty, so a short text need not be counted.</summary>
    public bool IsSmall(SyntaxNode code) =>
        code.Span.Length <= Limits.SmallCallee
        || _isSmall.GetOrAdd(code, static member => member.HasAtMostTokens(Limits.SmallCallee));

    /// <summary>Null for a member of another project.</summary>
    public SyntaxNode? Declaration(ISymbol member)
    {
        member = member.OriginalDefinition;
        return
            ((member as IMethodSymbol)?.PartialImplementationPart ?? member).DeclaringSyntaxReferences
                is [var declared, ..]
            && compilation.ContainsSyntaxTree(declared.SyntaxTree)
            ? declared.GetSyntax()
            : null;
    }

    /// <summary>Whether a property only stands for a field of the compiler's making.</summary>
    public bool IsAutomatic(IPropertySymbol property) =>
        Declaration(property) switch
        {
            PropertyDeclarationSyntax
            {
                AccessorList.Accessors: [{ Body: null, ExpressionBody: null }, ..]
                    and [.., { Body: null, ExpressionBody: null }]
            } => !property.IsAbstract,
            var other => other is ParameterSyntax or AnonymousObjectMemberDeclaratorSyntax,
        };

    /// <summary>The code of a type's own members, each as the node that the compiler binds.</summary>
    public IEnumerable<SyntaxNode> CodeIn(INamedTypeSymbol type) =>
        type
            .OriginalDefinition.DeclaringSyntaxReferences.Where(part => compilation.ContainsSyntaxTree(part.SyntaxTree))
            .SelectMany(part => part.GetSyntax().DescendantNodes(node => !IsCode(node)))
            .Where(IsCode);

    /// <summary>An expression as it is written. In a flow graph its branches have been taken apart.</summary>
    public IOperation? Written(SyntaxNode code, CancellationToken cancellation) =>
        ModelOf(code.SyntaxTree).GetOperation(code, cancellation);

    /// <summary>The member that a node of <see cref="CodeIn"/> is the code of.</summary>
    public ISymbol? MemberOf(SyntaxNode code, CancellationToken cancellation)
    {
        ISymbol? member = ModelOf(code.SyntaxTree)
            .GetDeclaredSymbol(
                code is ArrowExpressionClauseSyntax or EqualsValueClauseSyntax ? code.Parent! : code,
                cancellation
            );
        return code is ArrowExpressionClauseSyntax ? (member as IPropertySymbol)?.GetMethod : member;
    }

    // A callee may be in any file. Waiting for the driver to reach it would delay the diagnostic to the end of the
    // compilation.
#pragma warning disable RS1030
    public SemanticModel ModelOf(SyntaxTree tree) =>
        _models.TryGetValue(tree, out SemanticModel? known)
            ? known
            : _models.GetOrAdd(tree, compilation.GetSemanticModel(tree));
#pragma warning restore RS1030

    /// <summary>Takes the compiler's own model of a file, which has bound much of it already.</summary>
    public void Adopt(SemanticModel model) => _models[model.SyntaxTree] = model;

    private static bool IsCode(SyntaxNode node) =>
        node
            is BaseMethodDeclarationSyntax
                or AccessorDeclarationSyntax
                or ArrowExpressionClauseSyntax
                or EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax or VariableDeclaratorSyntax };
}
