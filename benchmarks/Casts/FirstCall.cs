using System.Diagnostics;
using System.Runtime;
using System.Runtime.InteropServices;

namespace Snugcast.Benchmarks.Casts;

/// <summary>What the first cast of a process costs, in methods compiled. Each row gets a process of its own.</summary>
internal static class FirstCall
{
    private static readonly byte[] Bytes = new byte[16];

    private static readonly Dictionary<string, Action> Calls = new()
    {
        ["MemoryMarshal.Cast<byte, int>"] = () => MemoryMarshal.Cast<byte, int>(Bytes.AsSpan()),
        ["Span<byte, int>"] = () => Reinterpret.Span<byte, int>(Bytes.AsSpan()),
        ["Span<byte, float>, read-only"] = () => Reinterpret.Span<byte, float>(new ReadOnlySpan<byte>(Bytes)),
        ["Value<float, int>"] = () => Reinterpret.Value<float, int>(1),
        ["Ref<byte, sbyte>"] = () => Reinterpret.Ref<byte, sbyte>(ref Bytes[0]),
        ["Read<double>"] = () => Reinterpret.Read<double>(Bytes),
        ["Read of a struct"] = () => Reinterpret.Read<Point>(Bytes),
        ["Read of a struct with a bool"] = () => Reinterpret.Read<Switch>(Bytes),
    };

    public static void RunAll()
    {
        foreach (string name in Calls.Keys)
            Process.Start(Environment.ProcessPath!, ["first-call", name]).WaitForExit();
    }

    public static void Run(string name)
    {
        Action call = Calls[name];
        (long start, long before) = (Stopwatch.GetTimestamp(), JitInfo.GetCompiledMethodCount(currentThread: true));
        call();

        // The lambda is one of them.
        long methods = JitInfo.GetCompiledMethodCount(currentThread: true) - before - 1;
        Console.WriteLine($"{name,-32}{methods,4} methods {Stopwatch.GetElapsedTime(start).TotalMilliseconds,6:F1} ms");
    }

    private record struct Point(int X, int Y);

    private record struct Switch(int Id, bool IsOn);
}
