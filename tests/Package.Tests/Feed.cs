namespace Snugcast.Package.Tests;

/// <summary>The checkout, packed once into a folder outside it.</summary>
public sealed class Feed : IDisposable
{
    public Feed()
    {
        Shell.Run(Checkout, "dotnet", "pack", "Analyzers.sln", "-o", Folder).Succeeds();
        Package = Assert.Single(Directory.GetFiles(Folder, "*.nupkg"));
    }

    public static string Checkout { get; } = FindCheckout(AppContext.BaseDirectory);

    public string Root { get; } = Directory.CreateTempSubdirectory("snugcast-").FullName;

    public string Folder => Path.Combine(Root, "feed");

    public string Package { get; }

    public string Version => Path.GetFileNameWithoutExtension(Package)["Snugcast.".Length..];

    public string Reference(string attributes = "") => $"""<PackageReference Include="Snugcast" Version="{Version}" {attributes} />""";

    /// <summary>A new project that knows nothing of the checkout.</summary>
    public Consumer Project(string source, string properties = "", string items = null, string frameworks = "net10.0") =>
        new(this, source, properties, items ?? Reference(), frameworks);

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static string FindCheckout(string folder) => File.Exists(Path.Combine(folder, "Analyzers.sln")) ? folder : FindCheckout(Path.GetDirectoryName(folder));
}

[CollectionDefinition(nameof(Feed))]
public sealed class UsesFeed : ICollectionFixture<Feed>;
