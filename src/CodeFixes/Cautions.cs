using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FindSymbols;

namespace Snugcast.CodeFixes;

/// <summary>
/// Looks in the whole solution for code that a rewrite would let down, though it would still compile. A person then has
/// to choose it.
/// </summary>
internal sealed class Cautions(Solution solution, CancellationToken cancellation)
{
    private const int CallerDepth = 3;

    private readonly Dictionary<ISymbol, bool> _known = new(SymbolEqualityComparer.Default);

    public async Task<bool> ApplyToAsync(Rewrite rewrite, FixSite site) =>
        (
            rewrite.AddsThrow
            && await RunsInTryMethodAsync(site.Model.GetEnclosingSymbol(site.Node.SpanStart, cancellation), CallerDepth)
                .ConfigureAwait(false)
        ) || (rewrite.Rebased is { } segment && await IsArrayIndexedAsync(segment).ConfigureAwait(false));

    /// <summary>
    /// The name is the only place where .NET writes down that a method reports failure, and does not throw.
    /// </summary>
    private static bool IsTryMethod(ISymbol member) =>
        member.Name.Substring(member.Name.LastIndexOf('.') + 1) is ['T', 'r', 'y', .. var rest]
        && (rest.Length == 0 || !char.IsLower(rest[0]));

    /// <summary>
    /// Whether <c>s.Array</c> or <c>s.Offset</c> only helps to pass the segment's own range, as in <c>Write(s.Array,
    /// s.Offset, s.Count)</c>.
    /// </summary>
    private static bool PassesOwnRange(MemberAccessExpressionSyntax part)
    {
        bool Is(ExpressionSyntax? code, string name) =>
            ((code as PostfixUnaryExpressionSyntax)?.Operand ?? code) is MemberAccessExpressionSyntax other
            && other.Name.Identifier.ValueText == name
            && SyntaxFactory.AreEquivalent(other.Expression, part.Expression);
        if (part.Parent is BinaryExpressionSyntax { Right: LiteralExpressionSyntax { Token.Value: null } })
            return true;

        ExpressionSyntax?[] operands = part.Ancestors()
            .FirstOrDefault(outer => outer is InvocationExpressionSyntax or BaseObjectCreationExpressionSyntax) switch
        {
            InvocationExpressionSyntax call =>
            [
                (call.Expression as MemberAccessExpressionSyntax)?.Expression,
                .. call.ArgumentList.Arguments.Select(each => each.Expression),
            ],
            BaseObjectCreationExpressionSyntax { ArgumentList: { } list } =>
            [
                .. list.Arguments.Select(each => each.Expression),
            ],
            _ => [],
        };
        return Enumerable
            .Range(0, Math.Max(0, operands.Length - 2))
            .Any(at =>
                Is(operands[at], "Array")
                && Is(operands[at + 1], "Offset")
                && Is(operands[at + 2], "Count")
                && (operands[at]!.Contains(part) || operands[at + 1] == part)
            );
    }

    private async Task<bool> RunsInTryMethodAsync(ISymbol? member, int depth)
    {
        for (
            ;
            member is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction or MethodKind.LocalFunction };
            member = member.ContainingSymbol
        )
        {
            if (IsTryMethod(member))
                return true;
        }

        if (member is not IMethodSymbol method || IsTryMethod(method) || depth == 0)
            return member is IMethodSymbol && IsTryMethod(member);
        if (_known.TryGetValue(method, out bool known) && (known || depth < CallerDepth))
            return known;

        _known[method] = false;
        foreach (
            SymbolCallerInfo caller in await SymbolFinder
                .FindCallersAsync(method.AssociatedSymbol ?? method, solution, cancellation)
                .ConfigureAwait(false)
        )
        {
            ISymbol? calling = caller.CallingSymbol is IPropertySymbol property
                ? property.GetMethod
                : caller.CallingSymbol;
            if (await RunsInTryMethodAsync(calling, depth - 1).ConfigureAwait(false))
                return _known[method] = true;
        }

        return false;
    }

    /// <summary>
    /// A copy starts at offset 0 of an array of its own. Where a segment goes is not inlined, so every one of its type
    /// counts.
    /// </summary>
    private async Task<bool> IsArrayIndexedAsync(ITypeSymbol segment)
    {
        if (_known.TryGetValue(segment, out bool known))
            return known;

        foreach (
            ISymbol property in segment
                .OriginalDefinition.GetMembers()
                .Where(member => member.Name is "Array" or "Offset")
        )
        {
            IEnumerable<ReferencedSymbol> found = await SymbolFinder
                .FindReferencesAsync(property, solution, cancellation)
                .ConfigureAwait(false);
            foreach (ReferenceLocation use in found.SelectMany(each => each.Locations))
            {
                if (await use.Document.GetSemanticModelAsync(cancellation).ConfigureAwait(false) is not { } model)
                    continue;
                SyntaxNode name = (await model.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false)).FindNode(
                    use.Location.SourceSpan,
                    getInnermostNodeForTie: true
                );
                ITypeSymbol? element = model.GetSymbolInfo(name, cancellation).Symbol?.ContainingType.TypeArguments[0];
                bool mayBeSame =
                    element is null or ITypeParameterSymbol
                    || element.ToDisplayString() == ((INamedTypeSymbol)segment).TypeArguments[0].ToDisplayString();
                if (mayBeSame && !(name.Parent is MemberAccessExpressionSyntax part && PassesOwnRange(part)))
                    return _known[segment] = true;
            }
        }

        return _known[segment] = false;
    }
}
