using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Snugcast.Benchmarks.Capacity;

/// <summary>Short in-process runs. Every race enters its baseline twice: the second entry's ratio is the noise.</summary>
public sealed class RaceConfig : ManualConfig
{
    public RaceConfig()
    {
        AddJob(Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithEvaluateOverhead(false).WithGcForce(false)
            .WithIterationTime(TimeInterval.FromMilliseconds(5)).WithUnrollFactor(1).WithMinInvokeCount(1).WithWarmupCount(8).WithIterationCount(50));
        AddColumn(StatisticColumn.Median, StatisticColumn.Min);
    }
}
