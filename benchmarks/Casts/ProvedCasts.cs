using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace Snugcast.Benchmarks.Casts;

/// <summary>Pairs that their types prove, one cast on each turn of a loop. Each raw cast also races a copy of itself, to show the noise.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class ProvedCasts
{
    private readonly Point[] _points = [.. Enumerable.Range(0, 1024).Select(i => new Point(i, -i))];
    private readonly float[] _numbers = [.. Enumerable.Range(0, 1024).Select(i => (float)i)];

    [Benchmark(Baseline = true), BenchmarkCategory("Span")]
    public int RawSpan() => Spans<Raw>();

    [Benchmark, BenchmarkCategory("Span")]
    public int RawSpanAgain() => Spans<RawAgain>();

    [Benchmark, BenchmarkCategory("Span")]
    public int CheckedSpan() => Spans<Checked>();

    [Benchmark(Baseline = true), BenchmarkCategory("Ref")]
    public int RawRef() => Refs<Raw>();

    [Benchmark, BenchmarkCategory("Ref")]
    public int RawRefAgain() => Refs<RawAgain>();

    [Benchmark, BenchmarkCategory("Ref")]
    public int CheckedRef() => Refs<Checked>();

    [Benchmark(Baseline = true), BenchmarkCategory("Value")]
    public int RawValue() => Values<Raw>();

    [Benchmark, BenchmarkCategory("Value")]
    public int RawValueAgain() => Values<RawAgain>();

    [Benchmark, BenchmarkCategory("Value")]
    public int CheckedValue() => Values<Checked>();

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Spans<TWay>()
        where TWay : struct
    {
        Span<Point> points = _points;
        int sum = 0;
        for (int start = 0; start < points.Length; start++)
        {
            Span<int> view = typeof(TWay) == typeof(Checked) ? Reinterpret.Span<Point, int>(points[start..]) : MemoryMarshal.Cast<Point, int>(points[start..]);
            sum += view[0] + view[^1];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Refs<TWay>()
        where TWay : struct
    {
        int sum = 0;
        foreach (ref Point point in _points.AsSpan())
            sum += BitConverter.SingleToInt32Bits(typeof(TWay) == typeof(Checked) ? Reinterpret.Ref<Point, Vector2>(ref point).Y : Unsafe.As<Point, Vector2>(ref point).Y);
        return sum;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Values<TWay>()
        where TWay : struct
    {
        int sum = 0;
        foreach (float number in _numbers)
            sum += typeof(TWay) == typeof(Checked) ? Reinterpret.Value<float, int>(number) : Unsafe.BitCast<float, int>(number);
        return sum;
    }

    private record struct Point(float X, float Y);
}

/// <summary>Type arguments that give one loop a separate compiled copy for each way to cast.</summary>
internal struct Raw;

internal struct RawAgain;

internal struct Checked;
