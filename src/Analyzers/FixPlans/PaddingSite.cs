using System.Collections.Immutable;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>What a diagnostic about padding tells Fix All, whether or not it has a fix plan.</summary>
/// <param name="Struct">The documentation ID of the struct.</param>
/// <param name="IsMatched">
/// Whether the bytes are compared or hashed, and so have to agree with those of the struct's other sites.
/// </param>
internal sealed record PaddingSite(string Struct, bool IsMatched)
{
    private const string StructKey = "PaddedStruct",
        MatchedKey = "IsMatched";

    public static PaddingSite? In(ImmutableDictionary<string, string?> properties) =>
        properties.TryGetValue(StructKey, out string? name) && name is not null
            ? new(name, properties.ContainsKey(MatchedKey))
            : null;

    public ImmutableDictionary<string, string?> AddTo(ImmutableDictionary<string, string?> properties) =>
        (IsMatched ? properties.SetItem(MatchedKey, null) : properties).SetItem(StructKey, Struct);
}
