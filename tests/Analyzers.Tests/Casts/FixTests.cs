using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis.CSharp;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

public class FixTests
{
    private const string Helpers = """
        static byte[] Bytes() => new byte[] { 1, 0, 0, 0, 0, 0, 0, 0, 0, 128, 63, 0 };
        static Span<byte> Unknown(int length) => Bytes().AsSpan(0, length).Trim((byte)255);
        static Padded[] Dirty() => Reinterpret.ToArray<long, Padded>(new[] { 0x00000002_FFFFFF01 });
        static string Hex(MemoryStream stream) => Convert.ToHexString(stream.ToArray());

        """;

    private static readonly Editor Editor = new(new CastFixProvider(), Check.Analyzers) { Language = LanguageVersion.CSharp7_3 };

    [Theory]
    [InlineData("int x = -1; return Unsafe.As<int, long>(ref x);", "Reinterpret.Extend<int, long>(x)", "4294967295")]
    [InlineData("short x = -1; return *(int*)&x;", "return Reinterpret.Extend<short, int>(x);", "65535")]
    [InlineData("short x = -1; return Unsafe.Read<int>(&x);", "Reinterpret.Extend<short, int>(x)", "65535")]
    [InlineData("return Unsafe.BitCast<Vector2, Vector3>(Vector2.One).Y;", "Reinterpret.Extend<Vector2, Vector3>(Vector2.One).Y", "1")]
    [InlineData("var l = new List<int> { -1 }; return Unsafe.As<List<uint>>(l)[0];", "Reinterpret.ToList<int, uint>(l)[0]", "4294967295")]
    [InlineData("var q = new Queue<int>(new[] { -1 }); return Unsafe.As<Queue<int>, Queue<uint>>(ref q).Peek();", "Reinterpret.ToQueue<int, uint>(q)", "4294967295")]
    [InlineData("int[] words = Unsafe.As<int[]>(Bytes()); return words.Length;", "Reinterpret.ToArray<byte, int>(Bytes())", "3")]
    [InlineData("var s = new MemoryStream(); s.Write(MemoryMarshal.AsBytes(Dirty().AsSpan())); return Hex(s);", "new Span<byte>(Reinterpret.CopyBytes<Padded>(Dirty().AsSpan()))", "0100000002000000")]
    [InlineData("var s = new MemoryStream(); ReadOnlySpan<Padded> p = Dirty(); var b = p.Cast<Padded, byte>(); s.Write(b); return Hex(s);", "new ReadOnlySpan<byte>(", "0100000002000000")]
    [InlineData("var s = new MemoryStream(); s.WriteAsync(Dirty().AsMemory().AsBytes()); return Hex(s);", "new Memory<byte>(Reinterpret.CopyBytes<Padded>(Dirty().AsMemory().Span))", "0100000002000000")]
    [InlineData("var s = new MemoryStream(); var b = new byte[8]; MemoryMarshal.Write(b, in Dirty()[0]); s.Write(b); return Hex(s);", "CopyBytes<Padded>(destination: b, value: Dirty()[0])", "0100000002000000")]
    [InlineData("var s = new MemoryStream(); var b = new byte[9]; Unsafe.WriteUnaligned(value: Dirty()[0], destination: ref b[1]); s.Write(b); return Hex(s);", "CopyBytes<Padded>(Dirty()[0], b.AsSpan(1))", "000100000002000000")]
    [InlineData("var s = new MemoryStream(); var p = Dirty()[0]; s.Write(new ReadOnlySpan<byte>(&p, sizeof(Padded))); return Hex(s);", "CopyBytes<Padded>(new[] { p })", "0100000002000000")]
    [InlineData("var s = new MemoryStream(); var p = Dirty()[0]; s.Write(MemoryMarshal.CreateSpan(ref Unsafe.As<Padded, byte>(ref p), 8)); return Hex(s);", "new Span<byte>(", "0100000002000000")]
    [InlineData("return MemoryMarshal.Cast<byte, bool>(Unknown(2)).ToArray()[0];", "Reinterpret.Span<byte, bool>(Unknown(2))", "True")]
    [InlineData("return MemoryMarshal.Cast<byte, bool>(Unknown(12))[0];", "Reinterpret.Read<bool>(Unknown(12));", "True")]
    [InlineData("return MemoryMarshal.Read<Rune>(Unknown(4)).Value;", "Reinterpret.Read<Rune>(Unknown(4))", "1")]
    [InlineData("return MemoryMarshal.TryRead(Unknown(12).Slice(8), out Rune r);", "Reinterpret.TryRead<Rune>(Unknown(12).Slice(8), out Rune r, error: out _)", "False")]
    [InlineData("byte b = Bytes()[0]; return *(bool*)&b;", "Reinterpret.Value<byte, bool>(b)", "True")]
    [InlineData("return MemoryMarshal.Cast<byte, int>(new byte[10].AsSpan()).ToArray().Length;", "LengthGuard.Permissive", "2")]
    [InlineData("byte[] b = Bytes(); return Unsafe.As<byte, float>(ref b[7]);", "Reinterpret.Read<float>(b.AsSpan(7))", "1")]
    [InlineData("byte[] b = Bytes(); Unsafe.As<byte, float>(ref b[1]) = 2; return b[4];", "Reinterpret.CopyBytes<float>(destination: b.AsSpan(1), value: 2);", "64")]
    [InlineData("byte* p = stackalloc byte[9]; *(double*)(p + 1) = 2; return *(double*)(p + 1);", "Unsafe.WriteUnaligned<double>(p + 1, 2); return Unsafe.ReadUnaligned<double>(p + 1);", "2")]
    [InlineData("var f = MemoryMarshal.Cast<byte, float>(Bytes().AsSpan(7)); return f[0] * f.Length;", "new Span<float>(Reinterpret.ToArray<byte, float>(", "1")]
    [InlineData("return MemoryMarshal.Cast<byte, int>(Unknown(8)).ToArray().Length;", "Reinterpret.Span<byte, int>(Unknown(8))", "2")]
    [InlineData("return Unknown(8).ToArray().AsMemory().Cast<byte, int>().ToArray().Length;", "Reinterpret.Memory<byte, int>(Unknown(8).ToArray().AsMemory())", "2")]
    [InlineData("return Unsafe.ReadUnaligned<int>(ref MemoryMarshal.GetReference(Unknown(4)));", "Reinterpret.Read<int>(Unknown(4))", "1")]
    [InlineData("int i = Bytes()[1]; return MemoryMarshal.Cast<byte, int>(Unknown(5))[i];", "Reinterpret.Span<byte, int>(Unknown(5), LengthGuard.Permissive)[i]", "1")]
    [InlineData("Rgba p = default; Unsafe.As<Rgba, uint>(ref p) = 7; return p.R;", "p = Reinterpret.Value<uint, Rgba>(7);", "7")]
    [InlineData("var p = new Rgba[1].ToArray(); int i = p.Length - 1; Span<Rgba> s = p.AsMemory().Span; return Bump(s); uint Bump(Span<Rgba> t) => ++Unsafe.As<Rgba, uint>(ref t[i]);", "++Reinterpret.Ref<Rgba, uint>(ref t[i])", "1")]
    [InlineData("return Bits(1f); int Bits<T>(T v) where T : struct => Unsafe.As<T, int>(ref v);", "Reinterpret.Value<T, int>(v)", "1065353216")]
    public async Task A_fix_compiles_at_CSharp_7_3_is_silent_and_works(string body, string expected, string result)
    {
        (string source, object returned) = await Editor.FixAllAndRun(Program(body));
        Assert.Contains(expected, source);
        Assert.Equal(result, returned.ToString());
    }

