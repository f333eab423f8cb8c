using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>The declarations that a name may mean. Their symbols would cost far more to list.</summary>
internal sealed class CallGraph
{
    /// <summary>By name. A constructor goes by its type's name.</summary>
    private readonly Dictionary<string, Group> _members = [];
    private readonly HashSet<string> _types = [];
    private readonly HashSet<string> _aliases = [];
    private readonly HashSet<string> _inGenerics = [];

    public CallGraph(Compilation compilation)
    {
        foreach (SyntaxTree tree in compilation.SyntaxTrees)
        {
            CompilationUnitSyntax file = tree.GetCompilationUnitRoot();
            Add(file.Usings, file.Members, "");
        }
    }

    public bool IsAlias(string name) => _aliases.Contains(name);

    public bool IsType(string name) => _types.Contains(name);

    /// <summary>
    /// Whether a type of this name lies in a generic one, and so depends on type arguments without naming them.
    /// </summary>
    public bool IsInGeneric(string name) => _inGenerics.Contains(name);

    /// <summary>What a call may mean. Null if no method of the compilation fits it.</summary>
    public Targets? Methods(string owner, string name, string? receiver, int arguments) =>
        _members.TryGetValue(name, out Group? group)
            ? group.Find(receiver ?? owner, Use.Call, arguments, receiver is not null)
                ?? group.Find(null, Use.Call, arguments, receiver is not null)
            : null;

    /// <summary>What a call on an object may mean, given the name of the object's type if that is known.</summary>
    public Targets? MethodsOn(string? type, string name, int arguments)
    {
        Group group = _members[name];
        return type is null || IsAlias(type) ? group.Find(null, Use.CallOnObject, arguments, mayExtend: true)
            : !IsType(type) ? group.Find(null, Use.CallOnForeignObject, arguments, mayExtend: true)
            : group.Find(type, Use.Call, arguments, mayExtend: false)
                ?? group.Find(null, Use.CallOnObject, arguments, mayExtend: true);
    }

    public Targets? Constructors(string type, int arguments) =>
        _members.TryGetValue(type, out Group? group)
            ? group.Find(null, Use.Creation, arguments, mayExtend: false)
            : null;

    /// <summary>
    /// The computed properties and the method groups of one type, or with none the computed properties of any.
    /// </summary>
    public Targets? Members(string? owner, string name) =>
        _members.TryGetValue(name, out Group? group)
            ? group.Find(owner, owner is null ? Use.Property : Use.Name, 0, mayExtend: false)
            : null;

    public static string OwnerOf(SyntaxNode code) =>
        code.FirstAncestorOrSelf<TypeDeclarationSyntax>()?.Identifier.ValueText ?? "";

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

