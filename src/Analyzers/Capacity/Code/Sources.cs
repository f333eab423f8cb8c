using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Capacity;

/// <summary>Finds the code of one compilation that uses a method, a field or a type.</summary>
internal sealed class Sources(Compilation compilation)
{
    private readonly ConditionalWeakTable<IOperation, Body> _bodies = new();
    private readonly ConditionalWeakTable<SyntaxNode, ILookup<string, SyntaxNode>> _names = new();
    private readonly IAssemblySymbol _assembly = compilation.Assembly;
    private readonly Callees _callees = new(compilation);

    public Body BodyOf(IOperation operation, CancellationToken cancellation)
    {
        IOperation root = operation.Root();
        return _bodies.TryGetValue(root, out Body? body) ? body : Index(root, cancellation);
    }

    /// <summary>The declaration of a member of this compilation.</summary>
    public SyntaxNode? Declaration(ISymbol member, CancellationToken cancellation) => _callees.Declaration(member, cancellation);

    public bool Declares(ISymbol symbol) => ReferenceEquals(symbol.ContainingAssembly, _assembly);

    /// <summary>Whether a call of the method runs code that can be read here, and no override of it.</summary>
    public bool CanRead(IMethodSymbol method) => Declares(method) && method.MethodKind != MethodKind.DelegateInvoke && Callees.IsFinal(method);

    public IOperation? CodeOf(IMethodSymbol method, CancellationToken cancellation) =>
        CanRead(method) && Declaration(method, cancellation) is { } declaration and not TypeDeclarationSyntax
            ? _callees.Bind(declaration, cancellation)
            : null;

    /// <summary>The value that a field or property is declared with.</summary>
    public IOperation? Initializer(ISymbol member, CancellationToken cancellation) =>
        Declaration(member, cancellation)?.ChildNodes().OfType<EqualsValueClauseSyntax>().FirstOrDefault() is { } clause
            ? (_callees.Bind(clause, cancellation) as ISymbolInitializerOperation)?.Value
            : null;

    /// <summary>The members of a type that use one of its fields, properties or primary constructor parameters.</summary>
    public IEnumerable<Body> Users(ISymbol variable, CancellationToken cancellation) =>
        Parts(variable.ContainingType, cancellation)
            .SelectMany(part => Names(part)[variable.Name])
            .Select(name => name.Ancestors().FirstOrDefault(IsMemberCode))
            .Distinct()
            .Select(code => _callees.Bind(code, cancellation))
            .OfType<IOperation>()
            .Select(code => BodyOf(code, cancellation))
            .Where(body => body.References(variable).Any());

    /// <summary>False if a type's code has none of the names.</summary>
    public bool MayUse(INamedTypeSymbol type, List<string> names, CancellationToken cancellation) =>
        Parts(type, cancellation).Any(part => Spelling.MayHave(part, names, cancellation));

    private static bool IsMemberCode(SyntaxNode node) =>
        node
            is BaseMethodDeclarationSyntax
                or AccessorDeclarationSyntax
                or PrimaryConstructorBaseTypeSyntax
                or ArrowExpressionClauseSyntax { Parent: BasePropertyDeclarationSyntax }
                or EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax or { Parent.Parent: FieldDeclarationSyntax } };

    private Body Index(IOperation root, CancellationToken cancellation) => _bodies.GetValue(root, _ => new Body(root, cancellation));

    private IEnumerable<SyntaxNode> Parts(INamedTypeSymbol? type, CancellationToken cancellation) =>
        type is null
            ? []
            : type
                .OriginalDefinition.DeclaringSyntaxReferences.Where(part => compilation.ContainsSyntaxTree(part.SyntaxTree))
                .Select(part => part.GetSyntax(cancellation));

    private ILookup<string, SyntaxNode> Names(SyntaxNode type) =>
        _names.GetValue(type, static part =>
            part.DescendantNodes().OfType<IdentifierNameSyntax>().ToLookup(name => name.Identifier.ValueText, name => (SyntaxNode)name)
        );
}
