namespace Snugcast.Analyzers.Tests.Casts;

public class GuardTests
{
    [Theory]
    [InlineData("static int Bits<T>(T v) => Unsafe.As<T, int>(ref v); int M() => {|SNUG1001:Bits(Small.One)|} + Bits(1f);")]
    [InlineData("""
        static int Bits<T>(T v) => Unsafe.As<T, int>(ref v);
        static int Outer<U>(U v) => Bits(v);
        int M() => {|SNUG1001:Outer(Small.One)|};
        """)]
    [InlineData("""
        static int Bits<T>(T v) => Unsafe.As<T, int>(ref v);
        static int Outer<U>(U v) => Unsafe.SizeOf<U>() == 4 ? Bits(v) : 0;
        int M() => Outer(Small.One);
        """)]
    [InlineData("static int Bits<T>(T v) => Unsafe.As<T, int>(ref v); Func<byte, int> M() => {|SNUG1001:Bits|};")]
    [InlineData("""
        struct Box<T>
        {
            T _v;
            public static int Zero { get { T v = default; return Unsafe.As<T, int>(ref v); } }
        }

        int M() => {|SNUG1001:Box<byte>.Zero|};
        """)]
    [InlineData("int M() { return {|SNUG1001:Bits((byte)1)|}; static int Bits<T>(T v) => Unsafe.As<T, int>(ref v); }")]
    [InlineData("static List<U> As<T, U>(List<T> l) => Unsafe.As<List<U>>(l); object M(List<int> l) => ({|SNUG1003:As<int, uint>(l)|}, As<int, int>(l));")]
    [InlineData("static int Size<T>(Span<T> s) where T : struct => MemoryMarshal.AsBytes(s).Length; int M() => {|SNUG1009:Size<Holder>(default)|};")]
    [InlineData("static long Bad<T>(int x) => {|SNUG1001:Unsafe.As<int, long>(ref x)|}; long M() => Bad<byte>(1);")]
    [InlineData("""
        static int Bits<T>(T v)
        {
            if (v.Equals(default(T)))
                return 0;
            return Unsafe.As<T, int>(ref v);
        }

        int M() => {|SNUG1001:Bits(Small.One)|};
        """)]
    [InlineData("static int Loop<T>(T v) => Loop((v, v)) + Loop(v); int M() => Loop(1);")]
    [InlineData("static void Send<T>(Stream s, Span<T> v) where T : struct => s.Write(MemoryMarshal.AsBytes(v)); void M(Stream s) => Send<Padded>(s, default);")]
    public Task A_wrapper_is_judged_where_its_types_are_real(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("""
        static void Send<T>(Stream s, Span<T> v) where T : struct => s.Write({|SNUG1103:MemoryMarshal.AsBytes(v)|});

        void M(Stream s)
        {
            {|SNUG1105:Send<Padded>(s, default)|};
            Send<Rgba>(s, default);
        }
        """)]
    [InlineData("static T Get<T>(ReadOnlySpan<byte> b) where T : struct => {|SNUG1103:MemoryMarshal.Read<T>(b)|}; decimal M() => {|SNUG1106:Get<decimal>(default)|};")]
    public Task Faults_of_content_become_suggestions_at_a_wrapper(string members) => Check.All(members);

    [Theory]
    [InlineData("int M<T>(T v) => typeof(T) == typeof(int) || typeof(T) == typeof(uint) ? Unsafe.As<T, int>(ref v) : 0;")]
    [InlineData("long M<T>(T v) => typeof(T) == typeof(int) ? {|SNUG1001:Unsafe.As<T, long>(ref v)|} : 0;")]
    [InlineData("int M<T>(T v) => v is int ? Unsafe.As<T, int>(ref v) : 0;")]
    [InlineData("U M<T, U>(T v) => typeof(T) == typeof(U) ? Unsafe.As<T, U>(ref v) : default;")]
    [InlineData("int M<T>(T v) where T : struct, Enum => Unsafe.SizeOf<T>() == 4 ? Unsafe.As<T, int>(ref v) : 0;")]
    [InlineData("int M<T>(T v) where T : struct, Enum => Unsafe.SizeOf<T>() <= 4 ? {|SNUG1103:Unsafe.As<T, int>(ref v)|} : 0;")]
    [InlineData("int M<T>(T v) => typeof(T) != typeof(int) ? {|SNUG1103:Unsafe.As<T, int>(ref v)|} : 0;")]
    public Task A_type_test_tells_what_an_open_type_is(string members) => Check.All(members);

