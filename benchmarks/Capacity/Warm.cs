using System.Diagnostics;

namespace Snugcast.Benchmarks.Capacity;

/// <summary>The runs are shorter than the JIT's tiers take, so the first use of each entrant is run until it is optimised.</summary>
internal static class Warm
{
    private static readonly HashSet<object> Done = [];

    public static void Up(object race, params Func<object>[] entrants)
    {
        if (!Done.Add(race))
            return;

        for (var clock = Stopwatch.StartNew(); clock.ElapsedMilliseconds < 1500;)
        {
            foreach (Func<object> entrant in entrants)
                entrant();
        }
    }
}
