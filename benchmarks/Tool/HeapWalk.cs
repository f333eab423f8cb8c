using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Snugcast.Benchmarks.Tool;

/// <summary>Times <c>snugcast slack</c> beside <c>dotnet-dump</c>, on heaps of two sizes. For Linux.</summary>
public static class HeapWalk
{
    private const int ObjectsInOrder = 6;

    private static readonly List<Order> Orders = [];

    /// <param name="snugcast">The installed command.</param>
    /// <param name="peer">The installed <c>dotnet-dump</c>.</param>
    public static void RunAll(string snugcast, string peer)
    {
        Console.WriteLine("objects    slack  dumpheap -stat  -stat -live  private bytes for each object");
        foreach (int objects in (int[])[3_000_000, 30_000_000])
        {
            string dump = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.dmp");
            try
            {
                TakeDump(objects, dump);
                (double own, long bytes) = Enumerable.Range(0, 3).Min(_ => Measure(snugcast, "slack", dump));
                double plain = Enumerable.Range(0, 3).Min(_ => Measure(peer, "analyze", dump, "-c", "dumpheap -stat", "-c", "exit").Seconds);
                double live = Measure(peer, "analyze", dump, "-c", "dumpheap -stat -live", "-c", "exit").Seconds;
                Console.WriteLine($"{objects,10:N0} {own:F1} s  {plain:F1} s ({own / plain:F2})  {live:F1} s ({own / live:F2})  {(double)bytes / objects:F1}");
            }
            finally
            {
                File.Delete(dump);
            }
        }
    }

    /// <summary>The process that is dumped. Each order refers to a random earlier one, so a walk jumps about.</summary>
    public static void Hold(int objects)
    {
        var random = new Random(1);
        for (int index = 0; index < objects / ObjectsInOrder; index++)
            Orders.Add(new($"order {index}", new(4) { new(index), new(index) }, index == 0 ? null : Orders[random.Next(index)]));
        Console.WriteLine("ready");
        Console.ReadLine();
    }

    private static void TakeDump(int objects, string path)
    {
        using Process subject = Start(Environment.ProcessPath!, "hold", $"{objects}");
        subject.StandardOutput.ReadLine();
        Measure(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "createdump"), "--withheap", "-f", path, $"{subject.Id}");
        subject.Kill();
    }

    /// <summary>The time of a command, and its peak of memory that no file backs.</summary>
    private static (double Seconds, long PrivateBytes) Measure(string program, params string[] arguments)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Start(program, arguments);
        Task<string> output = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(20))
            peak = Math.Max(peak, PrivateBytes(process.Id));
        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak) : throw new InvalidOperationException(output.Result);
    }

    private static long PrivateBytes(int process)
    {
        try
        {
            string? line = File.ReadLines($"/proc/{process}/status").FirstOrDefault(each => each.StartsWith("RssAnon:"));
            return line is null ? 0 : 1024 * long.Parse(line["RssAnon:".Length..^"kB".Length]);
        }
        catch (IOException)
        {
            // It has just ended.
            return 0;
        }
    }

    private static Process Start(string program, params string[] arguments) =>
        Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;

    private sealed record Line(int Quantity);

    private sealed record Order(string Name, List<Line> Lines, Order? Earlier);
}
