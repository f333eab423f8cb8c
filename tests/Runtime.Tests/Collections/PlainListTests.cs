namespace Snugcast.Runtime.Tests.Collections;

public class PlainListTests
{
    [Fact]
    public void Random_calls_agree_with_a_plain_list()
    {
        Compare(number => (byte)number);
        Compare(number => number);
        Compare(number => ((byte)number, (byte)0, (byte)0));
        Compare(number => (decimal)number);

        static void Compare<T>(Func<int, T> make)
            where T : unmanaged
        {
            var random = new Random(4);
            (PlainList<T> list, List<T> model) = ([], []);
            for (int step = 0; step < 5000; step++)
            {
                (T item, int at) = (make(random.Next(8)), random.Next(model.Count + 1));
                int run = random.Next(Math.Min(4, model.Count - at) + 1);
                bool inside = at < model.Count;
                (Action actual, Action expected) = random.Next(16) switch
                {
                    0 => (() => list.Insert(at, item), () => model.Insert(at, item)),
                    1 => (() => list.InsertRange(at, list.AsSpan()[..run]), () => model.InsertRange(at, model[..run])),
                    2 when model.Count < 50 => (() => list.AddRange(list), () => model.AddRange(model)),
                    3 => (() => Assert.Equal(model.Contains(item), list.Remove(item)), () => model.Remove(item)),
                    4 => (() => Assert.Equal(model[at..(at + run)], list.Drain(at, run)), () => model.RemoveRange(at, run)),
                    5 when inside => (() => Assert.Equal(model[at], list.SwapRemove(at)), () => { model[at] = model[^1]; model.RemoveAt(model.Count - 1); }),
                    6 when inside => (() => list[at] = item, () => model[at] = item),
                    7 when inside => (() => list.RemoveAt(at), () => model.RemoveAt(at)),
                    8 => (() => Assert.Equal(model.Count(x => x.Equals(item)), list.Retain(x => !x.Equals(item))), () => model.RemoveAll(x => x.Equals(item))),
                    9 => (() => list.Dedup(), () => model = [.. model.Where((x, i) => i == 0 || !x.Equals(model[i - 1]))]),
                    10 => (() => list.Truncate(at + 5), () => model = [.. model.Take(at + 5)]),
                    11 => (() => list.Sort(), model.Sort),
                    12 => (list.Reverse, model.Reverse),
                    13 => (list.ShrinkToFit, () => Assert.InRange(list.Capacity, model.Count, model.Count + 7)),
                    _ => ((Action, Action))(() => list.Add(item), () => model.Add(item)),
                };
                actual();
                expected();
                Assert.True(model.SequenceEqual(list));
                Assert.Equal((model.IndexOf(item), model.Contains(item)), (list.IndexOf(item), list.Contains(item)));
            }
        }
    }

    [Fact]
    public void A_bad_index_or_capacity_throws_and_changes_nothing()
    {
        var list = new PlainList<int>(100) { 1, 2 };
        Action[] calls =
        [
            () => _ = list[2], () => list[-1] = 0, () => list.Insert(3, 0), () => list.RemoveAt(2), () => list.SwapRemove(2), () => list.RemoveRange(1, 2),
            () => list.Drain(1, int.MaxValue), () => list.Truncate(-1), () => list.Capacity = 1, () => list.Capacity = int.MaxValue,
            () => _ = new PlainList<int>(-1), () => _ = new PlainList<decimal>(int.MaxValue / 2),
        ];
        Assert.All(calls, call => Assert.Throws<ArgumentOutOfRangeException>(call));
        Assert.Equal([1, 2], list);
        Assert.Equal(100, list.Capacity);
    }

    [Fact]
    public void A_bad_range_names_its_argument()
    {
        PlainList<int> list = [1, 2];
        Assert.Throws<ArgumentOutOfRangeException>("index", () => list.Insert(3, 0));
        Assert.Throws<ArgumentOutOfRangeException>("index", () => list.RemoveRange(3, 0));
        Assert.Contains("1 elements from index 1", Assert.Throws<ArgumentOutOfRangeException>("count", () => list.RemoveRange(1, 2)).Message);
    }

