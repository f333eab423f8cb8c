using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace Snugcast.Benchmarks.Casts;

/// <summary>Validates one megabyte, all of it valid.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class Validation
{
    private readonly byte[] _flags = new Random(1).GetItems<byte>([0, 1], 1 << 20);
    private readonly byte[] _amounts = MemoryMarshal.AsBytes(Enumerable.Range(0, 1 << 16).Select(i => i / 100m).ToArray().AsSpan()).ToArray();

    [Benchmark(Baseline = true), BenchmarkCategory("bool")]
    public int IndexOfAnyExceptInRange() => _flags.AsSpan().IndexOfAnyExceptInRange((byte)0, (byte)1);

    [Benchmark, BenchmarkCategory("bool")]
    public int IndexOfAnyExceptInRangeAgain() => _flags.AsSpan().IndexOfAnyExceptInRange((byte)0, (byte)1);

    [Benchmark, BenchmarkCategory("bool")]
    public int ScalarBools()
    {
        byte[] flags = _flags;
        for (int index = 0; index < flags.Length; index++)
        {
            if (flags[index] > 1)
                return index;
        }

        return -1;
    }

    [Benchmark, BenchmarkCategory("bool")]
    public int CheckedBools() => Reinterpret.Span<byte, bool>(_flags).Length;

    [Benchmark(Baseline = true), BenchmarkCategory("decimal")]
    public int ScalarDecimals()
    {
        ReadOnlySpan<int> words = MemoryMarshal.Cast<byte, int>(_amounts);
        for (int index = 0; index < words.Length; index += 4)
        {
            if ((words[index] & 0x7F00FFFF) != 0 || ((words[index] >> 16) & 0xFF) > 28)
                return index;
        }

        return -1;
    }

    [Benchmark, BenchmarkCategory("decimal")]
    public int CheckedDecimals() => Reinterpret.Span<byte, decimal>(_amounts).Length;
}
