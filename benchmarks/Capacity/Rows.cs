namespace Snugcast.Benchmarks.Capacity;

public enum Source
{
    Array,
    List,
    Iterator,
    Where,
    Select,
}

/// <summary>Seeded rows of <c>int</c> or <c>string</c>, each with a rank from 0 to 99, in random order.</summary>
internal static class Rows
{
    public static IEnumerable<T> From<T>(Source source, int count)
    {
        var random = new Random(1);
        object[] ranked = [.. Enumerable.Range(0, 100).Select(rank => typeof(T) == typeof(int) ? rank : (object)new string('x', rank))];
        T[] rows = [.. Enumerable.Range(0, count).Select(_ => (T)ranked[random.Next(100)])];
        return source switch
        {
            Source.Array => rows,
            Source.List => rows.ToList(),
            Source.Where => rows.Where(Keep<T>(50)),
            Source.Select => rows.Select(row => row),
            _ => Iterate(rows),
        };
    }

    public static Func<T, bool> Keep<T>(int percent) => (Func<T, bool>)(typeof(T) == typeof(int)
        ? (Delegate)new Func<int, bool>(row => row < percent)
        : new Func<string, bool>(row => row.Length < percent));

    private static IEnumerable<T> Iterate<T>(T[] rows)
    {
        foreach (T row in rows)
            yield return row;
    }
}
