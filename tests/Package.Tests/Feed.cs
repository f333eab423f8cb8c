namespace Snugcast.Package.Tests;

/// <summary>The checkout, packed once into a folder outside it. Every test shares the packages, their restores and one compiler server.</summary>
public sealed class Feed
{
    private static readonly Lazy<Feed> Packed = new(() => new Feed());

    private readonly Lazy<string> _tool;

    private Feed()
    {
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Directory.Delete(Root, recursive: true);
        Shell.Run(Checkout, "dotnet", "pack", "Analyzers.sln", "-o", Folder).Succeeds();
        Version = Path.GetFileNameWithoutExtension(Assert.Single(Directory.GetFiles(Folder, "Snugcast.Analyzers.*.nupkg")))["Snugcast.Analyzers.".Length..];
        _tool = new(() =>
        {
            Shell.Run(Root, "dotnet", "tool", "install", "Snugcast.Tool", "--source", Folder, "--tool-path", "tool").Succeeds();
            return Path.Combine(Root, "tool", "snugcast");
        });
    }

    public static Feed Shared => Packed.Value;

    public static string Checkout { get; } = FindCheckout(AppContext.BaseDirectory);

    public string Root { get; } = Directory.CreateTempSubdirectory("snugcast-").FullName;

    public string Folder => Path.Combine(Root, "feed");

    public string Version { get; }

    /// <summary>The installed <c>snugcast</c> command.</summary>
    public string Tool => _tool.Value;

    public string Package(string id) => Path.Combine(Folder, $"{id}.{Version}.nupkg");

    public string Reference(string attributes = "", string id = "Snugcast") => $"""<PackageReference Include="{id}" Version="{Version}" {attributes} />""";

    /// <summary>A new project that knows nothing of the checkout.</summary>
    public Consumer Project(string source, string properties = "", string items = null, string frameworks = "net10.0", string parent = null) =>
        new(this, parent ?? Root, source, properties, items ?? Reference(), frameworks);

    /// <summary>A folder for a repository of the user's.</summary>
    public string Repository() => Directory.CreateDirectory(Path.Combine(Root, $"Repo{Guid.NewGuid():N}"[..12])).FullName;

    private static string FindCheckout(string folder) => File.Exists(Path.Combine(folder, "Analyzers.sln")) ? folder : FindCheckout(Path.GetDirectoryName(folder));
}
