using Snugcast.Analyzers.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

public class SuggestionTests
{
    [Theory]
    [InlineData("Span<Rgba> M(Span<byte> b) => {|SNUG1101:MemoryMarshal.Cast<byte, Rgba>(b)|};")]
    [InlineData("Span<Rgba> M(Span<byte> b) { if (b.Length % 4 != 0) throw null; return MemoryMarshal.Cast<byte, Rgba>(b); }")]
    [InlineData("Span<Rgba> M(Span<byte> b) { if (b.Length < 4) throw null; return {|SNUG1101:MemoryMarshal.Cast<byte, Rgba>(b)|}; }")]
    [InlineData("Span<Rgba> M(Span<byte> b, int n) => MemoryMarshal.Cast<byte, Rgba>(b.Slice(0, n * 4));")]
    [InlineData("Span<Rgba> M(Span<byte> b) => MemoryMarshal.Cast<byte, Rgba>(b[..(b.Length & ~3)]);")]
    [InlineData("Span<Rgba> M(Span<byte> b) => MemoryMarshal.Cast<byte, Rgba>(b[..(b.Length - b.Length % 4)]);")]
    [InlineData("Span<Rgba> M(Span<int> words) => MemoryMarshal.Cast<byte, Rgba>(MemoryMarshal.AsBytes(words));")]
    [InlineData("Rgba M(Span<byte> b, int i) => MemoryMarshal.Cast<byte, Rgba>(b)[i];")]
    [InlineData("long M(Span<byte> b) => {|SNUG1101:Unsafe.ReadUnaligned<long>(ref b[0])|};")]
    [InlineData("long M(Span<byte> b) => b.Length >= 10 ? Unsafe.ReadUnaligned<long>(ref b[2]) + {|SNUG1001:Unsafe.ReadUnaligned<long>(ref b[3])|} : 0;")]
    [InlineData("long M(Span<byte> b, int i) => Unsafe.ReadUnaligned<long>(ref b.Slice(i, 8)[0]) + MemoryMarshal.Read<long>(b);")]
    [InlineData("Span<T> M<T>(ref T first, int n) => n == 1 ? MemoryMarshal.CreateSpan(ref first, 1) : {|SNUG1101:MemoryMarshal.CreateSpan(ref first, n)|};")]
    [InlineData("Span<T> M<T>(ReadOnlySpan<T> s) => MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(s), s.Length);")]
    public Task Length_is_open_until_something_proves_it(string members) => Check.All(members);

    [Theory]
    [InlineData("int M(Span<byte> b) => {|SNUG1102:MemoryMarshal.Cast<byte, int>(b)|}[0];")]
    [InlineData("int M(byte[] b, int i) => MemoryMarshal.Cast<byte, int>(b)[0] + MemoryMarshal.Cast<byte, int>(b.AsSpan(i * 4))[0] + {|SNUG1102:MemoryMarshal.Cast<byte, int>(b.AsSpan(i))|}[0];")]
    [InlineData("int M(Span<long> wide) => MemoryMarshal.Cast<byte, int>(MemoryMarshal.AsBytes(wide))[0];")]
    [InlineData("uint M(ref Rgba p) => {|SNUG1102:Unsafe.As<Rgba, uint>(ref p)|} + Unsafe.BitCast<Rgba, uint>(p);")]
    [InlineData("object M(Span<byte> b) => MemoryMarshal.Cast<byte, System.Runtime.Intrinsics.Vector128<byte>>(b)[0];")]
    public Task Alignment_is_open_until_the_root_proves_it(string members) => Check.All(members);

    [Theory]
    [InlineData("string M(object o) => {|SNUG1103:Unsafe.As<string>(o)|};")]
    [InlineData("string M(object o) => o is string ? Unsafe.As<string>(o) : null;")]
    [InlineData("string M(object o) { Debug.Assert(o is null or string); return Unsafe.As<string>(o); }")]
    [InlineData("string M(object o) { if (o.GetType() != typeof(string)) throw null; return Unsafe.As<string>(o); }")]
    [InlineData("object M(string[] s, uint[] u) => (Unsafe.As<object[]>(s), Unsafe.As<int[]>(u));")]
    [InlineData("int M(void* p) => *{|SNUG1103:(int*)p|};")]
    [InlineData("ref int M() => ref Unsafe.AsRef<int>(null);")]
    [InlineData("int M<T>(Span<T> s) where T : struct => {|SNUG1103:MemoryMarshal.AsBytes(s)|}[0] + Reinterpret.Bytes(s)[0];")]
    public Task Types_are_open_until_they_are_known_or_tested(string members) => Check.All(members);

    [Theory]
    [InlineData("ReadOnlySpan<byte> M(ReadOnlySpan<Padded> p) => {|SNUG1105:MemoryMarshal.AsBytes(p)|};")]
    [InlineData("void M(Span<byte> b, Padded p) => {|SNUG1105:MemoryMarshal.Write(b, in p)|};")]
    [InlineData("(int, long) M(Span<byte> b) => {|SNUG1105:MemoryMarshal.Read<(int, long)>(b)|};")]
    [InlineData("int M(Span<Padded> p) { MemoryMarshal.AsBytes(p).Clear(); return MemoryMarshal.AsBytes(p).Length; }")]
    [InlineData("bool M(byte b) => *{|SNUG1106:(bool*)&b|};")]
    [InlineData("bool M(int word, bool gate) { byte bit = (byte)(word & 1 & -*(byte*)&gate); return *(bool*)&bit; }")]
    [InlineData("""
        bool M(ulong word, int n)
        {
            int bit = unchecked((int)((word >> n) & 1));
            byte low = unchecked((byte)(bit & n));
            return Unsafe.As<byte, bool>(ref low);
        }
        """)]
    [InlineData("object M(ReadOnlySpan<byte> b) => ({|SNUG1106:MemoryMarshal.Read<Flagged>(b)|}, {|SNUG1106:MemoryMarshal.Read<DateTime>(b)|});")]
    [InlineData("void M(Span<bool> f, byte b) { {|SNUG1106:MemoryMarshal.AsBytes(f)|}[0] = b; MemoryMarshal.AsBytes(f)[1] = 1; }")]
    public Task Padding_and_validity_are_open_when_they_are_exposed(string members) => Check.All(members);

    [Theory]
    [InlineData("int M(byte[] b) => {|SNUG1104:MemoryMarshal.Read<int>(b)|};")]
    [InlineData("int M(long x) => {|SNUG1104:Unsafe.As<long, int>(ref x)|};")]
    [InlineData("int M(byte[] b) => BitConverter.IsLittleEndian ? MemoryMarshal.Read<int>(b) : 0;")]
    [InlineData("object M(float f, Vector4 v, byte[] b) => (Unsafe.As<float, int>(ref f), Unsafe.As<Vector4, Vector2>(ref v), MemoryMarshal.Read<Rgba>(b));")]
    public Task Byte_order_is_reported_when_the_rule_is_on(string members) =>
        new Verify<UncheckedCastAnalyzer>(Code.Members(Check.Types + members), "dotnet_diagnostic.SNUG1104.severity = warning").RunAsync();
}
