using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.CodeAnalysis.Text;
using Microsoft.Diagnostics.NETCore.Client;
using Snugcast.Analyzers.Profiles;

namespace Snugcast.Tool.Tests;

[Collection(nameof(RunningSubject))]
public class SlackCommandTests(RunningSubject subject)
{
    private static string[] Snapshots => Directory.GetDirectories(Path.GetTempPath(), "snugcast-snapshot-*");

    [Fact]
    public void A_live_process_is_measured_and_goes_on()
    {
        JsonNode live = JsonNode.Parse(subject.Slack("--pid", $"{subject.Process.Id}", "--all", "--format", "json").Succeeds());

        Assert.Contains(live["owners"].AsArray(), row => JsonNode.DeepEquals(row, subject.Row("Subject.Kinds.List")));
        Assert.False(subject.Process.HasExited);
        Assert.Empty(Snapshots);
    }

    [Fact]
    public void A_stopped_run_leaves_no_snapshot()
    {
        if (OperatingSystem.IsWindows())
            return;

        using Process tool = Command.Start(subject.Folder, "slack", "--pid", $"{subject.Process.Id}");
        Assert.True(SpinWait.SpinUntil(() => Snapshots.Length > 0, TimeSpan.FromMinutes(1)));
        Process.Start("/bin/sh", ["-c", $"kill -TERM {tool.Id}"]).WaitForExit();
        tool.WaitForExit();

        Assert.Empty(Snapshots);
        Assert.False(subject.Process.HasExited);
    }

    [Fact]
    public void The_table_ranks_by_what_a_trim_frees_and_folds_the_rest()
    {
        string[] lines = subject.Slack(subject.Dump, "--top", "2").Succeeds().Split('\n');

        Assert.StartsWith("Live heap: ", lines[0]);
        Assert.Matches(@"^\(no named field\) +List +\d+  \.{10} +7\.6 MB$", lines[3]);
        Assert.Matches(@"^Subject\.Kinds\.Dictionary +Dictionary +1  \.{10} +2\.1 MB$", lines[4]);
        Assert.Equal(["(other owners)", "(ordinary doubling)", "(tiny collections)"], lines[5..8].Select(line => line.Split("  ")[0]));
        Assert.StartsWith("Next: add --profile", lines[^2]);
    }

    [Fact]
    public void The_rows_and_the_folded_lines_add_up_to_the_total()
    {
        JsonNode report = JsonNode.Parse(subject.Slack(subject.Dump, "--top", "3", "--format", "json").Succeeds());

        Assert.Equal(3, report["owners"].AsArray().Count);
        Assert.Equal((long)report["reclaimableBytes"], report["owners"].AsArray().Concat(report["folded"].AsArray()).Sum(row => (long)row["reclaimableBytes"]));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-1, 1)]
    public void A_budget_limits_all_that_a_trim_would_free(int spare, int exitCode) =>
        Assert.Equal(exitCode, subject.Slack(subject.Dump, "--budget", $"{(long)subject.Report["reclaimableBytes"] + spare}B").ExitCode);

    [Fact]
    public void Names_stay_text_and_no_value_is_shown()
    {
        string table = subject.Slack(subject.Dump, "--all", "--profile", "hostile.txt").Succeeds();

        foreach (string output in new[] { table, File.ReadAllText(Path.Combine(subject.Folder, "hostile.txt")) })
        {
            Assert.Contains(@"Hostile.a\u001B[2J\u000A[red]\u0020\u0023b", output);
            Assert.DoesNotContain('\u001B', output);
            Assert.DoesNotContain("secret-value", output);
        }
    }

    [Fact]
    public void The_profile_has_the_owners_worth_a_fix_in_a_form_that_the_analyzer_reads()
    {
        subject.Slack(subject.Dump, "--profile", SlackProfile.Name).Succeeds();
        var profile = SlackProfile.Of(SourceText.From(File.ReadAllText(Path.Combine(subject.Folder, SlackProfile.Name))));

        Assert.Null(profile.Problem);
        Assert.Contains(
            "Subject.Box.Value is=List instances=1 count=0 capacity=25000 unused=100000 assembly=Snugcast.Tool.Subject holder=Subject.Owners._boxed",
            profile.Lines.Select(line => $"{line}"));
        Assert.DoesNotContain(profile.Lines, line => line.Owner is "Subject.Kinds.Chunks" or "(no named field)");
        Assert.Empty(Directory.GetFiles(subject.Folder, "*.tmp"));
    }

    [Theory]
    [InlineData(DumpType.Normal)]
    [InlineData(DumpType.Triage)]
    public void A_dump_with_no_heap_is_refused(DumpType type) => subject.Slack(subject.Take(type)).IsRefused("which has no heap");

    [Theory]
    [InlineData(100)]
    [InlineData(5_000_000)]
    public void A_truncated_dump_is_refused(int length)
    {
        using (FileStream whole = File.OpenRead(subject.Dump))
            File.WriteAllBytes(Path.Combine(subject.Folder, "cut.dmp"), new BinaryReader(whole).ReadBytes(length));

        subject.Slack("cut.dmp").IsRefused("cut off");
    }

    [Theory]
    [InlineData("\u0014\0\0\0!FastSerialization.1", "is a gcdump")]
    [InlineData("MDMP and then nothing of use", "cannot be read")]
    [InlineData("hello", "is no dump")]
    [InlineData("", "is no dump")]
    public void Another_kind_of_file_is_refused(string contents, string words)
    {
        File.WriteAllBytes(Path.Combine(subject.Folder, "other.dmp"), Encoding.ASCII.GetBytes(contents));

        subject.Slack("other.dmp").IsRefused(words);
    }

    [Fact]
    public void A_process_that_is_not_dotnet_is_refused()
    {
        if (OperatingSystem.IsWindows())
            return;

        using var other = Process.Start(new ProcessStartInfo("cat") { RedirectStandardInput = true });
        subject.Slack("--pid", $"{other.Id}").IsRefused("is no .NET process");
        other.StandardInput.Close();
    }

    [Fact]
    public void Only_the_dumps_own_runtime_serves()
    {
        subject.Slack(subject.Dump, "--runtime", subject.Folder).IsRefused("--runtime");
        subject.Slack(subject.Dump, "--runtime", Path.GetDirectoryName(typeof(object).Assembly.Location)).Succeeds();
    }

    [Theory]
    [InlineData("", "either a dump or --pid")]
    [InlineData("missing.dmp", "no file 'missing.dmp'")]
    [InlineData("--pid 2147483647", "No process")]
    [InlineData("--pid many", "many")]
    [InlineData("WithHeap.dmp --budget lots", "is no size")]
    [InlineData("WithHeap.dmp --top 3 --all", "either --all")]
    [InlineData("WithHeap.dmp --format xml", "xml")]
    [InlineData("WithHeap.dmp --profile no/such/folder.txt", "a folder that exists")]
    public void A_bad_argument_is_refused(string arguments, string words) =>
        subject.Slack(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)).IsRefused(words);
}
