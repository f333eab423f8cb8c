using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Finds the code of other members of one compilation. Binding is costly, so each is bound on demand, once.</summary>
internal sealed class Sources(Compilation compilation)
{
    private readonly ConditionalWeakTable<IOperation, Body> _bodies = new();
    private readonly ConditionalWeakTable<SyntaxNode, ILookup<string, SyntaxNode>> _names = new();
    private readonly ConcurrentDictionary<SyntaxNode, IOperation?> _bound = new();

    public Body BodyOf(IOperation operation, CancellationToken cancellation)
    {
        while (operation.Parent is { } parent)
            operation = parent;
        return _bodies.TryGetValue(operation, out Body? body) ? body : Index(operation, cancellation);
    }

    /// <summary>The declaration of a member of this compilation.</summary>
    public SyntaxNode? Declaration(ISymbol member, CancellationToken cancellation)
    {
        member = member.OriginalDefinition;
        return ((member as IMethodSymbol)?.PartialImplementationPart ?? member).DeclaringSyntaxReferences.FirstOrDefault() is { } declared
            && compilation.ContainsSyntaxTree(declared.SyntaxTree) ? declared.GetSyntax(cancellation) : null;
    }

    /// <summary>Whether a call of the method runs code that can be read here, and no override of it.</summary>
    public bool CanRead(IMethodSymbol method) =>
        ReferenceEquals(method.ContainingAssembly, compilation.Assembly) && method.MethodKind != MethodKind.DelegateInvoke
        && method is { IsVirtual: false, IsAbstract: false, IsOverride: false } or { IsSealed: true } or { ContainingType.IsSealed: true };

    public IOperation? CodeOf(IMethodSymbol method, CancellationToken cancellation) =>
        CanRead(method) && Declaration(method, cancellation) is { } declaration and not TypeDeclarationSyntax ? Bind(declaration, cancellation) : null;

    /// <summary>The value that a field or property is declared with.</summary>
    public IOperation? Initializer(ISymbol member, CancellationToken cancellation) =>
        Declaration(member, cancellation)?.ChildNodes().OfType<EqualsValueClauseSyntax>().FirstOrDefault() is { } clause
            ? (Bind(clause, cancellation) as ISymbolInitializerOperation)?.Value
            : null;

    /// <summary>The members of a type that use one of its fields, properties or primary constructor parameters.</summary>
    public IEnumerable<Body> Users(ISymbol variable, CancellationToken cancellation) => Parts(variable.ContainingType, cancellation)
        .SelectMany(part => Names(part)[variable.Name])
        .Select(name => name.Ancestors().FirstOrDefault(IsMemberCode))
        .Distinct()
        .Select(code => code is null ? null : Bind(code, cancellation))
        .OfType<IOperation>()
        .Select(code => BodyOf(code, cancellation))
        .Where(body => body.References(variable).Any());

    /// <summary>Whether a type's text has a name that a known member with one of the roles has. If not, it uses none.</summary>
    public bool MayUse(INamedTypeSymbol type, Func<Role, bool> wanted, CancellationToken cancellation) =>
        Parts(type, cancellation).Any(part => Names(part).Any(name => KnownApis.MayName(name.Key, wanted)));

    private static bool IsMemberCode(SyntaxNode node) => node is BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or PrimaryConstructorBaseTypeSyntax
        or ArrowExpressionClauseSyntax { Parent: BasePropertyDeclarationSyntax }
        or EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax or { Parent.Parent: FieldDeclarationSyntax } };

    private Body Index(IOperation root, CancellationToken cancellation) => _bodies.GetValue(root, _ => new Body(root, cancellation));

    private IEnumerable<SyntaxNode> Parts(INamedTypeSymbol? type, CancellationToken cancellation) => type is null ? [] : type.OriginalDefinition.DeclaringSyntaxReferences
        .Where(part => compilation.ContainsSyntaxTree(part.SyntaxTree))
        .Select(part => part.GetSyntax(cancellation));

    private ILookup<string, SyntaxNode> Names(SyntaxNode type) => _names.GetValue(
        type, static part => part.DescendantNodes().OfType<IdentifierNameSyntax>().ToLookup(name => name.Identifier.ValueText, name => (SyntaxNode)name));

#pragma warning disable RS1030 // A callee may be in any file. Waiting for the driver to reach it would delay the diagnostic to the end of the compilation.
    private IOperation? Bind(SyntaxNode code, CancellationToken cancellation) =>
        _bound.GetOrAdd(code, _ => compilation.GetSemanticModel(code.SyntaxTree).GetOperation(code, cancellation));
#pragma warning restore RS1030
}
