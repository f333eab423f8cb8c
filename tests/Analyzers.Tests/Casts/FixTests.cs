using Basic.Reference.Assemblies;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Each row is the body of <c>Run</c>, and a piece of what Fix All makes of it.</summary>
public class FixTests
{
    private const string Helpers = """
        static byte[] Bytes() => new byte[] { 1, 0, 0, 0, 0, 0, 0, 0, 0, 128, 63, 0 };
        static Span<byte> Unknown(int length) => Bytes().AsSpan(0, length).Trim((byte)255);
        static readonly Padded[] Clean = { new Padded { Kind = 1, Value = 2 } };
        static string Hex(MemoryStream stream) => Convert.ToHexString(stream.ToArray());
        """;

    private static readonly Editor Editor = new(new CastFixProvider(), Check.Analyzers);

    [Theory]
    [InlineData("var l = new List<int> { -1 }; return Unsafe.As<List<uint>>(l)[0];", "Reinterpret.Span<int, uint>(CollectionsMarshal.AsSpan(l))[0]")]
    [InlineData("""
        var w = new int[2];
        float[] f = Unsafe.As<float[]>(w);
        f[1] = 1;
        return w[1];
        """, "Span<float> f = Reinterpret.Span<int, float>(w.AsSpan());")]
    [InlineData("""
        var w = new int[9];
        float sum = 0;
        for (int i = 0; i < 9; i++)
            sum += Unsafe.As<float[]>(w)[i];
        return sum;
        """, "Reinterpret.Span<int, float>(w.AsSpan())[i]")]
    [InlineData("""
        var s = new MemoryStream(64);
        s.Write(MemoryMarshal.AsBytes(Clean.AsSpan()));
        return Hex(s);
        """, "Reinterpret.Write(s, Clean.AsSpan());")]
    [InlineData("""
        var s = new MemoryStream(64);
        s.Write(MemoryMarshal.AsBytes<Padded>(Clean));
        return Hex(s);
        """, "Reinterpret.Write(s, Clean.AsSpan());")]
    [InlineData("""
        var s = new MemoryStream(64);
        var p = Clean[0];
        s.Write(new ReadOnlySpan<byte>(&p, sizeof(Padded)));
        return Hex(s);
        """, "Reinterpret.Write(s, p);")]
    [InlineData("""
        var s = new MemoryStream(64);
        var p = Clean[0];
        s.Write(MemoryMarshal.CreateSpan(ref Unsafe.As<Padded, byte>(ref p), 8));
        return Hex(s);
        """, "Reinterpret.Write(s, p);")]
    [InlineData("""
        var s = new MemoryStream(64);
        var p = Clean[0];
        s.Write(MemoryMarshal.AsBytes(MemoryMarshal.CreateReadOnlySpan(ref p, 1)));
        return Hex(s);
        """, "Reinterpret.Write(s, p);")]
    [InlineData("""
        var s = new MemoryStream(64);
        var b = new byte[8];
        MemoryMarshal.Write(b, in Clean[0]);
        s.Write(b);
        return Hex(s);
        """, "Reinterpret.CopyBytes(Clean[0], b);")]
    [InlineData("""
        var s = new MemoryStream(64);
        var b = new byte[9];
        Unsafe.WriteUnaligned(ref b[1], Clean[0]);
        s.Write(b);
        return Hex(s);
        """, "Reinterpret.CopyBytes(Clean[0], b.AsSpan(1));")]
    [InlineData("""
        var s = new MemoryStream(64);
        var b = new byte[8];
        MemoryMarshal.AsBytes(Clean.AsSpan()).CopyTo(b);
        s.Write(b);
        return Hex(s);
        """, "Reinterpret.CopyBytes(Clean.AsSpan(), b);")]
    [InlineData("var p = Clean[0]; return SHA256.HashData(MemoryMarshal.AsBytes(new Span<Padded>(ref p)))[0];", "Span<byte> bytes = stackalloc byte[Unsafe.SizeOf<Padded>()]; Reinterpret.CopyBytes(p, bytes); return SHA256.HashData(bytes)[0];")]
    [InlineData("""
        var p = Clean[0];
        var raw = MemoryMarshal.AsBytes(new Span<Padded>(ref p));
        return SHA256.HashData(raw)[0];
        """, "Span<byte> raw = stackalloc byte[Unsafe.SizeOf<Padded>()]; Reinterpret.CopyBytes(p, raw);")]
    [InlineData("return MemoryMarshal.AsBytes(Clean.AsSpan()).SequenceEqual(Unknown(8));", "public byte Kind; internal readonly byte Padding1; internal readonly ushort Padding2; public int Value;")]
    [InlineData("return MemoryMarshal.Cast<byte, bool>(Unknown(2)).ToArray()[0];", "Reinterpret.ToArray<byte, bool>(Unknown(2))[0]")]
    [InlineData("return MemoryMarshal.Cast<byte, bool>(Unknown(12))[9] ? 1 : 0;", "return Unknown(12)[9] != 0 ? 1 : 0;")]
    [InlineData("""
        int off = 0;
        foreach (bool on in MemoryMarshal.Cast<byte, bool>(Unknown(12)))
            if (!on)
                off++;
        return off;
        """, "foreach (byte on in Unknown(12)) if (on == 0) off++;")]
    [InlineData("byte b = Bytes()[0]; return *(bool*)&b & true;", "return (b != 0) & true;")]
    [InlineData("return MemoryMarshal.Read<Rune>(Unknown(4)).Value;", "Reinterpret.Read<Rune>(Unknown(4))")]
    [InlineData("return MemoryMarshal.TryRead<Rune>(Unknown(4), out var r) ? r.Value : -1;", "Reinterpret.TryRead(Unknown(4), out Rune r, out _)")]
    [InlineData("byte[] b = Bytes(); return Unsafe.As<byte, float>(ref b[7]);", "Reinterpret.Read<float>(b.AsSpan(7))")]
    [InlineData("""
        byte[] b = Bytes();
        Unsafe.As<byte, float>(ref b[1]) = 2;
        return b[4];
        """, "Reinterpret.CopyBytes<float>(2, b.AsSpan(1));")]
    [InlineData("""
        byte* p = stackalloc byte[9];
        *(double*)(p + 1) = 2.0;
        return *(double*)(p + 1);
        """, "Unsafe.WriteUnaligned(p + 1, 2.0); return Unsafe.ReadUnaligned<double>(p + 1);")]
    [InlineData("return MemoryMarshal.Cast<byte, int>(Unknown(9).Slice(1)).ToArray().Length;", "Reinterpret.Span<byte, int>(Unknown(9).Slice(1), Assumptions.Alignment)")]
    [InlineData("return Unsafe.ReadUnaligned<int>(ref MemoryMarshal.GetReference(Unknown(4)));", "Reinterpret.Read<int>(Unknown(4))")]
    [InlineData("""
        Rgba p = default;
        Unsafe.As<Rgba, uint>(ref p) = 7;
        return p.R;
        """, "p = Reinterpret.Value<uint, Rgba>(7);")]
    [InlineData("""
        Rgba p = default;
        return Bits(in p);
        uint Bits(in Rgba q) => Unsafe.As<Rgba, uint>(ref Unsafe.AsRef(in q));
        """, "Reinterpret.Value<Rgba, uint>(q)")]
    [InlineData("return Bits(1f); int Bits<T>(T v) where T : struct => Unsafe.As<T, int>(ref v);", "Reinterpret.Value<T, int>(v)")]
    [InlineData("""
        var a = new int[2];
        var p = (int*)Unsafe.AsPointer(ref a[0]);
        p[1] = 5;
        return a[1];
        """, "fixed (int* p = &a[0]) { p[1] = 5; } return a[1];")]
    [InlineData("""
        var a = new int[2];
        var p = (int*)Unsafe.AsPointer(ref a[0]);
        p++;
        *p = 5;
        return a[1];
        """, "fixed (int* pinned = &a[0]) { var p = pinned; p++; *p = 5; } return a[1];")]
    [InlineData("""
        var a = new int[2];
        var p = (int*)Unsafe.AsPointer(ref a[0]);
        int x = p[0];
        return x + 1;
        """, "fixed (int* p = &a[0]) { int x = p[0]; return x + 1; }")]
    [InlineData("""
        var s = new MemoryStream(64);
        var b = MemoryMarshal.AsBytes(Clean.AsSpan());
        s.Write(b);
        return Hex(s);
        """, "(64); Reinterpret.Write(s, Clean.AsSpan());")]
    [InlineData("return SHA256.HashData(MemoryMarshal.AsBytes(Clean.AsSpan()).ToArray())[0];", "HashData(Reinterpret.CopyBytes(Clean.AsSpan()))[0]")]
    [InlineData("var u = Unsafe.As<List<uint>>(new List<int> { 1, 2 }); return u[u.Count - 1];", "u[u.Length - 1]")]
    public async Task A_run_that_was_right_gives_the_same_and_allocates_no_more(string body, string expected) =>
        Code.AssertHas(expected, await Editor.FixAllAndCompare(Program(body)));

