namespace Snugcast.Analyzers.Tests.Support;

/// <summary>Declarations of a struct <c>S</c> that has no layout, or none within the model's limits.</summary>
public static class BadInput
{
    public static readonly Dictionary<string, string> Structs = new()
    {
        ["error type"] = "struct S { Missing A; }",
        ["cycle"] = "struct S { int A; T B; } struct T { S C; }",
        ["cycle through a tuple"] = "struct S { (S, S) A; }",
        ["endless generic"] = "struct S { G<int> A; } struct G<T> { G<G<T>> Next; }",
        ["doubling fields"] = "struct S { D24 A; } struct D0 { int A; }" + Lines(24, i => $"struct D{i + 1} {{ D{i} A, B; }}"),
        ["doubling arguments"] = "struct S { D24<int> A; } struct P<A, B> { A X; B Y; } struct D0<T> { T A; }" + Lines(24, i => $"struct D{i + 1}<T> {{ D{i}<P<T, T>> A; }}"),
        ["doubling wrappers"] = "struct S { " + Lines(24, _ => "Two<") + "int" + Lines(24, _ => ">") + " A; } struct Two<T> { T A, B; }",
        ["nesting"] = "struct S { N1000 A; }" + Nesting(1000),
        ["a billion bytes"] = "[InlineArray(1_000_000_000)] struct S { byte A; }",
        ["a billion billion"] = "[InlineArray(1_000_000_000)] struct S { I A; } [InlineArray(1_000_000_000)] struct I { long A; }",
        ["negative length"] = "[InlineArray(-1)] struct S { byte A; }",
        ["missing offset"] = "[StructLayout(LayoutKind.Explicit)] struct S { int A; }",
        ["unknown kind"] = "[StructLayout((LayoutKind)1)] struct S { int A; }",
        ["broken attribute"] = "[StructLayout(Missing)] struct S { int A; }",
    };

    public static TheoryData<string> Names => [.. Structs.Keys];

    public static string Nesting(int depth) => "struct N0 { int A; }" + Lines(depth, i => $"struct N{i + 1} {{ N{i} A; }}");

    public static string Fields(int count) => $"struct S {{ {Lines(count, i => $"public int F{i};")} }}";

    private static string Lines(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line));
}
