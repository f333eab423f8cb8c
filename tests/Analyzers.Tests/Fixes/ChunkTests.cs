using Snugcast.Analyzers.Tests.Capacity;

namespace Snugcast.Analyzers.Tests.Fixes;

/// <summary>A local array that a loop grows a chunk at a time.</summary>
public class ChunkTests
{
    [Theory]
    [InlineData("all = all.Concat(chunk).ToArray();", "allList.AddRange(chunk);")]
    [InlineData("all = Enumerable.Concat(all, chunk.Take(2)).ToArray();", "allList.AddRange(chunk.Take(2));")]
    [InlineData("all = [.. all, .. chunk.AsSpan(1), 0];", "allList.Add(0);")]
    [InlineData("all = all.Append((byte)1).ToArray(); all = all.Concat(chunk).ToArray();", "allList.Add((byte)1); allList.AddRange(chunk);")]
    [InlineData("if (all.Length > 900) return all; all = [.. all, .. chunk];", "if (allList.Count > 900) return allList.ToArray();")]
    [InlineData("all = [.. all, .. chunk]; if (all[^1] == 0) break;", "if (allList[^1] == 0) break;")]
    [InlineData("try { all = all.Concat(chunk).ToArray(); } catch (IOException) { }", "allList.AddRange(chunk);")]
    [InlineData("""
        int at = all.Length;
        Array.Resize(ref all, at + chunk.Length);
        Buffer.BlockCopy(chunk, 0, all, at, chunk.Length);
        """, "int at = allLength;")]
    [InlineData("Array.Resize(ref all, all.Length + chunk.Length); chunk.CopyTo(all, all.Length - chunk.Length);", "allLength += chunk.Length;")]
    [InlineData("Array.Resize(ref all, all.Length + 5); chunk.AsSpan().CopyTo(all.AsSpan(all.Length - 5));", "allLength += 5;")]
    [InlineData("Array.Resize(ref all, all.Length + 3); new MemoryStream(chunk).ReadExactly(all, all.Length - 3, 3);", "allLength += 3;")]
    [InlineData("""
        if (all.Length > 900)
            return all;
        Array.Resize(ref all, all.Length + 2);
        all[all.Length - 2] = chunk[0];
        """, "Array.Resize(ref all, allLength); return all;")]
    public async Task The_array_ends_as_it_did_and_is_built_with_far_less_memory(string turn, string expected)
    {
        string source = Program("byte[] all = [];", turn);
        string repaired = await Snippet.Editor.FixAllAndCompare(source);
        Code.AssertHas(expected, repaired);
        Assert.InRange(Code.Allocation(repaired), 0, Code.Allocation(source) / 2);
    }

    [Theory]
    [InlineData("byte[] all = start;")]
    [InlineData("byte[] all = [1]; Shared = all;")]
    [InlineData("byte[] all = []; if (chunks.Length == 0) all = null;")]
    public async Task A_loop_that_runs_no_turn_leaves_the_very_array_that_it_found(string declaration) =>
        Assert.Contains("allList ??= ", await Snippet.Editor.FixAllAndCompare(Program(declaration, "all = all.Concat(chunk).ToArray();")));

    [Theory]
    [InlineData("byte[] all = [];", "all = all.Concat(chunk).ToArray(); Shared = all;")]
    [InlineData("byte[] all = [];", "all = chunk.Concat(all).ToArray();")]
    [InlineData("byte[] all = [];", "try { all = all.Concat(chunk.Select(b => checked((byte)(b + 9)))).ToArray(); } catch (OverflowException) { }")]
    [InlineData("byte[] all = [];", "Array.Resize(ref all, all.Length + 3); chunk.CopyTo(all.AsSpan(^3));")]
    [InlineData("byte[] all = [];", "Array.Resize(ref all, all.Length + 3); all[^2] = 1;")]
    [InlineData("byte[] all = [];", "Array.Resize(ref all, all.Length + 3); Array.Fill(all, chunk[0]);")]
    [InlineData("byte[] all = start;", "Array.Resize(ref all, all.Length + 3); chunk.CopyTo(all, all.Length - 3);")]
    [InlineData("byte[] all = []; ref byte[] alias = ref all;", "all = all.Concat(chunk).ToArray(); Shared = alias;")]
    public async Task There_is_no_fix_where_other_code_could_tell(string declaration, string turn) =>
        Assert.Empty(await Snippet.Editor.Titles(Program(declaration, turn)));

    private static string Program(string declaration, string turn) => Snippet.Members($$"""
        public static byte[] Shared;
        static readonly byte[] Start = [9];
        static readonly byte[][] Chunks = [.. Enumerable.Range(0, 900).Select(i => new byte[] { (byte)i, 2, 3 })];

        public static byte[] Join(byte[] start, byte[][] chunks)
        {
            {{declaration}}
            foreach (byte[] chunk in chunks)
            {
                {{turn}}
            }

            return all;
        }

        static object Run()
        {
            byte[] none = Join(Start, []);
            return (none?.Length, none == Start, none == Shared, Convert.ToHexString(Join(Start, Chunks)));
        }
        """);
}
