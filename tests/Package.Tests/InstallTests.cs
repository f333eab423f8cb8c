using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Snugcast.Package.Tests;

public class InstallTests
{
    private const string Wrong = "public static unsafe class Sites { public static long Widen(int x) { int* p = &x; return *(long*)p; } }";
    private const string Pinned = """<PackageReference Include="System.Memory" Version="4.5.5" /><PackageReference Include="System.Runtime.CompilerServices.Unsafe" Version="6.0.0" />""";

    private readonly Feed _feed = Feed.Shared;

    [Theory]
    [InlineData("Snugcast", "lib/net8.0/Snugcast.dll lib/netstandard2.0/Snugcast.dll")]
    [InlineData("Snugcast.Analyzers", "")]
    public void A_package_holds_its_assemblies_an_icon_and_a_readme_that_needs_no_other_file(string id, string runtime)
    {
        using ZipArchive package = ZipFile.OpenRead(_feed.Package(id));
        string Text(string name) => new StreamReader(package.GetEntry(name).Open()).ReadToEnd();
        Assert.Equal(
            $"analyzers/dotnet/cs/Snugcast.Analyzers.dll analyzers/dotnet/cs/Snugcast.CodeFixes.dll {runtime}".Trim(),
            string.Join(' ', package.Entries.Select(entry => entry.FullName).Where(name => name.EndsWith(".dll")).Order()));
        Assert.Contains("<icon>icon.png</icon>", Text($"{id}.nuspec"));
        Assert.NotNull(package.GetEntry("icon.png"));
        Assert.DoesNotContain("](", Text("README.md"));
        Assert.Equal(runtime != "", Text($"{id}.nuspec").Contains("<dependency "));
    }

    [Fact]
    public void A_library_may_pin_old_packages_and_so_may_its_consumer()
    {
        Consumer library = _feed.Project("public static class Bits { public static int Of(float value) => Snugcast.Reinterpret.Value<float, int>(value); }", frameworks: "netstandard2.0");
        Consumer pinning = _feed.Project(Wrong, items: $"""{Pinned}<ProjectReference Include="{library.ProjectFile}" />""", frameworks: "netstandard2.0");
        Assert.Equal(["SNUG1001"], pinning.Warnings("-warnaserror", "-warnNotAsError:SNUG1001"));

        Consumer alone = _feed.Project(Wrong, items: Pinned + _feed.Reference("""PrivateAssets="all" ExcludeAssets="compile;runtime" """), frameworks: "netstandard2.0");
        Assert.Equal(["SNUG1001"], alone.Warnings());
    }

    [Fact]
    public void A_global_reference_covers_every_project_and_one_with_both_packages_is_told_once()
    {
        string repository = _feed.Repository();
        File.WriteAllText(Path.Combine(repository, "Directory.Packages.props"), Manual.Block("docs/adoption.md", "xml", containing: "GlobalPackageReference"));
        Assert.Equal(["SNUG1001"], _feed.Project(Wrong, items: "", parent: repository).Warnings());

        // The source generator would declare its class twice, and the strict preset would clash with itself.
        const string UsesRuntime = "public record struct Point(int X, int Y) { public long Bits => Snugcast.Reinterpret.Value<Point, long>(this); }";
        Consumer both = _feed.Project(Wrong + UsesRuntime, "<SnugcastMode>strict</SnugcastMode>", """<PackageReference Include="Snugcast" />""", parent: repository);
        string output = both.Build("-v:n").Succeeds().Output;
        Assert.Matches(@"\s1 Warning\(s\)", output);
        Assert.Single(Regex.Matches(output, @"/analyzer:\S*Snugcast\.Analyzers\.dll").Select(match => match.Value).Distinct());
    }
}
