using BenchmarkDotNet.Attributes;

namespace Snugcast.Benchmarks.Capacity;

/// <summary>A <c>List</c> and a <c>PlainList</c> with the same elements.</summary>
[Config(typeof(RaceConfig))]
public abstract class TwinLists
{
    [Params(16, 1_000, 1_000_000)]
    public int Count { get; set; }

    protected List<int> Items { get; private set; } = [];

    protected PlainList<int> PlainItems { get; set; } = [];

    [GlobalSetup]
    public void Setup()
    {
        Items = [.. Rows.From<int>(Source.Array, Count)];
        PlainItems = new PlainList<int>(Items);
        Warm.Up(GetType(), () => Peer(), () => Snug());
    }

    [Benchmark(Baseline = true)]
    public int List() => Peer();

    [Benchmark]
    public int PlainList() => Snug();

    [Benchmark]
    public int ListAgain() => Peer();

    protected abstract int Peer();

    protected abstract int Snug();
}

public class PlainListAdd : TwinLists
{
    protected override int Peer()
    {
        List<int> list = Items;
        list.Clear();
        for (int i = 0, count = Count; i < count; i++)
            list.Add(i);
        return list.Count;
    }

    protected override int Snug()
    {
        PlainList<int> list = PlainItems;
        list.Clear();
        for (int i = 0, count = Count; i < count; i++)
            list.Add(i);
        return list.Count;
    }
}

public class PlainListGet : TwinLists
{
    protected override int Peer()
    {
        (List<int> list, int sum) = (Items, 0);
        for (int i = 0; i < list.Count; i++)
            sum += list[i];
        return sum;
    }

    protected override int Snug()
    {
        (PlainList<int> list, int sum) = (PlainItems, 0);
        for (int i = 0; i < list.Count; i++)
            sum += list[i];
        return sum;
    }
}

public class PlainListSet : TwinLists
{
    protected override int Peer()
    {
        List<int> list = Items;
        for (int i = 0; i < list.Count; i++)
            list[i] = i;
        return list.Count;
    }

    protected override int Snug()
    {
        PlainList<int> list = PlainItems;
        for (int i = 0; i < list.Count; i++)
            list[i] = i;
        return list.Count;
    }
}

public class PlainListIndexOf : TwinLists
{
    protected override int Peer() => Items.IndexOf(-1);

    protected override int Snug() => PlainItems.IndexOf(-1);
}

public class PlainListAddRange : TwinLists
{
    private readonly List<int> _list = [];
    private readonly PlainList<int> _plain = [];

    protected override int Peer()
    {
        _list.Clear();
        _list.AddRange((IEnumerable<int>)Items);
        return _list.Count;
    }

    protected override int Snug()
    {
        _plain.Clear();
        _plain.AddRange(Items);
        return _plain.Count;
    }
}

/// <summary>Each call refills its list, and removes every other element.</summary>
public class PlainListRemoveAll : TwinLists
{
    private int[]? _rows;

    private int[] Source => _rows ??= [.. Enumerable.Range(0, Count)];

    protected override int Peer()
    {
        Items.Clear();
        Items.AddRange(Source.AsSpan());
        return Items.RemoveAll(item => (item & 1) == 0);
    }

    protected override int Snug()
    {
        PlainItems.Clear();
        PlainItems.AddRange(Source.AsSpan());
        return PlainItems.RemoveAll(item => (item & 1) == 0);
    }
}

/// <summary>There and back, against the two copies that a <c>List</c> needs.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class PlainListTransmute : TwinLists
{
    protected override int Peer() => Items.ConvertAll(item => (uint)item).ConvertAll(item => (int)item).Count;

    protected override int Snug() => (PlainItems = PlainItems.Transmute<uint>().Transmute<int>()).Count;
}

/// <summary>There and back, against two new lists of the same size.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class PlainListRecycle : TwinLists
{
    protected override int Peer() => new List<float>(Count).Capacity + new List<int>(Count).Capacity;

    protected override int Snug() => (PlainItems = PlainItems.Recycle<float>().Recycle<int>()).Capacity;
}
