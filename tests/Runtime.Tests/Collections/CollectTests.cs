using System.Buffers;
using System.Collections;
using System.Collections.Immutable;
using System.Collections.ObjectModel;

namespace Snugcast.Runtime.Tests.Collections;

public class CollectTests
{
    private static readonly int[] Lengths = [0, 1, 3, 31, 32, 33, 1055, 1056, 1057, 5000, 40_000];

    [Fact]
    public void Any_source_and_filter_give_the_elements_of_a_plain_list_and_no_slack()
    {
        Compare(number => number);
        Compare(number => number.ToString());
        Compare(number => (number, 0m, 0m, 0m, 0m));

        static void Compare<T>(Func<int, T> make)
        {
            var random = new Random(1);
            foreach (int length in Lengths)
            {
                T[] rows = [.. Enumerable.Range(0, length).Select(make)];
                foreach (IEnumerable<T> source in Sources(rows))
                {
                    AssertSnug(rows, source.ToSnugList());

                    int percent = random.GetItems([0, 1, 50, 99, 100], 1)[0];
                    bool[] passes = [.. rows.Select(_ => random.Next(100) < percent)];
                    var seen = new List<T>();
                    AssertSnug([.. rows.Where((_, i) => passes[i])], source.ToSnugList(row => { seen.Add(row); return passes[seen.Count - 1]; }));
                    Assert.True(seen.SequenceEqual(rows));
                }
            }
        }
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(int.MaxValue)]
    public void A_wrong_count_neither_invents_nor_loses_an_element(int claimed)
    {
        var liar = new Liar(claimed) { 1, 2, 3 };

        // The wrapper does not even enumerate a list that claims to be empty.
        foreach (IEnumerable<int> source in new IEnumerable<int>[] { liar, claimed == 0 ? liar : new ReadOnlyCollection<int>(liar) })
        {
            AssertSnug([1, 2, 3], source.ToSnugList());
            AssertSnug([1, 2, 3], source.ToSnugList(_ => true));
            Assert.Equal([1, 2, 3], source.CollectInto([]));
            Assert.Equal([1, 2, 3], source.ToSnugHashSet().Order());
            Assert.Equal([1, 2, 3], source.ToSnugDictionary(key => key).Keys);
            Assert.Equal([1, 2, 3], new PlainList<int>(source));
        }
    }

    [Fact]
    public void A_table_has_the_smallest_legal_size_and_its_comparer()
    {
        var comparer = StringComparer.OrdinalIgnoreCase;
        foreach (int length in Lengths[1..])
        {
            string[] keys = [.. Enumerable.Range(0, length).Select(i => $"k{i}")];
            foreach (IEnumerable<string> source in Sources(keys))
            {
                HashSet<string> set = source.Concat(keys.Select(key => key.ToUpperInvariant())).ToArray().ToSnugHashSet(comparer);
                Dictionary<string, int> map = source.ToSnugDictionary(key => key, key => key.Length, comparer);
                Assert.Equal((length, new HashSet<string>(length).Capacity, comparer), (set.Count, set.Capacity, set.Comparer));
                Assert.Equal((length, new Dictionary<string, int>(length).Capacity, comparer), (map.Count, map.Capacity, map.Comparer));
                Assert.Equal(2, map.ToSnugDictionary(comparer)["K0"]);
            }
        }

        Assert.Throws<ArgumentException>(() => new[] { "a", "A" }.ToSnugDictionary(key => key, comparer));
    }

    [Fact]
    public void Slack_spares_the_copy_only_within_its_bound()
    {
        IEnumerable<int> doubling = Enumerable.Range(0, 1025).Where(_ => true).Append(0);
        Assert.Equal(2048, doubling.ToSnugList(Slack.Percent(100)).Capacity);
        Assert.Equal(2048, doubling.ToSnugList(Slack.Elements(1022)).Capacity);
        Assert.Equal(1026, doubling.ToSnugList(Slack.Elements(1021)).Capacity);
        Assert.Equal(int.MaxValue, Slack.Percent(int.MaxValue).MaxCapacity(int.MaxValue));
        Assert.Throws<ArgumentOutOfRangeException>(() => Slack.Percent(-1));
        Assert.Throws<ArgumentOutOfRangeException>(() => Slack.Elements(-1));
    }