    [Fact]
    public void CopyTo_needs_room_for_all()
    {
        (PlainList<int> list, int[] array) = ([1, 2], new int[3]);
        list.CopyTo(array, 1);
        Assert.Equal([0, 1, 2], array);
        Assert.Throws<ArgumentException>(() => list.CopyTo(array, 2));
    }

    [Fact]
    public void A_list_may_insert_its_own_elements_in_front_of_them()
    {
        var list = new PlainList<int>(10) { 1, 2, 3 };
        list.InsertRange(0, list.AsSpan()[1..]);
        Assert.Equal([2, 3, 1, 2, 3], list);
    }

    [Fact]
    public void A_list_may_add_a_view_of_itself()
    {
        var list = new PlainList<int> { 1, 2 };
        list.AddRange(new System.Collections.ObjectModel.ReadOnlyCollection<int>(list));
        Assert.Equal([1, 2, 1, 2], list);

        list.AddRange(list.Skip(3));
        Assert.Equal([1, 2, 1, 2, 2], list);
    }

    [Fact]
    public void A_new_list_fits_its_source_and_a_full_one_doubles()
    {
        static PlainList<long> Full() => new(Enumerable.Range(0, 100).Select(number => (long)number));
        Assert.Equal(100, Full().Capacity);
        Assert.All<Action<PlainList<long>>>([list => list.Add(1), list => list.AddRange([1, 2])], grow =>
        {
            PlainList<long> list = Full();
            grow(list);
            Assert.Equal(200, list.Capacity);
        });
    }

    [Fact]
    public void The_largest_capacity_follows_the_size_of_an_element()
    {
        Assert.Contains($"0 to {Array.MaxLength}.", Assert.Throws<ArgumentOutOfRangeException>(() => new PlainList<byte>(int.MaxValue)).Message);
        Assert.Contains($"0 to {Array.MaxLength / 2}.", Assert.Throws<ArgumentOutOfRangeException>(() => new PlainList<decimal>(int.MaxValue)).Message);
    }

    [Fact]
    public void Transmute_and_Recycle_pass_the_storage_on_and_empty_the_source()
    {
        PlainList<float> floats = [1f, -2f];
        ref float first = ref floats.AsSpan()[0];
        PlainList<int> bits = floats.Transmute<int>();
        Assert.Equal([0x3F800000, unchecked((int)0xC0000000)], bits);

        PlainList<byte> bytes = bits.Transmute<byte>();
        Assert.Equal(8, bytes.Count);
        PlainList<float> recycled = bytes.Recycle<float>();
        Assert.Empty(recycled);
        recycled.Add(5f);
        Assert.Equal(5f, first);
        Assert.Equal((0, 0, 0, 0, 0, 0), (floats.Count, floats.Capacity, bits.Count, bits.Capacity, bytes.Count, bytes.Capacity));
    }

    [Fact]
    public void Transmute_refuses_what_Reinterpret_refuses_and_leaves_the_list_alone()
    {
        PlainList<byte> bytes = [0, 1, 2];
        Assert.Equal(2, Assert.Throws<ReinterpretException>(bytes.Transmute<bool>).Error.Index);
        Assert.Equal(ReinterpretReason.InexactByteCount, Assert.Throws<ReinterpretException>(bytes.Transmute<short>).Error.Reason);
        Assert.Equal([0, 1, 2], bytes);
        Assert.Equal(3, bytes.Transmute<bool>(Assumptions.Validity).Count);

        Assert.False(Reinterpret.CanReinterpret<(byte, int), long>());
        Assert.Throws<ReinterpretException>(new PlainList<(byte, int)>().Transmute<long>);
    }

    [Fact]
    public void A_map_to_any_width_agrees_with_Select_and_keeps_at_most_twice_its_count()
    {
        Compare(number => (byte)number);
        Compare(number => number * 0.5f);
        Compare(number => ((short)number, (short)1, (short)2));
        Compare(number => number * 3m);

        static void Compare<TTo>(Func<int, TTo> map)
            where TTo : unmanaged
        {
            var random = new Random(5);
            for (int round = 0; round < 300; round++)
            {
                int[] rows = [.. Enumerable.Range(0, random.Next(100))];
                int every = random.Next(1, 4) * random.Next(1, 4);
                var list = new PlainList<int>(random.Next(500));
                list.AddRange(rows);
                PlainList<TTo> mapped = every == 1 ? list.MapInPlace(map) : list.FilterMapInPlace<TTo>(row => row % every == 0 ? map(row) : null);
                Assert.Equal(rows.Where(row => row % every == 0).Select(map), mapped);
                Assert.InRange(mapped.Capacity, mapped.Count, Math.Max(16, 2 * mapped.Count));
                Assert.Equal((0, 0), (list.Count, list.Capacity));
            }
        }
    }

