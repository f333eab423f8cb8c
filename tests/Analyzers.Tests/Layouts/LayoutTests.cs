using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Tests.Layouts;

public class LayoutTests
{
    [Theory]
    [InlineData("struct S { byte A; long B; nint C; }", 24, 24)]
    [InlineData("struct S { nint A; int B; }", 16, 8)]
    [InlineData("unsafe struct S { int* A; object B; byte C; }", 24, 12)]
    [InlineData("struct S { byte A; Int128 B; }", 32, 24)]
    [InlineData("ref struct S { ref long A; int B; }", 16, 8)]
    [InlineData("struct S { long A; object B; }", 16, 16)]
    [InlineData("struct S { }", 1, 1)]
    [InlineData("[InlineArray(100_000_000)] struct S { byte A; }", 100_000_000, 100_000_000)]
    public void Size_follows_the_pointer_width(string source, long on64, long on32) =>
        Assert.Equal((on64, on32), (Of(source).Size, Of(source, Width.Bits32).Size));

    [Theory]
    [InlineData("struct S { byte Kind; int Size; short End; }", "3 at 1 after Kind, 2 at 10 after End")]
    [InlineData("record struct S(I Inner, int B); record struct I(short X, byte Y);", "1 at 3 after Inner.Y")]
    [InlineData("[InlineArray(2)] struct S { I E; } record struct I(short X, byte Y);", "1 at 3 after E.Y, 1 at 7 after E.Y")]
    [InlineData("[StructLayout(LayoutKind.Explicit)] struct S { [FieldOffset(0)] byte A; [FieldOffset(0)] long B; }", "")]
    [InlineData("[StructLayout(LayoutKind.Explicit)] struct S { [FieldOffset(4)] int A; }", "4 at 0 after ")]
    [InlineData("[StructLayout(LayoutKind.Sequential, Pack = 1)] struct S { byte A; long B; }", "")]
    public void Padding_is_what_no_field_covers(string source, string expected) =>
        Assert.Equal(expected, string.Join(", ", Of(source).Padding.Select(gap => $"{gap.Size} at {gap.Offset} after {gap.After?.Path}")));

    [Theory]
    [InlineData("(int, float)", true)]
    [InlineData("(byte, byte, byte)", true)]
    [InlineData("(Vector2, float)", true)]
    [InlineData("(int, int, int, int, int, int, int, int, int)", true)]
    [InlineData("DateTimeOffset", true)]
    [InlineData("KeyValuePair<int, string>", true)]
    [InlineData("(int, uint)", false)]
    [InlineData("(Vector2, Vector2)", false)]
    [InlineData("DateTime", false)]
    [InlineData("KeyValuePair<int, long>", false)]
    public void Order_is_free_only_for_unlike_fields(string type, bool free) => Assert.Equal(free, Of($"struct S {{ {type} A; }}").FreeOrder is not null);

    [Fact]
    public void Forbidden_bit_patterns_are_found_at_any_depth() => Assert.Equal(
        ["A 0 Bool", "B.Value 8 Decimal", "C 24 Nullable"],
        Of("struct S { bool A; W<decimal> B; int? C; char D; } record struct W<T>(T Value);")
            .Parts(layout => layout.Restriction != Restriction.None).Select(part => $"{part.Path} {part.Offset} {part.Layout.Restriction}"));

    [Fact]
    public void A_limit_gives_the_same_answer_in_any_order()
    {
        var compilation = Code.Compile(BadInput.Nesting(100));
        string Known(IEnumerable<int> order)
        {
            var model = new SymbolLayouts(compilation, Width.Bits64);
            return string.Join(" ", order.Where(level => model.Of(compilation.GetTypeByMetadataName($"N{level}")) is not null).Order());
        }

        Assert.Equal(string.Join(" ", Enumerable.Range(0, SymbolLayouts.MaxDepth)), Known(Enumerable.Range(0, 100)));
        Assert.Equal(Known(Enumerable.Range(0, 100)), Known(Enumerable.Range(0, 100).Reverse()));
    }

    [Fact]
    public void The_deepest_field_counts_against_the_limit()
    {
        var compilation = Code.Compile(BadInput.Nesting(SymbolLayouts.MaxDepth) + $"struct S {{ byte A; N{SymbolLayouts.MaxDepth - 1} B; }}");
        var model = new SymbolLayouts(compilation, Width.Bits64);
        Assert.NotNull(model.Of(compilation.GetTypeByMetadataName($"N{SymbolLayouts.MaxDepth - 1}")));
        Assert.Null(model.Of(compilation.GetTypeByMetadataName("S")));
    }

    [Fact]
    public void Each_struct_of_an_inline_array_counts_against_the_limit() =>
        Assert.Null(Of("[InlineArray(100_000)] struct S { P A; } record struct P(byte X, short Y);"));

    [Theory]
    [InlineData("struct S { int A; nint B; }", true)]
    [InlineData("struct S { int A; Int128 B; }", true)]
    [InlineData("struct S { (byte, short) A; }", true)]
    [InlineData("struct S { ValueTuple<int> A; }", false)]
    [InlineData("struct S { int A; long B; }", false)]
    public void One_field_makes_a_struct_vary_with_the_pointer_width(string source, bool varies) => Assert.Equal(varies, Of(source).MayVaryWithWidth);

    [Fact]
    public void Ten_thousand_fields_are_within_the_limits() => Assert.Equal(40_000, Of(BadInput.Fields(10_000)).Size);

    [Theory]
    [MemberData(nameof(BadInput.Names), MemberType = typeof(BadInput))]
    public void A_broken_or_endless_type_is_unknown(string name) => Assert.Null(Of(BadInput.Structs[name]));

    [Fact]
    public void Cancellation_is_honoured_and_not_remembered()
    {
        var compilation = Code.Compile("struct S { int A; }");
        var model = new SymbolLayouts(compilation, Width.Bits64);
        Assert.Throws<OperationCanceledException>(() => model.Of(compilation.GetTypeByMetadataName("S"), new CancellationToken(canceled: true)));
        Assert.Equal(4, model.Of(compilation.GetTypeByMetadataName("S")).Size);
    }

    private static Layout Of(string source, Width width = Width.Bits64)
    {
        var compilation = Code.Compile(Code.Usings + source);
        return new SymbolLayouts(compilation, width).Of(compilation.GetTypeByMetadataName("S"));
    }
}
