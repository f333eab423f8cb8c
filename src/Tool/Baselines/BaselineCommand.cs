using System.CommandLine;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;
using Snugcast.Analyzers.Locking;
using Snugcast.Analyzers.Profiles;

namespace Snugcast.Tool.Baselines;

/// <summary><c>snugcast baseline</c>.</summary>
internal static class BaselineCommand
{
    private const string FileName = "GlobalSuppressions.cs";

    private static readonly Argument<string[]> Logs = new("log")
    {
        Description = "The SARIF logs of a build of the project in the current folder.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create()
    {
        var command = new Command("baseline", $"Suppress today's findings in {FileName}, so that only new ones show.")
        {
            Logs,
        };
        command.SetAction(given => Run(given.GetRequiredValue(Logs)));
        return command;
    }

    private static void Run(string[] logs)
    {
        // A changed layout is never old news, and a bad setting is in no member.
        DiagnosticAnalyzer[] analyzers =
        [
            new CastAnalyzer(),
            new UncheckedCastAnalyzer(),
            new CapacityAnalyzer(),
            new SlackProfileAnalyzer(),
        ];
        Dictionary<string, string> categories = analyzers
            .SelectMany(analyzer => analyzer.SupportedDiagnostics)
            .Append(LayoutLock.Missing)
            .DistinctBy(rule => rule.Id)
            .ToDictionary(rule => rule.Id, rule => rule.Category);
        ILookup<bool, LoggedFinding> bySuppressible = logs.SelectMany(SarifLog.Read)
            .Distinct()
            .ToLookup(finding => finding.Target is not null && categories.ContainsKey(finding.Rule));

        var file = new SuppressionFile(File.Exists(FileName) ? File.ReadAllBytes(FileName) : []);
        List<LoggedFinding> added =
        [
            .. bySuppressible[true]
                .Where(finding => !file.Has(finding))
                .OrderBy(finding => $"{finding.Target} {finding.Rule}", StringComparer.Ordinal),
        ];
        if (added.Count > 0)
            AtomicFile.Write(FileName, file.With(added.Select(finding => (finding, categories[finding.Rule]))));

        Console.WriteLine($"Added {added.Count} {(added.Count == 1 ? "entry" : "entries")} to {FileName}.");
        if (string.Join(", ", bySuppressible[false].Select(finding => finding.Rule).Distinct().Order()) is [_, ..] left)
            Console.WriteLine(
                Printable.Text(
                    $"Left out: {left}. Settings, changed layouts and logs from before Snugcast 0.3 cannot be "
                        + "baselined."
                )
            );
    }
}
