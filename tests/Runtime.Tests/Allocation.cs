namespace Snugcast.Runtime.Tests;

public static class Allocation
{
    public static long Of(Action call)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        call();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>The least of a few calls, which leaves out the first use of a type and a pool that the collector has trimmed.</summary>
    public static long OfWarm(Action call) => Enumerable.Range(0, 4).Min(_ => Of(call));
}
