using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Code;

namespace Snugcast.Analyzers.Casts;

/// <summary>What the names in a callee suggest, before it is bound. A hint only picks what is run, and decides no verdict.</summary>
internal static class CalleeHints
{
    /// <summary>How many calls beyond the first a number is followed on its way to a site.</summary>
    private const int NumberDepth = 1;

    /// <summary>Nearly every call has a number among its arguments, so one is followed only a short way.</summary>
    public static bool CastsNearby(this Codebase codebase, Member callee) => codebase.Outlines.May(callee, Topic.Casts, NumberDepth);

    /// <summary>Whether a callee may use a number of elements as bytes in a block operation, or a number of bytes for a step as well.</summary>
    public static bool CountsNearby(this Codebase codebase, Member callee, bool isBytes) =>
        codebase.Outlines.May(callee, isBytes ? Topic.Blocks | Topic.Steps : Topic.Blocks, NumberDepth);

    /// <summary>Whether a member of this compilation may give a number that is computed from the size of a type.</summary>
    public static bool MayBeSize(this Codebase codebase, ISymbol symbol)
    {
        Member member = codebase.Describe(symbol);
        return member.IsStorage
            ? member.IsPrivate && codebase.Remember((member, Topic.Sizes), () => FieldSummary.MayBeSize(codebase, member.Symbol))
            : member.IsOwn
                && codebase.Outlines.May(symbol is IPropertySymbol { GetMethod: { } getter } ? codebase.Describe(getter) : member, Topic.Sizes, NumberDepth);
    }

    /// <summary>Whether a callee, or one whose result it hands on, makes a buffer or names a literal.</summary>
    public static bool MayMakeMemory(this Codebase codebase, Member callee) =>
        callee is { IsShort: true, Code: { } code and not TypeDeclarationSyntax } && codebase.Outlines.MayGive(code, Topic.Makes | Topic.Moves | Topic.Knows);
}
