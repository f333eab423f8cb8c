namespace Snugcast.Package.Tests;

public class CloneTests
{
    private const string Program = """
        var runtime = typeof(Snugcast.Reinterpret).Assembly;
        Console.WriteLine(System.Reflection.CustomAttributeExtensions.GetCustomAttribute<System.Reflection.AssemblyConfigurationAttribute>(runtime).Configuration);

        public static class Sites { public static long Widen(int x) => Unsafe.As<int, long>(ref x); }
        """;

    private readonly Feed _feed = Feed.Shared;

    /// <summary>One build of the clone serves for all that a submodule meets: the project's folder, central versions and a Release solution.</summary>
    [Fact]
    public void A_clone_serves_as_a_submodule()
    {
        string repository = _feed.Repository();
        File.WriteAllText(Path.Combine(repository, "Directory.Packages.props"), "<Project><PropertyGroup><ManagePackageVersionsCentrally>true</ManagePackageVersionsCentrally></PropertyGroup></Project>");
        File.WriteAllText(Path.Combine(repository, "Directory.Build.targets"), """<Project><Target Name="Own" BeforeTargets="CoreCompile"><Error Condition="!$(AssemblyName.StartsWith('App'))" /></Target></Project>""");
        Consumer app = _feed.Project(Program, "<OutputType>Exe</OutputType>", items: "", parent: repository);
        Copy(Feed.Checkout, Path.Combine(app.Folder, "external", "snugcast"));
        app.Import("external/snugcast");
        File.WriteAllText(Path.Combine(repository, "All.slnx"), $"""<Solution><Project Path="{Path.GetRelativePath(repository, app.ProjectFile)}" /></Solution>""");

        Assert.Equal(["SNUG1001"], Shell.Run(repository, "dotnet", "build", "All.slnx", "-c", "Release").Succeeds().Rules);
        Assert.Equal("Release", app.Dotnet("run", "--no-build", "-c", "Release").Succeeds().Output.Trim());
    }

    private static void Copy(string from, string to)
    {
        Directory.CreateDirectory(to);
        foreach (string file in Directory.GetFiles(from))
            File.Copy(file, Path.Combine(to, Path.GetFileName(file)));
        foreach (string folder in Directory.GetDirectories(from).Where(folder => Path.GetFileName(folder) is not ("bin" or "obj" or "artifacts" or ".git" or "StrykerOutput")))
            Copy(folder, Path.Combine(to, Path.GetFileName(folder)));
    }
}
