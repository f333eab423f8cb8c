using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// Tells from names alone which generic members cannot lead to a site that depends on their type arguments. Binding a
/// callee costs as much as compiling it, so only the others are bound. It decides no verdict.
/// </summary>
internal sealed class WrapperFilter(Compilation compilation, Callees callees)
{
    private readonly ConcurrentDictionary<object, Reach> _reaches = new();
    private GenericMembers? _members;

    /// <summary>False if no such site lies within <paramref name="calls"/> further calls.</summary>
    public bool MayLeadToSite(IMethodSymbol definition, int calls, CancellationToken cancellation) => Leads(definition, calls, cancellation);

    private static SimpleNameSyntax? NameOf(SyntaxNode? callee) =>
        callee switch
        {
            MemberAccessExpressionSyntax access => access.Name,
            MemberBindingExpressionSyntax binding => binding.Name,
            QualifiedNameSyntax qualified => qualified.Right,
            AliasQualifiedNameSyntax qualified => qualified.Name,
            _ => callee as SimpleNameSyntax,
        };

    /// <summary>The source type of a cast from a pointer or an object is not among the written arguments.</summary>
    private static bool MayBeOpenSite(InvocationExpressionSyntax call, SimpleNameSyntax name, bool isClosed)
    {
        int arguments = call.ArgumentList.Arguments.Count;
        string text = name.Identifier.ValueText;
        if (arguments == 0 && text != "AsBytes" && (text != "Cast" || name.Arity != 2))
            return false;
        if (name.Arity == 0)
            return text == "Write" ? arguments == 2 : text is not ("Read" or "AsRef" or "ToArray" or "ToList");
        return !isClosed || (name.Arity == 1 && (text == "As" || call.DescendantNodes().Any(part => part.IsKind(SyntaxKind.AddressOfExpression))));
    }

    private static HashSet<string> TypeParameters(SyntaxNode declaration)
    {
        var names = new HashSet<string>();
        for (SyntaxNode? outer = declaration; outer is not null; outer = outer.Parent)
        {
            TypeParameterListSyntax? list =
                (outer as MethodDeclarationSyntax)?.TypeParameterList
                ?? (outer as LocalFunctionStatementSyntax)?.TypeParameterList
                ?? (outer as TypeDeclarationSyntax)?.TypeParameterList;
            for (int index = 0; index < list?.Parameters.Count; index++)
                names.Add(list.Parameters[index].Identifier.ValueText);
        }

        return names;
    }

    private GenericMembers Members(CancellationToken cancellation)
    {
        lock (_reaches)
            return _members ??= new GenericMembers(compilation, cancellation);
    }

    /// <summary>Goes from a method to its declaration, from that to its calls, and from a call to the declarations that it may mean.</summary>
    private bool Leads(object from, int calls, CancellationToken cancellation)
    {
        // Threads that race here store equal answers.
        if (!_reaches.TryGetValue(from, out Reach? reach))
            _reaches[from] = reach = ReachOf(from, cancellation);
        if (reach.Next is null || calls >= reach.FoundWithin)
            return true;
        if (calls <= reach.MissedWithin)
            return false;

        int left = from is SyntaxNode ? calls - 1 : calls;
        for (int index = 0; left >= 0 && index < reach.Next.Count; index++)
        {
            if (Leads(reach.Next[index], left, cancellation))
            {
                reach.FoundWithin = calls;
                return true;
            }
        }

        reach.MissedWithin = calls;
        return false;
    }

    private Reach ReachOf(object from, CancellationToken cancellation) =>
        from switch
        {
            SyntaxNode declaration => Scan(declaration, cancellation),
            SpelledCall call => new(Members(cancellation).Targets(call)),
            _ => new(callees.Declaration((ISymbol)from, cancellation) is { } code and not TypeDeclarationSyntax ? new[] { code } : []),
        };

    [MethodImpl(Hot.Path)]
    private Reach Scan(SyntaxNode declaration, CancellationToken cancellation)
    {
        var calls = new List<SpelledCall>();
        HashSet<string>? open = null;
        foreach (SyntaxNode node in declaration.DescendantNodes())
        {
            if (
                node is InvocationExpressionSyntax or ObjectCreationExpressionSyntax
                    ? Sift(node, open ??= TypeParameters(declaration), calls, _members ?? Members(cancellation))
                    : node is CastExpressionSyntax { Type: PointerTypeSyntax }
            )
                return new Reach(null);
        }

        return new Reach(calls);
    }

    /// <summary>True for a call or creation that may be a site. One that may lead to a site is added to <paramref name="calls"/>.</summary>
    private static bool Sift(SyntaxNode node, HashSet<string> open, List<SpelledCall> calls, GenericMembers members)
    {
        var call = node as InvocationExpressionSyntax;
        var creation = node as ObjectCreationExpressionSyntax;
        if (NameOf(call?.Expression ?? creation!.Type) is not { } name)
            return false;

        string text = name.Identifier.ValueText;
        int arguments = (call?.ArgumentList ?? creation!.ArgumentList)?.Arguments.Count ?? 0;
        if (call is null && arguments == 2 && text is "Span" or "ReadOnlySpan")
            return true;
        if (!members.Declares(text) && !KnownApis.IsSiteName(text))
            return false;

        string? receiver =
            call?.Expression is MemberAccessExpressionSyntax access ? NameOf(access.Expression)?.Identifier.ValueText ?? ""
            : call?.Expression is MemberBindingExpressionSyntax ? ""
            : null;
        bool isClosed = name is GenericNameSyntax generic && !IsOpen(generic.TypeArgumentList, open, members);
        string? owner = receiver is null || members.IsAlias(receiver) ? null : receiver;
        if (call is not null && KnownApis.MayCast(text, owner) && MayBeOpenSite(call, name, isClosed))
            return true;

        // A member of a type parameter is abstract.
        bool createsClosedType = call is null && isClosed && !members.IsNested(text);
        if (members.Declares(text) && !createsClosedType && !(receiver is not null && open.Contains(receiver)))
            calls.Add(new SpelledCall(text, members.Qualifier(receiver), name.Arity, arguments, isClosed, IsCreation: call is null));
        return false;
    }

    private static bool IsOpen(TypeArgumentListSyntax arguments, HashSet<string> open, GenericMembers members)
    {
        foreach (SyntaxNode node in arguments.DescendantNodes())
        {
            if (node is SimpleNameSyntax { Identifier.ValueText: var name } && (open.Contains(name) || members.IsNested(name)))
                return true;
        }

        return false;
    }

    /// <summary>Where a declaration or a call leads, and what is known so far of the way to a site.</summary>
    /// <param name="next">Null for a declaration that has a site itself.</param>
    private sealed class Reach(IReadOnlyList<object>? next)
    {
        public IReadOnlyList<object>? Next { get; } = next;

        public int FoundWithin { get; set; } = int.MaxValue;

        public int MissedWithin { get; set; } = -1;
    }
}
