using System.CommandLine;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Diagnostics.Runtime;
using Snugcast.Analyzers.Profiles;
using Snugcast.Tool.Slack.Dumps;
using Snugcast.Tool.Slack.Heap;
using Snugcast.Tool.Slack.Reports;

namespace Snugcast.Tool.Slack;

/// <summary><c>snugcast slack</c>.</summary>
internal static partial class SlackCommand
{
    private const int DefaultTop = 15;

    private static readonly Argument<string?> Dump = new("dump")
    {
        Description = "A heap dump or a full dump.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private static readonly Option<int?> Pid = new("--pid")
    {
        Description = "A running process to measure. It pauses, and then goes on.",
        HelpName = "N",
    };
    private static readonly Option<int?> Top = new("--top")
    {
        Description = $"How many owners to list. The default is {DefaultTop}.",
        HelpName = "N",
    };
    private static readonly Option<bool> All = new("--all")
    {
        Description = "List every owner, tiny collections and ordinary doubling too.",
    };
    private static readonly Option<string> Format = new Option<string>("--format")
    {
        Description = "The form of the report.",
    }.AcceptOnlyFromAmong("text", "json");
    private static readonly Option<string?> Budget = new("--budget")
    {
        Description = "Exit with 1 if a trim would free more than this, such as 50MB.",
        HelpName = "SIZE",
    };
    private static readonly Option<string?> ProfileFile = new("--profile")
    {
        Description = $"Write the owners worth a fix. As {SlackProfile.Name}, it makes the build warn of them.",
        HelpName = "FILE",
    };
    private static readonly Option<string?> Runtime = new("--runtime")
    {
        Description = "The folder of the dump's .NET runtime, if that is not installed.",
        HelpName = "DIR",
    };

    public static Command Create()
    {
        var command = new Command("slack", "Rank the unused capacity in a heap by the member that owns it.")
        {
            Dump,
            Pid,
            Top,
            All,
            Format,
            Budget,
            ProfileFile,
            Runtime,
        };
        command.SetAction(Run);
        return command;
    }

    private static int Run(ParseResult given)
    {
        long? budget = given.GetValue(Budget) is { } size ? ParseSize(size) : null;
        int? top = (given.GetValue(Top), given.GetValue(All)) switch
        {
            (null, bool all) => all ? null : DefaultTop,
            (int count, false) when count > 0 => count,
            _ => throw new BadInputException("Give either --all, or --top with a number above zero."),
        };

        Tally tally = Measure(given.GetValue(Dump), given.GetValue(Pid), given.GetValue(Runtime));
        (var report, List<ProfileLine> worthAFix, string? profile) = (
            new SlackReport(tally, top),
            Profile.Of(tally),
            given.GetValue(ProfileFile)
        );
        if (profile is not null)
            AtomicFile.Write(profile, Encoding.UTF8.GetBytes(SlackProfile.Write(worthAFix)));

        if (given.GetValue(Format) == "json")
            Console.WriteLine(report.ToJson());
        else
            TextReport.Print(report, NextStep(worthAFix, profile));

        if (budget is null || report.ReclaimableBytes <= budget)
            return Program.Success;

        Console.Error.WriteLine(
            $"snugcast: A trim would free {ByteSize.Text(report.ReclaimableBytes)}, which is over the budget of "
                + $"{ByteSize.Text(budget.Value)}."
        );
        return Program.OverBudget;
    }

    private static Tally Measure(string? dump, int? pid, string? runtimeFolder)
    {
        if (runtimeFolder is not null && !Directory.Exists(runtimeFolder))
            throw new BadInputException(
                $"There is no folder '{runtimeFolder}'; pass --runtime the one that holds the dump's runtime."
            );

        using var progress = new WalkProgress();
        Tally Walk(ClrRuntime runtime)
        {
            if (runtime.ClrInfo.Flavor == ClrFlavor.Desktop)
                Console.Error.WriteLine("snugcast: Reading .NET Framework is untried, so check the figures.");
            return Roots.Measure(runtime, progress.Report);
        }

        return (dump, pid) switch
        {
            (not null, null) => HeapSource.ReadDump(dump, runtimeFolder, Walk),
            (null, int id) => HeapSource.ReadProcess(id, runtimeFolder, Walk),
            _ => throw new BadInputException("Give either a dump or --pid."),
        };
    }

    private static string NextStep(List<ProfileLine> worthAFix, string? profile) =>
        worthAFix.Count == 0 ? "No member is worth a fix. Measure just after a burst of work, not at rest."
        : profile is null ? $"Next: add --profile {SlackProfile.Name} to get these as build warnings."
        : Path.GetFileName(profile) == SlackProfile.Name ? "Next: build, and fix the SNUG2007 warnings."
        : $"Next: put the profile in your project's folder as {SlackProfile.Name}, and build.";

    private static long ParseSize(string text)
    {
        if (Size().Match(text) is not { Success: true, Groups: var parts })
            throw new BadInputException($"'{text}' is no size; write the budget as 500kB, 50MB or 1.5GB.");

        long unit = parts[2].Value.ToUpperInvariant() switch
        {
            "K" => ByteSize.Kilo,
            "M" => ByteSize.Mega,
            "G" => ByteSize.Giga,
            _ => 1,
        };
        return (long)Math.Min(double.Parse(parts[1].Value, CultureInfo.InvariantCulture) * unit, long.MaxValue / 2);
    }

    [GeneratedRegex(@"^([0-9]{1,18}(?:\.[0-9]+)?) ?(?:([kmg])i?)?b?$", RegexOptions.IgnoreCase)]
    private static partial Regex Size();
}
