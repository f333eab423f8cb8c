using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Graphs;

/// <summary>
/// Reads from the names in a member what it may do. Binding a callee costs as much as compiling it, so the engine binds
/// only those that may matter. A syntax summary decides no verdict: the value of a call that is not inlined is unknown.
/// </summary>
internal sealed class SyntaxSummaries(Compilation compilation, Sources sources)
{
    private readonly ConcurrentDictionary<SyntaxNode, SyntaxSummary> _summaries = new();
    private readonly ConcurrentDictionary<SyntaxNode, HashSet<string>> _captured = new();
    private readonly ConcurrentDictionary<SyntaxNode, Assignments> _assignments = new();
    private readonly ConcurrentDictionary<Gift, bool> _gifts = new();
    private readonly Lazy<CallGraph> _callGraph = new(() => new CallGraph(compilation));

    public SyntaxSummary Of(SyntaxNode code) =>
        _summaries.TryGetValue(code, out SyntaxSummary? known)
            ? known
            : _summaries.GetOrAdd(code, new SyntaxSummary(code, _callGraph.Value));

    /// <summary>Whether a member may do one of these things, itself or through the members that it calls.</summary>
    public bool May(Member member, SyntaxHint hints, int depth = Limits.SummaryDepth) =>
        member.Code is { } code and not TypeDeclarationSyntax && May(code, hints, depth);

    public bool May(SyntaxNode code, SyntaxHint hints, int depth = Limits.SummaryDepth) =>
        IsWorthReading(code, hints) && Reaches(Of(code), hints, depth);

    /// <summary>
    /// As <see cref="May(SyntaxNode, SyntaxHint, int)"/>, through the callees alone that give something back.
    /// </summary>
    public bool MayGive(SyntaxNode code, SyntaxHint hints, int depth = Limits.SummaryDepth) =>
        May(code, hints, depth) && ((Of(code).Hints & hints) != 0 || IsGivenByCallee(code, hints, depth));

    /// <summary>Whether a call may assign a field or property. One that cannot be resolved may assign any.</summary>
    public bool MayAssign(Member method, ISymbol field) => Assigns(method, field) ?? true;

    /// <summary>
    /// Whether a method, or one that it calls, assigns something of a field's name. Null if they call code that cannot
    /// be resolved.
    /// </summary>
    public bool? Assigns(Member method, ISymbol field)
    {
        if (method.Code is null or TypeDeclarationSyntax)
            return method.Code is null ? null : false;
        Assignments assigned = _assignments.TryGetValue(method.Code, out Assignments? known)
            ? known
            : _assignments[method.Code] = Assigned(method.Code);
        return assigned.Names.Contains(field.Name) ? true
            : assigned.IsComplete ? false
            : null;
    }

    /// <summary>Whether a lambda or a local function in some code may use a variable.</summary>
    public bool MayCapture(SyntaxNode code, ISymbol variable) =>
        _captured
            .GetOrAdd(code, _ =>
                [
                    .. code.DescendantNodes()
                        .Where(node =>
                            node
                                is AnonymousFunctionExpressionSyntax
                                    or LocalFunctionStatementSyntax
                                    or QueryExpressionSyntax
                        )
                        .SelectMany(function => Of(function).Names),
                ]
            )
            .Contains(variable.Name);

    /// <summary>
    /// Type arguments are followed through generic members of any length, and values only into short ones.
    /// </summary>
    private bool IsWorthReading(SyntaxNode code, SyntaxHint hints) =>
        hints == SyntaxHint.OpenSites ? IsGeneric(code) : sources.IsSmall(code);

    private bool IsGivenByCallee(SyntaxNode code, SyntaxHint hints, int depth) =>
        depth > 0
        && Of(code)
            .Callees.Exists(call =>
                _gifts.GetOrAdd(new(call, hints, depth), _ =>
                    call.Readable.Exists(callee => Gives(callee) && MayGive(callee, hints, depth - 1))
                )
            );

    private static bool Gives(SyntaxNode callee) =>
        callee
            is not MethodDeclarationSyntax
            {
                ReturnType: PredefinedTypeSyntax { Keyword.ValueText: not ("string" or "object") }
            } method
        || method.ParameterList.Parameters.Any(parameter => parameter.Modifiers.Any(SyntaxKind.OutKeyword));

    private static bool IsGeneric(SyntaxNode? code) =>
        code is not null
        && (
            code is MethodDeclarationSyntax { Arity: > 0 } or TypeDeclarationSyntax { Arity: > 0 }
            || IsGeneric(code.Parent)
        );

    private bool Reaches(SyntaxSummary summary, SyntaxHint hints, int depth)
    {
        if ((summary.Hints & hints) != 0)
            return true;
        for (int index = 0; depth > 0 && index < summary.Callees.Count; index++)
        {
            if (Reaches(summary.Callees[index], hints, depth))
                return true;
        }

        return false;
    }

    private bool Reaches(Targets call, SyntaxHint hints, int depth)
    {
        if ((call.Missed[depth] & hints) == hints)
            return false;
        foreach (MemberDeclarationSyntax callee in call.Readable)
        {
            if (IsWorthReading(callee, hints) && Reaches(Of(callee), hints, depth - 1))
                return true;
        }

        // Threads that race here lose at most an answer.
        call.Missed[depth] |= hints;
        return false;
    }

    private Assignments Assigned(SyntaxNode code)
    {
        var names = new HashSet<string>();
        List<SyntaxNode> reached = [code];
        for (int index = 0; index < reached.Count; index++)
        {
            SyntaxSummary summary = Of(reached[index]);
            names.UnionWith(summary.Assigned);
            if (summary.CallsUnknownCode)
                return new(names, IsComplete: false);
            foreach (Targets call in summary.Callees.Concat(summary.ImplicitCallees))
            {
                if (reached.Count + call.All.Count > Limits.FieldUsers || call.IsOpen)
                    return new(names, IsComplete: false);
                reached.AddRange(call.All.Where(callee => !reached.Contains(callee)).ToList());
            }
        }

        return new(names, IsComplete: true);
    }

    private sealed record Assignments(HashSet<string> Names, bool IsComplete);

    private sealed record Gift(Targets Call, SyntaxHint Hints, int Depth);
}
