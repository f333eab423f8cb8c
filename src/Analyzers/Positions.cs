namespace Snugcast.Analyzers;

internal static class Positions
{
    /// <summary>How many items of a list in source order start before a position.</summary>
    public static int CountBefore<T>(IReadOnlyList<T> items, Func<T, int> start, int position)
    {
        (int low, int high) = (0, items.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = start(items[middle]) < position ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
