using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Trimming;

/// <summary>
/// Finds the structs that may reach the runtime, directly or through generic code, without binding the whole program
/// again.
/// </summary>
internal static class ReinterpretedStructs
{
    /// <summary>
    /// Their definitions and those of the structs inside them. Null if nothing uses the runtime's casts.
    /// </summary>
    public static HashSet<INamedTypeSymbol>? Find(Compilation compilation, CancellationToken cancellation)
    {
        // The text only chooses which files are worth binding.
        HashSet<SyntaxTree> users =
        [
            .. compilation.SyntaxTrees.Where(tree =>
                tree.GetText(cancellation).ToString() is var text
                && (text.Contains("Reinterpret") || text.Contains("PlainList"))
            ),
        ];
        if (users.Count == 0 && !compilation.SourceModule.ReferencedAssemblySymbols.Any(UsesRuntime))
            return null;

        var layouts = new SymbolLayouts(compilation, Width.Bits64);
        var found = new HashSet<INamedTypeSymbol>(SymbolEqualityComparer.Default);

        // A struct that holds a reference is refused with or without its fields, so it is kept only to say why.
        var pending = new Stack<ITypeSymbol?>(
            compilation
                .SyntaxTrees.SelectMany(tree => WrittenArguments(compilation.GetSemanticModel(tree), cancellation))
                .Concat(Symbols.TypesIn(compilation.Assembly.GlobalNamespace))
                .Where(type =>
                    type is { TypeKind: TypeKind.Struct }
                    && layouts.Of(type, cancellation) is not { HasReferences: true }
                )
                .Concat(users.SelectMany(tree => CallArguments(compilation.GetSemanticModel(tree), cancellation)))
        );
        while (pending.Count > 0)
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                pending.Pop() is not INamedTypeSymbol { TypeKind: TypeKind.Struct, IsRefLikeType: false } type
                || !type.HasBoundedName()
            )
                continue;

            ITypeSymbol?[] fields = [];
            if (
                !found.Contains(type.OriginalDefinition)
                && DeclaredStruct.Read(type.OriginalDefinition) is { } declared
                && IsReadByReflection(type, declared)
            )
            {
                found.Add(type.OriginalDefinition);
                fields = [.. declared.Fields.Select(field => (field.Member as IFieldSymbol)?.Type)];
            }

            foreach (ITypeSymbol? inner in fields.Concat(type.TypeArguments))
                pending.Push(inner);
        }

        return found;
    }

    /// <summary>
    /// The layout of a framework struct comes from a table, unless it has no row there and its fields are all public.
    /// </summary>
    private static bool IsReadByReflection(INamedTypeSymbol type, DeclaredStruct declared) =>
        type.IsFramework()
            ? !FrameworkTypes.Rows.ContainsKey(type.FullName())
                && declared.Fields.Count > 0
                && declared.Fields.All(field => field.Member.DeclaredAccessibility == Accessibility.Public)
            : declared.Fields.Count > 0 || declared.Directive.Size > 1;

    /// <summary>A reference assembly drops its reference to the runtime, but keeps the generated class.</summary>
    private static bool UsesRuntime(IAssemblySymbol assembly) =>
        !assembly.IsFramework()
        && (
            assembly.Modules.Any(module => module.ReferencedAssemblies.Any(other => other.Name == "Snugcast"))
            || assembly.GetTypeByMetadataName(KeptFieldsGenerator.ClassName) is not null
        );

    private static IEnumerable<ITypeSymbol?> WrittenArguments(SemanticModel model, CancellationToken cancellation) =>
        model
            .SyntaxTree.GetRoot(cancellation)
            .DescendantNodes()
            .OfType<NameSyntax>()
            .Where(name => name.Parent is TypeArgumentListSyntax)
            .GroupBy(name => name.ToString(), (_, uses) => uses.First())
            .Select(name =>
                model.GetSpeculativeTypeInfo(name.SpanStart, name, SpeculativeBindingOption.BindAsTypeOrNamespace).Type
            );

    /// <summary>With those that are inferred.</summary>
    private static IEnumerable<ITypeSymbol> CallArguments(SemanticModel model, CancellationToken cancellation) =>
        model
            .SyntaxTree.GetRoot(cancellation)
            .DescendantNodes()
            .OfType<InvocationExpressionSyntax>()
            .Select(call => model.GetSymbolInfo(call, cancellation).Symbol)
            .OfType<IMethodSymbol>()
            .Where(method => method.IsGenericMethod && !method.IsFramework())
            .SelectMany(method => method.TypeArguments);
}
