using Snugcast;

/// <summary>The collection helpers take other paths on older frameworks, and must need no metadata that trimming removes.</summary>
internal static class KnownCollections
{
    public static void Run()
    {
        int[] rows = [.. Enumerable.Range(0, 5000)];
        List<int> few = rows.ToSnugList(row => row % 1000 == 0);
        Report.That(few.SequenceEqual([0, 1000, 2000, 3000, 4000]) && few.Capacity == 5, "a filtered collect is not exact");
        Report.That(rows.Where(row => row < 1025).ToSnugList() is { Count: 1025, Capacity: 1025 }, "the collect of a query is not exact");
        Report.That(rows.ToSnugHashSet().SetEquals(rows) && rows.ToSnugDictionary(row => row, row => -row)[7] == -7, "a table lost an element");

        (var list, var set, var queue, var stack) = (new List<int>(rows), new HashSet<int>(rows), new Queue<int>(rows), new Stack<int>(rows));
        list.RemoveRange(10, 4990);
        set.RemoveWhere(row => row >= 10);
        set.ShrinkTo(20);
        queue.Reserve(5000);
        queue.ShrinkTo(6000);
        stack.Reserve(1);
        Report.That(list.ShrinkToFit().Capacity == 10 && set.SetEquals(list), "a shrink lost an element");
        Report.That(queue.ShrinkToFit().SequenceEqual(rows) && stack.ShrinkToFit().SequenceEqual(Enumerable.Reverse(rows)), "a resize changed the order");

        PlainList<uint> bits = new PlainList<int>(few).MapInPlace(row => row / 1000f).Transmute<uint>();
        Report.That(bits.Count == 5 && bits[1] == 0x3F800000, "a PlainList changed its bits");
    }
}
