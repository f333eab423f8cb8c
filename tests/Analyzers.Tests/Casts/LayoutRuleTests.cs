using Snugcast.Analyzers.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

public class LayoutRuleTests
{
    [Theory]
    [InlineData("Padded M((byte, int) t) => {|SNUG1004:Unsafe.As<(byte, int), Padded>(ref t)|};")]
    [InlineData("(int, float) M(long x) => {|SNUG1004:Unsafe.BitCast<long, (int, float)>(x)|};")]
    [InlineData("long M((int, int) t) => Unsafe.As<(int, int), long>(ref t);")]
    [InlineData("(uint, double) M((int, long) t) => Unsafe.As<(int, long), (uint, double)>(ref t);")]
    [InlineData("(long, int) M((int, long) t) => {|SNUG1004:Unsafe.As<(int, long), (long, int)>(ref t)|};")]
    [InlineData("void M(Stream s, (int, float)[] t) => s.Write({|SNUG1004:MemoryMarshal.AsBytes(t.AsSpan())|});")]
    [InlineData("void M(Stream s, (int, float)[] t) => s.ReadExactly({|SNUG1004:MemoryMarshal.AsBytes(t.AsSpan())|});")]
    [InlineData("void M(Stream s, DateTime[] t) => s.Write(MemoryMarshal.AsBytes(t.AsSpan()));")]
    [InlineData("DateTimeOffset M(string path) => {|SNUG1004:MemoryMarshal.Read<DateTimeOffset>(File.ReadAllBytes(path))|};")]
    [InlineData("(int, long) M(Span<byte> arena, (int, long) t) { MemoryMarshal.Write(arena, in t); return MemoryMarshal.Read<(int, long)>(arena); }")]
    [InlineData("void M(Span<(int, long)> t) => MemoryMarshal.Cast<(int, long), int>(t).Clear();")]
    [InlineData("struct S { public int Id; public (byte, long) Rest; } int M(S s) => Unsafe.As<S, int>(ref s);")]
    [InlineData("[StructLayout(LayoutKind.Auto)] struct A { public short X; public int Y; } long M(A a) => {|SNUG1004:Unsafe.As<A, long>(ref a)|};")]
    public Task Free_order_matters_when_it_meets_another_layout_or_the_outside(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("void M(Stream s, Span<Padded> p) { var bytes = {|SNUG1005:MemoryMarshal.AsBytes(p)|}; s.Write(bytes); }")]
    [InlineData("void M(Stream s, Span<Padded> p) => s.Write({|SNUG1005:p.AsBytes()|});")]
    [InlineData("ValueTask M(Stream s, Memory<Padded> p) => s.WriteAsync({|SNUG1005:p.Cast<Padded, byte>()|});")]
    [InlineData("""void M(Span<Padded> p) => File.WriteAllBytes("f", {|SNUG1005:MemoryMarshal.AsBytes(p)|}.ToArray());""")]
    [InlineData("void M(System.Net.Sockets.Socket s, Padded p) => s.Send({|SNUG1005:new ReadOnlySpan<byte>(&p, sizeof(Padded))|});")]
    [InlineData("void M(Stream s, Padded p) { byte* b = {|SNUG1005:(byte*)&p|}; s.Write(new ReadOnlySpan<byte>(b, 8)); }")]
    [InlineData("void M(Stream s, Padded p) => s.Write(MemoryMarshal.CreateSpan(ref {|SNUG1005:Unsafe.As<Padded, byte>(ref p)|}, 8));")]
    [InlineData("void M(Stream s, Padded p) => s.Write(MemoryMarshal.CreateSpan(ref Unsafe.As<Padded, byte>(ref p), 1));")]
    [InlineData("void M(Stream s, Padded p) => s.Write(MemoryMarshal.AsBytes(new Span<Padded>(ref p))[4..8]);")]
    [InlineData("""
        void M(BinaryWriter w, Padded p)
        {
            var b = new byte[8];
            {|SNUG1005:Unsafe.WriteUnaligned(ref b[0], p)|};
            w.Write(b, 0, 8);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p)
        {
            var b = new byte[9];
            {|SNUG1005:Unsafe.As<byte, Padded>(ref b[1])|} = p;
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p)
        {
            var b = new byte[16];
            MemoryMarshal.Write(b.AsSpan(8), in p);
            s.Write(b, 0, 8);
        }
        """)]
    [InlineData("void M(Stream s, Padded p) { var b = new byte[8]; s.Write(b); MemoryMarshal.Write(b, in p); }")]
    [InlineData("""
        void M(Stream s, Padded p)
        {
            Span<byte> b = stackalloc byte[8];
            MemoryMarshal.Write(b, in p);
            b[1..4].Clear();
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s)
        {
            var b = new byte[8];
            ref Padded p = ref MemoryMarshal.AsRef<Padded>(b.AsSpan());
            p.Kind = 1;
            p.Value = 2;
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Span<Padded> p)
        {
            var b = new byte[p.Length * 8];
            {|SNUG1005:MemoryMarshal.AsBytes(p)|}.CopyTo(b);
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Span<Padded> p)
        {
            MemoryMarshal.AsBytes(p).Clear();
            p[0].Kind = 1;
            s.Write(MemoryMarshal.AsBytes(p));
        }
        """)]
    [InlineData("void M(Stream s, Span<Padded> p) => s.ReadExactly(MemoryMarshal.AsBytes(p));")]
    [InlineData("void M(Span<byte> data, Span<Padded> p) => SHA256.HashData(data, MemoryMarshal.AsBytes(p));")]
    [InlineData("void M(ref HashCode h, Span<Padded> p) => h.AddBytes({|SNUG1005:MemoryMarshal.AsBytes(p)|});")]
    [InlineData("""
        int M(Span<Padded> p)
        {
            int h = 0;
            foreach (byte b in {|SNUG1005:MemoryMarshal.AsBytes(p)|})
                h = h * 31 + b;
            return h;
        }
        """)]
    [InlineData("bool M(Padded a, long b) => {|SNUG1005:Unsafe.As<Padded, long>(ref a)|} == b;")]
    [InlineData("bool M(Padded a) => Unsafe.As<Padded, byte>(ref a) == 1;")]
    [InlineData("[StructLayout(LayoutKind.Sequential, Size = 16)] struct Block { byte _first; } void M(Stream s, Span<Block> b) => s.Write(MemoryMarshal.AsBytes(b));")]
    [InlineData("""
        void M(Stream s, Span<Padded> p, Span<byte> other)
        {
            Span<byte> b = MemoryMarshal.AsBytes(p);
            b = other;
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p, bool local)
        {
            var b = new byte[8];
            if (local)
                MemoryMarshal.Write(b, in p);
            else
                s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p, bool local)
        {
            var b = new byte[8];
            if (local)
            {
                MemoryMarshal.Write(b, in p);
                return;
            }
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p, bool set)
        {
            var b = new byte[8];
            if (set)
                {|SNUG1005:MemoryMarshal.Write(b, in p)|};
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Span<Padded> p, Span<byte> other)
        {
            Span<byte> b;
            if (other.IsEmpty)
                b = {|SNUG1005:MemoryMarshal.AsBytes(p)|};
            else
                b = other;
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p, long n)
        {
            var b = new byte[8];
            MemoryMarshal.Write(b, in p);
            MemoryMarshal.Write(b, in n);
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p, int n)
        {
            var b = new byte[12];
            {|SNUG1005:MemoryMarshal.Write(b, in p)|};
            MemoryMarshal.Write(b.AsSpan(8), in n);
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p)
        {
            var b = new byte[8];
            Unsafe.CopyBlock(ref b[0], ref {|SNUG1005:Unsafe.As<Padded, byte>(ref p)|}, 8);
            s.Write(b);
        }
        """)]
    [InlineData("""
        void M(Stream s, Padded p)
        {
            var b = new byte[8];
            Marshal.Copy((nint){|SNUG1005:(byte*)&p|}, b, 0, 8);
            s.Write(b);
        }
        """)]
    [InlineData("bool M(Padded* p, int n) { Padded* owner = (Padded*)((long*)p + n); return owner->Value == 1; }")]
    [InlineData("""
        [StructLayout(LayoutKind.Explicit, Size = 16)] struct Key
        {
            [FieldOffset(0)] byte _b;
            [FieldOffset(0)] ulong _u;
        }

        struct Keys { Key A, B; }
        void M(Stream s, Span<Keys> k) => s.Write(MemoryMarshal.AsBytes(k));
        """)]
    [InlineData("""
        delegate void Filler(Span<byte> b);

        void M(Stream s, Filler fill, Span<Padded> p)
        {
            fill(MemoryMarshal.AsBytes(p));
            s.Write(MemoryMarshal.AsBytes(p));
        }
        """)]
    [InlineData("""
        int M(byte* arena, Padded p, int at, int n)
        {
            *(Padded*)(arena + at) = p;
            int* counts = (int*)arena;
            int sum = 0;
            for (int i = 0; i < n; i++)
                sum += counts[i];
            return sum;
        }
        """)]
    public Task Padding_matters_when_it_leaves(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("""
        struct S
        {
            fixed byte _magic[4];
            long _at;

            bool M(byte[] b)
            {
                fixed (void* p = _magic)
                    return new ReadOnlySpan<byte>(p, b.Length).SequenceEqual(b);
            }
        }
        """)]
    [InlineData("""
        struct S { public Guid Id; public byte Kind; }

        void M(Stream f, S s, int n)
        {
            void* p = &s.Id;
            f.Write(new ReadOnlySpan<byte>(p, n));
        }
        """)]
    [InlineData("""
        struct S { public Rgba Color; public long At; }

        void M(Stream f, S s, int n)
        {
            void* p = &s.Color.R;
            f.Write(new ReadOnlySpan<byte>((byte*)p, n));
        }
        """)]
    [InlineData("""
        struct S { public Padded Head; public int Rest; }

        void M(Stream f, S s, int n)
        {
            void* p = &s.Head;
            f.Write({|SNUG1005:new ReadOnlySpan<byte>(p, n)|});
        }
        """)]
    [InlineData("void M(Stream f, Padded s, int n) { void* p = &s; f.Write({|SNUG1005:new ReadOnlySpan<byte>(p, n)|}); }")]
    public Task An_untyped_pointer_to_a_first_field_stands_for_that_field(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("Rune M(ReadOnlySpan<byte> b) => {|SNUG1006:MemoryMarshal.Read<Rune>(b)|};")]
    [InlineData("decimal M(byte* p) => *{|SNUG1006:(decimal*)p|};")]
    [InlineData("bool M(ReadOnlySpan<byte> b, out decimal d) => {|SNUG1006:MemoryMarshal.TryRead(b, out d)|};")]
    [InlineData("Rune M(uint code) => {|SNUG1006:Unsafe.BitCast<uint, Rune>(code)|};")]
    [InlineData("Rune M(uint code) => Unsafe.BitCast<uint, Rune>(code & 0x7F);")]
    [InlineData("Rune M(uint code) => Rune.IsValid(code) ? Unsafe.BitCast<uint, Rune>(code) : default;")]
    [InlineData("ReadOnlySpan<bool> M(ReadOnlySpan<byte> b) => {|SNUG1006:MemoryMarshal.Cast<byte, bool>(b)|};")]
    [InlineData("ReadOnlySpan<bool> M(ReadOnlySpan<byte> b) { if (b.IndexOfAnyExceptInRange((byte)0, (byte)1) >= 0) throw null; return MemoryMarshal.Cast<byte, bool>(b); }")]
    [InlineData("ReadOnlySpan<bool> M(ReadOnlySpan<byte> b) { foreach (byte x in b) if (x > 1) throw null; return MemoryMarshal.Cast<byte, bool>(b); }")]
    [InlineData("decimal M(ReadOnlySpan<byte> b) => b[0] == 7 ? {|SNUG1006:MemoryMarshal.Read<decimal>(b[1..])|} : 0;")]
    [InlineData("""
        bool M(Span<byte> scratch)
        {
            Span<bool> seen = MemoryMarshal.Cast<byte, bool>(scratch);
            seen.Clear();
            return seen[0];
        }
        """)]
    [InlineData("bool M(int n) => MemoryMarshal.Cast<byte, bool>(new byte[n].AsSpan())[0];")]
    [InlineData("decimal M(Span<byte> arena, decimal d) { MemoryMarshal.Write(arena, in d); return MemoryMarshal.Read<decimal>(arena); }")]
    [InlineData("Flagged M(ReadOnlySpan<byte> b) => MemoryMarshal.Read<Flagged>(b);")]
    [InlineData("""
        Flagged M(Stream s)
        {
            var b = new byte[2];
            s.ReadExactly(b);
            return {|SNUG1006:MemoryMarshal.Read<Flagged>(b)|};
        }
        """)]
    [InlineData("""
        Flagged M(Stream s)
        {
            var b = new byte[2];
            s.ReadExactly(b);
            if (b[0] > 1)
                throw null;
            return MemoryMarshal.Read<Flagged>(b);
        }
        """)]
    [InlineData("void M(Span<Flagged> f) => Random.Shared.NextBytes({|SNUG1006:MemoryMarshal.AsBytes(f)|});")]
    [InlineData("""
        void M(Stream s, Span<bool> f)
        {
            Span<byte> b = MemoryMarshal.AsBytes(f);
            s.ReadExactly(b);
            for (int i = 0; i < b.Length; i++)
                b[i] &= 1;
        }
        """)]
    [InlineData("""(Small, char, float) M() { var b = File.ReadAllBytes("f"); return (MemoryMarshal.Read<Small>(b), MemoryMarshal.Read<char>(b), MemoryMarshal.Read<float>(b)); }""")]
    [InlineData("bool M(void* flags, int n) => new Span<bool>(flags, n)[0];")]
    [InlineData("void M(Span<byte> scratch) => Mark(MemoryMarshal.Cast<byte, bool>(scratch)); void Mark(Span<bool> seen) { }")]
    [InlineData("Span<bool> M(int n) => MemoryMarshal.Cast<byte, bool>(System.Buffers.ArrayPool<byte>.Shared.Rent(n).AsSpan());")]
    [InlineData("Span<bool> M(Span<byte> b) => {|SNUG1006:MemoryMarshal.Cast<byte, bool>(b)|};")]
    [InlineData("""
        Flagged M(Stream s, byte[] b)
        {
            if (s != null)
            {
                s.ReadExactly(b);
                return default;
            }
            return MemoryMarshal.Read<Flagged>(b);
        }
        """)]
    public Task Restricted_types_need_checked_bytes(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("""
        struct A { int I; float F; }
        struct B { float G; int J; }
        B M(A a) => {|SNUG1007:Unsafe.BitCast<A, B>(a)|};
        """)]
    [InlineData("struct A { int I; float F; } struct B { uint J; float G; } B M(A a) => Unsafe.BitCast<A, B>(a);")]
    [InlineData("""
        struct A { int I; float F; }
        struct B { A One, Two; }
        int M(Span<A> a) => MemoryMarshal.Cast<A, B>(a).Length;
        """)]
    [InlineData("""
        struct A { int I; float F; }
        struct B { A One; float G; int J; }
        int M(Span<A> a) => {|SNUG1007:MemoryMarshal.Cast<A, B>(a)|}.Length;
        """)]
    [InlineData("""
        struct A { int I; long L; }
        struct B { long K; int J; }
        B M(A a) => {|SNUG1007:Unsafe.As<A, B>(ref a)|};
        """)]
    [InlineData("struct A { Rgba C; float F; } struct B { uint Packed; float G; } B M(A a) => Unsafe.As<A, B>(ref a);")]
    [InlineData("struct A { Vector3 V; int I; } Vector4 M(A a) => Unsafe.As<A, Vector4>(ref a);")]
    [InlineData("struct Bgra { byte B, G, R, A; } Rgba M(Bgra p) => *{|SNUG1007:(Rgba*)&p|};")]
    [InlineData("record struct Bgra(byte B, byte G, byte R, byte A); Rgba M(Bgra p) => {|SNUG1007:Reinterpret.Value<Bgra, Rgba>(p)|};")]
    [InlineData("struct Cmyk { byte C, M, Y, K; } Rgba M(Cmyk p) => Unsafe.As<Cmyk, Rgba>(ref p);")]
    [InlineData("struct Columns { float M11, M21, M31, M41, M12, M22, M32, M42, M13, M23, M33, M43, M14, M24, M34, M44; } Matrix4x4 M(Columns c) => Matrix4x4.Transpose(Unsafe.As<Columns, Matrix4x4>(ref c));")]
    [InlineData("""
        struct Rows { int A, B, C, D, E, F, G, H, I; }
        struct Columns { int A, D, G, B, E, H, C, F, I; }
        Rows M(Columns c) => Unsafe.BitCast<Columns, Rows>(c);
        """)]
    [InlineData("""
        struct Rows { int A, B, C, D, E, F, G, H, I; }
        struct Mixed { int A, D, G, B, E, H, C, I, F; }
        Rows M(Mixed c) => {|SNUG1007:Unsafe.BitCast<Mixed, Rows>(c)|};
        """)]
    [InlineData("struct Columns { float M11, M21, M31, M12, M22, M32; } Matrix3x2 M(Columns c) => {|SNUG1007:Unsafe.BitCast<Columns, Matrix3x2>(c)|};")]
    [InlineData("struct Rbga { byte R, B, G, A; } Rgba M(Rbga p) => {|SNUG1007:Unsafe.BitCast<Rbga, Rgba>(p)|};")]
    public Task Structs_are_compared_by_flattened_fields(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("long M(int x) => {|SNUG1009:Unsafe.BitCast<int, long>(x)|};")]
    [InlineData("nint M(string s) => {|SNUG1009:Unsafe.BitCast<string, nint>(s)|};")]
    [InlineData("int M(Span<Holder> h) => {|SNUG1009:MemoryMarshal.AsBytes(h)|}.Length;")]
    [InlineData("void M(Span<byte> b, Holder h) => {|SNUG1009:MemoryMarshal.TryWrite(b, in h)|};")]
    [InlineData("long M(ReadOnlySpan<byte> b) => {|SNUG1009:MemoryMarshal.Read<long>(b.Slice(0, 4))|};")]
    [InlineData("bool M() => MemoryMarshal.TryRead(new byte[4], out long _);")]
    [InlineData("long M(Padded p) => {|SNUG1009:Reinterpret.Value<Padded, long>(p)|};")]
    [InlineData("int M(Span<bool> b, ReadOnlySpan<bool> r) => {|SNUG1009:Reinterpret.Bytes(b)|}.Length + Reinterpret.Bytes(r).Length + Reinterpret.Bytes(b, Assumptions.Validity).Length;")]
    [InlineData("struct S { int _x; } S M(Assumptions any) => any == 0 ? {|SNUG1009:Reinterpret.Value<int, S>(1, Assumptions.Validity)|} : Reinterpret.Value<int, S>(Reinterpret.Value<S, int>(Reinterpret.Value<int, S>(1, Assumptions.Safety)), any);")]
    [InlineData("int M() => {|SNUG1009:Reinterpret.Span<byte, short>(new byte[7])|}.Length + Reinterpret.Span<byte, short>(new byte[7], LengthGuard.Permissive).Length;")]
    [InlineData("int M(byte[] b) => {|SNUG1009:Reinterpret.Span<byte, int>(b.AsSpan(1, 4))|}.Length + Reinterpret.Span<byte, int>(b.AsSpan(1, 4), Assumptions.Alignment).Length;")]
    [InlineData("long M(Padded p) => Reinterpret.CanReinterpret<Padded, long>() ? Reinterpret.Value<Padded, long>(p) : 0;")]
    public Task A_call_that_always_throws_is_reported(string members) => Check.Warnings(members);

    [Fact]
    public Task Awaited_bytes_arrive_too() => new Verify<CastAnalyzer>(Code.Usings + Check.Types + """
        class Loader
        {
            async Task<Flagged> M() => {|SNUG1006:MemoryMarshal.Read<Flagged>(await File.ReadAllBytesAsync("f").ConfigureAwait(false))|};
        }
        """) { WarningsOnly = true }.RunAsync();
}