    [Fact]
    public void CollectInto_reuses_the_storage_and_may_read_its_own_target()
    {
        var list = new List<int>(100) { 7 };
        Assert.Same(list, new[] { 1, 2, 3, 4 }.CollectInto(list));
        Assert.Equal([1, 2, 3, 4], list.CollectInto(list));
        Assert.Equal([2, 4], list.Where(x => x % 2 == 0).CollectInto(list));
        Assert.Throws<DivideByZeroException>(() => new[] { 1, 0 }.Select(x => 1 / x).CollectInto(list));
        Assert.Equal([2, 4], list);
        Assert.Equal(100, list.Capacity);
        Assert.Equal(101, Enumerable.Range(0, 101).CollectInto(list).Capacity);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Rented_buffers_go_back_to_the_pool_holding_nothing(bool throws)
    {
        Row[] primed = ArrayPool<Row>.Shared.Rent(1024);
        ArrayPool<Row>.Shared.Return(primed);
        bool wasUsed = false, disposed = false;
        IEnumerable<Row> Rows()
        {
            try
            {
                for (int i = 0; i < 3000; i++)
                    yield return new Row(i);
            }
            finally
            {
                disposed = true;
            }
        }

        Exception thrown = Record.Exception(() => Rows().ToSnugList(row =>
        {
            wasUsed |= primed[0] is not null;
            return throws && row.Id == 2000 ? throw new FormatException() : true;
        }));
        Assert.Equal(throws, thrown is FormatException);
        Assert.True(disposed && wasUsed);
        Assert.Same(primed, ArrayPool<Row>.Shared.Rent(1024));
        Assert.All(primed, Assert.Null);
    }

    [Fact]
    public void A_warm_collect_of_an_iterator_allocates_little_more_than_its_result()
    {
        int[] rows = new int[10_000];
        static long Allocated(Action action)
        {
            action();
            long before = GC.GetAllocatedBytesForCurrentThread();
            action();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(() => Iterate(rows).ToSnugList()) - Allocated(() => rows.ToList()), 0, 128);
    }

    [Fact]
    public void A_predicate_may_append_to_its_list()
    {
        List<string> words = ["a", "b", "c"];
        Assert.Equal(["a", "b", "c"], words.ToSnugList(word => { words.Add(word); return true; }));

        List<int> numbers = [.. Enumerable.Range(0, 100)];
        Assert.Equal(Enumerable.Range(0, 100), numbers.ToSnugList(number => { numbers.Add(number); return true; }));

        // Here an append cannot be told from an insert.
        List<int> twins = [1, 2, 2];
        Assert.Throws<InvalidOperationException>(() => twins.ToSnugList(_ => { if (twins.Count == 3) twins.Insert(0, 0); return true; }));
    }

    [Fact]
    public void A_null_argument_is_named()
    {
        int[] none = null, some = [1];
        Assert.Throws<ArgumentNullException>("source", () => none.ToSnugList());
        Assert.Throws<ArgumentNullException>("source", () => none.ToSnugList(_ => true));
        Assert.Throws<ArgumentNullException>("predicate", () => some.ToSnugList(null));
        Assert.Throws<ArgumentNullException>("source", () => none.ToSnugHashSet());
        Assert.Throws<ArgumentNullException>("source", () => none.ToSnugDictionary(key => key));
        Assert.Throws<ArgumentNullException>("keySelector", () => some.ToSnugDictionary((Func<int, int>)null));
        Assert.Throws<ArgumentNullException>("list", () => some.CollectInto(null));
    }

    private static void AssertSnug<T>(T[] expected, List<T> actual)
    {
        Assert.True(expected.SequenceEqual(actual));
        Assert.Equal(expected.Length, actual.Capacity);
    }

    private static IEnumerable<T>[] Sources<T>(T[] rows) =>
        [rows, rows.ToList(), Iterate(rows), rows.Where(_ => true), rows.TakeWhile(_ => true), Iterate(rows).Concat([]), new Queue<T>(rows), rows.ToImmutableArray()];

    private static IEnumerable<T> Iterate<T>(T[] rows)
    {
        foreach (T row in rows)
            yield return row;
    }

    private sealed record Row(int Id);

    private sealed class Liar(int claimed) : List<int>, IList<int>, ICollection
    {
        int ICollection<int>.Count => claimed;

        int ICollection.Count => claimed;
    }

    [Fact]
    public void Scratch_for_large_elements_is_sized_in_bytes()
    {
        IEnumerable<Page> Pages(int count)
        {
            for (int i = 0; i < count; i++)
                yield return new Page { Number = i };
        }

        Assert.InRange(Allocation.Of(() => Pages(1).ToSnugList()), 0, 40_000);
        Assert.Equal(Enumerable.Range(0, 100), Pages(100).ToSnugList().Select(page => page.Number));
    }

    [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Size = 4096)]
    private struct Page
    {
        public int Number;
    }
}