    private static string? NameOf(MemberDeclarationSyntax member) =>
        member switch
        {
            MethodDeclarationSyntax method when !method.Modifiers.Any(SyntaxKind.ExternKeyword) => method
                .Identifier
                .ValueText,
            ConstructorDeclarationSyntax constructor => constructor.Identifier.ValueText,
            PropertyDeclarationSyntax property
            and not { AccessorList.Accessors: [{ Body: null, ExpressionBody: null }, ..] } => property
                .Identifier
                .ValueText,
            IndexerDeclarationSyntax => WellKnownMemberNames.Indexer,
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
            if (member is TypeDeclarationSyntax declared)
                _types.Add(declared.Identifier.ValueText);
            if (member is BaseNamespaceDeclarationSyntax space)
                Add(space.Usings, space.Members, "");
            else if (member is TypeDeclarationSyntax type)
                Add(default, type.Members, type.Identifier.ValueText);
            else if (NameOf(member) is { } name)
                (_members.TryGetValue(name, out Group? group) ? group : _members[name] = new()).Members.Add(
                    (owner, member)
                );
        }
    }

    private enum Use
    {
        Call,
        CallOnObject,

        /// <summary>The object's type is a type parameter, or another assembly's.</summary>
        CallOnForeignObject,
        Creation,
        Property,
        Name,
    }

    private sealed class Group
    {
        private readonly Dictionary<Question, Targets?> _answers = [];

        public List<(string Owner, MemberDeclarationSyntax Code)> Members { get; } = new(1);

        /// <summary>
        /// The members that fit a use, in one type or with none in any. All the calls that ask the same share the
        /// answer.
        /// </summary>
        public Targets? Find(string? owner, Use use, int arguments, bool mayExtend)
        {
            var question = new Question(owner, use, arguments, mayExtend);
            lock (_answers)
                return _answers.TryGetValue(question, out Targets? known)
                    ? known
                    : _answers[question] = Search(question);
        }

        private Targets? Search(Question question)
        {
            List<MemberDeclarationSyntax>? found = null;
            foreach ((string owner, MemberDeclarationSyntax code) in Members)
            {
                if ((question.Owner is null || question.Owner == owner) && question.Fits(code))
                    (found ??= []).Add(code);
            }

            return found is null ? null : new Targets(found, question.IsLikely, isExact: question.Owner is not null);
        }
    }

    private sealed record Question(string? Owner, Use Use, int Arguments, bool MayExtend)
    {
        public bool Fits(MemberDeclarationSyntax member) =>
            (Use, member) switch
            {
                (Use.Call or Use.CallOnObject or Use.CallOnForeignObject, MethodDeclarationSyntax method) => Takes(
                    method,
                    Arguments,
                    MayExtend
                ),
                (Use.Creation, ConstructorDeclarationSyntax constructor) => Takes(
                    constructor,
                    Arguments,
                    mayExtend: false
                ),
                (Use.Property or Use.Name, BasePropertyDeclarationSyntax) or (Use.Name, MethodDeclarationSyntax) =>
                    true,
                _ => false,
            };

        /// <summary>
        /// Whether the call may be bound to a member, and not just reach it through an interface or a virtual method.
        /// </summary>
        public bool IsLikely(MemberDeclarationSyntax member) =>
            Use switch
            {
                Use.CallOnObject => member.Modifiers.Any(SyntaxKind.StaticKeyword)
                    ? IsExtension(member)
                    : !member.Modifiers.Any(SyntaxKind.OverrideKeyword),
                Use.CallOnForeignObject => IsExtension(member),
                _ => true,
            };

        /// <summary>A member of an extension block has an owner with no name.</summary>
        private static bool IsExtension(MemberDeclarationSyntax member) =>
            (
                member is MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] }
                && first.Modifiers.Any(SyntaxKind.ThisKeyword)
            )
            || OwnerOf(member).Length == 0;
    }
}

/// <summary>The declarations that one call may mean.</summary>
/// <param name="members">Those whose name and number of parameters fit.</param>
/// <param name="isLikely">Picks those that the call may be bound to.</param>
/// <param name="isExact">Whether they are of the type that the call names, or is made in.</param>
internal sealed class Targets(
    List<MemberDeclarationSyntax> members,
    Predicate<MemberDeclarationSyntax> isLikely,
    bool isExact
)
{
    /// <summary>All that it may run.</summary>
    public List<MemberDeclarationSyntax> All => members;

    /// <summary>The ones that it can be followed into.</summary>
    public List<MemberDeclarationSyntax> Readable =>
        field ??= members.FindAll(member => isLikely(member) && !IsOverridable(member));

    /// <summary>Whether the call may also end in an override, which can be anywhere.</summary>
    public bool IsOpen =>
        members.Exists(member => IsOverridable(member) || member.Modifiers.Any(SyntaxKind.OverrideKeyword));

    public bool IsExact => isExact;

    /// <summary>The hints that they have been found to lack, by how many calls deep they were read.</summary>
    public SyntaxHint[] Missed { get; } = new SyntaxHint[Limits.SummaryDepth + 1];

    private static bool IsOverridable(MemberDeclarationSyntax member) =>
        member.Modifiers.Any(SyntaxKind.VirtualKeyword)
        || member is MethodDeclarationSyntax { Body: null, ExpressionBody: null };
}
