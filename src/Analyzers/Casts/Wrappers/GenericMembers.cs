using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>The declarations of the generic methods and constructors that a call may reach. Their symbols would cost far more to list.</summary>
internal sealed class GenericMembers
{
    /// <summary>A constructor goes by its type's name.</summary>
    private readonly Dictionary<string, List<BaseMethodDeclarationSyntax>> _byName = [];
    private readonly HashSet<string> _nested = [];
    private readonly HashSet<string> _aliases = [];
    private readonly HashSet<string> _derived = [];

    public GenericMembers(Compilation compilation, CancellationToken cancellation)
    {
        foreach (SyntaxTree tree in compilation.SyntaxTrees)
        {
            CompilationUnitSyntax file = tree.GetCompilationUnitRoot(cancellation);
            Add(file.Usings, file.Members, isInGeneric: false);
        }
    }

    /// <summary>Whether a type of this name lies in a generic one, and so depends on type arguments without naming them.</summary>
    public bool IsNested(string name) => _nested.Contains(name);

    public bool IsAlias(string name) => _aliases.Contains(name);

    public bool Declares(string name) => _byName.ContainsKey(name);

    /// <summary>The declarations that a call of a name that is declared may mean.</summary>
    public List<BaseMethodDeclarationSyntax> Targets(SpelledCall call) => _byName[call.Name].FindAll(member => MayBeTarget(member, call));

    /// <summary>As much of a receiver's name as tells targets apart, so that calls on many variables share one answer.</summary>
    public string? Qualifier(string? receiver) =>
        receiver is null || _aliases.Contains(receiver) || _derived.Contains(receiver) ? null
        : _byName.ContainsKey(receiver) ? receiver
        : "";

    private static bool MayBeTarget(BaseMethodDeclarationSyntax member, SpelledCall call)
    {
        if (member is not MethodDeclarationSyntax method)
            return call.IsCreation && Takes(member, call.Arguments);
        if (call.IsCreation || (call.Arity > 0 && call.Arity != method.Arity && !IsInExtension(method)))
            return false;
        if (IsInExtension(method))
            return true;

        // Closed arguments leave only those of the type around the method.
        if (call.IsClosed && !IsInGeneric(method))
            return false;
        if (method.ParameterList.Parameters is [var first, ..] && first.Modifiers.Any(SyntaxKind.ThisKeyword) && Takes(method, call.Arguments + 1))
            return true;
        return Takes(method, call.Arguments)
            && (
                call.Qualifier is null
                || !method.Modifiers.Any(SyntaxKind.StaticKeyword)
                || call.Qualifier == (method.Parent as TypeDeclarationSyntax)?.Identifier.ValueText
            );
    }

    /// <summary>An extension block is a type declaration with no name.</summary>
    private static bool IsInExtension(SyntaxNode member) => member.Parent is TypeDeclarationSyntax { Identifier.Span.IsEmpty: true };

    private static bool IsInGeneric(SyntaxNode member) => member.Parent is TypeDeclarationSyntax type && (type.Arity > 0 || IsInGeneric(type));

    private static bool Takes(BaseMethodDeclarationSyntax member, int arguments)
    {
        SeparatedSyntaxList<ParameterSyntax> parameters = member.ParameterList.Parameters;
        return parameters.Count == arguments
            || (parameters.Count > 0 && parameters[parameters.Count - 1].Modifiers.Any(SyntaxKind.ParamsKeyword))
            || (parameters.Count > arguments && parameters[parameters.Count - 1].Default is not null);
    }

    [MethodImpl(Hot.Path)]
    private void Add(SyntaxList<UsingDirectiveSyntax> usings, SyntaxList<MemberDeclarationSyntax> members, bool isInGeneric)
    {
        foreach (UsingDirectiveSyntax directive in usings)
        {
            if (directive.Alias is { } alias)
                _aliases.Add(alias.Name.Identifier.ValueText);
        }

        foreach (MemberDeclarationSyntax member in members)
        {
            if (member is MethodDeclarationSyntax method && (isInGeneric || method.TypeParameterList is not null))
                Add(method.Identifier, method);
            else if (member is ConstructorDeclarationSyntax constructor && isInGeneric)
                Add(constructor.Identifier, constructor);
            else if (member is BaseNamespaceDeclarationSyntax space)
                Add(space.Usings, space.Members, isInGeneric: false);
            else if (member is BaseTypeDeclarationSyntax type)
                Add(type, isInGeneric);
        }
    }

    private void Add(BaseTypeDeclarationSyntax type, bool isInGeneric)
    {
        string name = type.Identifier.ValueText;
        Named(name);
        if (isInGeneric)
            _nested.Add(name);
        if (type.BaseList is not null && type is ClassDeclarationSyntax or RecordDeclarationSyntax or InterfaceDeclarationSyntax)
            _derived.Add(name);
        if (type is TypeDeclarationSyntax owner)
            Add(default, owner.Members, isInGeneric || owner.TypeParameterList is not null);
    }

    private void Add(SyntaxToken name, BaseMethodDeclarationSyntax member)
    {
        SyntaxTokenList modifiers = member.Modifiers;
        if (!modifiers.Any(SyntaxKind.AbstractKeyword) && !modifiers.Any(SyntaxKind.VirtualKeyword))
            Named(name.ValueText).Add(member);
    }

    private List<BaseMethodDeclarationSyntax> Named(string name) => _byName.TryGetValue(name, out var found) ? found : _byName[name] = [];
}

/// <summary>What the spelling of a call or a creation tells of its target.</summary>
/// <param name="Name">The method or the type.</param>
/// <param name="Qualifier">The type that it is called on. Empty for a value or another assembly's type, and null if it may be any.</param>
/// <param name="Arity">How many type arguments are written.</param>
/// <param name="Arguments">How many arguments are written.</param>
/// <param name="IsClosed">Whether type arguments are written, and none depends on the caller's.</param>
/// <param name="IsCreation">Whether it is a <c>new</c>.</param>
internal sealed record SpelledCall(string Name, string? Qualifier, int Arity, int Arguments, bool IsClosed, bool IsCreation);
