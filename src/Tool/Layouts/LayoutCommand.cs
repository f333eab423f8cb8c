using System.CommandLine;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Tool.Layouts;

/// <summary>
/// <c>snugcast layout</c>. The compiler reads the assembly's metadata, so none of its code is loaded.
/// </summary>
internal static class LayoutCommand
{
    private static readonly Argument<string> AssemblyFile = new("assembly") { Description = "A built .dll." };
    private static readonly Argument<string[]> Types = new("type")
    {
        Description = "A struct, by its name or its full name. The default is all of them.",
    };

    public static Command Create()
    {
        var command = new Command("layout", "Print the offsets, sizes and padding of structs.") { AssemblyFile, Types };
        command.SetAction(given => Run(given.GetRequiredValue(AssemblyFile), given.GetValue(Types) ?? []));
        return command;
    }

    private static void Run(string path, string[] names)
    {
        (Compilation compilation, IAssemblySymbol assembly) = Open(path);
        List<INamedTypeSymbol> structs =
        [
            .. Symbols
                .TypesIn(assembly.GlobalNamespace)
                .Where(IsDeclaredStruct)
                .OrderBy(type => type.ToDisplayString(), StringComparer.Ordinal),
        ];
        if (Array.Find(names, name => !structs.Exists(type => IsNamed(type, name))) is { } missing)
            throw new BadInputException(
                $"'{path}' has no struct '{missing}'; leave the name out to list all that it has."
            );

        (var wide, var narrow) = (
            new SymbolLayouts(compilation, Width.Bits64),
            new SymbolLayouts(compilation, Width.Bits32)
        );
        IEnumerable<string> diagrams =
            from type in names.Length == 0
                ? structs
                : names.SelectMany(name => structs.Where(type => IsNamed(type, name)))
            select string.Join(
                Environment.NewLine,
                LayoutDiagram
                    .Lines(type, wide, narrow, default)
                    .Prepend($"struct {type.ToDisplayString()}")
                    .Select(Printable.Text)
            );
        Console.WriteLine(
            structs.Count == 0
                ? "The assembly declares no struct."
                : string.Join(Environment.NewLine + Environment.NewLine, diagrams)
        );
    }

    /// <summary>The types of its fields are sought in the runtime, and then beside it.</summary>
    private static (Compilation, IAssemblySymbol) Open(string path)
    {
        BadInputException.ThrowIfMissing(path);
        string[] folders = [RuntimeEnvironment.GetRuntimeDirectory(), Path.GetDirectoryName(Path.GetFullPath(path))!];
        MetadataReference own = MetadataReference.CreateFromFile(path);
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary,
            metadataImportOptions: MetadataImportOptions.All
        );
        IEnumerable<MetadataReference> others = folders
            .SelectMany(folder => Directory.GetFiles(folder, "*.dll"))
            .DistinctBy(Path.GetFileName)
            .Where(file => Path.GetFileName(file) != Path.GetFileName(path))
            .Select(file => MetadataReference.CreateFromFile(file));
        var compilation = CSharpCompilation.Create("Snugcast.Layout", references: [own, .. others], options: options);
        return compilation.GetAssemblyOrModuleSymbol(own) is IAssemblySymbol assembly
            ? (compilation, assembly)
            : throw new BadInputException($"'{path}' is no .NET assembly; give the .dll that the build wrote.");
    }

    /// <summary>The compiler's own structs, such as those of fixed buffers, have names that C# cannot spell.</summary>
    private static bool IsDeclaredStruct(INamedTypeSymbol type) =>
        type.TypeKind == TypeKind.Struct && !type.ToDisplayString(Dotted).Contains('<');

    private static bool IsNamed(INamedTypeSymbol type, string name) =>
        $".{type.ToDisplayString(Dotted)}".EndsWith(
            $".{name.Split('<', '`')[0].Replace('+', '.')}",
            StringComparison.Ordinal
        );

    private static SymbolDisplayFormat Dotted { get; } =
        new(typeQualificationStyle: SymbolDisplayTypeQualificationStyle.NameAndContainingTypesAndNamespaces);
}
