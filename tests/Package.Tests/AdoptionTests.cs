using System.Text.Json.Nodes;

namespace Snugcast.Package.Tests;

/// <summary>Follows <c>docs/adoption.md</c> as it is written.</summary>
public class AdoptionTests
{
    private const string Page = "docs/adoption.md";

    private const string WarningAndSuggestion = """
        public class Faults
        {
            List<int> _codes;

            public long Widen(int count) => Unsafe.As<int, long>(ref count);

            public void Load(int[] all) => _codes = new List<int>(all.Where(code => code > 0));
        }
        """;

    private readonly Feed _feed = Feed.Shared;

    [Fact]
    public void An_old_project_is_fixed_and_baselined_and_then_only_a_new_fault_fails_its_build()
    {
        const string Old = """
            int start = args.Length;
            Console.WriteLine(Unsafe.As<int, long>(ref start));

            namespace Old
            {
                public unsafe class Kinds<T> : IComparable<int>
                {
                    static int s_seed;
                    long _initialized = Unsafe.As<int, long>(ref s_seed);

                    public Kinds(int x) => _initialized += Unsafe.As<int, long>(ref x);

                    public long this[int x] => Unsafe.As<int, long>(ref x);

                    public static explicit operator long(Kinds<T> _) => Unsafe.As<int, long>(ref s_seed);

                    public Func<int, long> Lambda<U>(ref U[] unused, byte* raw) => x => Unsafe.As<int, long>(ref x);

                    int IComparable<int>.CompareTo(int x) => (int)Unsafe.As<int, long>(ref x);

                    public void Grow(List<int> all, int[] codes)
                    {
                        foreach (int code in codes)
                        {
                            all.Capacity = all.Count + 1;
                            all.Add(code);
                        }
                    }
                }

                public unsafe class Callback
                {
                    public long Call(delegate*<void> first, int x) => Unsafe.As<int, long>(ref x);
                }

                [StructLayout(LayoutKind.Sequential, Size = 2)]
                public struct Outgrown { public int Value; }
            }
            """;
        Consumer app = _feed.Project(Old, "<OutputType>Exe</OutputType>", _feed.Reference(id: "Snugcast.Analyzers"));

        app.Follow(Manual.Block(Page, "sh", containing: "SNUG2004")).Succeeds();
        Assert.DoesNotContain("all.Capacity", app.Read("Program.cs"));

        app.Extend(Manual.Block(Page, "xml", containing: "<SnugcastWarningsAsErrors>"));
        string[] steps = Manual.Block(Page, "sh", containing: "snugcast baseline").Split('\n');
        Assert.Equal(9, app.Follow(steps[0]).Succeeds().Rules.Length);
        app.Follow(steps[1]).Succeeds();

        app.Write("Program.cs", $"\n\n{app.Read("Program.cs").Replace("int x", "int y").Replace("ref x", "ref y").Replace("x =>", "y =>")}");
        app.Write("New.cs", Consumer.Usings + WarningAndSuggestion);
        Shell failed = app.Build();
        Assert.NotEqual(0, failed.ExitCode);
        Assert.Equal(["SNUG1001"], failed.Rules);
        Assert.Matches(@"New\.cs\S+ error SNUG1001", failed.Output);
    }

    [Fact]
    public void A_legacy_folder_fails_no_build_even_in_strict_mode()
    {
        const string Legacy = """
            public class Legacy
            {
                List<int> _errors;

                public long Widen(int count) => Unsafe.As<int, long>(ref count);

                public string Text(object value) => Unsafe.As<string>(value);

                public void Load(int[] codes)
                {
                    List<int> errors = codes.ToList();
                    errors.RemoveAll(code => code < 500);
                    _errors = errors;
                }
            }
            """;
        Consumer app = _feed.Project("", "<SnugcastMode>strict</SnugcastMode><SnugcastWarningsAsErrors>true</SnugcastWarningsAsErrors>");
        Directory.CreateDirectory(Path.Combine(app.Folder, "legacy"));
        app.Write("legacy/Legacy.cs", Consumer.Usings + Legacy);
        Shell failed = app.Build();
        Assert.Equal(["SNUG1001", "SNUG1103", "SNUG2001"], failed.Rules);
        Assert.DoesNotContain("warning SNUG", failed.Output);

        app.Configure(Manual.Block(Page, "ini", containing: "legacy"));
        Assert.Empty(app.Warnings());
    }

    [Fact]
    public void The_CI_recipe_fails_on_a_warning_and_logs_it_with_the_suggestions()
    {
        string repository = _feed.Repository();
        File.WriteAllText(Path.Combine(repository, "Directory.Build.props"), Manual.Block(Page, "xml", containing: "ErrorLog"));
        Consumer app = _feed.Project(WarningAndSuggestion, parent: repository);
        Shell Recipe() => app.Follow(Manual.Block(Page, "sh", containing: "ContinuousIntegrationBuild"));
        IEnumerable<string> Logged()
        {
            JsonNode log = JsonNode.Parse(File.ReadAllText(Assert.Single(Directory.GetFiles(repository, "*.sarif", SearchOption.AllDirectories))));
            Assert.Equal("2.1.0", (string)log["version"]);
            return log["runs"][0]["results"].AsArray().Where(result => result["suppressions"] is null).Select(result => $"{result["ruleId"]} {result["level"]}").Order();
        }

        Assert.NotEqual(0, Recipe().ExitCode);
        Assert.Equal(["SNUG1001 error", "SNUG2002 note"], Logged());

        app.Write("Program.cs", app.Read("Program.cs").Replace("public long Widen", $"{Manual.Block(Page, "csharp", containing: "SuppressMessage")} public long Widen"));
        Recipe().Succeeds();
        Assert.Equal(["SNUG2002 note"], Logged());

        Assert.Contains("info SNUG2002", app.Follow(Manual.Block(Page, "sh", containing: "--verify-no-changes")).Output);

        // A warning that a severity of the user's makes is an error too.
        app.Configure("dotnet_diagnostic.SNUG2002.severity = warning");
        Shell raised = Recipe();
        Assert.NotEqual(0, raised.ExitCode);
        Assert.Contains("error SNUG2002", raised.Output);
    }
}
