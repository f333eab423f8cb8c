using BenchmarkDotNet.Attributes;

namespace Snugcast.Benchmarks.Capacity;

/// <summary>
/// The JIT inlines the one lambda that a loop mostly sees, so every entrant gets the same lambdas. It profiles each
/// element type apart, so each race has a type of its own.
/// </summary>
[Config(typeof(RaceConfig))]
[MemoryDiagnoser(displayGenColumns: false)]
public abstract class MapRace<T>(params Func<T, T>[] maps)
    where T : unmanaged
{
    private List<T> _list = [];
    private PlainList<T> _plain = [];

    [Params(16, 1_000, 1_000_000)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _list = [.. new T[Count]];
        _plain = new PlainList<T>(_list);
        Warm.Up(GetType(), () => SelectToList(), () => OnPlainList(), () => OnList());
    }

    [Benchmark(Baseline = true)]
    public int SelectToList()
    {
        int count = 0;
        foreach (Func<T, T> map in maps)
            count += _list.Select(map).ToList().Count;
        return count;
    }

    [Benchmark]
    public int OnPlainList()
    {
        foreach (Func<T, T> map in maps)
            _plain = _plain.MapInPlace(map);
        return _plain.Count;
    }

    [Benchmark]
    public int OnList()
    {
        foreach (Func<T, T> map in maps)
            _list.MapInPlace(map);
        return _list.Count;
    }
}

public class MapWithOneLambda() : MapRace<uint>(item => item ^ 1);

public class MapWithSeveralLambdas() : MapRace<float>(item => item + 1, item => item - 1, item => item * 2, item => item / 2, item => -item);
