using System.Collections.Immutable;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Casts;

namespace Snugcast.Benchmarks.Analysis;

/// <summary>
/// The analyzers' own time on code of one size and of ten times that size. It reads the compiler's per-analyzer clock,
/// since timing the whole run would mostly time the compiler.
/// </summary>
internal static class Scaling
{
    private const int Small = 300;
    private const long Room = 1L << 30;

    private static readonly (string Name, Func<int, string> Statement)[] Shapes =
    [
        ("a fault in each of many methods", i => $"}} void M{i}(int x) {{ sum += Unsafe.As<int, long>(ref x);"),
        ("a fault on each of many locals", i => $"int x{i} = n; sum += Unsafe.As<int, long>(ref x{i});"),
        ("stores into one buffer that is sent", _ => "MemoryMarshal.Write(bytes, in padded); stream.Write(bytes);"),
        ("reads from one buffer that is filled", _ => "stream.ReadExactly(bytes); total += MemoryMarshal.Read<decimal>(bytes);"),
        ("a length guard before each read", i => $"if (bytes.Length < {i}) return; sum += Unsafe.ReadUnaligned<long>(ref bytes[{i}]);"),
        ("a type guard around each cast", i => $"if (typeof(T) == typeof(int) && n == {i}) {{ sum += Unsafe.As<T, int>(ref value); return; }}"),
        ("one view that is assigned again and again", _ => "view = MemoryMarshal.AsBytes(many); stream.Write(view);"),
        ("calls to a generic wrapper", _ => "sum += Bits((byte)n);"),
        ("a filtered list that is kept", i => $"var l{i} = all.ToList(); l{i}.RemoveAll(IsOdd); kept = l{i};"),
        ("one list that is filled", i => $"list.Add({i}); kept = list;"),
        ("a resize in each of many loops", i => $"for (int i = 0; i < n; i++) {{ list.Capacity = list.Count + 1; list.Add(i); }}"),
        ("an array that grows in each of many loops", i => $"int[] a{i} = []; for (int i = 0; i < n; i++) {{ Array.Resize(ref a{i}, a{i}.Length + 1); a{i}[^1] = i; }}"),
        ("a faulty view in each of many locals", i => $"var v{i} = MemoryMarshal.Cast<byte, int>(new byte[9].AsSpan(1)); sum += v{i}[0];"),
        ("a small view of each of many arrays that is kept", _ => "part = new byte[1 << 20].AsMemory(0, 16);"),
        ("branches that each assign one view", i => $"if (all[{i}] > n) view = bytes[{i}..]; else view = bytes; sum += MemoryMarshal.Read<int>(view);"),
        ("branches that each add to one number", i => $"if (all[{i}] > 0) n += {i}; sum += Unsafe.ReadUnaligned<long>(ref bytes[n]);"),
        ("many callers of one helper", i => $"}} void M{i}() {{ sum += First(new byte[4]);"),
    ];

    public static async Task RunAsync()
    {
        Console.WriteLine($"| Code | {Small} times (ms) | {Small * 10} times (ms) | Ratio | Ratio with no collections |");
        foreach ((string name, Func<int, string> statement) in Shapes)
        {
            (double small, double large) = await RaceAsync(statement, collect: true);
            (double quietSmall, double quietLarge) = await RaceAsync(statement, collect: false);
            Console.WriteLine($"| {name} | {small:F1} | {large:F1} | {large / small:F1} | {quietLarge / quietSmall:F1} |");
        }
    }

    private static async Task<(double Small, double Large)> RaceAsync(Func<int, string> statement, bool collect)
    {
        // The small size is the mean of ten runs, or it could slip between the collections that the large one must meet.
        (double small, double large) = (double.MaxValue, double.MaxValue);
        for (int round = 0; round < 5; round++)
        {
            small = Math.Min(small, await MeanAsync(statement, Small, runs: 10, collect));
            large = Math.Min(large, await MeanAsync(statement, Small * 10, runs: 1, collect));
        }

        return (small, large);
    }

    /// <summary>A collection is charged to whichever analyzer it interrupts, though most of what it moves is the compiler's.</summary>
    private static async Task<double> MeanAsync(Func<int, string> statement, int count, int runs, bool collect)
    {
        if (!collect && !GC.TryStartNoGCRegion(Room))
            throw new InsufficientMemoryException();

        double total = 0;
        for (int run = 0; run < runs; run++)
            total += await TimeAsync(statement, count);

        // This throws if a collection happened after all.
        if (!collect)
            GC.EndNoGCRegion();
        return total / runs;
    }

    private static async Task<double> TimeAsync(Func<int, string> statement, int count)
    {
        string source = $$"""
            using System; using System.Collections.Generic; using System.IO; using System.Linq; using System.Runtime.CompilerServices; using System.Runtime.InteropServices;
            struct Padded { public byte Kind; public int Value; }
            class Code
            {
                long sum; decimal total; List<int> kept; Memory<byte> part;
                static bool IsOdd(int x) => x % 2 == 1;
                static int Bits<U>(U v) => Unsafe.As<U, int>(ref v);
                static long First(byte[] b) => Unsafe.ReadUnaligned<long>(ref b[0]);
                void M<T>(T value, int n, int[] all, Stream stream, Span<byte> bytes, Padded padded, Span<Padded> many)
                {
                    Span<byte> view;
                    var list = new List<int>(all.Length);
                    {{string.Join('\n', Enumerable.Range(0, count).Select(statement))}}
                }
            }
            """;
        var compilation = CSharpCompilation.Create("Code", [CSharpSyntaxTree.ParseText(source)], Net100.References.All, new(OutputKind.DynamicallyLinkedLibrary));
        ImmutableArray<DiagnosticAnalyzer> analyzers = [new CastAnalyzer(), new UncheckedCastAnalyzer(), new CapacityAnalyzer()];
        var options = new CompilationWithAnalyzersOptions(new AnalyzerOptions([]), (fault, _, _) => Environment.FailFast("An analyzer failed.", fault), concurrentAnalysis: false, logAnalyzerExecutionTime: true);
        AnalysisResult result = await compilation.WithAnalyzers(analyzers, options).GetAnalysisResultAsync(CancellationToken.None);
        return result.AnalyzerTelemetryInfo.Sum(analyzer => analyzer.Value.ExecutionTime.TotalMilliseconds);
    }
}
