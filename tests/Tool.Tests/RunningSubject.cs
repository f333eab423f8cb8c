using System.Diagnostics;
using System.Text.Json.Nodes;
using Microsoft.Diagnostics.NETCore.Client;

namespace Snugcast.Tool.Tests;

/// <summary>The subject program, waiting, with a heap dump of it.</summary>
public sealed class RunningSubject : IDisposable
{
    public RunningSubject()
    {
        Process = Process.Start(new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Snugcast.Tool.Subject.dll")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        });
        Assert.Equal("ready", Process.StandardOutput.ReadLine());
        Dump = Take(DumpType.WithHeap);
        Report = JsonNode.Parse(Slack(Dump, "--all", "--format", "json").Succeeds());
    }

    public Process Process { get; }

    public string Folder { get; } = Directory.CreateTempSubdirectory("subject-").FullName;

    public string Dump { get; }

    public JsonNode Report { get; }

    public Command Slack(params string[] arguments) => Command.Run(Folder, ["slack", .. arguments]);

    public string Take(DumpType type)
    {
        string path = Path.Combine(Folder, $"{type}.dmp");
        new DiagnosticsClient(Process.Id).WriteDump(type, path);
        return path;
    }

    public JsonNode Row(string owner, string list = "owners") => Assert.Single(Report[list].AsArray(), row => (string)row["owner"] == owner);

    public void Dispose()
    {
        Process.Kill();
        Process.Dispose();
        Directory.Delete(Folder, recursive: true);
    }
}

[CollectionDefinition(nameof(RunningSubject))]
public sealed class SharedSubject : ICollectionFixture<RunningSubject>;
