using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.FixPlans;

namespace Snugcast.Analyzers.Profiles;

/// <summary>A member of this compilation, and the lines of the profile that it answers for.</summary>
/// <param name="Symbol">A field, a property, or a variable that lives on the heap.</param>
/// <param name="Lines">The largest first.</param>
/// <param name="IsHolder">Whether it stands in for the owner, which is a wrapper or has no source.</param>
internal sealed record MeasuredMember(ISymbol Symbol, List<ProfileLine> Lines, bool IsHolder)
{
    /// <summary>Whether the unused capacity is that of the member's own value.</summary>
    public bool IsDirect => !IsHolder && Lines[0].IsDirect;
}

/// <summary>
/// Finds the declarations that the names of a profile stand for. A name that no longer exists is ignored.
/// </summary>
/// <param name="cache">The compilation.</param>
/// <param name="folder">That of the profile. The projects below it share it.</param>
internal sealed class MeasuredMembers(CompilationCache cache, string folder)
{
    public List<MeasuredMember> In(SlackProfile profile) =>
        [
            .. profile
                .Lines.OrderByDescending(line => line.UnusedBytes)
                .Select(line => (Line: line, Blamed: Blame(line)))
                .Where(each => each.Blamed.Symbol is not null)
                .GroupBy(each => each.Blamed.Symbol!, SymbolEqualityComparer.Default)
                .Select(same => new MeasuredMember(
                    same.Key,
                    [.. same.Select(each => each.Line)],
                    same.First().Blamed.IsHolder
                )),
        ];

    private (ISymbol? Symbol, bool IsHolder) Blame(ProfileLine line)
    {
        ISymbol? owner = Find(line.Owner),
            holder = line.Holder is null ? null : Find(line.Holder);
        bool standsIn = holder is not null && (owner is null ? IsOutOfReach(line) : IsWrapper(owner, line));
        return standsIn ? (holder, true) : (owner, false);
    }

    /// <summary>
    /// A generic type cannot trim what its user puts in it, as <c>Pool&lt;T&gt;</c> cannot trim a <c>T</c>.
    /// </summary>
    private static bool IsWrapper(ISymbol owner, ProfileLine line) =>
        owner.ValueType() is { } type
        && (type is ITypeParameterSymbol || (!line.IsDirect && Substitution.IsOpen(type)));

    /// <summary>Whether the owner is in a package, or is a generic type of another project.</summary>
    private bool IsOutOfReach(ProfileLine line)
    {
        Compilation compilation = cache.Compilation;
        if (
            compilation.SourceModule.ReferencedAssemblySymbols.FirstOrDefault(each => each.Name == line.Assembly)
            is not { } assembly
        )
            return false;

        bool hasSource =
            compilation.GetMetadataReference(assembly) is not PortableExecutableReference { FilePath: var path }
            || path?.StartsWith(folder, StringComparison.OrdinalIgnoreCase) == true;
        return !hasSource || TypesOn(assembly, line.Owner).Any(found => found.Type.IsGenericType);
    }

    private ISymbol? Find(string name) =>
        TypesOn(cache.Compilation.Assembly, name)
            .Reverse()
            .Select(found =>
                found.Tail switch
                {
                    [var member] => Member(found.Type, member) ?? Captured(found.Type, member),
                    [var method, var local] => Variables(found.Type, local)
                        .FirstOrDefault(variable =>
                            MemberAround(variable).Name.Trim('<', '>', '$').Split('.').Last() == method
                        ),
                    _ => null,
                }
            )
            .FirstOrDefault(symbol => symbol is not null);

    /// <summary>The types that a dotted name passes through, outermost first, each with the rest of the name.</summary>
    private static IEnumerable<(INamedTypeSymbol Type, string[] Tail)> TypesOn(IAssemblySymbol assembly, string name)
    {
        string[] parts = name.Split('.');
        List<INamespaceOrTypeSymbol> containers = [assembly.GlobalNamespace];
        for (int index = 0; index < parts.Length - 1 && containers.Count > 0; index++)
        {
            containers =
            [
                .. containers
                    .SelectMany(container => container.GetMembers(parts[index]))
                    .OfType<INamespaceOrTypeSymbol>(),
            ];
            foreach (INamedTypeSymbol type in containers.OfType<INamedTypeSymbol>())
                yield return (type, [.. parts.Skip(index + 1)]);
        }
    }

    private static ISymbol? Member(INamedTypeSymbol type, string name) =>
        type.GetMembers()
            .FirstOrDefault(member =>
                member is IFieldSymbol { AssociatedSymbol: null } or IPropertySymbol or IEventSymbol
                && member.Shown().Split('.').Last() == name
            );

    /// <summary>A closure does not say which method it is of, so a name that two methods capture is ignored.</summary>
    private ISymbol? Captured(INamedTypeSymbol type, string name) =>
        Variables(type, name).Where(IsCaptured).Take(2).ToList() is [var only] ? only : null;

    private bool IsCaptured(ISymbol variable) =>
        cache
            .Sources.CodeIn(variable.ContainingType)
            .Where(code => cache.SyntaxSummaries.Of(code).Names.Contains(variable.Name))
            .SelectMany(code => cache.Sources.Written(code, default).Descendants())
            .Any(use =>
                variable.SameAs(use.Variable())
                && use.Syntax.Ancestors()
                    .Any(outer =>
                        outer is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax
                        && !variable.IsDeclaredAt(outer)
                    )
            );

    private IEnumerable<ISymbol> Variables(INamedTypeSymbol type, string name) =>
        from part in type.DeclaringSyntaxReferences
        from token in part.GetSyntax().DescendantTokens()
        where
            token.ValueText == name
            && token.Parent
                is VariableDeclaratorSyntax
                    or ParameterSyntax
                    or SingleVariableDesignationSyntax
                    or ForEachStatementSyntax
        let variable = cache.Sources.ModelOf(part.SyntaxTree).GetDeclaredSymbol(token.Parent!)
        where variable is ILocalSymbol or IParameterSymbol && variable.ContainingType.SameAs(type)
        select variable;

    private static ISymbol MemberAround(ISymbol symbol) =>
        symbol.ContainingSymbol is ITypeSymbol or null ? symbol : MemberAround(symbol.ContainingSymbol);
}
