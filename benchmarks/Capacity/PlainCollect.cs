using BenchmarkDotNet.Attributes;
using ZLinq;

namespace Snugcast.Benchmarks.Capacity;

[Config(typeof(RaceConfig))]
[MemoryDiagnoser(displayGenColumns: false)]
[GenericTypeArguments(typeof(int))]
[GenericTypeArguments(typeof(string))]
public class PlainCollect<T>
{
    private IEnumerable<T> _rows = [];

    [ParamsAllValues]
    public Source Source { get; set; }

    [Params(16, 1_000, 1_000_000)]
    public int Count { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        _rows = Rows.From<T>(Source, Count);
        Warm.Up((GetType(), Source), Linq, Snug, ZLinq);
    }

    [Benchmark(Baseline = true)]
    public List<T> Linq()
    {
        List<T> list = _rows.ToList();
        list.TrimExcess();
        return list;
    }

    [Benchmark]
    public List<T> Snug() => _rows.ToSnugList();

    [Benchmark]
    public List<T> LinqAgain() => Linq();

    [Benchmark]
    public List<T> ZLinq() => _rows.AsValueEnumerable().ToList();
}
