namespace Snugcast.Runtime.Tests.Collections;

public class InPlaceTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(49)]
    [InlineData(51)]
    [InlineData(100)]
    public void AddCompacting_keeps_the_live_in_order_and_tests_a_few_elements_per_call(int percentDead)
    {
        const int Calls = 200_000;
        var random = new Random(3);
        bool[] dead = [.. Enumerable.Range(0, Calls).Select(_ => random.Next(100) < percentDead)];
        (var list, long tests) = (new List<int>(), 0L);
        for (int i = 0; i < Calls; i++)
            list.AddCompacting(i, item => ++tests > 0 && dead[item]);

        int[] live = [.. Enumerable.Range(0, Calls).Where(i => !dead[i])];
        Assert.True(live.SequenceEqual(list.Where(i => !dead[i])));
        Assert.InRange(tests, 1, 4 * Calls);
        Assert.InRange(list.Capacity, live.Length, Math.Max(4, 4 * live.Length));
    }

    [Theory]
    [InlineData(4, 8)]
    [InlineData(3, 16)]
    public void AddCompacting_grows_only_when_it_frees_less_than_half(int dead, int capacity)
    {
        var list = new List<int>(8) { 0, 1, 2, 3, 4, 5, 6, 7 };
        list.AddCompacting(8, item => item < dead);
        Assert.Equal(Enumerable.Range(dead, 9 - dead), list);
        Assert.Equal(capacity, list.Capacity);
    }

    [Fact]
    public void A_throwing_callback_leaves_each_element_once()
    {
        var list = new List<int>(4) { 1, 2, 3, 4 };
        Assert.Throws<FormatException>(() => list.AddCompacting(5, item => item == 3 ? throw new FormatException() : item == 1));
        Assert.Equal([2, 3, 4], list);
        Assert.Throws<FormatException>(() => list.MapInPlace(item => item == 3 ? throw new FormatException() : -item));
        Assert.Equal([-2, 3, 4], list);
    }

    [Fact]
    public void MapInPlace_maps_in_order_and_refuses_a_map_that_resizes_the_list()
    {
        List<string> words = ["a", "b"];
        int calls = 0;
        words.MapInPlace(word => word + calls++);
        Assert.Equal(["a0", "b1"], words);
        Assert.Throws<InvalidOperationException>(() => words.MapInPlace(word => { words.Add(word); return word; }));
    }
}