    [Theory]
    [InlineData("int M(Span<nint> s) => {|SNUG1008:MemoryMarshal.Cast<nint, long>(s)|}.Length + {|SNUG1008:MemoryMarshal.Cast<nint, int>(s)|}.Length;")]
    [InlineData("int M(Span<nint> s, Span<byte> b) => MemoryMarshal.AsBytes(s).Length + MemoryMarshal.Cast<byte, nint>(b).Length + MemoryMarshal.Cast<nint, nuint>(s).Length;")]
    [InlineData("long M(nint x) => {|SNUG1008:Unsafe.As<nint, long>(ref x)|} + {|SNUG1008:Unsafe.BitCast<nint, long>(x)|} + Unsafe.As<nint, int>(ref x);")]
    [InlineData("nint M(int x) => {|SNUG1008:Unsafe.As<int, nint>(ref x)|};")]
    [InlineData("nint M(ref int words) => Unsafe.As<int, nint>(ref words);")]
    [InlineData("long M(nint x) => IntPtr.Size == 8 ? Unsafe.As<nint, long>(ref x) : Unsafe.As<nint, int>(ref x);")]
    [InlineData("long M(nint x) => nint.Size == 4 ? {|SNUG1001:Unsafe.As<nint, long>(ref x)|} : 0;")]
    [InlineData("long M(nint x) { if (sizeof(void*) < sizeof(long)) throw null; return Unsafe.BitCast<nint, long>(x); }")]
    [InlineData("long M(nint x) { Debug.Assert(Environment.Is64BitProcess); return Unsafe.BitCast<nint, long>(x); }")]
    [InlineData("""
        static readonly bool Wide = nint.Size == 8;
        static bool Narrow => !Wide;
        long M(nint x) => Narrow ? 0 : Unsafe.BitCast<nint, long>(x);
        """)]
    [InlineData("long M(nint x) => System.Runtime.Intrinsics.X86.Sse2.X64.IsSupported ? Unsafe.BitCast<nint, long>(x) : 0;")]
    [InlineData("long M(nint x) { ArgumentOutOfRangeException.ThrowIfNotEqual(nint.Size, 8); return Unsafe.BitCast<nint, long>(x); }")]
    [InlineData("long M(nint x, int n) { if (n > 0) return {|SNUG1008:Unsafe.BitCast<nint, long>(x)|}; return 0; }")]
    [InlineData("struct S { nint _a; int _b; } void M(Stream s, Span<S> v) => s.Write({|SNUG1005:MemoryMarshal.AsBytes(v)|});")]
    public Task Width_matters_unless_it_is_tested(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("if (typeof(T) == typeof(int)) return CAST; return 0;")]
    [InlineData("if (typeof(int) != typeof(T)) throw null; return CAST;")]
    [InlineData("if (!typeof(T).Equals(typeof(int))) return 0; else return CAST;")]
    [InlineData("if (typeof(T) == typeof(byte)) return 1; else if (typeof(T) == typeof(short)) return 2; return CAST;")]
    [InlineData("return sizeof(T) >= 4 ? CAST : 0;")]
    [InlineData("int size = Unsafe.SizeOf<T>(); if (size is 1 or 2) return 0; return CAST;")]
    [InlineData("bool wide = sizeof(T) * 8 > 16; return wide && CAST > 0 ? 1 : 0;")]
    [InlineData("switch (sizeof(T)) { case 1: case 2: return 0; default: return CAST; }")]
    [InlineData("switch (sizeof(T)) { case 1: return 0; case 2: throw null; } return CAST;")]
    [InlineData("return Unsafe.SizeOf<T>() switch { < 4 => 0, _ => CAST };")]
    [InlineData("return (sizeof(T), nint.Size) switch { (4, _) => CAST, _ => 0 };")]
    [InlineData("switch (Type.GetTypeCode(typeof(T))) { case TypeCode.Int32: return CAST; } return 0;")]
    [InlineData("return v switch { byte => 0, _ => CAST };")]
    [InlineData("return default(T) is int ? CAST : 0;")]
    [InlineData("Debug.Assert(sizeof(T) == 4); return CAST;")]
    [InlineData("Require(sizeof(T) == 4); return CAST;")]
    [InlineData("if (sizeof(T) != 4) Fail(); return CAST;")]
    [InlineData("for (int i = 0; i < 2; i++) { if (sizeof(T) < 4) continue; return CAST; } return 0;")]
    [InlineData("return IsWide<T>() ? CAST : 0;")]
    public async Task Every_spelling_of_a_guard_keeps_out_a_small_type_and_lets_in_a_large_one(string body)
    {
        string Wrapper(string target, string calls) => $$"""
            static void Require([System.Diagnostics.CodeAnalysis.DoesNotReturnIf(false)] bool condition) { }
            static void Fail() => throw null;
            static bool IsWide<T>() => Unsafe.SizeOf<T>() >= 4;
            static long Bits<T>(T v) where T : unmanaged { {{body.Replace("CAST", $"Unsafe.As<T, {target}>(ref v)")}} }
            long M() => {{calls}};
            """;

        await Check.Warnings(Wrapper("int", "Bits((byte)1) + Bits(1)"));
        string mistaken = Wrapper("long", "Bits((byte)1) + {|SNUG1001:Bits(1)|}");

        // A guard that names the type, or its one size, proves the fault where it stands.
        bool namesType = new[] { "typeof(int)", "is int", "== 4", "!= 4", "(4, _)" }.Any(body.Contains);
        await Check.Warnings(namesType ? Wrapper("long", "Bits(1)").Replace("Unsafe.As<T, long>(ref v)", "{|SNUG1001:Unsafe.As<T, long>(ref v)|}") : mistaken);
    }

