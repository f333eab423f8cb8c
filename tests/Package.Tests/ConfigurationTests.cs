using System.Text.Json;

namespace Snugcast.Package.Tests;

public class ConfigurationTests
{
    private readonly Feed _feed = Feed.Shared;

    private const string Source = """
        public class Sites
        {
            List<int> _kept;

            public long Wrong(int x) => Unsafe.As<int, long>(ref x);

            public long OnlyWide(nint x) => Unsafe.BitCast<nint, long>(x);

            public string Unchecked(object o) => Unsafe.As<string>(o);

            public int ByteOrder(byte[] b) => MemoryMarshal.Read<int>(b);

            public void Slack(int[] all) => _kept = new List<int>(all.Where(x => x > 0));

            [System.Diagnostics.CodeAnalysis.SuppressMessage("Snugcast.Casts", "SNUG1001")]
            public long ByAttribute(int x) => Unsafe.As<int, long>(ref x);

        #pragma warning disable SNUG1001
            public long ByPragma(int x) => Unsafe.As<int, long>(ref x);
        }
        """;

    [Theory]
    [InlineData("<SnugcastMode>default</SnugcastMode>", "", "SNUG1001 SNUG1008")]
    [InlineData("<IsTestProject>true</IsTestProject>", "", "SNUG1001")]
    [InlineData("<SnugcastMode>off</SnugcastMode>", "", "")]
    [InlineData("<SnugcastMode>Strict</SnugcastMode><PlatformTarget>x64</PlatformTarget>", "", "SNUG1001 SNUG1103 SNUG2002")]
    [InlineData("<SnugcastMode>strict</SnugcastMode>", "dotnet_analyzer_diagnostic.category-Snugcast.UncheckedCasts.severity = none\nsnugcast.platforms = 64-bit", "SNUG1001 SNUG2002")]
    [InlineData("<RuntimeIdentifier>linux-x64</RuntimeIdentifier>", "dotnet_diagnostic.SNUG1104.severity = warning", "SNUG1001 SNUG1104")]
    [InlineData("<SnugcastMode>strikt</SnugcastMode>", "snugcast.platforms = 64bit\ndotnet_analyzer_diagnostic.category-Snugcast.Casts.severity = none", "SNUG0001 SNUG0001")]
    public void Settings_reach_the_analyzer(string properties, string editorConfig, string expected)
    {
        Consumer app = _feed.Project(Source, properties);
        app.Configure(editorConfig);
        Assert.Equal(expected, string.Join(" ", app.Warnings()));
    }

    [Fact]
    public void A_platform_that_the_SDK_infers_is_not_trusted()
    {
        Consumer app = _feed.Project(Source, "<UseCurrentRuntimeIdentifier>true</UseCurrentRuntimeIdentifier>");
        Assert.Equal(["SNUG1001", "SNUG1008"], app.Warnings());
        Assert.EndsWith("64", app.Dotnet("msbuild", "-getProperty:RuntimeIdentifier").Succeeds().Output.Trim());
    }

    [Fact]
    public void A_platform_in_Directory_Build_targets_counts()
    {
        Consumer app = _feed.Project(Source, "");
        app.Write("Directory.Build.targets", "<Project><PropertyGroup><PlatformTarget>x64</PlatformTarget></PropertyGroup></Project>");
        Assert.Equal(["SNUG1001"], app.Warnings());
    }

    [Fact]
    public void A_SARIF_log_describes_each_rule()
    {
        Consumer app = _feed.Project(Source, "<ErrorLog>log.sarif,version=2.1</ErrorLog>");
        app.Build().Succeeds();
        JsonElement[] rules = [.. JsonDocument.Parse(app.Read("log.sarif")).RootElement.GetProperty("runs")[0].GetProperty("tool").GetProperty("driver").GetProperty("rules")
            .EnumerateArray().Where(rule => rule.GetProperty("id").GetString().StartsWith("SNUG"))];
        Assert.Equal(Directory.GetFiles(Path.Combine(Feed.Checkout, "docs", "rules"), "SNUG*").Length, rules.Length);
        Assert.All(rules, rule => Assert.EndsWith(".", rule.GetProperty("fullDescription").GetProperty("text").GetString()));
        Assert.All(rules, rule => Assert.False(rule.TryGetProperty("helpUri", out _)));
    }
}
