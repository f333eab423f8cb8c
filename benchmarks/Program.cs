using BenchmarkDotNet.Running;
using Snugcast.Benchmarks.Analysis;
using Snugcast.Benchmarks.Casts;
using Snugcast.Benchmarks.Tool;

if (args is ["scaling"])
    await Scaling.RunAsync();
else if (args is ["heap-walk", var snugcast, var peer])
    HeapWalk.RunAll(snugcast, peer);
else if (args is ["hold", var objects])
    HeapWalk.Hold(int.Parse(objects));
else if (args is ["first-call"])
    FirstCall.RunAll();
else if (args is ["first-call", var name])
    FirstCall.Run(name);
else
    BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
