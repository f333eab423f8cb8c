using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Snugcast.Runtime.Tests.Collections;

/// <summary>What the capacity rules take for granted, held against the running framework.</summary>
public class FrameworkFactTests
{
    private const int Large = 100_000;

    private static readonly Dictionary<string, Func<int[], int>> CapacityAfterEmptying = new()
    {
        ["List.RemoveAll"] = rows => After(rows.ToList(), list => list.RemoveAll(_ => true)).Capacity,
        ["List.RemoveRange"] = rows => After(rows.ToList(), list => list.RemoveRange(0, Large)).Capacity,
        ["List.Clear"] = rows => After(rows.ToList(), list => list.Clear()).Capacity,
        ["HashSet.IntersectWith"] = rows => After(rows.ToHashSet(), set => set.IntersectWith([1])).Capacity,
        ["Dictionary.Remove"] = rows => After(rows.ToDictionary(row => row), map => Array.ForEach(rows, row => map.Remove(row))).Capacity,
        ["Queue.Dequeue"] = rows => After(new Queue<int>(rows), queue => Array.ForEach(rows, _ => queue.Dequeue())).Capacity,
        ["Stack.Pop"] = rows => After(new Stack<int>(rows), stack => Array.ForEach(rows, _ => stack.Pop())).Capacity,
        ["Builder.Clear"] = rows => After(rows.ToImmutableArray().ToBuilder(), builder => builder.Clear()).Capacity,
        ["StringBuilder.Length"] = _ => After(new StringBuilder(new string('x', Large)), text => text.Length = 80).Capacity,
        ["MemoryStream.SetLength"] = _ => After(After(new MemoryStream(), stream => stream.Write(new byte[Large])), stream => stream.SetLength(0)).Capacity,
    };

    private static readonly Dictionary<string, (bool Pins, Func<(object Source, object View)> Make)> Views = new()
    {
        ["AsMemory"] = (true, () => Of(new int[Large], rows => rows.AsMemory(0, 10))),
        ["ArraySegment"] = (true, () => Of(new int[Large], rows => new ArraySegment<int>(rows, 0, 10))),
        ["MemoryStream"] = (true, () => Of(new byte[Large], bytes => new MemoryStream(bytes, 0, 10))),
        ["Take"] = (true, () => Of(new int[Large], rows => rows.Take(10))),
        ["Where"] = (true, () => Of(new int[Large], rows => rows.Where(row => row > 0))),
        ["one group"] = (true, () => Of(new object(), other => new[] { "a", other }.GroupBy(row => row).First())),
        ["regex group"] = (true, () => Of(new string('x', Large), text => Regex.Match(text, "(x)").Groups[1])),
        ["array range"] = (false, () => Of(new int[Large], rows => rows[..10])),
        ["copy of a group"] = (false, () => Of(new object(), other => new[] { "a", other }.GroupBy(row => row).First().ToArray())),
    };

    private static readonly Dictionary<string, (bool Quadratic, Func<Action> Start)> Steps = new()
    {
        ["List.Capacity"] = (true, () => Step(new List<int>(), list => After(list, _ => list.Capacity = list.Count + 1).Add(0))),
        ["List.TrimExcess"] = (true, () => Step(new List<int>(), list => After(list, _ => list.Add(0)).TrimExcess())),
        ["Queue.TrimExcess"] = (true, () => Step(new Queue<int>(), queue => After(queue, _ => queue.Enqueue(0)).TrimExcess())),
        ["StringBuilder.EnsureCapacity"] = (true, () => Step(new StringBuilder(), text => After(text, _ => text.EnsureCapacity(text.Length + 1)).Append('x'))),
        ["MemoryStream.Capacity"] = (true, () => Step(new MemoryStream(), stream => After(stream, _ => stream.Capacity = (int)stream.Length + 1).WriteByte(0))),
        ["List.EnsureCapacity"] = (false, () => Step(new List<int>(), list => After(list, _ => list.EnsureCapacity(list.Count + 1)).Add(0))),
        ["Dictionary.TrimExcess"] = (false, () => Step(new Dictionary<int, int>(), map => After(map, _ => map.Add(map.Count, 0)).TrimExcess())),
        ["MemoryStream.SetLength"] = (false, () => Step(new MemoryStream(), stream => stream.SetLength(stream.Length + 1))),
        ["Reserve"] = (false, () => Step(new List<int>(), list => After(list, _ => list.Reserve(1)).Add(0))),
    };

    public static TheoryData<string> EmptyingNames => [.. CapacityAfterEmptying.Keys];

    public static TheoryData<string> ViewNames => [.. Views.Keys];

    public static TheoryData<string> StepNames => [.. Steps.Keys];

    [Theory]
    [MemberData(nameof(EmptyingNames))]
    public void Emptying_keeps_the_capacity(string name) => Assert.InRange(CapacityAfterEmptying[name]([.. Enumerable.Range(0, Large)]), Large, int.MaxValue);

    [Theory]
    [MemberData(nameof(ViewNames))]
    public void A_view_keeps_its_source_alive_and_a_copy_does_not(string name)
    {
        (WeakReference source, object view) = Detach(Views[name].Make);
        GC.Collect();
        Assert.Equal(Views[name].Pins, source.IsAlive);
        GC.KeepAlive(view);
    }

    [Theory]
    [MemberData(nameof(StepNames))]
    public void Eight_times_the_steps_allocate_far_more_than_eight_times_the_bytes_only_when_growth_is_exact(string name)
    {
        long Allocated(int steps)
        {
            (Action step, long before) = (Steps[name].Start(), GC.GetAllocatedBytesForCurrentThread());
            for (int i = 0; i < steps; i++)
                step();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.Equal(Steps[name].Quadratic, Allocated(4000) > 32 * Allocated(500));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (WeakReference, object) Detach(Func<(object Source, object View)> make) => make() is var (source, view) ? (new WeakReference(source), view) : default;

    private static (object, object) Of<T>(T source, Func<T, object> view) => (source, view(source));

    private static Action Step<T>(T collection, Action<T> step) => () => step(collection);

    private static T After<T>(T collection, Action<T> change)
    {
        change(collection);
        return collection;
    }
}