    [Fact]
    public void A_map_allocates_no_buffer_when_its_images_fit()
    {
        var list = new PlainList<int>(Enumerable.Range(0, 100_000));
        long before = GC.GetAllocatedBytesForCurrentThread();
        list.MapInPlace(row => (short)row).MapInPlace(row => (float)row);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000);
    }

    [Fact]
    public void A_callback_never_sees_or_leaves_a_value_of_the_wrong_type()
    {
        PlainList<int> list = [1, 2, 3];
        Assert.Throws<FormatException>(() => list.MapInPlace(row => row == 3 ? throw new FormatException() : (float)(row + list.Sum())));
        Assert.Empty(list);

        list = [1, 2, 3, 4];
        Assert.Throws<FormatException>(() => list.RemoveAll(row => row == 3 ? throw new FormatException() : row == 1));
        Assert.Equal([2, 3, 4], list);

        PlainList<float> taken = null;
        Assert.Throws<InvalidOperationException>(() => list.Retain(_ => (taken = list.MapInPlace(row => (float)row)) is not null));
        Assert.Equal([2f, 3f, 4f], taken);
    }

    [Fact]
    public void IndexOf_uses_the_equality_of_the_element_type()
    {
        Assert.Equal(1, new PlainList<byte> { 1, 2, 2 }.IndexOf(2));
        Assert.Equal(1, new PlainList<char> { 'a', 'š' }.IndexOf('š'));
        Assert.Equal(1, new PlainList<DayOfWeek> { DayOfWeek.Monday, DayOfWeek.Friday }.IndexOf(DayOfWeek.Friday));
        Assert.Equal(1, new PlainList<long> { 1, 1L + (1L << 32) }.IndexOf(1L + (1L << 32)));
        Assert.Equal(1, new PlainList<float> { 1, -0f }.IndexOf(0));
        Assert.Equal(0, new PlainList<double> { -double.NaN }.IndexOf(double.NaN));
        Assert.Equal(-1, new PlainList<decimal> { 1 }.IndexOf(2));
    }

    [Fact]
    public void A_change_ends_an_enumeration()
    {
        Action<PlainList<int>>[] changes =
        [
            list => list.Add(3), list => list.AddRange([3]), list => list.Insert(0, 3), list => list.RemoveAt(1), list => list.Truncate(1), list => list.Clear(),
            list => list.Reverse(), list => list.Sort(), list => list.Sort(Comparer<int>.Create((x, y) => y - x)), list => list.Recycle<byte>(),
        ];
        Assert.All(changes, change =>
        {
            var list = new PlainList<int>(10) { 1, 2 };
            using IEnumerator<int> items = list.GetEnumerator();
            change(list);
            Assert.Throws<InvalidOperationException>(() => items.MoveNext());
        });
    }

    [Fact]
    public void A_race_throws_or_loses_elements_but_writes_nothing_outside_the_storage()
    {
        var list = new PlainList<long>();
        var neighbours = new System.Collections.Concurrent.ConcurrentQueue<long[]>();
        Parallel.For(0, 4, worker =>
        {
            for (int i = 0; i < 100_000; i++)
            {
                Exception thrown = Record.Exception(() =>
                {
                    list.Add(-1);
                    if (i % 64 == worker)
                    {
                        list.Recycle<byte>().Add(1);
                        list.Reserve(1);
                        neighbours.Enqueue(new long[8]);
                    }
                });
                Assert.True(thrown is null or InvalidOperationException or ArgumentException, thrown?.ToString());
            }
        });
        GC.Collect();
        Assert.All(neighbours, words => Assert.Equal(new long[8], words));
    }
}