    [Theory]
    [InlineData("void M(int x) => Unsafe.As<int, long>(ref x) = 1;")]
    [InlineData("long M(Rgba p) => Unsafe.As<byte, long>(ref p.G);")]
    [InlineData("Guid M(Padded p) => Unsafe.As<Padded, Guid>(ref p);")]
    [InlineData("int M(long x) => Unsafe.BitCast<long, int>(x);")]
    [InlineData("void M(List<int> l) => Unsafe.As<List<uint>>(l).Add(1);")]
    [InlineData("void M(byte[] b) { int[] w = Unsafe.As<int[]>(b); w[0] = 1; }")]
    [InlineData("uint M(List<int> l) { var u = Unsafe.As<List<uint>>(l); l.Add(1); return u[0]; }")]
    [InlineData("object M(List<string> l) => Unsafe.As<List<object>>(l);")]
    [InlineData("void M(Stream s, Span<Padded> p) { var b = MemoryMarshal.AsBytes(p); p[0].Kind = 1; s.Write(b); }")]
    [InlineData("void M(Stream s, Span<Padded> p) { var b = MemoryMarshal.AsBytes(p); b[0] = p[1].Kind; s.Write(b); }")]
    [InlineData("Span<byte> M(Span<Padded> p) => MemoryMarshal.AsBytes(p);")]
    [InlineData("void M(Stream s, Span<bool> f) => s.Read(MemoryMarshal.AsBytes(f));")]
    [InlineData("struct S { bool _on; } S M(byte[] b) => MemoryMarshal.Read<S>(b);")]
    [InlineData("void M(byte[] b) => MemoryMarshal.Cast<byte, float>(b.AsSpan(1)).Fill(1);")]
    [InlineData("ref U M<T, U>(ref T v) => ref Unsafe.As<T, U>(ref v);")]
    [InlineData("ref byte M<T>(ref T v) where T : struct => ref Unsafe.As<T, byte>(ref v);")]
    [InlineData("class C { public Memory<byte> B; } object M(C c) => c?.B.Cast<byte, int>();")]
    [InlineData("ref T M<T>(ref Vector<T> v, int i) where T : struct => ref Unsafe.Add(ref Unsafe.As<Vector<T>, T>(ref v), i);")]
    [InlineData("ref U M<T, U>(ref T v, int i) where T : struct where U : struct => ref Unsafe.Add(ref Unsafe.As<T, U>(ref v), i);")]
    public async Task Where_no_rewrite_is_sound_none_is_offered(string members) => Assert.Empty(await Editor.Titles(Check.Source(members)));

