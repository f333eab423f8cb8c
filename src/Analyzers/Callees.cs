using System.Collections.Concurrent;

namespace Snugcast.Analyzers;

/// <summary>The code of a compilation's other members. Binding is costly, so each is bound on demand, once.</summary>
internal sealed class Callees(Compilation compilation)
{
    private readonly ConcurrentDictionary<SyntaxTree, SemanticModel> _models = new();
    private readonly ConcurrentDictionary<SyntaxNode, IOperation?> _bound = new();

    /// <summary>Whether a call runs this very method, and no override of it.</summary>
    public static bool IsFinal(IMethodSymbol method) =>
        method is { IsVirtual: false, IsAbstract: false, IsOverride: false } or { IsSealed: true } or { ContainingType.IsSealed: true };

    /// <summary>Null for a member of another project.</summary>
    public SyntaxNode? Declaration(ISymbol member, CancellationToken cancellation)
    {
        member = member.OriginalDefinition;
        return
            ((member as IMethodSymbol)?.PartialImplementationPart ?? member).DeclaringSyntaxReferences.FirstOrDefault() is { } declared
            && compilation.ContainsSyntaxTree(declared.SyntaxTree)
            ? declared.GetSyntax(cancellation)
            : null;
    }

    public IOperation? Bind(SyntaxNode? code, CancellationToken cancellation) =>
        code is null ? null : _bound.GetOrAdd(code, _ => ModelOf(code.SyntaxTree).GetOperation(code, cancellation));

#pragma warning disable RS1030 // A callee may be in any file. Waiting for the driver to reach it would delay the diagnostic to the end of the compilation.
    public SemanticModel ModelOf(SyntaxTree tree) => _models.GetOrAdd(tree, _ => compilation.GetSemanticModel(tree));
#pragma warning restore RS1030
}
