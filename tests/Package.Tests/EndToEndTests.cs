using System.IO.Compression;

namespace Snugcast.Package.Tests;

[Collection(nameof(Feed))]
public class EndToEndTests(Feed feed)
{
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
                foreach (int number in all)
                    if (number > 997) large.Add(number);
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
    public void One_package_holds_the_analyzers_the_fixes_and_the_runtime()
    {
        using ZipArchive package = ZipFile.OpenRead(feed.Package);
        Assert.Equal(
            ["analyzers/dotnet/cs/Snugcast.Analyzers.dll", "analyzers/dotnet/cs/Snugcast.CodeFixes.dll", "lib/net8.0/Snugcast.dll", "lib/netstandard2.0/Snugcast.dll"],
            package.Entries.Select(entry => entry.FullName).Where(name => name.EndsWith(".dll")).Order());
    }

    [Fact]
    public void A_new_project_is_warned_configured_fixed_and_run()
    {
        Consumer app = feed.Project(Faulty, Exe);
        Assert.Equal(["SNUG1001", "SNUG1006", "SNUG2001"], app.Warnings());

        Shell strict = app.Build("-warnaserror");
        Assert.NotEqual(0, strict.ExitCode);
        Assert.Contains("error SNUG1006", strict.Output);

        app.Configure("dotnet_diagnostic.SNUG1006.severity = none");
        Assert.Equal(["SNUG1001", "SNUG2001"], app.Warnings());

        app.Configure("");
        app.Fix();
        Assert.Empty(app.Warnings("-warnaserror"));
        Assert.Equal("True 4294967295 2/2", app.Run());
    }

    [Fact]
    public void The_analyzers_alone_fix_with_the_framework_and_add_no_dependency()
    {
        Consumer app = feed.Project(Faulty, Exe, feed.Reference("""PrivateAssets="all" ExcludeAssets="compile;runtime" """));
        app.Fix();
        Assert.Equal(["SNUG1006"], app.Warnings());
        Assert.StartsWith("True 4294967295 2/", app.Run());
        Assert.Empty(Directory.GetFiles(Path.Combine(app.Folder, "bin"), "Snugcast*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_program_runs_on_a_library_that_uses_the_runtime()
    {
        Consumer library = feed.Project("public static class Bits { public static int Of(float value) => Snugcast.Reinterpret.Value<float, int>(value); }", frameworks: "netstandard2.0");
        Consumer app = feed.Project("Console.WriteLine(Bits.Of(1f));", Exe, $"""<ProjectReference Include="{library.ProjectFile}" />""");
        Assert.Empty(app.Warnings("-warnaserror"));
        Assert.Equal("1065353216", app.Run());
    }

    [Fact]
    public void A_clone_serves_in_place_of_the_package()
    {
        Consumer app = feed.Project(Faulty, Exe, items: "");
        File.WriteAllText(app.ProjectFile, File.ReadAllText(app.ProjectFile).Replace("</Project>", $"""<Import Project="{Feed.Checkout}/Snugcast.props" /></Project>"""));
        Assert.Equal(["SNUG1001", "SNUG1006", "SNUG2001"], app.Dotnet("build", "-c", "Release").Succeeds().Rules);
    }

    [Fact]
    public void The_tour_shows_each_rule_once_on_every_build()
    {
        string[] rules = [.. Directory.GetFiles(Path.Combine(Feed.Checkout, "docs", "rules"), "SNUG*").Select(Path.GetFileNameWithoutExtension).Order()];
        for (int build = 0; build < 2; build++)
            Assert.Equal(rules, Shell.Run(Feed.Checkout, "dotnet", "build", "samples/Tour", "-c", "Release").Succeeds().Rules);
    }
}
