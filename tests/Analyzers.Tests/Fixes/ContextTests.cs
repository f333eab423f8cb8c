using System.Text.RegularExpressions;
using Basic.Reference.Assemblies;
using Snugcast.Analyzers.Capacity;
using Snugcast.Analyzers.Tests.Casts;
using Snugcast.CodeFixes.Capacity;
using Snugcast.CodeFixes.Casts;

namespace Snugcast.Analyzers.Tests.Fixes;

/// <summary>
/// Crosses each fixable fault with each context that it can sit in, and runs the program before and after Fix All. The results
/// have to agree, and no collection may be used under other guards than it was.
/// </summary>
public class ContextTests
{
    /// <summary>The code of one turn of a loop over <c>row</c>. Its collection is always called <c>items</c>.</summary>
    private static readonly Fault[] Faults =
    [
        new("TrimOfArgument", "var items = given;", "items.Add(row); items.TrimExcess();", "Show(items)") { IsAlwaysFixed = true },
        new("TrimOfField", "", "items.Add(row); items.TrimExcess();", "Show(items)", "readonly List<int> items = new();") { IsAlwaysFixed = true },
        new("ExactCapacity", "var items = given;", "items.Capacity = items.Count + 1; items.Add(row);", "Show(items)") { IsAlwaysFixed = true },
        new("CutOfSharedList", "var items = Source.ToList(); Kept = items;", "if (row % 2 == 0) items.Remove(row);", "Show(items)"),
        new("ReusedList", "", "items.Clear(); items.AddRange(rows);", "Show(items)", "static readonly List<int> items = new();"),
        new("ReusedStream", "", "items.SetLength(0); items.Write(new byte[row]);", "items.Length", "public static MemoryStream items = Make();"),
        new("Concat", "int[] all = [];", "all = all.Concat(new[] { row, 7 }).ToArray();", "Show(all)"),
        new("ConcatOfGiven", "int[] all = Start;", "all = [.. all, .. new[] { row, 7 }];", "(all == Start) + Show(all)"),
        new("Resize", "var all = new int[0];", "int at = all.Length; Array.Resize(ref all, at + 2); Array.Copy(Source, row, all, at, 2);", "Show(all)"),
        new("Padding", "var items = new MemoryStream();", "items.Write(MemoryMarshal.AsBytes(Pairs.AsSpan()));", "Show(items.ToArray())"),
        new("Pointer", "int sum = 0;", "unsafe { var cells = new int[2]; var p = (int*)Unsafe.AsPointer(ref cells[0]); p[1] = row; sum += cells[1]; }", "sum"),
        new("Flag", "int sum = 0;", "byte mark = Marks[row]; if (Unsafe.As<byte, bool>(ref mark)) sum++;", "sum"),
    ];

    private static readonly Dictionary<string, string> Contexts = new()
    {
        ["nothing"] = "BODY",
        ["a null test"] = "if (given != null) { BODY }",
        ["a flag"] = "if (!Frozen) { BODY }",
        ["a switch"] = "switch (Frozen) { case false: BODY break; }",
        ["an early return"] = "if (Frozen) EXIT; BODY if (given?.Count > 40) EXIT;",
        ["try and catch"] = "try { Depth++; BODY if (Frozen) throw new IOException(); } catch (IOException) { } finally { Depth--; }",
        ["lock"] = "lock (Gate) { BODY }",
        ["Monitor"] = "Monitor.Enter(Gate); BODY Monitor.Exit(Gate);",
        ["TryEnter"] = "if (Monitor.TryEnter(Gate)) { BODY Monitor.Exit(Gate); }",
        ["a semaphore"] = "await Turnstile.WaitAsync(); try { BODY } finally { Turnstile.Release(); }",
        ["a reader-writer lock"] = "Shelf.EnterWriteLock(); BODY Shelf.ExitWriteLock();",
        ["a scope"] = "using (Latch.EnterScope()) { BODY }",
        ["using var"] = "using var scope = Latch.EnterScope(); BODY",
        ["a spin on a flag"] = "while (Interlocked.Exchange(ref Depth, 1) == 1) { } BODY Depth = 0;",
        ["helpers of its own"] = "Take(); BODY Give();",
        ["an iterator that locks"] = "foreach (int once in Locked()) { BODY }",
        ["a lambda under a lock"] = "Guarded(() => { BODY });",
        ["an iterator"] = "Depth++; BODY Depth--; yield return 0;",
        ["async"] = "Depth++; await Task.Yield(); BODY Depth--;",
    };

