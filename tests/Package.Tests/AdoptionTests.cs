using System.Text.Json.Nodes;

namespace Snugcast.Package.Tests;

/// <summary>Follows <c>docs/adoption.md</c> as it is written.</summary>
public class AdoptionTests
{
    private const string Page = "docs/adoption.md";

    private readonly Feed _feed = Feed.Shared;

    [Fact]
    public void The_CI_recipe_fails_on_a_warning_and_logs_it_with_the_suggestions()
    {
        string repository = _feed.Repository();
        File.WriteAllText(Path.Combine(repository, "Directory.Build.props"), Manual.Block(Page, "xml", containing: "ErrorLog"));
        Consumer app = _feed.Project("""
            public class Sites
            {
                List<int> _codes;

                public long Widen(int count) => Unsafe.As<int, long>(ref count);

                public void Load(int[] all) => _codes = new List<int>(all.Where(code => code > 0));
            }
            """, parent: repository);
        string[] command = Manual.Block(Page, "sh", containing: "-warnaserror").Trim().Split(' ');
        Shell Recipe() => Shell.Run(app.Folder, command[0], command[1..]);
        IEnumerable<string> Logged()
        {
            JsonNode log = JsonNode.Parse(File.ReadAllText(Assert.Single(Directory.GetFiles(repository, "*.sarif", SearchOption.AllDirectories))));
            Assert.Equal("2.1.0", (string)log["version"]);
            return log["runs"][0]["results"].AsArray().Where(result => result["suppressions"] is null).Select(result => (string)result["ruleId"]).Order();
        }

        Shell failed = Recipe();
        Assert.NotEqual(0, failed.ExitCode);
        Assert.Contains("error SNUG1001", failed.Output);
        Assert.Equal(["SNUG1001", "SNUG2002"], Logged());

        app.Write("Program.cs", app.Read("Program.cs").Replace("public long Widen", $"{Manual.Block(Page, "csharp", containing: "SuppressMessage")} public long Widen"));
        Recipe().Succeeds();
        Assert.Equal(["SNUG2002"], Logged());
    }
}
