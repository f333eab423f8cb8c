using System.Collections.Concurrent;
using System.Collections.ObjectModel;
using System.Runtime.CompilerServices;

namespace Subject;

public static class Roomy
{
    /// <summary>It has 100,000 unused bytes.</summary>
    public static List<int> List() => new(25_000);
}

/// <summary>Each member leads to one roomy list, by a way of its own.</summary>
public sealed class Owners : Base
{
    private static readonly object Key = new();

    private readonly List<object> _registry = [];
    private readonly Deep _deep = new();
    private readonly Bag _subclass = new();
    private readonly ReadOnlyCollection<int> _wrapper = Roomy.List().AsReadOnly();
    private readonly Lazy<List<int>> _lazy = new(Roomy.List());
    private readonly ThreadLocal<List<int>> _threadLocal = new() { Value = Roomy.List() };
    private readonly (int Id, List<int> Items) _tuple = (1, Roomy.List());
    private readonly List<int>[,] _grid = { { null, Roomy.List() } };
    private readonly ConcurrentQueue<List<int>> _pool = new([Roomy.List()]);
    private readonly ConditionalWeakTable<object, List<int>> _attached = new() { { Key, Roomy.List() } };
    private readonly Dictionary<string, Shelf> _shelves = new(3) { ["a"] = new Shelf { Items = Roomy.List() } };
    private readonly Box<List<int>> _boxed = new(Roomy.List());
    private readonly object _anonymous = new { Items = Roomy.List() };
    private readonly object _fileLocal = new Hidden();
    private readonly IHasItems _explicit = new Explicit();
    private readonly Primary _primary = new(Roomy.List());
    private readonly Outer<string>.Inner _nested = new();

    public Owners() => _registry.Add(_deep.Next.Next.Items);

    public object[] All => [_subclass, _wrapper, _lazy, _threadLocal, _tuple, _grid, _pool, _attached, _shelves, _boxed, _anonymous, _fileLocal, _explicit, _primary, _nested];
}

public abstract class Base
{
    public List<int> Inherited { get; } = Roomy.List();
}

/// <summary>The registry has a shorter way to its list.</summary>
public sealed class Deep
{
    public readonly Middle Next = new();

    public sealed class Middle
    {
        public readonly End Next = new();
    }

    public sealed class End
    {
        public readonly List<int> Items = Roomy.List();
    }
}

public sealed class Bag() : List<int>(25_000);

public struct Shelf
{
    public string Label;
    public List<int> Items;
}

public sealed record Box<T>(T Value);

public interface IHasItems
{
    List<int> Items { get; }
}

public sealed class Explicit : IHasItems
{
    List<int> IHasItems.Items { get; } = Roomy.List();
}

public sealed class Primary(List<int> given)
{
    public int Count => given.Count;
}

public static class Outer<T>
{
    public sealed class Inner
    {
        public static readonly List<int> Shared = Roomy.List();

        public readonly List<int> Own = new(Shared.Capacity);
    }
}

public static class Statics
{
    [ThreadStatic]
    public static List<int> PerThread;

    public static Shelf Shelf;

    public static void Fill()
    {
        (PerThread, Shelf.Label) = (Roomy.List(), "secret-value");
        Unnamed<string>.PerThread = new(1_000_000);
    }
}

public static class Unnamed<T>
{
    [ThreadStatic]
    public static List<T> PerThread;
}

public sealed class Locals
{
    private readonly TaskCompletionSource _never = new();

    public Func<int> Counter { get; } = Capture();

    public IEnumerator<int> Cursor { get; } = Iterate();

    public async Task Pause()
    {
        List<int> batch = Roomy.List();
        Cursor.MoveNext();
        await _never.Task;
        batch.Add(1);
    }

    private static Func<int> Capture()
    {
        List<int> seen = Roomy.List();
        return () => seen.Count;
    }

    private static IEnumerator<int> Iterate()
    {
        List<int> page = Roomy.List();
        yield return 1;
        yield return page.Count;
    }
}

file sealed class Hidden
{
    public readonly List<int> Items = Roomy.List();
}
