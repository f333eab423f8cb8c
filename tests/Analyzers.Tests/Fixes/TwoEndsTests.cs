using Snugcast.Analyzers.Tests.Casts;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Fixes;

/// <summary>A count that does not fit its allocation may be the mistake, or the allocation may.</summary>
public class TwoEndsTests
{
    private static readonly Editor Editor = new(new CastFixProvider(), Check.Analyzers);

    [Theory]
    [InlineData("block = Marshal.AllocHGlobal(samples.Length); Marshal.Copy(samples, 0, block, samples.Length);", "AllocHGlobal(samples.Length * sizeof(float))")]
    [InlineData("""
        int n = samples.Length;
        block = (nint)NativeMemory.Alloc((nuint)n);
        samples.CopyTo(new Span<float>((void*)block, n));
        """, "Alloc((nuint)(n * sizeof(float)))")]
    [InlineData("""
        int size = samples.Length * sizeof(float);
        block = Marshal.AllocHGlobal(size);
        Marshal.Copy(samples, 0, block, size);
        """, "size / sizeof(float)")]
    [InlineData("block = Marshal.AllocHGlobal(samples.Length); fixed (float* p = samples) Unsafe.CopyBlock((void*)block, p, (uint)samples.Length);", "AllocHGlobal(samples.Length * sizeof(float))")]
    [InlineData("block = Marshal.AllocHGlobal(samples.Length); fixed (float* p = samples) Buffer.MemoryCopy(p, (void*)block, samples.Length, samples.Length);", "samples.Length * sizeof(float), samples.Length * sizeof(float))")]
    public async Task The_end_that_the_evidence_shows_to_be_wrong_is_fixed(string upload, string expected)
    {
        (string source, object result) = await Editor.FixAllAndRun(Code.Members($$"""
            public static nint Upload(float[] samples) { nint block; {{upload}} return block; }
            public static Func<float[], nint> Call = Upload;
            static object Run() => ((float*)Call([1, 2, 3, 4, 5, 6, 7, 8]))[7];
            """));
        Assert.Contains(expected, source);
        Assert.Equal(8f, result);
    }

    [Theory]
    [InlineData("public void M(float[] samples, int n) => Marshal.Copy(samples, 0, Marshal.AllocHGlobal(n), n);")]
    [InlineData("public void M() { byte* block = stackalloc byte[16]; new Span<float>(block, 16).Fill(1); }")]
    public async Task With_no_evidence_both_are_offered_and_Fix_All_takes_neither(string members)
    {
        string source = Code.Members(members);
        Assert.Equal(["Allocate bytes for all of the elements", "Count elements, not bytes"], await Editor.Titles(source));
        Assert.Equal(source, await Editor.FixAll(source));
    }

    [Theory]
    [InlineData("public void M(float[] samples) { var bytes = new byte[samples.Length]; fixed (byte* p = bytes) samples.CopyTo(new Span<float>(p, bytes.Length)); }")]
    [InlineData("public void M(float[] head, float[] rest, byte[] to) => Buffer.BlockCopy(rest, 0, to, head.Length, rest.Length);")]
    [InlineData("public void M(float[] row, byte[] to, int rows) { for (int i = 0, at = 0; i < rows; i++, at += row.Length) Buffer.BlockCopy(row, 0, to, at, row.Length); }")]
    public async Task Half_a_cure_is_not_offered(string members) => Assert.Empty(await Editor.Titles(Code.Members(members)));
}
