using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Snugcast.Package.Tests;

/// <summary>The installed command, outside the checkout.</summary>
public class ToolTests
{
    private readonly Feed _feed = Feed.Shared;

    [Fact]
    public void The_sample_service_is_measured_warned_of_fixed_and_then_small()
    {
        string Sample(string file) => File.ReadAllText(Path.Combine(Feed.Checkout, "samples", "Service", file));
        string repository = _feed.Repository();
        Consumer app = _feed.Project(Sample("Program.cs"), "<OutputType>Exe</OutputType><ImplicitUsings>enable</ImplicitUsings>", parent: repository);
        app.Write("Store.cs", Sample("Store.cs"));
        string assembly = $"bin/Debug/net10.0/{Path.GetFileName(app.Folder)}.dll";
        string Measure(string options)
        {
            using Process service = Shell.Start(app.Folder, "dotnet", assembly);
            service.StandardOutput.ReadLine();
            Shell report = app.Follow($"snugcast slack --pid {service.Id} {options}");
            service.Kill();
            return report.Succeeds().Output;
        }

        Assert.Empty(app.Warnings());
        string table = Measure("--profile ../Snugcast.Slack.txt");
        Assert.All(Manual.Block("docs/slack.md", "", containing: "Live heap").Split('\n')[2..7], row => Assert.Contains(row, table));

        Shell warned = app.Build().Succeeds();
        Assert.Equal(["SNUG2007", "SNUG2007", "SNUG2007"], warned.Rules);
        Assert.Contains(Manual.Block("README.md", "", containing: "SNUG2007").Trim(), warned.Output);

        app.Fix();
        Assert.Empty(app.Warnings());
        Assert.InRange((long)JsonNode.Parse(Measure("--format json"))["liveBytes"], 1, 1_500_000);
        Assert.Contains("8     8  c  long Price", app.Follow($"snugcast layout {assembly} Order").Succeeds().Output);
    }
}
