using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Flow.Code;

/// <summary>The declarations that a name may mean. Their symbols would cost far more to list.</summary>
internal sealed class Namesakes
{
    /// <summary>By name, and by owner and name. A constructor goes by its type's name.</summary>
    private readonly Dictionary<string, Group> _members = [];
    private readonly HashSet<string> _aliases = [];
    private readonly HashSet<string> _inGenerics = [];

    public Namesakes(Compilation compilation)
    {
        foreach (SyntaxTree tree in compilation.SyntaxTrees)
        {
            CompilationUnitSyntax file = tree.GetCompilationUnitRoot();
            Add(file.Usings, file.Members, "");
        }
    }

    public bool IsAlias(string name) => _aliases.Contains(name);

    /// <summary>Whether a type of this name lies in a generic one, and so depends on type arguments without naming them.</summary>
    public bool IsInGeneric(string name) => _inGenerics.Contains(name);

    /// <summary>Adds what a call may mean. True if the type that it names, or is made in, declares the method.</summary>
    public bool AddMethods(List<SyntaxNode> found, SyntaxNode caller, string name, string? receiver, int arguments)
    {
        if (!_members.TryGetValue(name, out Group? group))
            return false;

        bool Fits(MemberDeclarationSyntax member) => member is MethodDeclarationSyntax method && Takes(method, arguments, mayExtend: receiver is not null);
        if (group.ByOwner.TryGetValue(receiver ?? OwnerOf(caller), out var owned) && owned.FindAll(Fits) is { Count: > 0 } own)
        {
            found.AddRange(own);
            return true;
        }

        if (group.ByOwner.Count <= Limits.Namesakes)
            found.AddRange(group.All.FindAll(Fits));
        return false;
    }

    public void AddConstructors(List<SyntaxNode> found, string type, int arguments)
    {
        if (_members.TryGetValue(type, out Group? group))
            found.AddRange(group.All.FindAll(member => member is ConstructorDeclarationSyntax constructor && Takes(constructor, arguments, mayExtend: false)));
    }

    /// <summary>Adds the computed properties and the method groups of the caller's own type.</summary>
    public void AddOwnMembers(List<SyntaxNode> found, SyntaxNode caller, string name)
    {
        if (
            _members.TryGetValue(name, out Group? group)
            && group.ByOwner.TryGetValue(OwnerOf(caller), out var owned)
            && owned[0] is not ConstructorDeclarationSyntax
        )
            found.AddRange(owned);
    }

    private static string OwnerOf(SyntaxNode code) => code.FirstAncestorOrSelf<TypeDeclarationSyntax>()?.Identifier.ValueText ?? "";

    private static bool Takes(BaseMethodDeclarationSyntax member, int arguments, bool mayExtend)
    {
        SeparatedSyntaxList<ParameterSyntax> parameters = member.ParameterList.Parameters;
        if (parameters.Count == arguments || parameters.Count == 0)
            return parameters.Count == arguments;

        ParameterSyntax last = parameters[parameters.Count - 1];
        return last.Modifiers.Any(SyntaxKind.ParamsKeyword)
            || (parameters.Count > arguments && last.Default is not null)
            || (mayExtend && parameters.Count == arguments + 1 && parameters[0].Modifiers.Any(SyntaxKind.ThisKeyword));
    }

    /// <summary>Null for a member with no code.</summary>
    private static string? NameOf(MemberDeclarationSyntax member) =>
        member switch
        {
            MethodDeclarationSyntax method when method.SemicolonToken.RawKind == 0 || method.ExpressionBody is not null => method.Identifier.ValueText,
            ConstructorDeclarationSyntax constructor => constructor.Identifier.ValueText,
            PropertyDeclarationSyntax property and not { AccessorList.Accessors: [{ Body: null, ExpressionBody: null }, ..] } => property.Identifier.ValueText,
            _ => null,
        };

    [MethodImpl(Hot.Path)]
    private void Add(SyntaxList<UsingDirectiveSyntax> usings, SyntaxList<MemberDeclarationSyntax> members, string owner)
    {
        foreach (UsingDirectiveSyntax directive in usings)
        {
            if (directive.Alias is { } alias)
                _aliases.Add(alias.Name.Identifier.ValueText);
        }

        foreach (MemberDeclarationSyntax member in members)
        {
            if (member is BaseTypeDeclarationSyntax { Parent: TypeDeclarationSyntax { Arity: > 0 } } nested)
                _inGenerics.Add(nested.Identifier.ValueText);
            if (member is BaseNamespaceDeclarationSyntax space)
                Add(space.Usings, space.Members, "");
            else if (member is TypeDeclarationSyntax type)
                Add(default, type.Members, type.Identifier.ValueText);
            else if (NameOf(member) is { } name && !member.Modifiers.Any(SyntaxKind.VirtualKeyword))
                (_members.TryGetValue(name, out Group? group) ? group : _members[name] = new()).Add(owner, member);
        }
    }

    private sealed class Group
    {
        public List<MemberDeclarationSyntax> All { get; } = [];

        public Dictionary<string, List<MemberDeclarationSyntax>> ByOwner { get; } = [];

        public void Add(string owner, MemberDeclarationSyntax member)
        {
            All.Add(member);
            (ByOwner.TryGetValue(owner, out var owned) ? owned : ByOwner[owner] = []).Add(member);
        }
    }
}
