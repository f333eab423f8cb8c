using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Snugcast.Analyzers.Casts;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

public class FixSpellingTests
{
    private const string Unsafe = "using System.Runtime.CompilerServices;\n";
    private const string Runtime = "using Snugcast;\n";
    private const string Two = "struct Two { public int A, B; }\n";

    private static readonly Editor Editor = new(new CastFixProvider(), Check.Analyzers);

    [Theory]
    [InlineData(Unsafe, "Unsafe.BitCast<int, Two>(source: x)", Runtime, "Reinterpret.Extend<int, Two>(x)")]
    [InlineData(Unsafe, "/*a*/ Unsafe.As<int, Two>(/*b*/ ref x /*c*/) /*d*/", Runtime, "/*a*/ Reinterpret.Extend<int, Two>(/*b*/ x /*c*/) /*d*/")]
    [InlineData(Unsafe, "Unsafe.BitCast<int, Two>(\n#if A\n2\n#else\nx\n#endif\n)", Unsafe + Runtime, "Reinterpret.Extend<int, Two>(\n#if A\n2\n#else\nx\n#endif\n)")]
    [InlineData(Unsafe, "Unsafe.BitCast<int, Two>(Unsafe.BitCast<short, int>((short)(x)))", Runtime, "Reinterpret.Extend<int, Two>((short)(x))")]
    [InlineData("using System.IO;\n" + Unsafe, "Unsafe.As<int, Two>(ref x)", "using System.IO;\n" + Runtime, "Reinterpret.Extend<int, Two>(x)")]
    [InlineData("using static System.Runtime.CompilerServices.Unsafe;\nusing Wide = Two;\n", "As<int, Wide>(ref x)", Runtime + "using Wide = Two;\n", "Reinterpret.Extend<int, Wide>(x)")]
    [InlineData("class Reinterpret { }\n", "*(Two*)&x", "class Reinterpret { }\n", "Snugcast.Reinterpret.Extend<int, Two>(x)")]
    [InlineData(
        "using Chat;\nnamespace Chat { class Slack { } }\nclass Team : Slack { }\n", "*(Two*)&x",
        "using Chat;\nnamespace Chat { class Slack { } }\nclass Team : Slack { }\n", "Snugcast.Reinterpret.Extend<int, Two>(x)")]
    [InlineData("// Licence.\n\n/// <summary>Doc.</summary>\n", "*(Two*)&x", "// Licence.\n\nusing Snugcast;\n\n/// <summary>Doc.</summary>\n", "Reinterpret.Extend<int, Two>(x)")]
    [InlineData("// Licence.\n/// <summary>Doc.</summary>\n", "*(Two*)&x", "// Licence.\nusing Snugcast;\n\n/// <summary>Doc.</summary>\n", "Reinterpret.Extend<int, Two>(x)")]
    [InlineData("// Licence.\nusing Wide = Two;\n", "*(Two*)&x", "// Licence.\nusing Snugcast;\nusing Wide = Two;\n", "Reinterpret.Extend<int, Wide>(x)")]
    [InlineData("#define A\n#if A\nusing System;\n#endif\n", "*(Two*)&x", "#define A\nusing Snugcast;\n#if A\nusing System;\n#endif\n", "Reinterpret.Extend<int, Two>(x)")]
    public async Task A_fix_changes_only_what_it_must(string header, string cast, string fixedHeader, string fixedCast)
    {
        foreach (string newLine in new[] { "\n", "\r\n" })
        {
            string File(string top, string value) => $"{top}unsafe class Program\n{{\n\tstatic object Run() => M(7).A;\n\tstatic Two M(int x) => {value};\n}}\n{Two}".Replace("\n", newLine);
            Assert.Equal((File(fixedHeader, fixedCast), 7), await Editor.FixAllAndRun(File(header, cast)));
        }
    }