    [Theory]
    [InlineData("var q = new Queue<int>(new[] { -1 }); return Unsafe.As<Queue<int>, Queue<uint>>(ref q).Count;", "Reinterpret.ToQueue<int, uint>(q)")]
    [InlineData("return SHA256.HashData(MemoryMarshal.AsBytes(Clean.AsSpan()))[0];", "SHA256.HashData(Reinterpret.CopyBytes(Clean.AsSpan()))")]
    [InlineData("""
        var s = new MemoryStream(64);
        var b = MemoryMarshal.AsBytes(Clean.AsSpan());
        s.Write(b);
        s.Write(b);
        return Hex(s);
        """, "var b = Reinterpret.CopyBytes(Clean.AsSpan()).AsSpan();")]
    [InlineData("""
        var s = new MemoryStream(64);
        s.WriteAsync(Clean.AsMemory().AsBytes());
        return Hex(s);
        """, "s.WriteAsync(Reinterpret.CopyBytes(Clean.AsMemory().Span));")]
    [InlineData("var f = MemoryMarshal.Cast<byte, float>(Bytes().AsSpan(7)); return f[0] * f.Length;", "Reinterpret.ToArray<byte, float>(Bytes().AsSpan(7), LengthGuard.Permissive).AsSpan()")]
    public async Task Where_a_copy_is_the_cure_it_gives_the_same(string body, string expected) =>
        Code.AssertHas(expected, await Editor.FixAllAndCompare(Program(body), copies: true));

