namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>A guard on data can keep a generic member from a site that its type argument would break.</summary>
public class WrapperGuardTests
{
    [Fact]
    public Task A_long_dispatcher_on_its_type_argument_hides_no_branch()
    {
        string[] others = ["bool", "byte", "sbyte", "short", "ushort", "int", "uint", "long", "ulong", "float", "double", "Guid", "DateTime", "TimeSpan"];
        string branches = string.Concat(others.Select(type => $"if (typeof(T) == typeof({type})) return Size(Array.Empty<{type}>().AsSpan(0, count)) + source.Length;\n"));
        return Check.Warnings($$"""
            static int Size<T>(Span<T> values) where T : struct => MemoryMarshal.AsBytes(values).Length;

            public static int Decode<T>(byte[] source, int count)
            {
                {{branches}}
                if (typeof(T) == typeof(BigInteger))
                    return {|SNUG1009:Size(new BigInteger[count].AsSpan())|};
                return 0;
            }
            """);
    }

    [Theory]
    [InlineData("if (width >= sizeof(T)) { if (width == 2) return READ; }")]
    [InlineData("if (width < sizeof(T)) return default; if (width <= 2) return READ;")]
    [InlineData("if (sizeof(T) == width && width is > 0 and < 3) return READ;")]
    [InlineData("if (width != Unsafe.SizeOf<T>()) return default; switch (width) { case 1: break; case 2: return READ; }")]
    [InlineData("if (bytes.Length == sizeof(T) && bytes.Length == 2) return READ;")]
    [InlineData("if (width > sizeof(T) && width == 8) return READ;")]
    [InlineData("if (width >= sizeof(T)) { if (width == 2) return Narrow<T>(small); }")]
    public Task Comparisons_that_no_value_passes_together_are_a_guard(string body) => Check.Warnings(Reader(body, "Get<long>(bytes)"));

    [Theory]
    [InlineData("int code = bytes[0], size = Math.Abs(code); if (size >= sizeof(T) && code == 3) return READ;")]
    [InlineData("int code = bytes[0]; if (Math.Abs(code) != sizeof(T)) return default; switch (code) { case 3: return READ; }")]
    [InlineData("var cell = new Version(width, 0); if (cell.Major == sizeof(T) && cell.Minor == 1) return Narrow<T>(small);")]
    [InlineData("""
        var cell = Console.InputEncoding;
        int size = cell.GetMaxByteCount(1);
        if (size < sizeof(T))
            return default;
        if (cell.IsSingleByte)
            return READ;
        """)]
    public Task A_test_of_what_a_checked_width_comes_from_is_a_guard(string body) => Check.Warnings(Reader(body, "Get<long>(bytes)"));

    [Theory]
    [InlineData("if (width >= sizeof(T)) return READ;")]
    [InlineData("if (bytes.Length >= sizeof(T) && bytes[0] == 2) return READ;")]
    [InlineData("int code = bytes[0]; if (Math.Abs(code) >= sizeof(T) && width == 2) return READ;")]
    [InlineData("if (width >= sizeof(T) && width < 100) return READ;")]
    [InlineData("if (width <= sizeof(T)) { if (width == 2) return READ; }")]
    [InlineData("if (bytes.Length >= sizeof(T) && width == 2) return READ;")]
    [InlineData("if (width > sizeof(T) && width < 10) return Narrow<T>(small);")]
    public Task Comparisons_that_some_value_passes_are_none(string body) => Check.Warnings(Reader(body, "{|SNUG1001:Get<long>(bytes)|}"));

    [Theory]
    [InlineData("switch (pet.Kind) { case 1: return CAST; default: return null; }", false)]
    [InlineData("int kind = pet.Kind; return kind == 1 ? CAST : null;", false)]
    [InlineData("if (((IPet)pet).Kind != 1) return null; return CAST;", false)]
    [InlineData("return Barks(pet) ? CAST : null;", false)]
    [InlineData("return other.Kind == 1 ? CAST : null;", true)]
    public Task A_tag_that_the_value_gives_is_a_guard(string body, bool isFault) => Check.Warnings($$"""
        interface IPet { int Kind { get; } }
        sealed class Dog : IPet { public int Kind => 1; }
        sealed class Cat : IPet { public int Kind => 2; }
        static bool Barks(IPet pet) => pet.Kind == 1;
        static Dog AsDog<T>(T pet, IPet other) where T : IPet { {{body.Replace("CAST", "Unsafe.As<Dog>(pet)")}} }
        Dog M(Cat cat, IPet other) => {{(isFault ? "{|SNUG1003:AsDog(cat, other)|}" : "AsDog(cat, other)")}};
        """);

    private static string Reader(string body, string call) => $$"""
        static T Narrow<T>(short small) => Unsafe.As<short, T>(ref small);
        static T Get<T>(byte[] bytes) where T : unmanaged
        {
            int width = Console.Read();
            short small = 1;
            {{body.Replace("READ", "Unsafe.As<short, T>(ref small)")}}
            return default;
        }
        long M(byte[] bytes) => {{call}};
        """;
}
