using BenchmarkDotNet.Attributes;
using ZLinq;

namespace Snugcast.Benchmarks.Capacity;

[Config(typeof(RaceConfig))]
[GenericTypeArguments(typeof(int))]
[GenericTypeArguments(typeof(string))]
public class FilteredCollect<T>
{
    private IEnumerable<T> _rows = [];
    private Func<T, bool> _keep = _ => true;

    [Params(Source.Array, Source.List, Source.Iterator)]
    public Source Source { get; set; }

    [Params(16, 1_000, 1_000_000)]
    public int Count { get; set; }

    [Params(1, 50, 100)]
    public int Percent { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        (_rows, _keep) = (Rows.From<T>(Source, Count), Rows.Keep<T>(Percent));
        Warm.Up((GetType(), Source), Linq, Snug, ZLinq);
    }

    [Benchmark(Baseline = true)]
    public List<T> Linq() => _rows.Where(_keep).ToList();

    [Benchmark]
    public List<T> Snug() => _rows.ToSnugList(_keep);

    [Benchmark]
    public List<T> LinqAgain() => _rows.Where(_keep).ToList();

    [Benchmark]
    public List<T> ZLinq() => _rows switch
    {
        T[] array => array.AsValueEnumerable().Where(_keep).ToList(),
        List<T> list => list.AsValueEnumerable().Where(_keep).ToList(),
        _ => _rows.AsValueEnumerable().Where(_keep).ToList(),
    };
}