    [Theory]
    [InlineData("int x = -40; long wide = Unsafe.As<int, long>(ref x); return wide;", "long wide = x;", "-40")]
    [InlineData("short x = -1; return *(int*)&x;", "return (int)x;", "-1")]
    [InlineData("short x = -1; return Unsafe.Read<uint>(&x);", "unchecked((uint)x)", "4294967295")]
    [InlineData("var e = Small.One; return Unsafe.As<Small, int>(ref e).ToString();", "((int)e).ToString()", "1")]
    [InlineData("long x = 7; return Unsafe.BitCast<long, int>(x);", "checked((int)x)", "7")]
    [InlineData("double d = 1.5; return Unsafe.As<double, float>(ref d) * 2;", "(float)d * 2", "3")]
    [InlineData("return Unsafe.BitCast<Vector2, Vector3>(Vector2.One).Y;", "Reinterpret.Extend<Vector2, Vector3>(Vector2.One).Y", "1")]
    [InlineData("long* p = stackalloc long[4]; return new Span<long>(p, 4 * sizeof(long)).Length;", "new Span<long>(p, 4)", "4")]
    [InlineData("var v = Vector4.One; return MemoryMarshal.CreateSpan(ref v.X, sizeof(Vector4)).Length;", "sizeof(Vector4) / sizeof(float)", "4")]
    [InlineData("""
        var h = new Half[2];
        Buffer.BlockCopy(new byte[] { 9, 0, 60 }, 1, h, 2, 2);
        return h[1];
        """, ".AsSpan(1, 2).CopyTo(Reinterpret.Bytes(h.AsSpan()).Slice(2));", "1")]
    [InlineData("""
        Guid a = Guid.AllBitsSet, b = default;
        Guid* from = &a, to = &b;
        Unsafe.CopyBlock(&to, &from, 16);
        return a == b;
        """, "Unsafe.CopyBlock(to, from, 16)", "True")]
    [InlineData("int[] words = Unsafe.As<int[]>(Bytes()); return words.Length;", "Span<int> words = Reinterpret.Span<byte, int>(Bytes().AsSpan());", "3")]
    [InlineData("(byte R, int Value) t = (1, 2); return Unsafe.BitCast<(byte, int), Padded>(t).Value;", "new Padded { Kind = t.R, Value = t.Value }", "2")]
    [InlineData("var p = Clean[0]; return Unsafe.As<Padded, (byte, int)>(ref p);", "return (p.Kind, p.Value);", "(1, 2)")]
    [InlineData("var t = new Turn(4, 1, 2, 3); return Unsafe.BitCast<Turn, Quaternion>(t).W;", "new Quaternion(t.X, t.Y, t.Z, t.W).W", "4")]
    [InlineData("""
        float w = 0;
        foreach (var q in MemoryMarshal.Cast<Turn, Quaternion>(new[] { new Turn(4, 1, 2, 3) }.AsSpan()))
            w += q.W;
        return w;
        """, ".ToArray(), item => new Quaternion(item.X, item.Y, item.Z, item.W)))", "4")]
    [InlineData("return Only(7)[0]; static ReadOnlySpan<int> Only(int v) => MemoryMarshal.CreateReadOnlySpan(ref v, 1);", "=> new[] { v };", "7")]
    [InlineData("""
        ReadOnlySpan<byte> t = "v1"u8;
        Unsafe.AsRef(in t[1]) = 50;
        return t[1];
        """, "Span<byte> t = \"v1\"u8.ToArray(); t[1] = 50;", "50")]
    [InlineData("""
        ReadOnlySpan<char> t = "v1".AsSpan();
        MemoryMarshal.GetReference(t) = 'w';
        Unsafe.AsRef(in t[1]) = '2';
        return t.ToString() + "v1";
        """, "Span<char> t = \"v1\".ToCharArray();", "w2v1")]
    [InlineData("""
        return Copy(new[] { 1, 2 })[1];

        static int[] Copy(int[] a)
        {
            var b = new int[a.Length];
            Buffer.BlockCopy(a, 0, b, 0, a.Length);
            return b;
        }
        """, "a.Length * sizeof(int));", "2")]
    [InlineData("""
        return Last(new[] { Vector2.Zero, Vector2.One });

        static float Last(Vector2[] a)
        {
            fixed (Vector2* p = a)
                Unsafe.InitBlock(p, 0, (uint)a.Length);
            return a[1].Y;
        }
        """, "(uint)(a.Length * Unsafe.SizeOf<Vector2>())", "0")]
    [InlineData("return At(Bytes(), 4); static int At(byte[] b, int i) => MemoryMarshal.Read<char>(b.AsSpan(i * Marshal.SizeOf<char>()));", "i * sizeof(char)", "32768")]
    [InlineData("""
        return Rest(new[] { 1, 2 }, 1)[0];

        static int[] Rest(int[] a, int at)
        {
            var b = new int[2];
            Buffer.BlockCopy(a, at, b, 0, a.Length - at);
            return b;
        }
        """, "BlockCopy(a, at * sizeof(int), b, 0, (a.Length - at) * sizeof(int))", "2")]
    public async Task A_run_that_was_wrong_is_right(string body, string expected, string result)
    {
        (string source, object returned) = await Editor.FixAllAndRun(Program(body));
        Code.AssertHas(expected, source);
        Assert.Equal(result, returned.ToString());
    }

