using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;

namespace Snugcast.Benchmarks.Casts;

/// <summary>Bytes as longs, which takes a length check and an alignment check on each turn.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class CheckedLengths
{
    private readonly byte[] _bytes = new byte[8192];
    private readonly int[] _starts = [.. Enumerable.Range(0, 1024).Select(i => i * 8)];

    [Benchmark(Baseline = true)]
    public long ByHand() => Sum<Raw>();

    [Benchmark]
    public long ByHandAgain() => Sum<RawAgain>();

    [Benchmark]
    public long ByReinterpret() => Sum<Checked>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Span<long> CheckAndCast(Span<byte> bytes)
    {
        if ((uint)bytes.Length % sizeof(long) != 0 || (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetReference(bytes)) % sizeof(long) != 0)
            Fail();
        return MemoryMarshal.Cast<byte, long>(bytes);
    }

    private static void Fail() => throw new InvalidOperationException();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long Sum<TWay>()
        where TWay : struct
    {
        Span<byte> bytes = _bytes;
        long sum = 0;
        foreach (int start in _starts)
            sum += (typeof(TWay) == typeof(Checked) ? Reinterpret.Span<byte, long>(bytes[start..]) : CheckAndCast(bytes[start..]))[0];
        return sum;
    }
}
