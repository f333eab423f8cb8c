using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Graphs;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// What the names in a callee suggest, before it is bound. A hint only picks what is run, and decides no verdict.
/// </summary>
internal static class CalleeHints
{
    /// <summary>How many calls beyond the first a number is followed on its way to a site.</summary>
    private const int NumberDepth = 1;

    /// <summary>Nearly every call has a number among its arguments, so one is followed only a short way.</summary>
    public static bool CastsNearby(this CompilationCache cache, Member callee) =>
        cache.SyntaxSummaries.May(callee, SyntaxHint.Casts, NumberDepth);

    /// <summary>
    /// Whether a callee may use a number of elements as bytes in a block operation, or a number of bytes for a step as
    /// well.
    /// </summary>
    public static bool CountsNearby(this CompilationCache cache, Member callee, bool isBytes) =>
        callee.IsShort
            ? cache.SyntaxSummaries.May(
                callee,
                isBytes ? SyntaxHint.Blocks | SyntaxHint.Steps : SyntaxHint.Blocks,
                NumberDepth
            )
            : callee.Code is { } code && (cache.SyntaxSummaries.Of(code).Hints & SyntaxHint.Blocks) != 0;

    /// <summary>
    /// Whether a member of this compilation may give a number that is computed from the size of a type.
    /// </summary>
    public static bool MayBeSize(this CompilationCache cache, ISymbol symbol)
    {
        Member member = cache.Describe(symbol);
        return member.IsFieldLike
            ? member.IsPrivate
                && cache.Remember((member, SyntaxHint.Sizes), () => FieldSummary.MayBeSize(cache, member.Symbol))
            : member.IsOwn
                && cache.SyntaxSummaries.May(
                    symbol is IPropertySymbol { GetMethod: { } getter } ? cache.Describe(getter) : member,
                    SyntaxHint.Sizes,
                    NumberDepth
                );
    }

    /// <summary>Whether a callee, or one whose result it hands on, makes a buffer or names a literal.</summary>
    public static bool MayMakeMemory(this CompilationCache cache, Member callee) =>
        callee is { IsShort: true, Code: { } code and not TypeDeclarationSyntax }
        && cache.SyntaxSummaries.MayGive(code, SyntaxHint.Makes | SyntaxHint.Moves | SyntaxHint.Knows);

    /// <summary>Whether a callee gives an address, and allocates native memory.</summary>
    public static bool IsAllocator(this CompilationCache cache, Member callee) =>
        callee.Symbol is IMethodSymbol { Parameters.IsEmpty: false } method
        && method.ReturnType.IsNativeAddress()
        && cache.SyntaxSummaries.May(callee, SyntaxHint.Allocates, NumberDepth);
}
