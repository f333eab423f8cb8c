namespace Snugcast.Analyzers.Tests.Casts;

public class OverrunTests
{
    [Theory]
    [InlineData("long M(int one) => {|SNUG1001:Unsafe.As<int, long>(ref one)|};")]
    [InlineData("long M(ref int first) => Unsafe.As<int, long>(ref first);")]
    [InlineData("long M(int[] many) => Unsafe.As<int, long>(ref many[0]);")]
    [InlineData("int M(long wide) => Unsafe.As<long, int>(ref wide);")]
    [InlineData("int _count; long M() => {|SNUG1001:Unsafe.As<int, long>(ref _count)|};")]
    [InlineData("static int s_count; long M() => {|SNUG1001:Unsafe.As<int, long>(ref s_count)|};")]
    [InlineData("struct S { int _count; long M() => Unsafe.As<int, long>(ref _count); }")]
    [InlineData("struct S(int a, int b) { long M() => Unsafe.As<int, long>(ref a) + b; }")]
    [InlineData("[StructLayout(LayoutKind.Sequential)] class C { int _a, _b; long M() => Unsafe.As<int, long>(ref _a); }")]
    [InlineData("class Raw { public byte Data; } long M(object o) => Unsafe.As<byte, long>(ref Unsafe.As<Raw>(o).Data);")]
    [InlineData("int M(Rgba p) => Unsafe.As<byte, int>(ref p.R) + Unsafe.As<byte, short>(ref p.B) + {|SNUG1001:Unsafe.As<byte, short>(ref p.A)|};")]
    [InlineData("long M((int A, int B) t) => Unsafe.As<int, long>(ref t.A) + {|SNUG1001:Unsafe.As<int, long>(ref t.B)|};")]
    [InlineData("Vector<float> M(Vector2 v) => {|SNUG1001:Unsafe.As<Vector2, Vector<float>>(ref v)|};")]
    [InlineData("Vector<float> M(Vector4 v) => Unsafe.As<Vector4, Vector<float>>(ref v);")]
    [InlineData("long M(in int x) => Unsafe.As<int, long>(ref Unsafe.AsRef(in x));")]
    [InlineData("long M(int x) { ref int alias = ref x; return {|SNUG1001:Unsafe.As<int, long>(ref Unsafe.AsRef(in alias))|}; }")]
    [InlineData("""
        long M(int x, int[] a)
        {
            ref int alias = ref x;
            alias = ref a[0];
            return Unsafe.As<int, long>(ref alias);
        }
        """)]
    [InlineData("long M(int x) { ref long wide = ref {|SNUG1001:Unsafe.As<int, long>(ref x)|}; return wide; }")]
    [InlineData("class Raw { public byte Data; } long M(Raw view) => Unsafe.As<byte, long>(ref view.Data);")]
    [InlineData("int M(long x) => Unsafe.Add(ref Unsafe.As<long, int>(ref x), 1) + Unsafe.Add(ref {|SNUG1001:Unsafe.As<long, int>(ref x)|}, 2);")]
    public Task Widening_warns_only_when_the_root_is_too_small(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("long M() { var b = new byte[12]; return Unsafe.As<byte, long>(ref b[4]) + {|SNUG1001:Unsafe.As<byte, long>(ref b[5])|}; }")]
    [InlineData("long M() { Span<byte> b = stackalloc byte[12]; return {|SNUG1001:Unsafe.ReadUnaligned<long>(ref b.Slice(2)[3..][0])|}; }")]
    [InlineData("long M() { Span<byte> b = stackalloc byte[12]; return Unsafe.ReadUnaligned<long>(ref b[..2][0]) + {|SNUG1001:Unsafe.ReadUnaligned<long>(ref b[^7])|}; }")]
    [InlineData("void M() { Span<int> b = [1, 2, 3]; {|SNUG1001:Unsafe.WriteUnaligned(ref Unsafe.As<int, byte>(ref Unsafe.Add(ref MemoryMarshal.GetReference(b), 2)), 1L)|}; }")]
    [InlineData("long M(int i) { var b = new byte[4]; return {|SNUG1001:Unsafe.As<byte, long>(ref b[i])|}; }")]
    [InlineData("""
        long M(int n)
        {
            var b = new byte[4];
            if (n > 4)
                b = new byte[n];
            return {|SNUG1001:Unsafe.As<byte, long>(ref b[0])|};
        }
        """)]
    [InlineData("""
        long M(int n)
        {
            var b = new byte[4];
            if (n > 4)
                b = new byte[n];
            return n < 8 ? 0 : Unsafe.As<byte, long>(ref b[0]);
        }
        """)]
    [InlineData("long M() { var b = new byte[4]; Array.Resize(ref b, 8); return Unsafe.As<byte, long>(ref b[0]); }")]
    [InlineData("readonly byte[] _b = new byte[4]; long M() => {|SNUG1001:Unsafe.As<byte, long>(ref _b[0])|};")]
    [InlineData("""
        readonly byte[] _b = new byte[4];

        Program()
        {
            _b = new byte[8];
        }

        long M() => Unsafe.As<byte, long>(ref _b[0]);
        """)]
    [InlineData("""long M() => {|SNUG1001:Unsafe.As<byte, long>(ref MemoryMarshal.GetReference("abc"u8))|};""")]
    [InlineData("""int M() => Unsafe.As<byte, int>(ref MemoryMarshal.GetReference("abc"u8));""")]
    [InlineData("[InlineArray(3)] struct Three { int _e; } long M(Three t) => Unsafe.As<int, long>(ref t[1]) + {|SNUG1001:Unsafe.As<int, long>(ref t[2])|};")]
    [InlineData("""
        [InlineArray(3)] struct Three { int _e; }

        long M(Three t)
        {
            Span<int> s = t;
            return {|SNUG1001:Unsafe.As<int, long>(ref s[2])|};
        }
        """)]
    [InlineData("struct F { public fixed byte B[6]; } int M(F f) => *(int*)(f.B + 2) + *{|SNUG1001:(int*)(f.B + 3)|} + {|SNUG1001:Unsafe.As<byte, int>(ref f.B[4])|};")]
    public Task A_constant_buffer_is_followed_through_slices_and_offsets(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("long M(int x) => *{|SNUG1001:(long*)&x|};")]
    [InlineData("long M(int x) => *{|SNUG1001:(long*)(void*)(byte*)&x|};")]
    [InlineData("int M(long x) => ((int*)&x)[1] + ({|SNUG1001:(int*)&x|})[2];")]
    [InlineData("int M(byte x) => ({|SNUG1001:(Padded*)&x|})->Value;")]
    [InlineData("long M(int x) { long* p = {|SNUG1001:(long*)&x|}; return *p; }")]
    [InlineData("void M(int x) => Native((long*)&x); static void Native(long* p) { }")]
    [InlineData("long M() { var b = new byte[4]; fixed (byte* p = b) return *{|SNUG1001:(long*)p|}; }")]
    [InlineData("long M(byte[] b) { fixed (byte* p = b) return *(long*)p; }")]
    [InlineData("long M() { byte* p = stackalloc byte[16]; p += 12; p -= 8; return *(long*)p; }")]
    [InlineData("long M(int x) => {|SNUG1001:Unsafe.Read<long>(&x)|} + {|SNUG1001:Unsafe.AsRef<long>(&x)|};")]
    [InlineData("void M(int x) => {|SNUG1001:Unsafe.Write(&x, 1L)|};")]
    [InlineData("int M() => {|SNUG1001:new Span<long>(NativeMemory.Alloc(16), 3)|}.Length + new Span<long>(NativeMemory.Alloc(3, 8), 3).Length;")]
    public Task Pointers_count_when_they_are_followed(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("void M(int x) => {|SNUG1001:MemoryMarshal.CreateSpan(ref x, 4)|}.Clear();")]
    [InlineData("void M(int x) => MemoryMarshal.CreateSpan(ref Unsafe.As<int, byte>(ref x), Unsafe.SizeOf<int>()).Clear();")]
    [InlineData("void M(int x) => {|SNUG1001:new Span<int>(length: sizeof(int), pointer: &x)|}.Clear();")]
    [InlineData("void M(int x) => MemoryMarshal.CreateSpan(ref {|SNUG1001:Unsafe.As<int, long>(ref x)|}, 1).Clear();")]
    [InlineData("void M(int x, int n) => MemoryMarshal.CreateSpan(ref x, n).Clear();")]
    public Task A_span_counts_elements(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("""
        int M(byte x, int n)
        {
            ref int words = ref Unsafe.As<byte, int>(ref x);
            int sum = 0;
            for (int i = 0; i < n; i++)
                sum += Unsafe.Add(ref words, i);
            return sum;
        }
        """)]
    [InlineData("""
        bool M(ref long at)
        {
            Span<int> b = stackalloc int[4];
            ref long end = ref Unsafe.As<int, long>(ref Unsafe.Add(ref b[0], 4));
            return Unsafe.AreSame(ref at, ref end);
        }
        """)]
    [InlineData("""
        long M()
        {
            Span<int> b = stackalloc int[4];
            ref long end = ref Unsafe.As<int, long>(ref Unsafe.Add(ref b[0], 4));
            return Unsafe.Subtract(ref end, 1);
        }
        """)]
    [InlineData("System.Linq.Expressions.Expression<Func<int, long>> E = x => Unsafe.BitCast<int, long>(x);")]
    public Task A_cursor_that_may_never_be_followed_is_silent(string members) => Check.Warnings(members);
}
