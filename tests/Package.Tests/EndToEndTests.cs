using System.IO.Compression;

namespace Snugcast.Package.Tests;

public class EndToEndTests
{
    private readonly Feed _feed = Feed.Shared;

    private const string Exe = "<OutputType>Exe</OutputType>";

    private const string Faulty = """
        static class Program
        {
            static List<int> s_large;

            static bool[] Flags(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, bool>(bytes).ToArray();

            static long Widen(int value) => Unsafe.As<int, long>(ref value);

            static void Keep(int[] all)
            {
                var large = new List<int>(all.Length);
                foreach (int number in all.Where(each => each > 997))
                    large.Add(number);
                s_large = large;
            }

            static void Main()
            {
                Keep(Enumerable.Range(0, 1000).ToArray());
                Console.WriteLine($"{Flags(new byte[] { 1 })[0]} {Widen(-1)} {s_large.Count}/{s_large.Capacity}");
            }
        }
        """;

    [Fact]
    public void A_new_project_is_warned_configured_fixed_and_run()
    {
        Consumer app = _feed.Project(Faulty, Exe);
        Assert.Equal(["SNUG1001", "SNUG1006", "SNUG2001"], app.Warnings());

        Shell strict = app.Build("-warnaserror");
        Assert.NotEqual(0, strict.ExitCode);
        Assert.Contains("error SNUG1006", strict.Output);

        app.Configure("dotnet_diagnostic.SNUG1006.severity = none");
        Assert.Equal(["SNUG1001", "SNUG2001"], app.Warnings());

        app.Configure("");
        app.Fix();
        Assert.Empty(app.Warnings("-warnaserror"));
        Assert.Equal("True -1 2/2", app.Run());
    }

    [Theory]
    [InlineData("Snugcast", """PrivateAssets="all" ExcludeAssets="compile;runtime" """)]
    [InlineData("Snugcast.Analyzers", "")]
    public void The_analyzers_alone_fix_with_the_framework_and_add_no_dependency(string package, string attributes)
    {
        Consumer app = _feed.Project(Faulty, Exe, _feed.Reference(attributes, package));
        app.Fix();
        Assert.Equal(["SNUG1006"], app.Warnings());
        Assert.StartsWith("True -1 2/", app.Run());
        Assert.Empty(Directory.GetFiles(Path.Combine(app.Folder, "bin"), "Snugcast*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_program_runs_on_a_library_that_uses_the_runtime()
    {
        Consumer library = _feed.Project("public static class Bits { public static int Of(float value) => Snugcast.Reinterpret.Value<float, int>(value); }", frameworks: "netstandard2.0");
        Consumer app = _feed.Project("Console.WriteLine(Bits.Of(1f));", Exe, $"""<ProjectReference Include="{library.ProjectFile}" />""");
        Assert.Empty(app.Warnings("-warnaserror"));
        Assert.Equal("1065353216", app.Run());
    }

    [Fact]
    public void The_tour_shows_each_rule_once_on_every_build()
    {
        string[] rules = [.. Directory.GetFiles(Path.Combine(Feed.Checkout, "docs", "rules"), "SNUG*").Select(Path.GetFileNameWithoutExtension).Order()];
        for (int build = 0; build < 2; build++)
            Assert.Equal(rules, Shell.Run(Feed.Checkout, "dotnet", "build", "samples/Tour", "-c", "Release").Succeeds().Rules);
    }
}
