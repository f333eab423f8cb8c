using Microsoft.CodeAnalysis;
using Snugcast.Tools;

namespace Snugcast.Analyzers.Tests.Engine;

/// <summary>What the engine knows when a method ends, read from the states that it prints.</summary>
public class EngineTests
{
    [Theory]
    [InlineData("int a = 3; int x = a * 4 + 1;", "13")]
    [InlineData("int x = 2 * (n + 3) - n;", "n + 6")]
    [InlineData("int x = samples.Length;", "samples.Length elements")]
    [InlineData("int x = samples.Length * sizeof(float);", "4 * samples.Length bytes")]
    [InlineData("int x = Unsafe.SizeOf<Guid>();", "16 bytes")]
    public void A_number_is_a_linear_form_with_a_unit(string body, string x) => Assert.Contains($"x = {x}", AtExit(body));

    [Theory]
    [InlineData("var x = samples.AsSpan(2, 3);", "samples at 8 as float[3]")]
    [InlineData("var x = MemoryMarshal.AsBytes(samples.AsSpan(2));", "samples at 8 as byte[4 * samples.Length - 8]")]
    [InlineData("var a = new byte[10]; var x = MemoryMarshal.Cast<byte, int>(a.AsSpan()[1..]);", "a at 1 as int[2]")]
    [InlineData("ref float x = ref Unsafe.Add(ref samples[1], n);", "samples at 4 * n + 4 as float")]
    public void A_view_keeps_its_storage_and_its_offset(string body, string x) => Assert.Contains($"x = {x}", AtExit(body));

    [Theory]
    [InlineData("int x = flag ? 4 : 8;", "4 if flag | 8 if !flag")]
    [InlineData("int x = 1; if (n > 4) x = 2; if (n > 4) x = 1;", "1")]
    [InlineData("int x = 1; if (n < 0 && n > 5) x = 2;", "1")]
    [InlineData("bool x = !(n >= 4);", "n <= 3")]
    [InlineData("int x = 1; try { samples.Clone(); } finally { x = 2; }", "2")]
    public void A_value_belongs_to_its_paths(string body, string x) => Assert.Contains($"x = {x}", AtExit(body));

    [Theory]
    [InlineData("int x = 1; ref int other = ref x; other = 2;", "2")]
    [InlineData("int Twice(int value) => 2 * value; int x = Twice(n) + Twice(1);", "2 * n + 2")]
    [InlineData("int x = 1; Action bump = () => x += 2; bump(); bump();", "5")]
    [InlineData("(int a, int x) = (1, 2); (a, x) = (x, a);", "1")]
    public void Calls_and_aliases_work_on_the_callers_values(string body, string x) => Assert.Contains($"x = {x}", AtExit(body));

    [Fact]
    public void A_loop_forgets_what_it_counts_and_keeps_the_rest()
    {
        string[] state = AtExit("int x = 0, kept = 7; do { x += 4; } while (samples[x] > 0);");
        Assert.Contains("kept = 7", state);
        Assert.DoesNotContain("x = 4", state);
    }

    [Fact]
    public void A_test_holds_after_its_guard() => Assert.EndsWith("EXIT, when n > 3", AtExit("if (n < 4) throw new IOException();")[0]);

    [Fact]
    public void A_callee_is_followed_once_its_result_is_needed()
    {
        string log = Print("_ = Unsafe.ReadUnaligned<long>(ref Header()[0]); Other();", "static byte[] Header() => new byte[4]; static byte[] Other() => new byte[4];");
        Assert.Equal(["== M, following what it must", "== M, following Header"], log.Split(Environment.NewLine).Where(line => line.StartsWith("==")));
        Assert.Contains("SNUG1001", log);
    }

    [Fact]
    public void A_run_stops_at_the_next_block_when_it_is_cancelled()
    {
        using var source = new CancellationTokenSource();
        var log = new CancellingWriter(source);
        Compilation compilation = Compile(string.Concat(Enumerable.Repeat("if (flag) n++; ", 100)), "");

        Assert.Throws<OperationCanceledException>(() => States.Print(compilation, "M", forCapacity: false, log, source.Token));
        Assert.Contains("M B3,", log.ToString());
        Assert.DoesNotContain("M B4,", log.ToString());
    }

    private static Compilation Compile(string body, string members) => Code.Compile(Code.Members($"void M(float[] samples, int n, bool flag) {{ {body} }} {members}"));

    private static string Print(string body, string members = "")
    {
        var log = new StringWriter();
        Assert.True(States.Print(Compile(body, members), "M", forCapacity: false, log));
        return log.ToString();
    }

    /// <summary>The heading of the method's last block, and its variables.</summary>
    private static string[] AtExit(string body)
    {
        string[] lines = Print(body).Split(Environment.NewLine);
        int exit = Array.FindLastIndex(lines, line => line.StartsWith("M ") && line.Contains("EXIT"));
        return [lines[exit], .. lines.Skip(exit + 1).TakeWhile(line => line.StartsWith(' ')).Select(line => line.Trim())];
    }

    private sealed class CancellingWriter(CancellationTokenSource source) : StringWriter
    {
        public override void WriteLine(string value)
        {
            base.WriteLine(value);
            if (value.StartsWith("M B3,"))
                source.Cancel();
        }
    }
}
