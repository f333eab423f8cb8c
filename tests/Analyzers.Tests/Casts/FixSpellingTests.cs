using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Snugcast.Analyzers.Casts;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

public class FixSpellingTests
{
    private const string Unsafe = "using System.Runtime.CompilerServices;\n";
    private const string Both = Unsafe + "using Snugcast;\n";

    private static readonly Editor Editor = new(new CastFixProvider(), Check.Analyzers);

    [Theory]
    [InlineData(Unsafe, "Unsafe.BitCast<int, long>(source: x)", Both, "Reinterpret.Extend<int, long>(x)")]
    [InlineData(Both, "/*a*/ Unsafe.As<int, long>(/*b*/ ref x /*c*/) /*d*/", Both, "/*a*/ Reinterpret.Extend<int, long>(/*b*/ x /*c*/) /*d*/")]
    [InlineData(Both, "Unsafe\n\t\t.As<int, long>( // why\n\t\t\tref x\n\t\t)", Both, "Reinterpret.Extend<int, long>(\n\t\t // why\n\t\t\tx\n\t\t)")]
    [InlineData(Both, "Unsafe.BitCast<int, long>(\n#if A\n2\n#else\nx\n#endif\n)", Both, "Reinterpret.Extend<int, long>(\n#if A\n2\n#else\nx\n#endif\n)")]
    [InlineData(Both, "Unsafe.BitCast<int, long>(Unsafe.BitCast<short, int>((short)x))", Both, "Reinterpret.Extend<int, long>(Reinterpret.Extend<short, int>((short)x))")]
    [InlineData(
        "using static System.Runtime.CompilerServices.Unsafe;\nusing Wide = long;\n", "As<int, Wide>(ref x)",
        "using Snugcast;\nusing static System.Runtime.CompilerServices.Unsafe;\nusing Wide = long;\n", "Reinterpret.Extend<int, Wide>(x)")]
    [InlineData(Unsafe + "class Reinterpret { }\n", "Unsafe.As<int, long>(ref x)", Unsafe + "class Reinterpret { }\n", "global::Snugcast.Reinterpret.Extend<int, long>(x)")]
    [InlineData("// Licence.\n\n/// <summary>Doc.</summary>\n", "*(long*)&x", "// Licence.\n\nusing Snugcast;\n\n/// <summary>Doc.</summary>\n", "Reinterpret.Extend<int, long>(x)")]
    [InlineData("#define A\n#if A\nusing System;\n#endif\n", "*(long*)&x", "#define A\nusing Snugcast;\n#if A\nusing System;\n#endif\n", "Reinterpret.Extend<int, long>(x)")]
    public async Task A_fix_changes_only_what_it_must(string header, string cast, string fixedHeader, string fixedCast)
    {
        foreach (string newLine in new[] { "\n", "\r\n" })
        {
            string File(string top, string value) => $"{top}unsafe class Program\n{{\n\tstatic object Run() => M(7);\n\tstatic long M(int x) => {value};\n}}\n".Replace("\n", newLine);
            Assert.Equal((File(fixedHeader, fixedCast), 7L), await Editor.FixAllAndRun(File(header, cast)));
        }
    }

    [Fact]
    public async Task A_token_that_belongs_to_one_branch_of_an_if_is_not_dropped() =>
        Assert.Empty(await Editor.Titles(Code.Members("long M(int x, int y) => Unsafe.As<int, long>(\n#if A\nref y\n#else\nref x\n#endif\n);")));

    [Fact]
    public async Task Fix_all_goes_on_past_a_first_site_that_has_no_fix()
    {
        string repaired = await Editor.FixAll(Code.Members("void A(int x) => Unsafe.As<int, long>(ref x) = 1; long B(int x) => Unsafe.As<int, long>(ref x) + *(long*)&x;"));
        Assert.Contains("Unsafe.As<int, long>(ref x) = 1; long B(int x) => Reinterpret.Extend<int, long>(x) + Reinterpret.Extend<int, long>(x);", repaired);
        Assert.Single(repaired.Split('\n'), "using Snugcast;");
    }

    [Fact]
    public Task One_by_one_and_in_every_scope_of_Fix_All_the_result_is_the_same()
    {
        var test = new CSharpCodeFixTest<CastAnalyzer, CastFixProvider, DefaultVerifier>
        {
            TestCode = Unsafe + "class C { long M(int x) => {|SNUG1001:Unsafe.As<int, long>(ref x)|} + {|SNUG1001:Unsafe.As<int, Two>(ref x)|}.A; } struct Two { public uint A, B; }",
            FixedCode = Both + "class C { long M(int x) => Reinterpret.Extend<int, long>(x) + Reinterpret.Extend<int, Two>(x).A; } struct Two { public uint A, B; }",
            ReferenceAssemblies = new ReferenceAssemblies("net10.0"),
        };
        test.TestState.AdditionalReferences.AddRange(Code.References);
        return test.RunAsync();
    }
}