    [Theory]
    [InlineData("void M(int x) => Unsafe.As<int, long>(ref x) = 1;")]
    [InlineData("long M(Rgba p) => Unsafe.As<byte, long>(ref p.G);")]
    [InlineData("Guid M(Padded p) => Unsafe.As<Padded, Guid>(ref p);")]
    [InlineData("double M(int x) => Unsafe.As<int, double>(ref x);")]
    [InlineData("float M(ref Vector2 v) => Unsafe.As<Vector2, Turn>(ref v).Z;")]
    [InlineData("void M(List<int> l) => Unsafe.As<List<uint>>(l).Add(1);")]
    [InlineData("readonly int[] _raw = new int[4]; float[] Cells => Unsafe.As<float[]>(_raw);")]
    [InlineData("float[] M(int[] raw) => Unsafe.As<float[]>(raw);")]
    [InlineData("uint M(List<int> l) { var u = Unsafe.As<List<uint>>(l); l.Add(1); return u[0]; }")]
    [InlineData("object M(List<string> l) => Unsafe.As<List<object>>(l);")]
    [InlineData("""
        void M(Stream s, Span<KeyValuePair<byte, int>> p)
        {
            var b = MemoryMarshal.AsBytes(p);
            p[0] = default;
            s.Write(b);
        }
        """)]
    [InlineData("ReadOnlySpan<byte> M(ReadOnlySpan<KeyValuePair<byte, int>> p) => MemoryMarshal.AsBytes(p);")]
    [InlineData("bool M(Span<KeyValuePair<byte, int>> p, byte[] b) => MemoryMarshal.AsBytes(p).SequenceEqual(b);")]
    [InlineData("void M(Stream s, Span<bool> f) => s.Read(MemoryMarshal.AsBytes(f));")]
    [InlineData("int[] M() => MemoryMarshal.Cast<byte, int>(new byte[10].AsSpan()).ToArray();")]
    [InlineData("void M(byte[] b) => MemoryMarshal.Cast<byte, float>(b.AsSpan(1)).Fill(1);")]
    [InlineData("""
        float M(byte[] b, int n)
        {
            float sum = 0;
            for (int i = 0; i < n; i++)
                sum += MemoryMarshal.Cast<byte, float>(b.AsSpan(1))[i];
            return sum;
        }
        """)]
    [InlineData("public float M(ReadOnlySpan<byte> b, int at, int i) => MemoryMarshal.Cast<byte, float>(b.Slice(at))[i];")]
    [InlineData("ReadOnlySpan<Quaternion> M(ReadOnlySpan<Turn> turns) => MemoryMarshal.Cast<Turn, Quaternion>(turns);")]
    [InlineData("int* _kept; void M() { var a = new int[2]; _kept = (int*)Unsafe.AsPointer(ref a[0]); }")]
    [InlineData("ref U M<T, U>(ref T v) => ref Unsafe.As<T, U>(ref v);")]
    [InlineData("class C { public Memory<byte> B; } object M(C c) => c?.B.Cast<byte, int>();")]
    [InlineData("static int Size<T>(ReadOnlySpan<T> all) where T : struct => MemoryMarshal.AsBytes(all).ToArray().Length; int M(KeyValuePair<byte, int>[] p) => Size<KeyValuePair<byte, int>>(p);")]
    [InlineData("void M(int[] a, int[] b, int at) => Buffer.BlockCopy(a, 0, b, at, a.Length);")]
    public async Task Where_no_rewrite_is_sound_Fix_All_changes_nothing(string members)
    {
        string source = Check.Source($"public record struct Turn(float W, float X, float Y, float Z); {members}");
        Assert.NotEmpty(await Editor.Diagnostics(source));
        Assert.Equal(source, await Editor.FixAll(source));
    }