    private const string Shared = """
        using System.Threading;

        public struct Pair { public byte Kind; public int Value; }

        public abstract class Shared
        {
            public static readonly int[] Source = [.. Enumerable.Range(0, 400)];
            public static readonly byte[] Marks = [.. Source.Select(each => (byte)(each % 2))];
            public static readonly Pair[] Pairs = new Pair[2];
            public static readonly object Gate = new();
            public static readonly SemaphoreSlim Turnstile = new(1);
            public static readonly ReaderWriterLockSlim Shelf = new();
            public static readonly Lock Latch = new();
            public static readonly SortedSet<string> Guards = [];
            public static Func<MemoryStream> Make = () => new MemoryStream(new byte[1 << 20]);
            public static int[] Start = [];
            public static bool Frozen;
            public static int Depth;
            public object Kept = "", Result = "";

            public static T Noted<T>(T items, object owner)
            {
                Guards.Add($"{owner}: {Monitor.IsEntered(Gate)} {Turnstile.CurrentCount} {Shelf.IsWriteLockHeld} {Latch.IsHeldByCurrentThread} {Depth} {Frozen}");
                return items;
            }

            public static string Show(System.Collections.IEnumerable all) => all == null ? "null" : string.Join(",", all.Cast<object>());
            public static void Take() => Monitor.Enter(Gate);
            public static void Give() => Monitor.Exit(Gate);
            public static void Guarded(Action action) { lock (Gate) action(); }
            public static IEnumerable<int> Locked() { lock (Gate) yield return 0; }
        }
        """;

    public static TheoryData<string, bool, bool> Places
    {
        get
        {
            var places = new TheoryData<string, bool, bool>();
            foreach ((int index, string context) in Contexts.Keys.Index())
            {
                places.Add(context, true, index % 2 != 0);
                places.Add(context, false, index % 2 == 0);
            }

            return places;
        }
    }

    [Theory]
    [MemberData(nameof(Places))]
    public async Task Fix_All_changes_no_result_and_no_guard(string context, bool isInLoop, bool hasRuntime)
    {
        string source = Program(Contexts[context], isInLoop, isNullable: !hasRuntime);
        var references = hasRuntime ? Code.References : [.. Net100.References.All];
        var capacity = new Editor(new CapacityFixProvider(), new CapacityAnalyzer()) { References = references };
        string repaired = await new Editor(new CastFixProvider(), Check.Analyzers) { References = references }.FixAll(await capacity.FixAll(source));

        (string[] results, string[] guards) = Run(source);
        (string[] fixedResults, string[] fixedGuards) = Run(repaired);
        Assert.True(results.SequenceEqual(fixedResults), $"{string.Join('\n', fixedResults.Except(results))}\n{repaired}");
        Assert.True(!fixedGuards.Except(guards).Any(), $"{string.Join('\n', fixedGuards.Except(guards))}\n{repaired}");

        // Doing nothing would pass the above. These have a cure in place, wherever they are.
        var left = (await capacity.Diagnostics(repaired)).Select(found => Regex.Matches(repaired[..found.Location.SourceSpan.Start], @"class (\w+)")[^1].Groups[1].Value);
        Assert.NotEqual(source, repaired);
        Assert.Empty(left.Intersect(Faults.Where(fault => fault.IsAlwaysFixed).Select(fault => fault.Name)));
    }

    private static string Program(string context, bool isInLoop, bool isNullable)
    {
        (string returns, string exit, string finish) =
            context.Contains("await ") ? ("async Task", "return", ".Wait()")
            : context.Contains("yield ") ? ("IEnumerable<int>", "yield break", ".Count()")
            : ("void", "return", "");
        string Loop(string turn) => $"foreach (int row in rows) {{ {turn} }}";
        string Placed(string turn) => (isInLoop ? Loop(context.Replace("BODY", turn)) : context.Replace("BODY", Loop(turn))).Replace("EXIT", exit);
        string classes = string.Concat(Faults.Select(fault => $$"""
            public class {{fault.Name}} : Shared
            {
                {{fault.Members}}

                public {{returns}} Load(int[] rows, List<int> given)
                {
                    {{fault.Setup}}
                    {{Placed(fault.Turn)}}
                    Result = {{fault.Result.Replace("items", "items!")}};
                }

                public void Call(int[] rows, List<int> given) => Load(rows, given){{finish}};
            }

            """));
        return $"{(isNullable ? "#nullable enable" : "")}\n{Code.Usings}{Shared}\n{classes}";
    }

    /// <summary>Runs each class on no rows and on many, frozen and not, and with no list where the code can take that.</summary>
    private static (string[] Results, string[] Guards) Run(string source) =>
        ((string[], string[]))Code.Run(Regex.Replace(source, @"\bitems(?=\??\.)", "Noted(items, GetType())").Replace("Reinterpret.Write(items", "Reinterpret.Write(Noted(items, GetType())") + """
            #nullable disable
            public static class Program
            {
                static object Run() => Task.Run(() =>
                {
                    var results = new List<string>();
                    foreach (Type type in typeof(Shared).Assembly.GetTypes().Where(each => each.BaseType == typeof(Shared)))
                    foreach ((int rows, bool isFrozen, bool hasList) in new[] { (0, false, false), (0, true, true), (60, false, true), (60, true, true) })
                    {
                        var loader = (Shared)Activator.CreateInstance(type);
                        Shared.Frozen = isFrozen;
                        type.GetMethod("Call").Invoke(loader, [Enumerable.Range(0, rows).ToArray(), hasList ? new List<int>() : null]);
                        results.Add($"{type} {rows} {isFrozen}: {loader.Result}");
                    }

                    return (results.ToArray(), Shared.Guards.ToArray());
                }).Result;
            }
            """);

    private sealed record Fault(string Name, string Setup, string Turn, string Result, string Members = "")
    {
        public bool IsAlwaysFixed { get; init; }
    }
}
