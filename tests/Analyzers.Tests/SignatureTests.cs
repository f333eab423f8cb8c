using Microsoft.CodeAnalysis;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Tests;

public class SignatureTests
{
    private const string Opening = """
        # Signatures

        To look up an overload of the runtime, find its type below. All are in the namespace `Snugcast`. [Reinterpret](runtime.md), [Binary formats](formats.md) and [Collections](collections.md) show how to use them.

        This page is generated from the build for .NET 8. The build for .NET Standard 2.0 lacks the asynchronous calls, JSON, and the members that take a `SequenceReader`, a `PriorityQueue` or an `ImmutableArray` builder. Constraints are left out: the type parameters of `Reinterpret` are `struct`, and those of `PlainList` and the byte-order types are `unmanaged`.

        """;

    private static readonly SymbolDisplayFormat Format = SymbolDisplayFormat.MinimallyQualifiedFormat
        .WithMemberOptions(SymbolDisplayMemberOptions.IncludeParameters | SymbolDisplayMemberOptions.IncludeType | SymbolDisplayMemberOptions.IncludeRef)
        .AddParameterOptions(SymbolDisplayParameterOptions.IncludeExtensionThis)
        .WithKindOptions(SymbolDisplayKindOptions.None);

    [Fact]
    public void The_manual_lists_the_runtimes_signatures_as_they_are()
    {
        var runtime = (IAssemblySymbol)Code.Compile("").GetAssemblyOrModuleSymbol(Code.Runtime);
        IEnumerable<string> sections = Symbols.TypesIn(runtime.GlobalNamespace).Where(type => type.IsExported())
            .OrderBy(type => type.Name != "Reinterpret").ThenBy(type => type.ToDisplayString(), StringComparer.Ordinal).Select(Section);
        (string expected, string page) = ($"{Opening}\n{string.Join('\n', sections)}", Path.Combine(Repository.Root, "docs/api.md"));
        if (Environment.GetEnvironmentVariable("UPDATE_MANUAL") == "1")
            File.WriteAllText(page, expected);

        Assert.Equal(expected, File.ReadAllText(page));
    }

    private static string Section(INamedTypeSymbol type)
    {
        IEnumerable<ISymbol> members = type.GetMembers().Where(member => member.IsExported() && member is not INamedTypeSymbol
            && member is not IMethodSymbol { AssociatedSymbol: not null } && !(type.IsValueType && member is IMethodSymbol { Name: ".ctor", Parameters: [] }));
        IEnumerable<string> lines = type.TypeKind == TypeKind.Enum
            ? [string.Join(", ", members.Select(member => member.Name))]
            : members.OrderBy(member => member.Name, StringComparer.Ordinal).Select(Signature);
        return $"## `{type.ToDisplayString()["Snugcast.".Length..]}`\n\n```csharp\n{string.Join('\n', lines)}\n```\n";
    }

    private static string Signature(ISymbol member) =>
        (member is { IsStatic: true, ContainingType.IsStatic: false } ? "static " : "")
        + member.ToDisplayString(Format).Replace("default(CancellationToken)", "default")
        + (member is IPropertySymbol property ? property.SetMethod?.IsExported() == true ? " { get; set; }" : " { get; }" : "");
}