    [Theory]
    [InlineData("byte[] b = Bytes(); return Unsafe.As<byte, float>(ref b[7]);", "BitConverter.ToSingle(b, 7)")]
    [InlineData("return MemoryMarshal.Cast<byte, int>(Unknown(5))[0];", "MemoryMarshal.Read<int>(Unknown(5))")]
    [InlineData("""
        var s = new MemoryStream(64);
        s.Write(MemoryMarshal.AsBytes(Clean.AsSpan()));
        return Hex(s);
        """, "internal readonly ushort Padding2;")]
    public async Task Without_the_runtime_the_frameworks_equivalent_is_the_fix(string body, string expected)
    {
        var alone = new Editor(new CastFixProvider(), Check.Analyzers) { References = Net100.References.All };
        Code.AssertHas(expected, await alone.FixAllAndCompare(Code.Members($"{Check.Types} {Helpers} static object Run() {{ {body} }}")));
    }

    [Fact]
    public async Task Padding_that_was_dirty_leaves_as_zeros()
    {
        string source = Program("var s = new MemoryStream(); s.Write(MemoryMarshal.AsBytes(Reinterpret.ToArray<long, Padded>(new[] { 0x2_FFFFFF01 }).AsSpan())); return Hex(s);");
        Assert.Equal(("01FFFFFF02000000", "0100000002000000"), (Code.Run(source), (await Editor.FixAllAndRun(source)).Result));
    }

    [Fact]
    public async Task Other_actions_follow_the_default_and_work_too()
    {
        string read = Program("return Unsafe.ReadUnaligned<int>(ref Unknown(12)[7]);");
        Assert.Equal(
            ["Use Reinterpret.Read (throws on too few bytes)", "Use MemoryMarshal.Read (throws on too few bytes)", "Use BinaryPrimitives, little-endian (throws on too few bytes)"],
            await Editor.Titles(read));
        Assert.Equal(0x3F800000, Code.Run(await Editor.Fix(read, action: 2)));
    }

    [Fact]
    public async Task What_Fix_All_leaves_out_is_offered_in_the_editor()
    {
        string tail = Program("return MemoryMarshal.Cast<byte, int>(new byte[10].AsSpan()).ToArray().Length;");
        Assert.Contains("LengthGuard.Permissive", await Editor.Fix(tail));
        Assert.Equal(2, Code.Run(await Editor.Fix(tail)));

        string view = Program("int i = Bytes()[1]; return MemoryMarshal.Cast<byte, int>(Unknown(12).Slice(7))[i];");
        Assert.Equal(view, await Editor.FixAll(view));
        await Assert.ThrowsAsync<ReinterpretException>(async () => Code.Run(await Editor.Fix(view)));
        Assert.Equal(0x3F800000, Code.Run(await Editor.Fix(view, action: 1)));
    }

    private static string Program(string body) => Check.Source($"{Helpers} record struct Turn(float W, float X, float Y, float Z); static object Run() {{ {body} }}");
}
