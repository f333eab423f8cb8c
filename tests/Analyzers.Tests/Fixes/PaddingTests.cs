using Snugcast.Analyzers.Tests.Casts;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Fixes;

/// <summary>Values that were equal stay equal, whatever their padding holds.</summary>
public class PaddingTests
{
    private const string Compare = "public static bool Same(ReadOnlySpan<Cell> a, ReadOnlySpan<Cell> b) => MemoryMarshal.AsBytes(a).SequenceEqual(MemoryMarshal.AsBytes(b));";
    private const string Save = "public static void Save(Stream file, ReadOnlySpan<Cell> cells) => file.Write(MemoryMarshal.AsBytes(cells));";

    private static readonly Editor Editor = new(new CastFixProvider(), Check.Analyzers);

    [Theory]
    [InlineData("public record struct Cell(byte Layer, int Column);", "old == made && new HashSet<Cell> { made }.Contains(old)")]
    [InlineData("public readonly record struct Cell(byte Layer, int Column) { public override int GetHashCode() => Column; }", "old == made")]
    [InlineData("public record struct Cell { public byte Layer; public int Column; }", "old.GetHashCode() == made.GetHashCode()")]
    [InlineData("public struct Cell { public byte Layer; public int Column; }", "old.Equals(made)")]
    [InlineData("public struct Cell { public byte Layer; public int Column; }", "new List<Cell> { made }.Contains(old)")]
    [InlineData("public struct Cell { public byte Layer; public int Column; }", "new Dictionary<(Cell, int), int> { [(made, 1)] = 1 }.ContainsKey((old, 1))")]
    [InlineData("public struct Cell { public byte Layer; public int Column; } record Place(Cell Cell);", "new Place(old) == new Place(made)")]
    public async Task Declared_padding_does_not_join_equality(string type, string test)
    {
        (string source, object result) = await Editor.FixAllAndRun(Code.Members($$"""
            {{type}}
            {{Compare}}
            static object Run()
            {
                Cell old = MemoryMarshal.Read<Cell>([1, 0xAA, 0xAA, 0xAA, 7, 0, 0, 0]), made = new() { Layer = 1, Column = 7 };
                return {{test}};
            }
            """));
        Assert.Contains("Padding1", source);
        Assert.Equal(true, result);
    }

    [Fact]
    public async Task A_struct_that_nothing_compares_gains_fields_alone() =>
        Assert.DoesNotContain("Equals(", await Editor.FixAll(Code.Members($"public struct Cell {{ public byte Layer; public int Column; }} List<Cell> _all = new(); {Compare}")));

    [Fact]
    public async Task Fix_All_that_declares_the_padding_leaves_the_uses_as_they_are()
    {
        string repaired = await Editor.FixAll(Code.Members($"public struct Cell {{ public byte Layer; public int Column; }} {Save} {Compare}"));
        Assert.Contains("Padding1", repaired);
        Assert.Contains(Save, repaired);
        Assert.DoesNotContain(await Editor.Diagnostics(repaired), found => found.Id == "SNUG1005");
    }

    [Theory]
    [InlineData("public static bool Same(Cell a, Cell b) => MemoryMarshal.AsBytes(new Span<Cell>(ref a)).SequenceEqual(MemoryMarshal.AsBytes(new Span<Cell>(ref b)));")]
    [InlineData("""
        public static bool Same(Cell a, Span<Cell> b)
        {
            var bytes = new byte[8];
            MemoryMarshal.Write(bytes, in a);
            return MemoryMarshal.AsBytes(b).SequenceEqual(bytes);
        }
        """)]
    [InlineData(Save + Compare)]
    [InlineData("""
        public static byte[] Key(Cell cell) => System.Security.Cryptography.SHA256.HashData(MemoryMarshal.AsBytes(new Span<Cell>(ref cell)));

        public static void Keys(Cell[] cells, List<byte[]> keys)
        {
            foreach (Cell cell in cells)
                keys.Add(System.Security.Cryptography.SHA256.HashData(MemoryMarshal.AsBytes(new ReadOnlySpan<Cell>(in cell))));
        }
        """)]
    public async Task Bytes_that_have_to_match_are_zeroed_everywhere_or_nowhere(string members)
    {
        // The bool rules out fields.
        string source = Code.Members($"public struct Cell {{ public bool Used; public int Id; }} {members}");
        Assert.InRange((await Editor.Diagnostics(source)).Count(found => found.Id == "SNUG1005"), 2, 3);
        Assert.Equal(source, await Editor.FixAll(source));
    }
}
