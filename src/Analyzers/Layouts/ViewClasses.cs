using System.Collections.Concurrent;
using System.Reflection;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Layouts;

/// <summary>
/// Recognises a class of one field that is never created, and exists only to be laid over other objects.
/// </summary>
internal sealed class ViewClasses(Compilation compilation, Sources sources)
{
    private readonly ConcurrentDictionary<ISymbol, bool> _isCreated = new(SymbolEqualityComparer.Default);

    /// <summary>
    /// Whether the bytes after a class's field may be meant too: the class states its layout, or is a view of another
    /// object.
    /// </summary>
    public bool MayHaveNeighbours(IFieldSymbol field, bool isOfThis, CancellationToken cancellation) =>
        DeclaredStruct.StatesLayout(field.ContainingType)
        || HasNoConstructor(field.ContainingType)
        || (
            field.Type.SpecialType == SpecialType.System_Byte && !isOfThis && IsView(field.ContainingType, cancellation)
        );

    public static bool HidesConstructors(ITypeSymbol type) =>
        type is INamedTypeSymbol named
        && named.InstanceConstructors.All(constructor => constructor.DeclaredAccessibility != Accessibility.Public);

    /// <summary>A view by its very declaration: one field, and no way to create it.</summary>
    private static bool HasNoConstructor(ITypeSymbol type) =>
        HasViewShape(type, out INamedTypeSymbol named)
        && named.InstanceConstructors.All(constructor =>
            constructor.DeclaredAccessibility == Accessibility.Private && constructor.Parameters.IsEmpty
        );

    public bool IsView(ITypeSymbol type, CancellationToken cancellation) =>
        HasNoConstructor(type)
        || (
            HasViewShape(type, out INamedTypeSymbol named)
            && !named.DeclaringSyntaxReferences.IsEmpty
            && named.InstanceConstructors.All(constructor =>
                constructor.IsImplicitlyDeclared || constructor.DeclaredAccessibility != Accessibility.Public
            )
            && !_isCreated.GetOrAdd(named.OriginalDefinition, definition => IsCreated(definition, cancellation))
        );

    private static bool HasViewShape(ITypeSymbol type, out INamedTypeSymbol named)
    {
        named = (type as INamedTypeSymbol)!;
        return type is INamedTypeSymbol { TypeKind: TypeKind.Class, BaseType.SpecialType: SpecialType.System_Object }
            && !type.IsFramework()
            && type.GetMembers().Count(member => member is IFieldSymbol { IsStatic: false }) is var fields
            && (fields == 1 || (fields == 0 && type.DeclaringSyntaxReferences.IsEmpty));
    }

    // Few classes have the shape of a view. Only the files that mention the class are bound.
    private bool IsCreated(ISymbol definition, CancellationToken cancellation) =>
        compilation
            .SyntaxTrees.Where(tree =>
                tree.GetRoot(cancellation).DescendantTokens().Any(token => token.ValueText == definition.Name)
            )
            .Any(tree =>
                tree.GetRoot(cancellation)
                    .DescendantNodes()
                    .Select(node =>
                        node is BaseTypeSyntax derived
                            ? derived.Type
                            : node as BaseObjectCreationExpressionSyntax as ExpressionSyntax
                    )
                    .Any(node =>
                        node is not null
                        && definition.SameAs(
                            sources.ModelOf(tree).GetTypeInfo(node, cancellation).Type?.OriginalDefinition
                        )
                    )
            );
}
