using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;

namespace Snugcast.Analyzers.Configuration;

/// <summary>An illegal value of a setting.</summary>
/// <param name="Key">The setting.</param>
/// <param name="Value">What it is set to.</param>
/// <param name="Legal">What it may be, as a message says it.</param>
/// <param name="Nearest">What was surely meant, if anything.</param>
internal sealed record Mistake(string Key, string Value, string Legal, string? Nearest)
{
    public string Message =>
        $"'{Key}' is set to '{Value}', which Snugcast does not know and ignores. "
        + $"Use {(Nearest is null ? Legal : $"'{Nearest}'")}";

    public ImmutableDictionary<string, string?> Properties =>
        ImmutableDictionary<string, string?>
            .Empty.Add(nameof(Key), Key)
            .Add(nameof(Value), Value)
            .Add(nameof(Nearest), Nearest);

    public static bool IsQualifiedName(string name) =>
        name.Split('.') is { Length: > 1 } parts && parts.All(SyntaxFacts.IsValidIdentifier);

    /// <summary>The name, less what a signature or a documentation ID has around it.</summary>
    public static string? NearestName(string name) =>
        Regex.Replace(name, @"^(M:|global::)|<[^<>]*>|`+\d+|\([^()]*\)$", "").Replace("::", ".").Replace('+', '.')
            is var bare
        && IsQualifiedName(bare)
            ? bare
            : null;

    /// <summary>A word for the same thing, or the mode that a slip of the fingers leaves the start of.</summary>
    public static string? NearestMode(string mode) =>
        mode.ToUpperInvariant() switch
        {
            "NONE" or "FALSE" or "DISABLE" or "DISABLED" or "OF" => "off",
            "ON" or "TRUE" or "ENABLE" or "ENABLED" or "NORMAL" or ['D', 'E', 'F', ..] => "default",
            ['S', 'T', 'R' or 'I', ..] => "strict",
            _ => null,
        };
}
