namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Types that do not line up, and the look-alikes that are cast on purpose.</summary>
public class ElementTests
{
    private const string Pixels = "public struct Rgb { public byte R, G, B; } public struct Pair { public byte Low, High; }\n";

    [Theory]
    [InlineData("Rgba[] M(ReadOnlySpan<#> s) => [|MemoryMarshal.Cast<#, Rgba>(s)|].ToArray();", "Rgb", "Pair")]
    [InlineData("Vector3 M(Span<#> s, int i) => [|MemoryMarshal.Cast<#, Vector3>(s)|][i];", "Vector2", "float")]
    [InlineData("double[] M(ReadOnlySpan<#> s) => [|MemoryMarshal.Cast<#, double>(s)|].ToArray();", "float", "long")]
    [InlineData("# M(Span<float> s) => [|MemoryMarshal.Cast<float, #>(s)|][0];", "Half", "ushort")]
    [InlineData("void M(Span<#> s, Span<double> to) => [|MemoryMarshal.Cast<#, double>(s)|].CopyTo(to);", "float", "long")]
    [InlineData("# M(double d) => [|Unsafe.As<double, #>(ref d)|];", "float", "ulong")]
    [InlineData("int M(Span<#> s, int i) => [|MemoryMarshal.Cast<#, int>(s)|][i];", "Padded", "Rgba")]
    public Task Elements_have_to_line_up(string members, string mistaken, string meant) => Check.Twins("SNUG1007", mistaken, meant, Pixels + members);

    [Theory]
    [InlineData("Rgb M(ref Rgba pixel) => Unsafe.As<Rgba, Rgb>(ref pixel);")]
    [InlineData("Vector2 M(Span<Vector3> s) => MemoryMarshal.Cast<Vector3, Vector2>(s)[0];")]
    [InlineData("void M(Span<float> s) => MemoryMarshal.Cast<float, double>(s).Clear();")]
    [InlineData("""
        double M(Span<float> scratch)
        {
            Span<double> d = MemoryMarshal.Cast<float, double>(scratch);
            d[0] = 1;
            return d[0];
        }
        """)]
    public Task Prefixes_and_scratch_space_are_meant(string members) => Check.Warnings(Pixels + members);

    [Theory]
    [InlineData("void M(out Small s) { s = default; [|Unsafe.As<Small, #>(ref s)|] = 1; }", "uint", "byte")]
    [InlineData("# M(in Rgba p) => [|Unsafe.As<Rgba, #>(ref Unsafe.AsRef(in p))|];", "long", "int")]
    [InlineData("# M(ref Small s) { fixed (Small* p = &s) return *[|(#*)p|]; }", "int", "sbyte")]
    public Task An_enum_or_struct_by_ref_is_one_value(string members, string wider, string fitting) => Check.Twins("SNUG1001", wider, fitting, members);

    [Theory]
    [InlineData("long M(ref byte cursor) => Unsafe.As<byte, long>(ref cursor);")]
    [InlineData("long M(ref Rgba row, int i) => Unsafe.As<Rgba, long>(ref Unsafe.Add(ref row, i));")]
    [InlineData("object M(ref Rgba row) => Unsafe.As<Rgba, System.Runtime.Intrinsics.Vector128<byte>>(ref row);")]
    [InlineData("struct Whole { public Rgba Head; public int Rest; } int M(ref Rgba head) => Unsafe.As<Rgba, Whole>(ref head).Rest;")]
    public Task A_cursor_a_row_and_a_header_reach_further(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("SNUG1001", "long M<T>(T v) where T : struct, Enum => Unsafe.SizeOf<T>() == # ? [|Unsafe.As<T, long>(ref v)|] : 0;", "4", "8")]
    [InlineData("SNUG1010", "int M<T>(T v) where T : struct, Enum => Unsafe.SizeOf<T>() == # ? [|Unsafe.As<T, int>(ref v)|] : 0;", "8", "4")]
    [InlineData("SNUG1007", "float M<T>(T v) => typeof(T) == typeof(#) ? [|Unsafe.As<T, float>(ref v)|] : 0;", "double", "float")]
    [InlineData("SNUG1009", "long M<T>(T v) => Unsafe.SizeOf<T>() == # ? [|Unsafe.BitCast<T, long>(v)|] : 0;", "4", "8")]
    public Task A_cast_is_judged_with_what_a_test_has_pinned(string rule, string members, string other, string same) => Check.Twins(rule, other, same, members);

    [Theory]
    [InlineData("List<int> M<T>(List<T> l) where T : # => [|Unsafe.As<List<int>>(l)|];", "class", "struct")]
    [InlineData("string M<T>(T item) where T : # => [|Unsafe.As<string>(item)|];", "Stream", "class")]
    [InlineData("ValueTask<string> M(ValueTask<#> t) => [|Unsafe.As<ValueTask<#>, ValueTask<string>>(ref t)|];", "object", "string")]
    public Task Constraints_and_tasks_rule_an_object_out(string members, string impossible, string possible) => Check.Twins("SNUG1003", impossible, possible, members);

    [Theory]
    [InlineData("Vector3 M((float, float, float) t) => Unsafe.As<(float, float, float), Vector3>(ref t);")]
    [InlineData("Vector4 M((float, float, float) t) => {|SNUG1004:Unsafe.As<(float, float, float), Vector4>(ref t)|};")]
    [InlineData("void M(Stream s, Span<(float, float, float)> t) => s.Write({|SNUG1004:MemoryMarshal.AsBytes(t)|});")]
    public Task Like_fields_have_no_order_unless_the_hole_after_them_is_read(string members) => Check.Warnings(members);
}
