using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// Tells from names alone which generic members cannot lead to a site that depends on their type arguments. Binding a
/// callee costs as much as compiling it, so only the others are bound. It decides no verdict.
/// </summary>
internal sealed class WrapperFilter(Compilation compilation, Callees callees)
{
    private readonly ConcurrentDictionary<ISymbol, Names> _names = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<string, IMethodSymbol[]> _byName = new();
    private readonly ConcurrentDictionary<string, bool> _leads = new();

    /// <summary>The types that declare each member name. A constructor goes by its type's name.</summary>
    private readonly Lazy<ILookup<string, INamedTypeSymbol>> _owners = new(() =>
        Symbols
            .TypesIn(compilation.Assembly.GlobalNamespace)
            .SelectMany(type => type.MemberNames.Append(type.Name), (type, name) => new Owner(type, name))
            .ToLookup(owner => owner.Name, owner => owner.Type)
    );

    /// <summary>False if no such site lies within <paramref name="calls"/> further calls.</summary>
    public bool MayLeadToSite(IMethodSymbol definition, int calls, CancellationToken cancellation)
    {
        if (!_names.TryGetValue(definition, out Names? names))
            _names[definition] = names = Scan(definition, cancellation);
        if (names.HasSite || calls == 0)
            return names.HasSite;

        // Threads that race here store equal answers.
        return names.Leads[calls] ??= names.Called.Any(name =>
            _leads.GetOrAdd($"{name} {calls}", _ =>
                Array.Exists(_byName.GetOrAdd(name, GenericMethods), method => MayLeadToSite(method, calls - 1, cancellation))
            )
        );
    }

    private IMethodSymbol[] GenericMethods(string name) =>
        [
            .. _owners
                .Value[name]
                .SelectMany(type => type.GetMembers(type.Name == name ? WellKnownMemberNames.InstanceConstructorName : name))
                .OfType<IMethodSymbol>()
                .Where(method => (method.IsGenericMethod || method.ContainingType.IsGenericType) && Callees.IsFinal(method)),
        ];

    private static SimpleNameSyntax? NameOf(SyntaxNode callee) =>
        callee switch
        {
            MemberAccessExpressionSyntax access => access.Name,
            MemberBindingExpressionSyntax binding => binding.Name,
            QualifiedNameSyntax qualified => qualified.Right,
            _ => callee as SimpleNameSyntax,
        };

    /// <summary>The source type of a cast from a pointer or an object is not among the written arguments.</summary>
    private static bool MayBeOpenSite(SyntaxNode call, SimpleNameSyntax name, bool isClosed) =>
        call switch
        {
            ObjectCreationExpressionSyntax creation => name.Identifier.ValueText is "Span" or "ReadOnlySpan"
                && creation.ArgumentList?.Arguments.Count == 2,
            _ when !KnownApis.IsSiteName(name.Identifier.ValueText) => false,
            _ when name.Arity == 0 => name.Identifier.ValueText switch
            {
                "Write" => ((InvocationExpressionSyntax)call).ArgumentList.Arguments.Count == 2,
                "Read" or "ToArray" or "ToList" => false,
                _ => true,
            },
            _ => !isClosed
                || (
                    name.Arity == 1
                    && (name.Identifier.ValueText == "As" || call.DescendantNodes().Any(part => part.IsKind(SyntaxKind.AddressOfExpression)))
                ),
        };

    private Names Scan(IMethodSymbol definition, CancellationToken cancellation)
    {
        var called = new HashSet<string>();
        if (callees.Declaration(definition, cancellation) is not ({ } declaration and not TypeDeclarationSyntax))
            return new(false, called);

        // A type that is nested in a generic one depends on its arguments without naming them.
        HashSet<string> open = [.. Substitution.BindingsOf(definition).Select(binding => binding.Parameter.Name)];
        for (INamedTypeSymbol? outer = definition.ContainingType; outer is { IsGenericType: true }; outer = outer.ContainingType)
            open.UnionWith(outer.GetTypeMembers().Select(nested => nested.Name));
        bool IsOpen(GenericNameSyntax name) =>
            name.TypeArgumentList.DescendantTokens().Any(token => token.IsKind(SyntaxKind.IdentifierToken) && open.Contains(token.ValueText));

        foreach (SyntaxNode node in declaration.DescendantNodes())
        {
            SimpleNameSyntax? name =
                node is InvocationExpressionSyntax call ? NameOf(call.Expression)
                : node is ObjectCreationExpressionSyntax creation ? NameOf(creation.Type)
                : null;
            bool isClosed = name is GenericNameSyntax generic && !IsOpen(generic);
            if (node is CastExpressionSyntax { Type: PointerTypeSyntax } || (name is not null && MayBeOpenSite(node, name, isClosed)))
                return new(true, called);
            if (name is not null && !(isClosed && node is ObjectCreationExpressionSyntax))
                called.Add(name.Identifier.ValueText);
        }

        return new(false, called);
    }

    private sealed record Names(bool HasSite, HashSet<string> Called)
    {
        /// <summary>The answer for each number of further calls, once it is known.</summary>
        public bool?[] Leads { get; } = new bool?[Wrappers.MaxDepth];
    }

    private sealed record Owner(INamedTypeSymbol Type, string Name);
}