    [Theory]
    [InlineData("""
        static class Traits<T> { public static bool Wide; }
        static int Bits<T>(T v) => Traits<T>.Wide ? Unsafe.As<T, int>(ref v) : 0;
        int M() => Bits(Small.One);
        """)]
    [InlineData("static int Bits<T>(T v, int size) => size == 4 ? Unsafe.As<T, int>(ref v) : 0; int M() => Bits(Small.One, 1);")]
    [InlineData("static int Bits<T>(T v) => typeof(T).Name.Length > 5 ? Unsafe.As<T, int>(ref v) : 0; int M() => Bits(Small.One);")]
    public Task A_guard_that_cannot_be_read_proves_nothing(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("snugcast.platforms = 64-bit", "Unsafe.As<nint, long>(ref x)")]
    [InlineData("snugcast.platforms = 32-bit", "{|SNUG1001:Unsafe.As<nint, long>(ref x)|}")]
    [InlineData("build_property.SnugcastPlatformTarget = x64", "Unsafe.As<nint, long>(ref x)")]
    [InlineData("build_property.SnugcastRuntimeIdentifier = linux-musl-arm64", "Unsafe.As<nint, long>(ref x)")]
    [InlineData("build_property.SnugcastPlatformTarget = AnyCPU", "{|SNUG1008:Unsafe.As<nint, long>(ref x)|}")]
    [InlineData("build_property.SnugcastPlatformTarget = x64\nsnugcast.platforms = 64-bit, 32-bit", "{|SNUG1008:Unsafe.As<nint, long>(ref x)|}")]
    [InlineData("build_property.SnugcastMode = off", "Unsafe.As<nint, long>(ref x)")]
    public Task A_project_hears_only_of_its_own_platforms(string settings, string cast) => Check.Warnings($"long M(nint x) => {cast};", settings);
}
