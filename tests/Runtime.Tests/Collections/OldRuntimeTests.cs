using System.Reflection;

namespace Snugcast.Runtime.Tests.Collections;

/// <summary>Older runtimes lack some capacity members. These collections hide the same ones, so the fallbacks run here.</summary>
public class OldRuntimeTests
{
    [Theory]
    [InlineData(10, 1000, 0, 10)]
    [InlineData(95, 100, 0, 95)]
    [InlineData(10, 1000, 500, 500)]
    [InlineData(10, 1000, 24, 24)]
    [InlineData(10, 1000, 23, 10)]
    [InlineData(10, 100, 100, 100)]
    public void A_queue_shrinks_to_the_target_or_else_to_its_count(int count, int capacity, int target, int expected)
    {
        var queue = new Queue<int>(capacity);
        for (int item = 0; item < count; item++)
            queue.Enqueue(item);

        Call("ShrinkTo", hashed: false, new Net8Queue(queue), count, target);
        Assert.Equal(expected, queue.Capacity);
        Assert.Equal(Enumerable.Range(0, count), queue);
    }

    [Fact]
    public void A_set_shrinks_to_a_legal_size_once()
    {
        for (int target = 0; target < 500; target++)
        {
            var set = new Net8Set(new HashSet<int>(1000) { 1, 2, 3 });
            Call("ShrinkTo", hashed: true, set, 3, target);
            Call("ShrinkTo", hashed: true, set, 3, target);
            Assert.Equal((new HashSet<int>(Math.Max(3, target)).Capacity, 1), (set.EnsureCapacity(0), set.Trims));
        }
    }

    [Fact]
    public void A_set_well_over_the_target_is_shrunk()
    {
        var set = new Net8Set(new HashSet<int>(1000));
        Call("ShrinkTo", hashed: true, set, 0, 800);
        Assert.InRange(set.EnsureCapacity(0), 800, 999);
    }

    [Theory]
    [InlineData(10, 1000)]
    [InlineData(11, 0)]
    public void Where_the_capacity_cannot_be_read_the_count_stands_for_it(int count, int expected)
    {
        var queue = new Queue<int>(1000);
        Call("ClearAndShrink", hashed: false, new FrameworkQueue(queue), count, 10, (FrameworkQueue _) => queue.Clear());
        Assert.Equal(expected, queue.Capacity);
    }

    // The resizer is internal to a signed assembly.
    private static void Call<T>(string method, bool hashed, T collection, params object[] arguments)
    {
        Type type = typeof(Slack).Assembly.GetType("Snugcast.Resizer`1", throwOnError: true).MakeGenericType(typeof(T));
        type.GetMethod(method).Invoke(Activator.CreateInstance(type, hashed, null, null), BindingFlags.DoNotWrapExceptions, null, [collection, .. arguments], null);
    }

    public sealed class FrameworkQueue(Queue<int> queue)
    {
        public void TrimExcess() => queue.TrimExcess();
    }

    public sealed class Net8Queue(Queue<int> queue)
    {
        public void TrimExcess() => queue.TrimExcess();

        public int EnsureCapacity(int capacity) => queue.EnsureCapacity(capacity);
    }

    public sealed class Net8Set(HashSet<int> set)
    {
        public int Trims { get; private set; }

        public void TrimExcess()
        {
            Trims++;
            set.TrimExcess();
        }

        public int EnsureCapacity(int capacity) => set.EnsureCapacity(capacity);
    }
}
