using System.Runtime.InteropServices;
using System.Text;

namespace Snugcast.Runtime.Tests.Collections;

public class TextBuilderTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    [InlineData(500_000)]
    public void ClearAndShrink_makes_no_copy_of_the_text(int piece)
    {
        var builder = new StringBuilder(20_000);
        while (builder.Length < 1_000_000)
            builder.Append(new string('x', piece));
        Assert.InRange(Allocation.Of(() => builder.ClearAndShrink(256)), 0, 2000);
        Assert.Equal((0, 256), (builder.Length, Held(builder)));
    }

    [Fact]
    public void Steady_use_under_the_cap_allocates_nothing()
    {
        var builder = new StringBuilder();
        Assert.Equal(0, Allocation.OfWarm(() => builder.Append('x', 200).ClearAndShrink(1024)));
    }

    [Fact]
    public void A_builder_at_the_cap_keeps_its_chunk()
    {
        var builder = new StringBuilder(64);
        Assert.Equal(0, Allocation.Of(() => builder.Append('a', 64).ClearAndShrink(64)));
    }

    [Fact]
    public void Spare_room_in_earlier_chunks_is_let_go()
    {
        Assert.Equal(("abc", 3), Measured(Hollow().ShrinkToFit()));
        Assert.InRange(Held(Hollow().ClearAndShrink(1000)), 0, 1000);

        StringBuilder builder = Hollow();
        builder.ShrinkTo(1000);
        Assert.Equal("abc", builder.ToString());
        Assert.Equal(3, Held(builder));

        static StringBuilder Hollow()
        {
            StringBuilder builder = new StringBuilder(100_000).Append('a').Append('x', 99_999).Append("bc").Remove(1, 99_999);
            builder.Capacity = builder.Length;
            return builder;
        }

        static (string, int) Measured(StringBuilder builder) => (builder.ToString(), Held(builder));
    }

    [Fact]
    public void Nothing_throws_near_MaxCapacity_unless_the_room_cannot_be_had()
    {
        for (int most = 1; most < 40; most++)
        {
            for (int length = 0; length <= most; length++)
            {
                Filled().Reserve(most - length);
                Filled().ReserveExact(most - length);
                Filled().ShrinkTo(most + 1);
                Assert.Equal(new string('x', length), Filled().ShrinkToFit().ToString());
                Assert.Equal(length, Held(Filled().ShrinkToFit()));
                Assert.InRange(Filled().ClearAndShrink(most + 1).Capacity, 0, most + 1);
                Assert.Throws<ArgumentOutOfRangeException>("additional", () => Filled().Reserve(100));

                StringBuilder Filled() => Enumerable.Range(0, length).Aggregate(new StringBuilder(1, most), (builder, _) => builder.Append('x'));
            }
        }
    }

    [Fact]
    public void A_text_that_has_grown_past_MaxCapacity_is_left_as_it_is()
    {
        var builder = new StringBuilder(4, 5).Append("abcd").Append('e').Append('f');
        builder.Reserve(0);
        Assert.Equal("abcdef", builder.ShrinkToFit().ToString());
        Assert.Equal(2, builder.ClearAndShrink(2).Capacity);
    }

    private static int Held(StringBuilder builder)
    {
        int held = 0;
        foreach (ReadOnlyMemory<char> chunk in builder.GetChunks())
            held += MemoryMarshal.TryGetArray(chunk, out ArraySegment<char> segment) ? segment.Array.Length : 0;
        return held;
    }
}
