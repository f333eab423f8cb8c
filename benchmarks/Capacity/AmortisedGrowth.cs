using BenchmarkDotNet.Attributes;

namespace Snugcast.Benchmarks.Capacity;

/// <summary>A helper takes linear time if its ratio to a plain <c>Add</c> does not rise with the count.</summary>
[Config(typeof(RaceConfig))]
public class AmortisedGrowth
{
    [Params(1_000, 1_000_000)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Setup() => Warm.Up(GetType(), Add, ReserveThenAdd, CompactingHalfDead);

    [Benchmark(Baseline = true)]
    public List<int> Add()
    {
        var list = new List<int>();
        for (int i = 0; i < Count; i++)
            list.Add(i);
        return list;
    }

    [Benchmark]
    public List<int> AddAgain() => Add();

    [Benchmark]
    public List<int> ReserveThenAdd()
    {
        var list = new List<int>();
        for (int i = 0; i < Count; i++)
        {
            list.Reserve(1);
            list.Add(i);
        }

        return list;
    }

    [Benchmark]
    public List<int> CompactingNoneDead() => Compacting(0);

    [Benchmark]
    public List<int> CompactingFewDead() => Compacting(1);

    [Benchmark]
    public List<int> CompactingHalfDead() => Compacting(64);

    [Benchmark]
    public List<int> CompactingMostDead() => Compacting(127);

    private List<int> Compacting(int deadOf128)
    {
        var list = new List<int>();
        Func<int, bool> isDead = item => (item & 127) < deadOf128;
        for (int i = 0; i < Count; i++)
            list.AddCompacting(i, isDead);
        return list;
    }
}
