using System.Reflection;

namespace Snugcast.Analyzers.Tests.Laws;

/// <summary>Runs generated programs on a range of inputs, and compares what happens with what the analyzer says.</summary>
public class OracleTests
{
    private const int Programs = 300;
    private const string Unchecked = "sum += Unsafe.ReadUnaligned<int>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(bytes), at));";
    private const string Checked = "sum += at < 0 || at > bytes.Length - 4 ? throw new IndexOutOfRangeException() : 0;";

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_program_that_gets_a_warning_overruns_when_it_is_run(int seed)
    {
        var generator = new RandomReader(seed);
        string[] bodies = [.. Enumerable.Range(0, Programs).Select(_ => generator.Body())];
        Type runnable = Code.Load(Code.Emit(Code.Compile(Source(bodies, Checked)))).GetType("Program");
        int[] overrunning = [.. Enumerable.Range(0, Programs).Where(index => Overruns(runnable, $"Read{index}"))];

        string source = Source(bodies, Unchecked);
        int firstLine = Array.FindIndex(source.Split('\n'), line => line.Contains("Read0("));
        int[] warned = [.. Examination.Of(Code.Compile(source)).Warnings.Select(warning => warning.Location.GetLineSpan().StartLinePosition.Line - firstLine)];

        Assert.All(warned, index => Assert.True(overrunning.Contains(index), $"This never overruns: {bodies[index]}"));
        Assert.InRange(warned.Length, overrunning.Length / 3, overrunning.Length);
        Law.HoldsOn(Code.Compile(source));
    }

    private static string Source(string[] bodies, string read) => Code.Members(
        string.Concat(bodies.Select((body, index) => $"public int Read{index}(int n, bool flag) {{ int sum = 0; {body.Replace("READ", read)} }}\n")) + RandomReader.Helpers);

    private static bool Overruns(Type program, string name)
    {
        var read = program.GetMethod(name, BindingFlags.Public | BindingFlags.Instance).CreateDelegate<Func<int, bool, int>>(Activator.CreateInstance(program));
        return Enumerable.Range(-2, 40).Any(n => Overruns(read, n, flag: false) || Overruns(read, n, flag: true));
    }

    private static bool Overruns(Func<int, bool, int> read, int n, bool flag) => Record.Exception(() => read(n, flag)) is IndexOutOfRangeException;
}
