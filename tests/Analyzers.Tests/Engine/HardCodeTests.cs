namespace Snugcast.Analyzers.Tests.Engine;

/// <summary>Code that could stall or crash an interpreter. The fault beside it must still be found, and nothing else.</summary>
public class HardCodeTests
{
    private const string Fault = "sum += Unsafe.ReadUnaligned<long>(ref small[0]);";

    private static readonly Dictionary<string, string> Bodies = new()
    {
        ["a goto into a loop"] = $"if (n > 0) goto inside; top: n++; inside: {Fault} if (n < 9) goto top;",
        ["loops of gotos that cross"] = $"a: n++; b: n--; if (n > 3) goto a; {Fault} if (n > 5) goto b;",
        ["recursion"] = $"byte[] Ping(byte[] b, int k) => k == 0 ? b : Pong(b, k - 1); byte[] Pong(byte[] b, int k) => Ping(b, k); Ping(new byte[8], n); {Fault}",
        ["a lambda that calls itself"] = $"Func<int, int> again = null; again = k => k == 0 ? 0 : again(k - 1); again(n); {Fault}",
        ["generic recursion"] = $"long Grow<T>(T v) => Grow((v, v)) + Unsafe.As<T, byte>(ref v); Grow(n); {Fault}",
        ["thousands of branches"] = Repeat(3000, i => $"if (rows[{i}] > n) sum += {i};") + Fault,
        ["thousands of steps on one number"] = Repeat(10_000, _ => "n = n / 3 + 5;") + $"if (n < rows.Length) sum += Unsafe.Add(ref rows[0], n); {Fault}",
        ["a number that is mixed with itself"] = Repeat(60, _ => "n = (n ^ (n >> 3)) + (n & 255) * (n % 7);") + $"if (n < 5) sum += Unsafe.ReadUnaligned<int>(ref (new byte[8])[n]); {Fault}",
        ["thousands of cases"] = $"switch (n) {{ {Repeat(3000, i => $"case {i}: sum = {i}; break;")} }} {Fault}",
        ["thousands of buffers in one variable"] = "var b = new byte[8];" + Repeat(2000, i => $"if (rows[{i}] > 0) b = new byte[{i + 8}];") + $"sum += Unsafe.ReadUnaligned<long>(ref b[0]); {Fault}",
        ["tests that no order keeps small"] = $"if ({Repeat(40, i => $"rows[{i}] > 0 | ")} false) n++; if ({Repeat(20, i => $"(rows[{i}] > 0 && rows[{i + 20}] > 0) || ")} false) n++; {Fault}",
        ["nested loops"] = Repeat(40, i => $"for (int i{i} = 0; i{i} < n; i{i}++)") + Fault,
        ["nested finally blocks"] = Repeat(30, _ => "try { if (n++ > 3) return; } finally {") + "n--;" + Repeat(30, _ => "}") + Fault,
        ["a deep expression"] = $"{Fault} n = {Repeat(300, _ => "-(")} n {Repeat(300, _ => ")")};",
        ["a long chain of calls"] = $"{Fault} _ = rows{Repeat(300, _ => ".Skip(1)")}.ToList();",
        ["operations of newer compilers"] = $$"""if (rows is [1, .. var rest, 2]) n = rest[^1]; List<int> all = [.. rows, n]; _ = "a"u8.Length + $"{n:x}".Length; {{Fault}}""",
        ["code that does not compile"] = $"Missing m = Gone(ref n, rows); foreach (var x in m) {{ break 2; }} int y = ; {Fault} goto nowhere;",
        ["a lambda that throws inside a try"] = $"try {{ Action fail = () => throw new IOException(); rows.Select(x => x > 0 ? x : throw new IOException()).ToList(); }} catch {{ }} {Fault}",
    };

    public static TheoryData<string> Names => [.. Bodies.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task The_run_ends_with_the_right_verdict(string name)
    {
        string source = Code.Members($"long sum; object kept; void M(int[] rows, int n) {{ kept = new List<int>(rows); var small = new byte[4]; {Bodies[name]} }}");
        Assert.Equal(["SNUG1001"], (await Analysis.Warnings(Code.Compile(source))).Select(warning => warning.Id));
    }

    private static string Repeat(int count, Func<int, string> part) => string.Join('\n', Enumerable.Range(0, count).Select(part));
}
