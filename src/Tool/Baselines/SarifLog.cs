using System.Text.Json;
using System.Text.Json.Nodes;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Tool.Baselines;

/// <summary>A rule's findings in one member.</summary>
/// <param name="Rule">Such as <c>SNUG1001</c>.</param>
/// <param name="Target">The member's documentation ID. Null if the finding is in no member.</param>
internal sealed record LoggedFinding(string Rule, string? Target);

/// <summary>Reads Snugcast's findings from a log of the compiler's, of SARIF 1.0 or 2.1.</summary>
internal static class SarifLog
{
    public static List<LoggedFinding> Read(string path)
    {
        BadInputException.ThrowIfMissing(path);
        try
        {
            return
            [
                .. from run in JsonNode.Parse(File.ReadAllText(path))?["runs"]?.AsArray() ?? throw new JsonException()
                from result in run?["results"]?.AsArray() ?? []
                let rule = (string?)result?["ruleId"]
                where
                    rule?.StartsWith("SNUG", StringComparison.Ordinal) == true
                    && (result["suppressions"] ?? result["suppressionStates"]) is not JsonArray { Count: > 0 }
                select new LoggedFinding(
                    rule,
                    (string?)result["properties"]?["customProperties"]?[SuppressionTarget.Key]
                ),
            ];
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new BadInputException($"'{path}' is no SARIF log; build with -p:ErrorLog=build.sarif to get one.");
        }
    }
}
