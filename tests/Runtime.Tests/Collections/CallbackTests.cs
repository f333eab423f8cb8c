namespace Snugcast.Runtime.Tests.Collections;

/// <summary>A callback that changes its collection gets an exception, or else the result that a harmless callback would.</summary>
public class CallbackTests
{
    private static readonly Dictionary<string, Action<IList<int>>> Changes = new()
    {
        ["add"] = list => list.Add(9),
        ["insert"] = list => list.Insert(0, 9),
        ["remove"] = list => list.RemoveAt(0),
        ["rotate"] = list =>
        {
            list.RemoveAt(0);
            list.Add(9);
        },
        ["clear"] = list => list.Clear(),
        ["set"] = list => list[1] = 9,
    };

    public static TheoryData<string, int> ChangesAndMoments
    {
        get
        {
            var data = new TheoryData<string, int>();
            foreach (string change in Changes.Keys)
            {
                foreach (int moment in new[] { 1, 3, 5 })
                    data.Add(change, moment);
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(ChangesAndMoments))]
    public void A_change_of_the_elements_throws(string change, int moment)
    {
        if (change != "add")
            Throws(Six(), (list, test) => list.ToSnugList(test));
        Throws(Six(), (list, test) => list.MapInPlace(item => test(item) ? 0 : item));
        Throws(Six(), (list, test) => list.AddCompacting(7, test));
        Throws(new PlainList<int>(Six()), (list, test) => list.Retain(test));
        Throws(new PlainList<int>(Six()), (list, test) => list.RemoveAll(test));
        Throws(new PlainList<int>(Six()), (list, test) => list.Dedup(EqualityComparer<int>.Create((a, b) => test(b))));
        Throws(new PlainList<int>(Six()), (list, test) => list.Sort(Comparer<int>.Create((a, b) => test(a) ? a - b : a.CompareTo(b))));

        void Throws<TList>(TList list, Action<TList, Func<int, bool>> call)
            where TList : IList<int>
        {
            int calls = 0;
            Assert.Throws<InvalidOperationException>(() => call(list, item =>
            {
                if (++calls == moment)
                    Changes[change](list);
                return item % 2 == 0;
            }));
        }
    }

    [Theory]
    [MemberData(nameof(ChangesAndMoments))]
    public void A_map_that_changes_its_list_leaves_it_as_it_made_it(string change, int moment)
    {
        List<int> list = Six();
        int[] left = null;
        int calls = 0;
        Assert.Throws<InvalidOperationException>(() => list.MapInPlace(item =>
        {
            if (++calls == moment)
            {
                Changes[change](list);
                left = [.. list];
            }

            return -item;
        }));
        Assert.Equal(left, list);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void A_predicate_that_removes_from_its_list_is_shown_no_emptied_slot(int removed)
    {
        List<string> words = ["a", "b", "c", "d"];
        Assert.Throws<InvalidOperationException>(() => words.ToSnugList(word =>
        {
            Assert.NotNull(word);
            if (word == "a")
                words.RemoveRange(0, removed);
            return true;
        }));
    }

    [Fact]
    public void A_test_that_reserves_loses_no_element()
    {
        var list = new PlainList<int>(Six());
        Assert.Throws<InvalidOperationException>(() => list.Retain(item =>
        {
            list.Reserve(item == 4 ? 100 : 0);
            return item % 2 == 0;
        }));
        Assert.Equal([2, 4, 5, 6], list);
    }

    [Fact]
    public void A_callback_that_moves_a_list_to_another_array_never_goes_unnoticed()
    {
        List<int> list = Six();
        Exception thrown = Record.Exception(() => list.MapInPlace(item =>
        {
            list.Capacity = 100;
            list.Capacity = 6;
            return -item;
        }));
        Assert.True(thrown is InvalidOperationException || list is [-1, -2, -3, -4, -5, -6]);

        list = Six();
        list.AddCompacting(7, item => (list.Capacity = 100) > 0 && item == 1);
        Assert.Equal([2, 3, 4, 5, 6, 7], list);
        Assert.Equal(100, list.Capacity);
    }

    [Fact]
    public void A_map_that_touches_the_list_which_it_has_emptied_throws()
    {
        PlainList<int> list = [1, 2];
        Assert.Throws<InvalidOperationException>(() => list.MapInPlace(item => { list.Clear(); return item; }));
        list = [1, 2];
        Assert.Throws<InvalidOperationException>(() => list.FilterMapInPlace<int>(item => { list.Add(1); return item; }));
    }

    [Fact]
    public void A_sift_leaves_the_elements_alone_once_its_test_has_moved_them()
    {
        PlainList<int> list = [1, 2, 3];
        Assert.Throws<InvalidOperationException>(() => list.RemoveAll(item => item == 1 || !list.Remove(1)));
        Assert.Equal([2, 3], list);
    }

    [Fact]
    public void A_harmless_call_inside_a_callback_hides_no_change_before_it()
    {
        var list = new PlainList<int>(Six());
        Assert.Throws<InvalidOperationException>(() => list.Retain(_ => { list[0] = 9; return list.RemoveAll(_ => false) == 0; }));
        Assert.Throws<InvalidOperationException>(() => list.Retain(_ => { list[0] = 9; list.Reserve(0); return true; }));
        Assert.Equal(0, list.Retain(_ => { list.Reserve(0); return list.RemoveAll(_ => false) == 0; }));
    }

    [Fact]
    public void A_call_that_moves_no_element_ends_no_enumeration()
    {
        var list = new PlainList<int>(Six());
        int sum = 0;
        foreach (int item in list)
        {
            list.RemoveAll(_ => false);
            list.Retain(_ => true);
            list.Dedup();
            list.Truncate(6);
            list.Drain(2, 0);
            list.AddRange(Array.Empty<int>());
            list.InsertRange(1, []);
            list.Reserve(list.Capacity);
            list[0] = -item;
            sum += item;
        }

        Assert.Equal(21, sum);
    }

    [Fact]
    public void A_sort_that_throws_leaves_the_list_as_it_was()
    {
        PlainList<int> list = [5, 4, 3, 2, 1];
        Assert.Throws<InvalidOperationException>(() => list.Sort(Comparer<int>.Create((a, b) => a == 1 ? throw new FormatException() : a - b)));
        Assert.Equal([5, 4, 3, 2, 1], list);
    }

    [Fact]
    public void A_sort_allocates_no_copy()
    {
        var numbers = new PlainList<int>(Enumerable.Range(0, 10_000).Reverse());
        var pairs = new PlainList<(int, int)>(numbers.Select(number => (number, 0)));
        Assert.InRange(Allocation.OfWarm(() => numbers.Sort()) + Allocation.OfWarm(() => pairs.Sort()), 0, 1000);
        Assert.Equal(Enumerable.Range(0, 10_000), numbers);
        Assert.Equal(numbers, pairs.Select(pair => pair.Item1));
    }

    private static List<int> Six() => new(6) { 1, 2, 3, 4, 5, 6 };
}
