using Xunit.Abstractions;

namespace Snugcast.Analyzers.Tests.Capacity;

/// <summary>Measures the whole heap, so no other test may run beside it.</summary>
[Collection(nameof(RetainedBytesTests))]
[CollectionDefinition(nameof(RetainedBytesTests), DisableParallelization = true)]
public class RetainedBytesTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("var few = rows.ToList(); few.RemoveAll(row => row % 20_000 != key);")]
    [InlineData("var few = new List<int>(rows.Length); foreach (int row in rows) if (row % 20_000 == key) few.Add(row);")]
    public async Task The_fix_keeps_the_same_elements_in_a_fiftieth_of_the_memory(string filter)
    {
        string source = Snippet.Members($$"""
            static readonly List<List<int>> Kept = new();

            static void Load(int[] rows, int key)
            {
                {{filter}}
                Kept.Add(few);
            }

            static (long, string) Run()
            {
                int[] rows = [.. Enumerable.Range(0, 100_000)];
                long before = GC.GetTotalMemory(forceFullCollection: true);
                for (int key = 0; key < 128; key++)
                    Load(rows, key);
                long retained = GC.GetTotalMemory(forceFullCollection: true) - before;
                GC.KeepAlive(rows);
                return (retained, string.Join(";", Kept.Select(list => string.Join(",", list))));
            }
            """);

        (long wasteful, string elements) = ((long, string))Code.Run(source);
        string repaired = (await Snippet.Editor.FixAllAndRun(source)).Source;

        // The compiler's background work may allocate during one reading.
        (long snug, string same) = Enumerable.Range(0, 3).Min(_ => ((long, string))Code.Run(repaired));
        output.WriteLine($"{wasteful:N0} bytes before the fix, {snug:N0} after");

        Assert.StartsWith("0,20000,40000,60000,80000;1,20001,", elements);
        Assert.Equal(elements, same);

        // Each list has room for 400,000 bytes. What earlier tests left behind may be freed between the two readings.
        Assert.InRange(wasteful, 128 * 300_000, long.MaxValue);
        Assert.InRange(snug, long.MinValue, wasteful / 50);
    }
}
