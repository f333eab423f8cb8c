using Microsoft.CodeAnalysis;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>An open obligation is a suggestion only if something in the code points to a fault.</summary>
public class LevelTests
{
    private const string OpenGeneric = "public ReadOnlySpan<byte> M<T>(ReadOnlySpan<T> s) where T : struct => MemoryMarshal.AsBytes(s);";

    [Theory]
    [InlineData("SNUG1101", "public Span<Rgba> M(Span<byte> b) => MemoryMarshal.Cast<byte, Rgba>(b);")]
    [InlineData("SNUG1101", "public long M(Span<byte> b) => Unsafe.ReadUnaligned<long>(ref MemoryMarshal.GetReference(b));")]
    [InlineData("SNUG1102", "float M(byte[] b, int at) => MemoryMarshal.Cast<byte, float>(b.AsSpan(at))[0];")]
    [InlineData("SNUG1102", "int M(byte[] b, int at) => System.Threading.Interlocked.Increment(ref MemoryMarshal.AsRef<int>(b.AsSpan(at)));")]
    [InlineData("SNUG1103", "IEnumerable<string> M(IEnumerable<object> all) => Unsafe.As<IEnumerable<string>>(all);")]
    [InlineData("SNUG1103", "public void M(ref byte b) => NativeMemory.Clear(Unsafe.AsPointer(ref b), 1);")]
    [InlineData("SNUG1105", "interface ISink { void Put(ReadOnlySpan<byte> b); } void M(ISink sink, Span<Padded> p) => sink.Put(MemoryMarshal.AsBytes(p));")]
    [InlineData("SNUG1106", "bool M(byte b) => Unsafe.BitCast<byte, bool>(b);")]
    public Task Evidence_makes_a_suggestion(string rule, string members) => Expect(rule, DiagnosticSeverity.Info, members);

    [Theory]
    [InlineData("SNUG1101", "public long M(byte* p) => Unsafe.ReadUnaligned<long>(p);")]
    [InlineData("SNUG1101", "public long M(ref byte cursor) => Unsafe.ReadUnaligned<long>(ref cursor);")]
    [InlineData("SNUG1101", "public Span<int> M(int* p, int n) => new Span<int>(p, n);")]
    [InlineData("SNUG1101", "public Span<Rgba> M(Span<byte> b) => b.Length < 4 ? default : MemoryMarshal.Cast<byte, Rgba>(b);")]
    [InlineData("SNUG1102", "public int M(byte[] b, int at) => MemoryMarshal.Cast<byte, int>(b.AsSpan(at))[0];")]
    [InlineData("SNUG1103", "public string M(object o) => Unsafe.As<string>(o);")]
    [InlineData("SNUG1103", OpenGeneric)]
    [InlineData("SNUG1105", "public void M(Span<byte> b, Padded p) => MemoryMarshal.Write(b, in p);")]
    [InlineData("SNUG1106", "public Flagged M(ReadOnlySpan<byte> b) => MemoryMarshal.Read<Flagged>(b);")]
    public Task Without_it_an_obligation_is_hidden(string rule, string members) => Expect(rule, DiagnosticSeverity.Hidden, members);

    [Theory]
    [InlineData("dotnet_diagnostic.SNUG1103.severity = warning", DiagnosticSeverity.Warning)]
    [InlineData("dotnet_diagnostic.SNUG1103.severity = suggestion", DiagnosticSeverity.Info)]
    [InlineData("dotnet_analyzer_diagnostic.category-Snugcast.UncheckedCasts.severity = error", DiagnosticSeverity.Error)]
    public async Task A_users_severity_raises_a_hidden_one(string setting, DiagnosticSeverity level)
    {
        var found = Assert.Single(await new Editor(null, Check.Analyzers) { Settings = setting }.Diagnostics(Check.Source(OpenGeneric)));
        Assert.Equal(("SNUG1103", level), (found.Id, found.Severity));
    }

    [Fact]
    public async Task The_light_bulb_still_offers_the_checked_call() =>
        Assert.Contains("Reinterpret.", await new Editor(new CastFixProvider(), Check.Analyzers).Fix(Check.Source(OpenGeneric)));

    [Fact]
    public Task A_step_or_a_copy_that_is_not_shown_wrong_has_no_obligation() =>
        Check.All("public int M(ref int row, int i, void* a, void* b) { Unsafe.CopyBlock(a, b, (uint)i); return Unsafe.Add(ref row, i); }");

    private static async Task Expect(string rule, DiagnosticSeverity level, string members)
    {
        var found = Assert.Single(await new Editor(null, Check.Analyzers).Diagnostics(Check.Source(members)));
        Assert.Equal((rule, level), (found.Id, found.Severity));
    }
}
