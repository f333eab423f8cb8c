using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeRefactorings;
using Microsoft.CodeAnalysis.Text;
using Snugcast.CodeFixes.Layouts;

namespace Snugcast.Analyzers.Tests.Layouts;

public class RefactoringTests
{
    private const string Explain = "Explain layout";
    private const string Reorder = "Reorder fields";

    [Fact]
    public async Task Explain_writes_a_byte_map_and_replaces_its_own_comment()
    {
        const string Source = """
            class Outer
            {
                // Mine.
                /// <summary>Doc.</summary>
                record struct S(byte Kind, nint Size);
            }
            """;
        const string Explained = """
            class Outer
            {
                // Mine.
                // Layout on 64-bit: 16 bytes, alignment 8, 7 bytes of padding
                //   offset  size
                //        0     1  a  byte Kind
                //        1     7  .  padding
                //        8     8  b  nint Size
                //        0  |a....... bbbbbbbb|
                // Layout on 32-bit: 8 bytes, alignment 4, 3 bytes of padding
                //   offset  size
                //        0     1  a  byte Kind
                //        1     3  .  padding
                //        4     4  b  nint Size
                //        0  |a...bbbb|
                /// <summary>Doc.</summary>
                record struct S(byte Kind, nint Size);
            }
            """;
        Assert.Equal(Explained, await Apply(Source, Explain));
        Assert.Equal(Explained, await Apply(Explained, Explain));
        Assert.Equal(Explained.ReplaceLineEndings("\r\n"), await Apply(Source.ReplaceLineEndings("\r\n"), Explain));
    }

    [Theory]
    [InlineData("[StructLayout(LayoutKind.Explicit)] struct S { [FieldOffset(0)] int A; [FieldOffset(2)] int B; }", "|aa**bb..|")]
    [InlineData("struct S { byte A; string B; }", "in an order that the runtime chooses")]
    [InlineData("unsafe struct S { fixed int A[1000]; }", "and 3488 bytes more")]
    [InlineData("struct S { }", "on 64-bit and 32-bit: 1 byte")]
    [InlineData("struct S<T> { int A; T B; }", "unknown, as that of 'T' is.")]
    [InlineData("class Outer { struct S { int A; } }", "|aaaa|")]
    public async Task Explain_works_on_any_struct(string source, string expected)
    {
        string explained = await Apply(Code.Usings + source, Explain);
        Assert.Contains(expected, explained);
        Code.Emit(Code.Compile(explained));
    }

    [Fact]
    public async Task Reorder_moves_fields_with_their_comments_and_shrinks_the_real_struct()
    {
        const string Program = "\nunsafe class Program { static object Run() => (sizeof(S), new S().Last); }";
        string reordered = await Apply("""
            struct S
            {
                /// <summary>First.</summary>
                public byte First; // small

                public S() { }

                public long Wide { get; set; }
                public short Last = 7, Other;
                public static int Shared;
                public nint Handle;
                public byte End;
            }
            """ + Program, Reorder);
        Assert.Equal("""
            struct S
            {
                public long Wide { get; set; }

                public S() { }

                public nint Handle;
                public short Last = 7, Other;
                public static int Shared;
                /// <summary>First.</summary>
                public byte First; // small
                public byte End;
            }
            """ + Program, reordered);
        Assert.Equal((24, (short)7), Code.Run(reordered));
    }

    [Theory]
    [InlineData("struct S { long A; byte B; }")]
    [InlineData("struct S { byte A; string B; byte C; }")]
    [InlineData("record struct S(byte A, long B, byte C);")]
    [InlineData("[StructLayout(LayoutKind.Sequential, Pack = 1)] struct S { byte A; long B; byte C; }")]
    [InlineData("[StructLayout(LayoutKind.Explicit)] struct S { [FieldOffset(0)] byte A; [FieldOffset(16)] long B; }")]
    [InlineData("struct S() { static byte n; byte A = n++; long B = n++; byte C; }")]
    [InlineData("struct S { byte A;\n#if !X\nlong B;\n#endif\nbyte C; }")]
    [InlineData("struct S { byte A; long B; // why\nbyte C; }")]
    public async Task Reorder_is_offered_only_when_it_is_safe_and_helps(string source) =>
        Assert.Equal([Explain], (await Actions(Code.Usings + source)).Select(action => action.Title));

    private static async Task<List<CodeAction>> Actions(string source)
    {
        Document document = new AdhocWorkspace().AddProject("Test", LanguageNames.CSharp).WithCompilationOptions(Code.Options).WithMetadataReferences(Code.References).AddDocument("Test.cs", source);
        var actions = new List<CodeAction>();
        await new LayoutRefactorings().ComputeRefactoringsAsync(new CodeRefactoringContext(document, new TextSpan(source.IndexOf("struct S") + 7, 0), actions.Add, default));
        return actions;
    }

    private static async Task<string> Apply(string source, string title)
    {
        var operations = await (await Actions(source)).Single(action => action.Title.StartsWith(title)).GetOperationsAsync(default);
        return (await operations.OfType<ApplyChangesOperation>().Single().ChangedSolution.Projects.Single().Documents.Single().GetTextAsync()).ToString();
    }
}
