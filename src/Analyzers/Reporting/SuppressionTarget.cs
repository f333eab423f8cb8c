using System.Collections.Immutable;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Reporting;

/// <summary>
/// Names the member that a diagnostic is in, as a <c>SuppressMessage</c> attribute does. The name reaches the SARIF
/// log, from which <c>snugcast baseline</c> takes it.
/// </summary>
internal static class SuppressionTarget
{
    public const string Key = "SuppressionTarget";

    public static ImmutableDictionary<string, string?>? AddTo(
        ImmutableDictionary<string, string?>? properties,
        ISymbol member,
        Compilation compilation
    )
    {
        // The compiler cannot find every member by its ID, as with one that takes a function pointer. Its type then
        // serves.
        for (
            ISymbol? symbol = (member as IMethodSymbol)?.AssociatedSymbol ?? member;
            symbol is not (null or INamespaceSymbol);
            symbol = symbol.ContainingSymbol
        )
        {
            if (
                symbol is not (ILocalSymbol or IParameterSymbol)
                && IdOf((symbol as IMethodSymbol)?.PartialDefinitionPart ?? symbol, compilation) is { } id
            )
                return (properties ?? ImmutableDictionary<string, string?>.Empty).Add(Key, id);
        }

        return properties;
    }

    /// <summary>The compiler has two ways to write an ID, and reads back only one of them for some members.</summary>
    private static string? IdOf(ISymbol symbol, Compilation compilation)
    {
        string? IfReadBack(string? id) =>
            id is not null && DocumentationCommentId.GetSymbolsForDeclarationId(id, compilation).Any(symbol.SameAs)
                ? id
                : null;
        return IfReadBack(symbol.GetDocumentationCommentId())
            ?? IfReadBack(DocumentationCommentId.CreateDeclarationId(symbol));
    }
}
