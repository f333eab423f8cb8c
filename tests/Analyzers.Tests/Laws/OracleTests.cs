using System.Reflection;

namespace Snugcast.Analyzers.Tests.Laws;

/// <summary>Runs generated programs on a range of inputs, and compares what happens with what the analyzer says.</summary>
public class OracleTests
{
    private const int Programs = 300;
    private const string Unchecked = "sum += Unsafe.ReadUnaligned<int>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(bytes), at));";
    private const string Checked = "if (at < 0 || at > bytes.Length - 4) throw new IndexOutOfRangeException(); else sum++;";

    private enum Run
    {
        ReadsNothing,
        Fits,
        Overruns,
    }

    /// <summary>A read that no input reaches may get a warning, if it would be wrong whenever it ran.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_read_that_always_fits_gets_no_warning(int seed)
    {
        var generator = new RandomReader(seed);
        string[] bodies = [.. Enumerable.Range(0, Programs).Select(_ => generator.Body())];
        Type runnable = Code.Load(Code.Emit(Code.Compile(Source(bodies, Checked)))).GetType("Program");
        Run[] worst = [.. Enumerable.Range(0, Programs).Select(index => WorstRun(runnable, $"Read{index}"))];

        string source = Source(bodies, Unchecked);
        int firstLine = Array.FindIndex(source.Split('\n'), line => line.Contains("Read0("));
        int[] warned = [.. Examination.Of(Code.Compile(source)).Warnings.Select(warning => warning.Location.GetLineSpan().StartLinePosition.Line - firstLine)];

        Assert.All(warned, index => Assert.True(worst[index] != Run.Fits, $"This always fits: {bodies[index]}"));
        Assert.InRange(warned.Count(index => worst[index] == Run.Overruns), worst.Count(run => run == Run.Overruns) / 3, Programs);
        Law.HoldsOn(Code.Compile(source));
    }

    private static string Source(string[] bodies, string read) => Code.Members(
        string.Concat(bodies.Select((body, index) => $"public int Read{index}(int n, bool flag) {{ int sum = 0; {body.Replace("READ", $"{{ {read} }}")} }}\n")) + RandomReader.Helpers);

    private static Run WorstRun(Type program, string name)
    {
        var read = program.GetMethod(name, BindingFlags.Public | BindingFlags.Instance).CreateDelegate<Func<int, bool, int>>(Activator.CreateInstance(program));
        return Enumerable.Range(-2, 80).SelectMany(n => new[] { RunOf(read, n, flag: false), RunOf(read, n, flag: true) }).Max();
    }

    private static Run RunOf(Func<int, bool, int> read, int n, bool flag)
    {
        int reads = 0;
        return Record.Exception(() => reads = read(n, flag)) is IndexOutOfRangeException ? Run.Overruns
            : reads > 0 ? Run.Fits
            : Run.ReadsNothing;
    }
}