    [Theory]
    [InlineData("\n", "    ")]
    [InlineData("\r\n", "\t")]
    [InlineData("\n", "  ")]
    public async Task New_blocks_and_members_follow_the_layout_of_their_file(string newLine, string indent)
    {
        string Saved(string text) => text.Replace("    ", indent).Replace("\n", newLine);
        var editor = new Editor(new CastFixProvider(), Check.Analyzers) { Language = LanguageVersion.CSharp7_3 };
        Assert.Equal(Saved("""
            namespace Shop
            {
                using System;
                using System.Runtime.CompilerServices;
                using System.Runtime.InteropServices;
                using System.Security.Cryptography;
                using Snugcast;

                [StructLayout(LayoutKind.Sequential)]
                struct Key
                {
                    public readonly short Shelf; // From the door.
                    internal readonly ushort Padding1;
                    public readonly int Item;

                    public Key(short shelf) : this() { Shelf = shelf; Item = 0; }
                }

                struct Tag { public byte Kind; public int Id; }

                unsafe class Stock
                {
                    bool Same(Span<Key> keys, byte[] stored) => MemoryMarshal.AsBytes(keys).SequenceEqual(stored);

                    byte[] Hash(Tag tag)
                    {
                        Span<byte> bytes = stackalloc byte[Unsafe.SizeOf<Tag>()];
                        Reinterpret.CopyBytes(tag, bytes);
                        return SHA256.HashData(bytes);
                    }

                    int[] Count()
                    {
                        var counts = new int[4];
                        fixed (int* next = &counts[0])
                        {
                            // One of each.
                            for (int i = 0; i < 4; i++)
                                next[i] = 1;
                        }

                        return counts;
                    }
                }
            }
            """), await editor.FixAll(Saved("""
            namespace Shop
            {
                using System;
                using System.Runtime.CompilerServices;
                using System.Runtime.InteropServices;
                using System.Security.Cryptography;

                struct Key
                {
                    public readonly short Shelf; // From the door.
                    public readonly int Item;

                    public Key(short shelf) { Shelf = shelf; Item = 0; }
                }

                struct Tag { public byte Kind; public int Id; }

                unsafe class Stock
                {
                    bool Same(Span<Key> keys, byte[] stored) => MemoryMarshal.AsBytes(keys).SequenceEqual(stored);

                    byte[] Hash(Tag tag) => SHA256.HashData(MemoryMarshal.AsBytes(MemoryMarshal.CreateSpan(ref tag, 1)));

                    int[] Count()
                    {
                        var counts = new int[4];
                        var next = (int*)Unsafe.AsPointer(ref counts[0]);
                        // One of each.
                        for (int i = 0; i < 4; i++)
                            next[i] = 1;
                        return counts;
                    }
                }
            }
            """)));
    }

    [Fact]
    public async Task A_new_directive_goes_before_a_new_attribute_on_the_next_line() => Assert.Contains("using Snugcast;\n[StructLayout(", await Editor.FixAll("""
        using System;
        using System.Runtime.InteropServices;
        struct Key { public short Shelf; public int Item; }
        class Stock
        {
            bool Same(Span<Key> a, byte[] b) => MemoryMarshal.AsBytes(a).SequenceEqual(b);

            void Save(System.IO.Stream file, Span<Tag> tags) => file.Write(MemoryMarshal.AsBytes(tags));
        }
        struct Tag { public byte Kind; public int Id; }
        """));

    [Fact]
    public async Task Padding_is_not_declared_where_other_code_would_have_to_assign_it() => Assert.Empty(await Editor.Titles(Check.Source("""
        bool Same(Span<Padded> all, byte[] stored) => MemoryMarshal.AsBytes(all).SequenceEqual(stored);

        void Make(out Padded made) => (made.Kind, made.Value) = (1, 2);
        """)));

    [Fact]
    public async Task A_token_that_belongs_to_one_branch_of_an_if_is_not_dropped() =>
        Assert.Empty(await Editor.Titles(Code.Members("long M(int x, int y) => Unsafe.As<int, long>(\n#if A\nref y\n#else\nref x\n#endif\n);")));

    [Fact]
    public async Task Fix_all_goes_on_past_a_first_site_that_has_no_default_fix()
    {
        string repaired = await Editor.FixAll(Code.Members("void A(int x) => Unsafe.As<int, long>(ref x) = 1; long B(int x) => Unsafe.As<int, long>(ref x) * *(long*)&x;"));
        Assert.Matches(@"Unsafe.As<int, long>\(ref x\) = 1; long B\(int x\) => (\(long\)x \* (\(long\))?x|x \* \(long\)x);", repaired);
    }

    [Fact]
    public async Task Two_pins_in_one_method_get_names_and_blocks_of_their_own() => Assert.Contains("fixed (int* pinned2 = ", await Editor.FixAllAndCompare(Code.Members("""
        static object Run()
        {
            int[] from = [1, 2], to = [0, 0];
            int* read = (int*)Unsafe.AsPointer(ref from[0]);
            int* write = (int*)Unsafe.AsPointer(ref to[0]);
            *write++ = *read++;
            *write = *read;
            return to[1];
        }
        """)));

    [Fact]
    public Task One_by_one_and_in_every_scope_of_Fix_All_the_result_is_the_same()
    {
        var test = new CSharpCodeFixTest<CastAnalyzer, CastFixProvider, DefaultVerifier>
        {
            TestCode = Unsafe + "class C { int M(int x) => {|SNUG1001:Unsafe.As<int, Two>(ref x)|}.A + {|SNUG1001:Unsafe.As<int, Two>(ref x)|}.A; }" + Two,
            FixedCode = Runtime + "class C { int M(int x) => Reinterpret.Extend<int, Two>(x).A + Reinterpret.Extend<int, Two>(x).A; }" + Two,
            ReferenceAssemblies = new ReferenceAssemblies("net10.0"),
        };
        test.TestState.AdditionalReferences.AddRange(Code.References);
        return test.RunAsync();
    }
}
