using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Emit;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Tests.Layouts;

public class RandomStructTests
{
    private const int Count = 1250;

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_model_matches_the_runtime_wherever_the_type_comes_from(int seed)
    {
        var source = Code.Compile(new RandomStructs(seed).Source(Count));
        byte[] image = Code.Emit(source);
        var loaded = Code.Load(image);
        using var referenceImage = new MemoryStream();
        Assert.True(source.Emit(referenceImage, options: new EmitOptions(metadataOnly: true, includePrivateMembers: false)).Success);
        string[] measured = [.. Enumerable.Range(0, Count).Select(index => Measured.Summary(loaded.GetType($"S{index}", throwOnError: true)))];

        var origins = new Dictionary<string, Compilation>
        {
            ["source"] = source,
            ["project"] = Code.Compile("", source.ToMetadataReference()),
            ["project with other references"] = Code.Compile("", source.WithReferences(Copies()).ToMetadataReference()),
            ["DLL"] = Code.Compile("", MetadataReference.CreateFromImage(image)),
            ["reference assembly"] = Code.Compile("", MetadataReference.CreateFromImage(referenceImage.ToArray())),
        };
        foreach ((string origin, Compilation compilation) in origins)
        {
            var model = new SymbolLayouts(compilation, (Width)IntPtr.Size);
            var wrong = new List<string>();
            for (int index = 0; index < Count; index++)
            {
                Layout layout = model.Of(compilation.GetTypeByMetadataName($"S{index}"));
                string modelled = $"{layout?.Size}: {string.Join(" ", layout?.Fields.Select(field => field.Offset) ?? [])}";
                if (modelled != measured[index])
                    wrong.Add($"modelled {modelled}, measured {measured[index]}\n{source.GetTypeByMetadataName($"S{index}").DeclaringSyntaxReferences[^1].GetSyntax()}");
            }

            Assert.True(wrong.Count == 0, $"{wrong.Count} differ from {origin}:\n{string.Join('\n', wrong.Take(10))}");
        }
    }

    /// <summary>The compiler wraps every symbol of a project that was bound to other copies of the framework, as when it targets another one.</summary>
    private static IEnumerable<MetadataReference> Copies() =>
        [.. Net100.ReferenceInfos.All.Select(info => MetadataReference.CreateFromImage(info.ImageBytes)), Code.Runtime];
}