    [Theory]
    [InlineData("int x = -1; return Unsafe.As<int, long>(ref x);", "unchecked((long)(uint)x)", "4294967295")]
    [InlineData("return Unsafe.BitCast<byte, bool>(Bytes()[9]);", "(Bytes()[9] != 0)", "True")]
    [InlineData("byte[] b = Bytes(); return Unsafe.As<byte, float>(ref b[7]);", "BitConverter.ToSingle(b, 7)", "1")]
    [InlineData("return MemoryMarshal.Cast<byte, int>(Unknown(5))[0];", "MemoryMarshal.Read<int>(Unknown(5))", "1")]
    public async Task Without_the_runtime_the_frameworks_equivalent_is_the_fix(string body, string expected, string result)
    {
        var alone = new Editor(new CastFixProvider(), Check.Analyzers) { References = Net100.References.All };
        (string source, object returned) = await alone.FixAllAndRun(Code.Members($"{string.Join('\n', Helpers.Split('\n')[..2])} static object Run() {{ {body} }}"));
        Assert.Contains(expected, source);
        Assert.Equal(result, returned.ToString());
    }

    [Fact]
    public async Task Other_actions_follow_the_default_and_work_too()
    {
        string read = Program("return Unsafe.ReadUnaligned<int>(ref Unknown(12)[7]);");
        Assert.Equal(
            ["Use Reinterpret.Read (throws on too few bytes, an invalid value)", "Use MemoryMarshal.Read (throws on too few bytes)", "Use BinaryPrimitives, little-endian (throws on too few bytes)"],
            await Editor.Titles(read));
        Assert.Equal(0x3F800000, Code.Run(await Editor.Fix(read, action: 2)));

        string view = Program("int i = Bytes()[1]; return MemoryMarshal.Cast<byte, int>(Unknown(12).Slice(7))[i];");
        await Assert.ThrowsAsync<ReinterpretException>(async () => Code.Run(await Editor.Fix(view)));
        Assert.Equal(0x3F800000, Code.Run(await Editor.Fix(view, action: 1)));
    }

    private static string Program(string body) => Check.Source($"{Helpers} static object Run() {{ {body} }}");
}
