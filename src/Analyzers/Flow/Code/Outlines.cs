using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Flow.Code;

/// <summary>
/// Reads from the names in a member what it may do. Binding a callee costs as much as compiling it, so the engine binds only
/// those that may matter. An outline decides no verdict: the value of a call that is not followed is unknown.
/// </summary>
internal sealed class Outlines(Compilation compilation)
{
    private readonly ConcurrentDictionary<SyntaxNode, Outline> _outlines = new();
    private readonly ConcurrentDictionary<SyntaxNode, HashSet<string>> _captured = new();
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
        && ((Of(code).Topics & topics) != 0 || Of(code).Callees.Take(Limits.Namesakes).Any(callee => Gives(callee) && MayGive(callee, topics, depth - 1)));

    /// <summary>Whether a call may assign a field or property. A method that cannot be read may assign any.</summary>
    public bool MayAssign(Member method, ISymbol field) =>
        method.Code is not { } code || (code is not TypeDeclarationSyntax && Assigns(Of(code), field.Name, Limits.OutlineDepth, []));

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
    private static bool IsWorthReading(SyntaxNode code, Topic topics) => topics == Topic.OpenCasts ? IsGeneric(code) : code.Span.Length <= Limits.CalleeLength;

    private static bool Gives(SyntaxNode callee) =>
        callee is not MethodDeclarationSyntax { ReturnType: PredefinedTypeSyntax { Keyword.ValueText: not ("string" or "object") } } method
        || method.ParameterList.Parameters.Any(parameter => parameter.Modifiers.Any(SyntaxKind.OutKeyword));

    private static bool IsGeneric(SyntaxNode? code) =>
        code is not null && (code is MethodDeclarationSyntax { Arity: > 0 } or TypeDeclarationSyntax { Arity: > 0 } || IsGeneric(code.Parent));

    private bool Reaches(Outline outline, Topic topics, int depth)
    {
        if ((outline.Topics & topics) != 0)
            return true;
        if (depth == 0 || (outline.Missed[depth] & topics) == topics)
            return false;

        foreach (SyntaxNode callee in outline.Callees)
        {
            if (IsWorthReading(callee, topics) && Reaches(Of(callee), topics, depth - 1))
                return true;
        }

        // Threads that race here lose at most an answer.
        outline.Missed[depth] |= topics;
        return false;
    }

    private bool Assigns(Outline outline, string name, int depth, HashSet<Outline> seen) =>
        seen.Add(outline)
        && (
            outline.Assigned.Contains(name)
            || depth == 0
            || seen.Count > Limits.FieldUsers
            || outline.Callees.Exists(callee => Assigns(Of(callee), name, depth - 1, seen))
        );
}
