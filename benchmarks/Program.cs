using BenchmarkDotNet.Running;
using Snugcast.Benchmarks.Analysis;
using Snugcast.Benchmarks.Casts;

if (args is ["scaling"])
    await Scaling.RunAsync();
else if (args is ["first-call"])
    FirstCall.RunAll();
else if (args is ["first-call", var name])
    FirstCall.Run(name);
else
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
