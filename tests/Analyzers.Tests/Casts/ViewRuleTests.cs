namespace Snugcast.Analyzers.Tests.Casts;

public class ViewRuleTests
{
    [Theory]
    [InlineData("int[] M() => {|SNUG1010:MemoryMarshal.Cast<byte, int>(new byte[10])|}.ToArray();")]
    [InlineData("""
        int M(ReadOnlySpan<byte> b)
        {
            int sum = 0;
            foreach (int x in {|SNUG1010:MemoryMarshal.Cast<byte, int>(b[..10])|})
                sum += x;
            return sum;
        }
        """)]
    [InlineData("int M() => MemoryMarshal.Cast<byte, int>(new byte[10])[1];")]
    [InlineData("int[] M() => MemoryMarshal.Cast<byte, int>(new byte[10]).Slice(0, 2).ToArray();")]
    [InlineData("""
        int M()
        {
            var b = new byte[9];
            int sum = 0;
            foreach (int x in MemoryMarshal.Cast<byte, int>(b))
                sum += x;
            return sum + b[8];
        }
        """)]
    [InlineData("""
        int[] M(Stream s)
        {
            var b = new byte[10];
            s.ReadExactly(b);
            return b[0] == 1 ? {|SNUG1010:MemoryMarshal.Cast<byte, int>(b)|}.ToArray() : null;
        }
        """)]
    public Task A_tail_matters_when_the_whole_result_is_used(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("float M(byte[] b) => {|SNUG1011:Unsafe.As<byte, float>(ref b[1])|};")]
    [InlineData("double M(byte[] b) => Unsafe.As<byte, double>(ref b[4]);")]
    [InlineData("void M() { byte* p = stackalloc byte[16]; *{|SNUG1011:(double*)(p + 2)|} = 1; }")]
    [InlineData("struct P { public float X; public int Y; } P M(byte[] b) => {|SNUG1011:MemoryMarshal.AsRef<P>(b.AsSpan(2))|};")]
    [InlineData("[StructLayout(LayoutKind.Sequential, Pack = 1)] struct P { public float X; } P M(byte[] b) => Unsafe.As<byte, P>(ref b[1]);")]
    [InlineData("object M(byte[] b) => (Unsafe.As<byte, int>(ref b[1]), Unsafe.As<byte, Vector4>(ref b[1]), Unsafe.ReadUnaligned<float>(ref b[1]));")]
    [InlineData("float M(Span<byte> b) => Unsafe.As<byte, float>(ref b[1]);")]
    [InlineData("void M(byte[] b, Span<float> to) => MemoryMarshal.Cast<byte, float>(b.AsSpan(1)).CopyTo(to);")]
    public Task A_float_needs_a_multiple_of_four(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("Span<int> M() { int x = 0; return {|SNUG1012:MemoryMarshal.CreateSpan(ref x, 1)|}; }")]
    [InlineData("Span<byte> M(int x) { Span<int> s = {|SNUG1012:MemoryMarshal.CreateSpan(ref x, 1)|}; return MemoryMarshal.AsBytes(s); }")]
    [InlineData("Span<int> M(int x) => {|SNUG1012:MemoryMarshal.CreateSpan(ref Unsafe.AsRef(in x), 1)|};")]
    [InlineData("ref int M(int x) => ref {|SNUG1012:Unsafe.AsRef(in x)|};")]
    [InlineData("int M(int x) => Unsafe.AsRef(in x);")]
    [InlineData("Span<int> M() { int* p = stackalloc int[4]; return {|SNUG1012:new Span<int>(p, 4)|}; }")]
    [InlineData("void M(int x, out Span<int> s) => s = {|SNUG1012:MemoryMarshal.CreateSpan(ref x, 1)|};")]
    [InlineData("ref struct R { Span<int> _s; void M(int x) => _s = {|SNUG1012:MemoryMarshal.CreateSpan(ref x, 1)|}; }")]
    [InlineData("""
        ref struct R { public Span<int> S; }

        void M(int x)
        {
            R r = default;
            r.S = MemoryMarshal.CreateSpan(ref x, 1);
        }
        """)]
    [InlineData("int[] M(int x) => MemoryMarshal.CreateSpan(ref x, 1).ToArray();")]
    [InlineData("int _x; Span<int> M() => MemoryMarshal.CreateSpan(ref _x, 1);")]
    [InlineData("int M(int x) { Span<int> View() => MemoryMarshal.CreateSpan(ref x, 1); return View()[0]; }")]
    [InlineData("byte* _cursor; void M(long x) { _cursor = (byte*)&x; }")]
    [InlineData("long _x; void M() => new Span<byte>({|SNUG1012:Unsafe.AsPointer(ref _x)|}, 8).Clear();")]
    [InlineData("long _x; void M() { fixed (long* pin = &_x) new Span<byte>(Unsafe.AsPointer(ref _x), 8).Clear(); }")]
    [InlineData("void M(long x, long[] pinned) { new Span<byte>(Unsafe.AsPointer(ref x), 8).Clear(); new Span<byte>(Unsafe.AsPointer(ref pinned[0]), 8).Clear(); }")]
    [InlineData("""
        ref struct R { public Span<int> S { get; set; } }

        int M(int x)
        {
            R r = new() { S = MemoryMarshal.CreateSpan(ref x, 1) };
            r.S = MemoryMarshal.CreateSpan(ref x, 1);
            return r.S[0];
        }
        """)]
    [InlineData("""
        ulong M(int x) => (ulong)(byte*)&x;
        nint N(int x) => {|SNUG1012:(nint)(byte*)&x|};
        byte* P(int x) => {|SNUG1012:(byte*)&x|};
        """)]
    [InlineData("""
        Span<int> M(int x, Span<int> s)
        {
            if (x > 0)
            {
                s = MemoryMarshal.CreateSpan(ref x, 1);
                s.Clear();
                return default;
            }
            return s;
        }
        """)]
    public Task A_view_must_not_outlive_its_storage(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("""void M() => {|SNUG1013:MemoryMarshal.AsMemory("abc".AsMemory())|}.Span[0] = 'x';""")]
    [InlineData("""void M() { const string Text = "abc"; {|SNUG1013:MemoryMarshal.CreateSpan(ref MemoryMarshal.GetReference(Text.AsSpan()), 3)|}.Fill('x'); }""")]
    [InlineData("""void M() { fixed (char* p = "abcd") *{|SNUG1013:(int*)p|} = 0; }""")]
    [InlineData("""void M() => {|SNUG1013:Unsafe.WriteUnaligned(ref Unsafe.AsRef(in "abcd"u8[0]), 0)|};""")]
    [InlineData("""int M() => Unsafe.ReadUnaligned<int>(ref Unsafe.AsRef(in "abcd"u8[0]));""")]
    [InlineData("void M() { string s = new('a', 3); MemoryMarshal.AsMemory(s.AsMemory()).Span[0] = 'x'; }")]
    public Task A_literal_may_be_read_but_not_written(string members) => Check.Warnings(members);
}
