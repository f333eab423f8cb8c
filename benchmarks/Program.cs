using BenchmarkDotNet.Running;
using Snugcast.Benchmarks.Analysis;

if (args is ["scaling"])
    await Scaling.RunAsync();
else
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
