using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Snugcast.Analyzers.Tests;

/// <summary>Holds <c>src/Analyzers</c> to the layers of <c>docs/architecture.md</c>.</summary>
public class ArchitectureTests
{
    private const int LargestCircle = 10;

    /// <summary>Lowest first. A folder may use those before it.</summary>
    private static readonly string[] Layers =
    [
        "Compiler", "Layouts", "Apis", "Engine/Graphs", "Engine/Values", "Engine/Events", "Engine/Solver", "Engine/Models", "Engine", "Reporting",
        "Casts/Facts", "Casts/Rules", "Capacity/Facts", "Capacity/Rules", "Declarations", "FixPlans", "Casts", "Capacity", "Locking", "Profiles", "Configuration", "Trimming",
    ];

    private static readonly SyntaxTree[] Files = Read("Analyzers"), Shared = Read("Shared");

    /// <summary>The parts of a partial class count as one file.</summary>
    private static readonly ILookup<string, string> Uses = FindUses();

    [Fact]
    public void A_namespace_is_named_after_its_folder() => Assert.All(Files, file => Assert.Equal(
        $"Snugcast.Analyzers.{FolderOf(file.FilePath).Replace('/', '.')}",
        file.GetRoot().DescendantNodes().OfType<BaseNamespaceDeclarationSyntax>().Single().Name.ToString()));

    [Fact]
    public void A_folder_uses_only_the_layers_below_it() => Assert.All(Uses, user => Assert.All(user, used =>
    {
        Assert.InRange(Array.IndexOf(Layers, FolderOf(used)), 0, Array.IndexOf(Layers, FolderOf(user.Key)));
        Assert.False(user.Key.StartsWith("Capacity/") && used.StartsWith("Casts/"), $"{user.Key} uses {used}, of the other half");
    }));

    [Fact]
    public void No_circle_of_files_is_large()
    {
        var reach = Uses.ToDictionary(user => user.Key, user => Reach(user.Key, []));
        Assert.All(reach, file => Assert.InRange(file.Value.Count(other => reach.GetValueOrDefault(other)?.Contains(file.Key) == true), 1, LargestCircle));
    }

    [Fact]
    public void No_file_name_is_used_twice() =>
        Assert.Distinct(Files.Concat(Shared).Select(file => Path.GetFileName(file.FilePath)));

    private static string FolderOf(string file) => file[..file.LastIndexOf('/')];

    private static HashSet<string> Reach(string file, HashSet<string> seen) => seen.Add(file) ? Uses[file].Aggregate(seen, (all, used) => Reach(used, all)) : seen;

    private static SyntaxTree[] Read(string project)
    {
        string root = Path.Combine(Repository.Root, "src", project);
        return
        [
            .. Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(file => (Text: File.ReadAllText(file), Path: Path.GetRelativePath(root, file).Replace('\\', '/')))
                .Where(file => !file.Path.StartsWith("obj/") && !file.Path.StartsWith("bin/"))
                .Select(file => CSharpSyntaxTree.ParseText(file.Text, Code.ParseOptions, file.Path)),
        ];
    }

    private static ILookup<string, string> FindUses()
    {
        string[] usings = ["System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "Microsoft.CodeAnalysis", "Microsoft.CodeAnalysis.Operations"];
        Compilation compilation = Code.Compile(
            string.Concat(usings.Select(name => $"global using {name};")),
            MetadataReference.CreateFromFile(typeof(Compilation).Assembly.Location),
            MetadataReference.CreateFromFile(typeof(CSharpCompilation).Assembly.Location)).AddSyntaxTrees([.. Files, .. Shared]);
        return (
            from file in Files
            let model = compilation.GetSemanticModel(file)
            from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            let home = model.GetSymbolInfo(name).Symbol is { Kind: not SymbolKind.Namespace, Locations: [var first, ..] } ? first.SourceTree : null
            where Files.Contains(home)
            select (User: file.FilePath.Split('.')[0], Used: home.FilePath.Split('.')[0])).Distinct().ToLookup(use => use.User, use => use.Used);
    }
}
