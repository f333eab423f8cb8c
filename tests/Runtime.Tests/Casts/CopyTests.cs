using System.Runtime.InteropServices;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

public class CopyTests
{
    [Fact]
    public void Lists_and_queues_keep_their_order_and_are_copies()
    {
        List<int> list = [-1, 2];
        List<uint> unsigned = Reinterpret.ToList<int, uint>(list);
        list[1] = 0;
        Assert.Equal([uint.MaxValue, 2], unsigned);
        Assert.Equal(2, unsigned.Capacity);

        var wrapped = new Queue<int>([1, 2, 3]);
        wrapped.Enqueue(wrapped.Dequeue());
        Assert.Equal([2u, 3u, 1u], Reinterpret.ToQueue<int, uint>(wrapped));
        Assert.Throws<ArgumentNullException>("source", () => Reinterpret.ToQueue<int, uint>(null));
        Assert.Throws<ArgumentNullException>("source", () => Reinterpret.ToList<int, uint>((List<int>)null));
    }

    [Fact]
    public void A_stack_pops_in_the_same_order()
    {
        var stack = new Stack<int>([1, 2, -1]);
        Assert.Equal([uint.MaxValue, 2, 1], Reinterpret.ToStack<int, uint>(stack).ToArray());
        Assert.Equal([-1, -1, 2, 0, 1, 0], Reinterpret.ToStack<int, short>(stack).ToArray());
        Refused.For(InexactByteCount, () => Reinterpret.ToStack<int, long>(stack));
        Assert.Throws<ArgumentNullException>("source", () => Reinterpret.ToStack<int, uint>(null));
    }

    [Fact]
    public void A_priority_queue_is_ordered_by_the_new_priorities()
    {
        var queue = new PriorityQueue<string, int>([("last", -1), ("first", 1), ("second", 2)]);
        PriorityQueue<string, uint> unsigned = Reinterpret.ToPriorityQueue<string, int, uint>(queue);
        Assert.Equal(["first", "second", "last"], new[] { unsigned.Dequeue(), unsigned.Dequeue(), unsigned.Dequeue() });
        Assert.Equal("last", Reinterpret.ToPriorityQueue(queue, Comparer<uint>.Create((a, b) => b.CompareTo(a))).Peek());
        Assert.Equal(3, queue.Count);
        Refused.For(SizeMismatch, () => Reinterpret.ToPriorityQueue<string, int, long>(new()));
        Refused.For(InvalidValue, () => Reinterpret.ToPriorityQueue<string, byte, bool>(new([("bad", 2)])));
    }

    [Fact]
    public void Read_takes_any_alignment_and_gives_the_rest()
    {
        byte[] bytes = [9, 1, 0, 0, 0, 7];
        Assert.Equal(1, Reinterpret.Read<int>(bytes.AsSpan(1), out ReadOnlySpan<byte> rest));
        Assert.Equal([7], rest.ToArray());
        Assert.False(Reinterpret.TryRead(bytes, out long _, out ReinterpretError error));
        Assert.Equal((NotEnoughBytes, 8, 6), (error.Reason, error.Required, error.Actual));
        Refused.For(InvalidValue, () => Reinterpret.Read<bool>(bytes));
        Refused.For(PrivateFields, () => Reinterpret.Read<Secret>(bytes));
    }

    [Fact]
    public void CopyBytes_zeroes_the_padding()
    {
        Padded[] dirty = new Padded[2];
        MemoryMarshal.AsBytes(dirty.AsSpan()).Fill(7);
        byte[] one = [7, 0, 0, 0, 7, 7, 7, 7];
        Assert.Equal([.. one, .. one], Reinterpret.CopyBytes(dirty.AsSpan()));

        byte[] frame = [.. Enumerable.Repeat((byte)1, 9)];
        Assert.Equal(8, Reinterpret.CopyBytes(in dirty[0], frame));
        Assert.Equal([.. one, 1], frame);
    }

    [Fact]
    public void A_short_destination_is_left_untouched()
    {
        byte[] frame = [.. Enumerable.Repeat((byte)1, 15)];
        ReinterpretError error = Refused.For(NotEnoughBytes, () => Reinterpret.CopyBytes(new Padded[2].AsSpan(), frame));
        Assert.Equal((16, 15), (error.Required, error.Actual));
        Assert.All(frame, value => Assert.Equal(1, value));
    }
}
