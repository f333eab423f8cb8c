using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Flow.Code;

/// <summary>
/// Reads from the names in a member what it may do. Binding a callee costs as much as compiling it, so the engine binds only
/// those that may matter. An outline decides no verdict: the value of a call that is not followed is unknown.
/// </summary>
internal sealed class Outlines(Compilation compilation, Sources sources)
{
    private readonly ConcurrentDictionary<SyntaxNode, Outline> _outlines = new();
    private readonly ConcurrentDictionary<SyntaxNode, HashSet<string>> _captured = new();
    private readonly ConcurrentDictionary<SyntaxNode, Assignments> _assignments = new();
    private readonly ConcurrentDictionary<Gift, bool> _gifts = new();
    private readonly Lazy<Namesakes> _namesakes = new(() => new Namesakes(compilation));

    public Outline Of(SyntaxNode code) =>
        _outlines.TryGetValue(code, out Outline? known) ? known : _outlines.GetOrAdd(code, new Outline(code, _namesakes.Value));

    /// <summary>Whether a member may do one of these things, itself or through the members that it calls.</summary>
    public bool May(Member member, Topic topics, int depth = Limits.OutlineDepth) =>
        member.Code is { } code and not TypeDeclarationSyntax && May(code, topics, depth);

    public bool May(SyntaxNode code, Topic topics, int depth = Limits.OutlineDepth) => IsWorthReading(code, topics) && Reaches(Of(code), topics, depth);

    /// <summary>As <see cref="May(SyntaxNode, Topic, int)"/>, through the callees alone that give something back.</summary>
    public bool MayGive(SyntaxNode code, Topic topics, int depth = Limits.OutlineDepth) =>
        May(code, topics, depth)
        && ((Of(code).Topics & topics) != 0 || IsGivenByCallee(code, topics, depth));

    /// <summary>Whether a call may assign a field or property. One that cannot be resolved may assign any.</summary>
    public bool MayAssign(Member method, ISymbol field) => Assigns(method, field) ?? true;

    /// <summary>Whether a method, or one that it calls, assigns something of a field's name. Null if they call code that cannot be resolved.</summary>
    public bool? Assigns(Member method, ISymbol field)
    {
        if (method.Code is null or TypeDeclarationSyntax)
            return method.Code is null ? null : false;
        Assignments assigned = _assignments.TryGetValue(method.Code, out Assignments? known) ? known : _assignments[method.Code] = Assigned(method.Code);
        return assigned.Names.Contains(field.Name) ? true
            : assigned.IsComplete ? false
            : null;
    }

    /// <summary>Whether a lambda or a local function in some code may use a variable.</summary>
    public bool MayCapture(SyntaxNode code, ISymbol variable) =>
        _captured
            .GetOrAdd(
                code,
                _ =>
                    [
                        .. code.DescendantNodes()
                            .Where(node => node is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax or QueryExpressionSyntax)
                            .SelectMany(function => Of(function).Names),
                    ]
            )
            .Contains(variable.Name);

    /// <summary>Type arguments are followed through generic members of any length, and values only into short ones.</summary>
    private bool IsWorthReading(SyntaxNode code, Topic topics) =>
        topics == Topic.OpenCasts ? IsGeneric(code) : sources.IsSmall(code);

    private bool IsGivenByCallee(SyntaxNode code, Topic topics, int depth) =>
        depth > 0
        && Of(code)
            .Callees.Exists(call =>
                _gifts.GetOrAdd(new(call, topics, depth), _ => call.Readable.Exists(callee => Gives(callee) && MayGive(callee, topics, depth - 1)))
            );

    private static bool Gives(SyntaxNode callee) =>
        callee is not MethodDeclarationSyntax { ReturnType: PredefinedTypeSyntax { Keyword.ValueText: not ("string" or "object") } } method
        || method.ParameterList.Parameters.Any(parameter => parameter.Modifiers.Any(SyntaxKind.OutKeyword));

    private static bool IsGeneric(SyntaxNode? code) =>
        code is not null && (code is MethodDeclarationSyntax { Arity: > 0 } or TypeDeclarationSyntax { Arity: > 0 } || IsGeneric(code.Parent));

    private bool Reaches(Outline outline, Topic topics, int depth)
    {
        if ((outline.Topics & topics) != 0)
            return true;
        for (int index = 0; depth > 0 && index < outline.Callees.Count; index++)
        {
            if (Reaches(outline.Callees[index], topics, depth))
                return true;
        }

        return false;
    }

    private bool Reaches(Targets call, Topic topics, int depth)
    {
        if ((call.Missed[depth] & topics) == topics)
            return false;
        foreach (MemberDeclarationSyntax callee in call.Readable)
        {
            if (IsWorthReading(callee, topics) && Reaches(Of(callee), topics, depth - 1))
                return true;
        }

        // Threads that race here lose at most an answer.
        call.Missed[depth] |= topics;
        return false;
    }

    private Assignments Assigned(SyntaxNode code)
    {
        var names = new HashSet<string>();
        List<SyntaxNode> reached = [code];
        for (int index = 0; index < reached.Count; index++)
        {
            Outline outline = Of(reached[index]);
            names.UnionWith(outline.Assigned);
            if (outline.CallsUnknownCode)
                return new(names, IsComplete: false);
            foreach (Targets call in outline.Callees.Concat(outline.ImplicitCallees))
            {
                if (reached.Count + call.All.Count > Limits.FieldUsers || call.IsOpen)
                    return new(names, IsComplete: false);
                reached.AddRange(call.All.Where(callee => !reached.Contains(callee)).ToList());
            }
        }

        return new(names, IsComplete: true);
    }

    private sealed record Assignments(HashSet<string> Names, bool IsComplete);

    private sealed record Gift(Targets Call, Topic Topics, int Depth);
}
