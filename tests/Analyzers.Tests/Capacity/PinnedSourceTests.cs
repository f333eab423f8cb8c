using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Capacity;

public class PinnedSourceTests
{
    [Theory]
    [InlineData("var b = new byte[4096]; Kept = [|b.AsMemory(0, 512)|];")]
    [InlineData("var b = new int[1024]; Kept = [|new ArraySegment<int>(b, 100, 8)|];")]
    [InlineData("var b = new byte[65536]; Kept = [|new ReadOnlyMemory<byte>(length: 8, start: 0, array: b)|];")]
    [InlineData("var b = new byte[65536]; Kept = [|b.AsMemory()[..8]|];")]
    [InlineData("var b = new byte[65536]; Kept = [|b.AsMemory(^8..)|];")]
    [InlineData("var b = new byte[65536]; Kept = [|b.AsMemory(65528)|];")]
    [InlineData("Memory<byte> all = new byte[65536]; Kept = [|all.Slice(16, 8)|];")]
    [InlineData("var b = new byte[65536]; Kept = [|new MemoryStream(b, 0, 10)|];")]
    [InlineData("var b = new byte[65536]; Kept = [|b.AsMemory(0, 8)|]; Shared = [|b.AsMemory(8, 8)|];")]
    [InlineData("Kept = [|new string('x', 100_000).AsMemory(0, 10)|];")]
    [InlineData("var l = Enumerable.Range(0, 100_000).ToList(); Kept = [|l.Take(10)|];")]
    [InlineData("Kept = [|Head()|];", "static Memory<byte> Head() { var b = new byte[65536]; return b.AsMemory(0, 8); }")]
    [InlineData("Kept = [|Block().AsMemory(0, 8)|];", "static byte[] Block() => new byte[65536];")]
    public async Task Constants_that_prove_a_large_source_and_a_small_view_warn(string body, string members = "")
    {
        var found = await Snippet.Expect("SNUG2003", Snippet.Method(body, members));
        Assert.All(found, diagnostic => Assert.Equal(DiagnosticSeverity.Warning, diagnostic.Severity));
    }

    [Theory]
    [InlineData("var b = File.ReadAllBytes(text); Kept = [|b.AsMemory(0, 8)|];")]
    [InlineData("var b = await File.ReadAllTextAsync(text); Kept = [|b.AsMemory(0, 8)|];")]
    [InlineData("var b = new byte[65536]; int read = Stream.Null.Read(b); Kept = [|b.AsMemory(0, read)|];")]
    [InlineData("var l = lazy.ToList(); Kept = [|l.Where(Rare).Select(r => r + 1)|];")]
    [InlineData("var l = lazy.ToArray(); Kept = [|from r in l where r > 5 select r|];")]
    [InlineData("Kept = [|rows.GroupBy(r => r % 100).First()|];")]
    [InlineData("var byKey = rows.ToLookup(r => r % 100); Kept = [|byKey[7]|];")]
    [InlineData("""Kept = [|Regex.Match(File.ReadAllText(text), "a(b)").Groups[1]|];""")]
    [InlineData("""var page = File.ReadAllText(text); var match = new Regex("a(b)").Match(page); if (match.Success) Kept = [|match.Groups[1]|];""")]
    public async Task A_view_of_a_source_of_unknown_size_is_a_suggestion(string body, string members = "")
    {
        var found = await Snippet.Expect("SNUG2003", Snippet.Method(body, members));
        Assert.All(found, diagnostic => Assert.Equal(DiagnosticSeverity.Info, diagnostic.Severity));
    }

    [Theory]
    [InlineData("var b = new byte[4095]; Kept = b.AsMemory(0, 8);")]
    [InlineData("var b = new byte[4096]; Kept = b.AsMemory(0, 513);")]
    [InlineData("var b = File.ReadAllBytes(text); Kept = b.AsMemory(8);")]
    [InlineData("var b = File.ReadAllBytes(text); Kept = b.AsMemory(4, b.Length - 8);")]
    [InlineData("var b = new byte[65536]; Kept = b.AsMemory(0, 8).ToArray();")]
    [InlineData("var b = new byte[65536]; Kept = b[..8];")]
    [InlineData("var b = new byte[65536]; Shared = b; Kept = b.AsMemory(0, 8);")]
    [InlineData("var b = new byte[65536]; Kept = b.AsMemory(0, 8); Shared = b.AsMemory(8);")]
    [InlineData("var b = new byte[65536]; for (int i = 0; i < 64; i++) Map[i] = b.AsMemory(i * 1024, 1024);")]
    [InlineData("var b = new byte[65536]; Kept = Enumerable.Range(0, 64).Select(i => b.AsMemory(i * 1024, 1024)).ToArray();")]
    [InlineData("Kept = rows.AsMemory(0, 8); Shared = rows.Take(3);")]
    [InlineData("var l = lazy.ToList(); Kept = l.Select(r => r + 1);")]
    [InlineData("var l = lazy.ToList(); Kept = l.Take(10).ToArray();")]
    [InlineData("Kept = rows.GroupBy(r => r % 100).Where(g => g.Key > 0);")]
    [InlineData("Kept = rows.GroupBy(r => r % 100).First().Key;")]
    [InlineData("""Kept = Regex.Match(File.ReadAllText(text), "a(b)").Groups[1].Value;""")]
    [InlineData("Kept = lazy.ToArray().Where(r => r < Items.Count);")]
    public Task A_view_that_is_large_shared_copied_or_not_ours_is_silent(string body) => Snippet.Expect("SNUG2003", Snippet.Method(body));

    [Theory]
    [InlineData("byte[] b = System.Buffers.ArrayPool<byte>.Shared.Rent(1 << 16); Kept = [|b.AsMemory(0, Console.Read())|];")]
    [InlineData("Kept = [|System.Buffers.MemoryPool<byte>.Shared.Rent(1 << 16).Memory[..Console.Read()]|];")]
    [InlineData("""
        var w = new System.Buffers.ArrayBufferWriter<byte>(1 << 16);
        w.Advance(8);
        Kept = [|w.WrittenMemory|];
        """)]
    [InlineData("""
        var m = new MemoryStream(1 << 16);
        m.WriteByte(1);
        Kept = [|m.GetBuffer().AsMemory(0, (int)m.Length)|];
        """)]
    [InlineData("""
        byte[] b = System.Buffers.ArrayPool<byte>.Shared.Rent(1 << 16);
        Kept = b.AsMemory(0, Console.Read());
        Shared = b;
        """)]
    [InlineData("int n = Console.Read(); Kept = System.Buffers.ArrayPool<byte>.Shared.Rent(n).AsMemory(0, n);")]
    [InlineData("""
        var owner = System.Buffers.MemoryPool<byte>.Shared.Rent(1 << 16);
        Kept = owner.Memory[..Console.Read()];
        Shared = owner;
        """)]
    [InlineData("var w = new System.Buffers.ArrayBufferWriter<byte>(64); w.Advance(8); Kept = w.WrittenMemory;")]
    [InlineData("""
        var w = new System.Buffers.ArrayBufferWriter<byte>(1 << 16);
        w.Advance(8);
        Kept = w.WrittenSpan.ToArray();
        """)]
    public Task A_view_keeps_a_rented_block_or_a_writer_alive(string body) => Snippet.Expect("SNUG2003", Snippet.Method(body));
}
