using Snugcast.Analyzers.Casts;

namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Callees are picked by their spelling before they are bound, and no spelling may lose a fault.</summary>
public class WrapperSpellingTests
{
    private const string Read = "Unsafe.As<T, int>(ref v)";

    [Theory]
    [InlineData("Lib.Bits(u)", "static class Lib { public static int Bits<T>(T v) => READ; }")]
    [InlineData("global::Lib.Bits<U>(u)", "static class Lib { public static int Bits<T>(T v) => READ; }")]
    [InlineData("Deep.Lib.Bits(u)", "namespace Deep { static class Lib { public static int Bits<T>(T v) => READ; } }")]
    [InlineData("Other.Bits(u)", "using Other = Lib; static class Lib { public static int Bits<T>(T v) => READ; }")]
    [InlineData("Bits(u)", "using static Lib; static class Lib { public static int Bits<T>(T v) => READ; }")]
    [InlineData("Child.Bits(u)", "class Lib { public static int Bits<T>(T v) => READ; } class Child : Lib { }")]
    [InlineData("new Lib().Bits(u)", "class Lib { public int Bits<T>(T v) => READ; }")]
    [InlineData("new Lib()?.Bits(u)", "class Lib { public int Bits<T>(T v) => READ; }")]
    [InlineData("u.Bits()", "static class Lib { public static int Bits<T>(this T v) => READ; }")]
    [InlineData("Lib.Bits(u)", "static class Lib { public static int Bits<T>(this T v) => READ; }")]
    [InlineData("Lib.Bits(u)", "static class Lib { public static int Bits<T>(T v, int a = 0, int b = 0) => READ; }")]
    [InlineData("Lib.Bits(u, 1, 2)", "static class Lib { public static int Bits<T>(T v, params int[] more) => READ; }")]
    [InlineData("Lib.Bits(u)", "static class Lib { public static int Bits<T>(T v, params int[] more) => READ; }")]
    [InlineData(@"Lib.B\u0069ts(u)", "static class Lib { public static int @Bits<T>(T v) => READ; }")]
    [InlineData("Lib<U>.Bits(u)", "static class Lib<T> { public static int Bits(T v) => READ; }")]
    [InlineData("Lib<U>.Bits<long>(u)", "static class Lib<T> { public static int Bits<V>(T v) => READ; }")]
    [InlineData("Lib<U>.Inner.Bits(u)", "static class Lib<T> { public static class Inner { public static int Bits(T v) => READ; } }")]
    [InlineData("Lib<U>.Bits(u)", "static class Lib<T> { public static int Bits(T v) => Raw(v); static int Raw(T v) => READ; }")]
    [InlineData("new Lib<U>().Bits(u)", "class Lib<T> { public int Bits(T v) => this.Raw(v); int Raw(T v) => READ; }")]
    [InlineData("Lib<U>.Bits(u)", "class Lib<T> { public static int Bits(T v) => Inner.Raw(v); class Inner { public static int Raw(T v) => READ; } }")]
    [InlineData("Lib<U>.Make(u)", "class Lib<T> { public static object Make(T v) => new Lib<T>(v); Lib(T v) => _ = READ; }")]
    [InlineData("new Lib<U>(u)", "class Lib<T> { public Lib(T v) => _ = READ; }")]
    [InlineData("new Lib<U>.Inner(u)", "class Lib<T> { public class Inner { public Inner(T v) => _ = READ; } }")]
    [InlineData("new Lib<U>.Inner<long>(u)", "class Lib<T> { public class Inner<V> { public Inner(T v) => _ = READ; } }")]
    [InlineData("Lib.Bits(u)", "static partial class Lib { public static partial int Bits<T>(T v); public static partial int Bits<T>(T v) => READ; }")]
    public Task A_fault_is_found_through_every_spelling_of_an_inner_call(string use, string library) => Expect(library.Replace("READ", Read), use);

    [Theory]
    [InlineData("U2.As<U, int>(ref u)", "using U2 = System.Runtime.CompilerServices.Unsafe;")]
    [InlineData("As<U, int>(ref u)", "using static System.Runtime.CompilerServices.Unsafe;")]
    [InlineData("global::System.Runtime.CompilerServices.Unsafe.As<U, int>(ref u)", "")]
    [InlineData("*(int*)&u", "")]
    [InlineData("Unsafe.Read<int>(&u)", "")]
    [InlineData("new Span<int>(&u, 1)[0]", "")]
    public Task A_fault_is_found_through_every_spelling_of_a_site(string use, string library) => Expect(library, use);

    [Theory]
    [InlineData("typeof(T) == typeof(int) ? Raw(v) : 0")]
    [InlineData("Unsafe.SizeOf<T>() >= 4 ? Raw(v) : 0")]
    [InlineData("IsInt ? Raw(v) : 0")]
    [InlineData("v is int ? Raw(v) : 0")]
    [InlineData("Fits() ? Raw(v) : 0")]
    public Task A_guard_on_a_call_within_one_generic_type_keeps_it_silent(string body) => new Verify<CastAnalyzer>($$"""
        {{Code.Usings}}
        static class Lib<T>
        {
            static readonly bool IsInt = typeof(T) == typeof(int);
            static bool Fits() => Unsafe.SizeOf<T>() == 4;
            static int Raw(T v) => {{Read}};
            public static int Bits(T v) => {{body}};
        }
        class Program { int M() => Lib<byte>.Bits(1); }
        """)
    { WarningsOnly = true }.RunAsync();

    /// <summary>The use reads four bytes of its argument, which is wrong for a byte and right for an int.</summary>
    private static Task Expect(string library, string use) => new Verify<CastAnalyzer>($$"""
        {{Code.Usings}}
        {{library}}
        unsafe class Program
        {
            static object Outer<U>(U u) where U : unmanaged => {{use}};
            object M() => ({|SNUG1001:Outer((byte)1)|}, Outer(1));
        }
        """)
    { WarningsOnly = true }.RunAsync();
}
