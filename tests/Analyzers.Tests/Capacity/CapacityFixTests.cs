using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis.CSharp;
using Snugcast.Analyzers.Capacity;
using Snugcast.CodeFixes.Capacity;

namespace Snugcast.Analyzers.Tests.Capacity;

public class CapacityFixTests
{
    private static readonly Editor WithoutRuntime = new(new CapacityFixProvider(), new CapacityAnalyzer()) { References = Net100.References.All };

    [Theory]
    [InlineData("var l = rows.ToList(); l.RemoveAll(r => !Rare(r)); Kept = l;", "rows.ToSnugList(r => Rare(r));")]
    [InlineData("""
        var l = rows.ToList();
        l.RemoveAll(r => Count(r));
        Kept = l;
        """, "l.ShrinkToFit(); Kept = l;", "int _seen; bool Count(int row) => _seen++ > 9;")]
    [InlineData("""
        var l = rows.ToList();
        l.RemoveAll(r => r % 9 > 0);
        Kept = l;
        """, "var l = rows.ToSnugList(r => r % 9 <= 0); Kept = l;")]
    [InlineData("""
        var l = new List<int>(rows);
        l.RemoveAll(r => r / 2.0 > 3);
        Kept = l;
        """, "rows.ToSnugList(r => !(r / 2.0 > 3));")]
    [InlineData("""
        var l = lazy.ToList();
        l.RemoveAll(r => r > 3);
        Kept = l;
        """, "l.RemoveAll(r => r > 3); l.ShrinkToFit();")]
    [InlineData("""
        var l = rows.ToList();
        Kept = l;
        lock (l)
        {
            l.RemoveAll(Rare);
        }
        """, "{ l.RemoveAll(Rare); l.ShrinkToFit(); }")]
    [InlineData("""
        var l = rows.ToList();
        Kept = l;
        lock (l)
            l.RemoveAll(Rare);
        """, "lock (l) { l.RemoveAll(Rare); l.ShrinkToFit(); }")]
    [InlineData("""
        var l = rows.ToList();
        Kept = l;
        Monitor.Enter(l);
        try
        {
            l.RemoveAll(Rare);
        }

        finally
        {
            Monitor.Exit(l);
        }
        """, "l.ShrinkToFit(); } finally")]
    [InlineData("""
        var b = new int[9000];
        b[3] = 7;
        Kept = _few = b.AsMemory(2, 4);
        """, "_few = b.AsMemory(2, 4).ToArray();", "Memory<int> _few;")]
    [InlineData("""
        int[] a = [];
        foreach (int r in lazy)
            a = [.. a, r];
        Kept = a;
        """, "var aList = new List<int>(); foreach (int r in lazy) aList.Add(r); int[] a = aList.ToArray();")]
    [InlineData("""
        var a = new[] { 1 };
        foreach (int r in lazy)
        {
            Array.Resize(ref a, a.Length + 1);
            a[^1] = r;
        }
        Kept = a;
        """, "var aList = new List<int>(a); foreach (int r in lazy) { aList.Add(r); } a = aList.ToArray();")]
    [InlineData("""
        var a = ImmutableArray<int>.Empty;
        foreach (int r in lazy)
            a = a.Add(r);
        Kept = a;
        """, "var aBuilder = ImmutableArray.CreateBuilder<int>();")]
    [InlineData("""
        foreach (int r in lazy)
        {
            Items.Capacity = Items.Count + 1;
            Fill(Items);
        }
        Kept = Items;
        """, "Items.Reserve(1);", "public static Action<List<int>> Fill = l => l.Add(1);")]
    [InlineData("""
        Items.AddRange(lazy);
        Items.Clear();
        if (Items.Count > 1024)
            Items.TrimExcess();
        Kept = Items;
        """, "if (Items.Capacity > 1024)")]
    [InlineData("""
        Buffer.AddRange(lazy);
        Kept = Buffer.Sum();
        Buffer.Clear();
        """, "const int BufferKeptCapacity = 100000;", "static readonly List<int> Buffer = new(100_000);")]
    [InlineData("""
        var l = rows.ToList();
        l.RemoveAll(Rare);
        Kept = l;
        Shared = l;
        """, "l.ShrinkToFit(); Kept = l; Shared = l;")]
    [InlineData("""
        var l = rows.ToList();
        l.RemoveAll(Rare);
        if (flag)
            Kept = l;
        else
            Shared = l;
        """, "l.ShrinkToFit(); if (flag) Kept = l; else Shared = l;")]
    [InlineData("""
        List<int> l = null;
        if (!flag)
        {
            l = rows.ToList();
            l.RemoveAll(Rare);
        }
        Kept = l;
        """, "l?.ShrinkToFit();")]
    [InlineData("""
        Kept = Items = rows.ToList();
        if (flag)
            Items.RemoveAll(Rare);
        else
            Items.Clear();
        flag = true;
        """, "{ Items.RemoveAll(Rare); Items.ShrinkToFit(); } else { Items.Clear(); Items.ShrinkToFit(); }")]
    [InlineData("""
        var l = new List<int>(rows.Length);
        Kept = l;
        foreach (int r in rows)
            if (Rare(r))
                l.Add(r);
        flag = true;
        """, "l.Add(r); l.ShrinkToFit();")]
    [InlineData("IList<int> l = rows.ToList(); while (l.Count > 3) l.RemoveAt(3); Kept = l;", "Kept = l.ToSnugList();")]
    [InlineData("var s = rows.ToHashSet(); s.RemoveWhere(Rare); Kept = s;", "s.ShrinkToFit();")]
    [InlineData("""
        var d = rows.ToDictionary(r => r);
        foreach (int r in lazy)
            d.Remove(r);
        Kept = d;
        """, "d.ShrinkToFit();")]
    [InlineData("var q = new Queue<int>(rows); while (q.Count > 5) q.Dequeue(); Kept = q;", "q.ShrinkToFit();")]
    [InlineData("var b = new StringBuilder(text); b.Length = 2; Kept = b;", "b.ShrinkToFit();")]
    [InlineData("var b = rows.ToImmutableArray().ToBuilder(); b.Count = 3; Kept = b;", "b.Capacity = b.Count;")]
    [InlineData("Kept = Cache.GetOrAdd(1, _ => { var l = rows.ToList(); l.RemoveAll(Rare); return l; });", "l.ShrinkToFit(); return l;")]
    [InlineData("Kept = Cut(flag ? null : rows);", "Cut(flag ? null : rows)?.ShrinkToFit()", "static List<int> Cut(int[] all) { if (all == null) return null; var l = all.ToList(); l.RemoveAll(Rare); return l; }")]
    [InlineData("Kept = await Cut(rows);", "(await Cut(rows)).ShrinkToFit()", "static async Task<List<int>> Cut(int[] all) { await Task.Yield(); var l = all.ToList(); l.RemoveAll(Rare); return l; }")]
    [InlineData("Kept = Cut(rows);", "l.ShrinkToFit(); return (l, 1);", "static (List<int>, int) Cut(int[] all) { var l = all.ToList(); l.RemoveAll(Rare); return (l, 1); }")]
    [InlineData("""
        Items = Path(rows);
        Items.RemoveAt(0);
        Kept = Items;
        """, "Path(rows).ShrinkToFit(); Items.RemoveAt(0); Kept", "static List<int> Path(int[] all) => all.TakeWhile(r => r < 9).ToList();")]
    [InlineData("Kept = rows.TakeWhile(r => r < 9).ToList();", "rows.TakeWhile(r => r < 9).ToSnugList();")]
    [InlineData("Kept = rows?.TakeWhile(r => r < 9).ToList();", "rows?.TakeWhile(r => r < 9).ToSnugList();")]
    [InlineData("Kept = Enumerable.ToList(source: rows.TakeWhile(r => r < 9));", "SnugEnumerable.ToSnugList(source:")]
    [InlineData("Kept = rows.AsQueryable().Where(r => r < 9).ToList();", ".Where(r => r < 9).ToSnugList();")]
    [InlineData("Kept = new List<int>(rows.Where(Rare));", "Kept = rows.ToSnugList(Rare);")]
    [InlineData("Kept = new List<int>(/* rare */ collection: from r in rows where Rare(r) select r);", "/* rare */ (from r in rows where Rare(r) select r).ToSnugList();")]
    [InlineData("Kept = new List<object>(text.Split(' ').Where(w => w != null));", "w != null)).ShrinkToFit();")]
    [InlineData("Kept = Items = new(rows.Select(r => r + 1));", "Items = rows.Select(r => r + 1).ToSnugList();")]
    [InlineData("Queue<int> q = new(rows.Where(Rare)); Kept = q;", "q.ShrinkToFit();")]
    [InlineData("Kept = _stack = new(rows.Where(Rare));", "new Stack<int>(rows.Where(Rare)).ShrinkToFit()", "Stack<int> _stack;")]
    [InlineData("IReadOnlyList<int> l = [.. rows.Where(Rare)]; Kept = l;", "l = rows.ToSnugList(Rare).AsReadOnly();")]
    [InlineData("Kept = Items = [1, .. rows.Where(Rare)];", "((List<int>)[1, .. rows.Where(Rare)]).ShrinkToFit()")]
    [InlineData("Kept = rows.ToList().FindAll(Rare);", "FindAll(Rare).ShrinkToFit()")]
    [InlineData("Kept = rows.Where(Rare).ToHashSet(EqualityComparer<int>.Default);", "ToSnugHashSet(EqualityComparer<int>.Default)")]
    [InlineData("Kept = rows.Where(Rare).ToDictionary(elementSelector: r => -r, keySelector: r => r);", "ToSnugDictionary(elementSelector:")]
    [InlineData("Kept = rows.Where(Rare).Select(r => (r, r)).ToDictionary();", "ToDictionary().ShrinkToFit()")]
    [InlineData("Kept = rows.Take(2).Zip(rows, (a, b) => rows.TakeWhile(r => r < a).ToList()).ToList();", "r < a).ToSnugList()).ToSnugList();")]
    [InlineData("""
        var b = new int[9000];
        b[3] = 7;
        Kept = new ArraySegment<int>(b, 2, 4);
        """, "new ArraySegment<int>(new ArraySegment<int>(b, 2, 4).ToArray())")]
    [InlineData("""
        var b = new int[9000];
        b[3] = 7;
        Kept = b.AsMemory(2, 4);
        """, "new Memory<int>(b.AsMemory(2, 4).ToArray())")]
    [InlineData("var l = lazy.ToList(); var head = l.Take(3); Kept = head;", "l.Take(3).ToArray().AsEnumerable();")]
    [InlineData("""
        var l = lazy.ToList();
        _head = from r in l where r < 3 select r;
        Kept = _head;
        """, "(from r in l where r < 3 select r).ToArray();", "IEnumerable<int> _head;")]
    [InlineData("""
        foreach (int r in lazy)
        {
            Items.Capacity = Items.Count + 1;
            Items.Add(r);
        }
        Kept = Items;
        """, "{ Items.Add(r); }")]
    [InlineData("foreach (int r in lazy) { Items.Capacity += 2; Items.Add(r); } Kept = Items;", "{ Items.Add(r); }")]
    [InlineData("""
        for (int i = 0; i < rows.Length; i++)
        {
            Items.Capacity = i + 1;
            Items.Add(i);
        }
        Kept = Items;
        """, "{ Items.Add(i); }")]
    [InlineData("""
        var b = new StringBuilder();
        foreach (int r in lazy)
        {
            b.EnsureCapacity(b.Length + 1);
            b.Append('x');
        }
        Kept = b;
        """, "{ b.Append('x'); }")]
    [InlineData("""
        var b = ImmutableArray.CreateBuilder<int>();
        foreach (int r in lazy)
        {
            int n = b.Count + 1;
            if (b.Capacity < n)
                b.Capacity = n;
            b.Add(r);
        }
        Kept = b;
        """, "{ b.Add(r); }")]
    [InlineData("""
        foreach (int r in lazy)
        {
            Items.Add(r);
            Items.TrimExcess();
        }
        Kept = Items;
        """, "if (Items.Count < Items.Capacity / 2) Items.TrimExcess(); }")]
    [InlineData("""
        foreach (int r in lazy)
        {
            _own.Add(r);
            _own.TrimExcess();
        }
        Kept = _own;
        """, "_own.Add(r); } _own.TrimExcess();", "readonly List<int> _own = new();")]
    [InlineData("""
        var l = new List<int>();
        foreach (int r in lazy)
        {
            l.Add(Next());
            l.TrimExcess();
        }
        Kept = l;
        """, "} l.TrimExcess();", "Func<int> Next = () => 1;")]
    [InlineData("""
        Items.Clear();
        foreach (int r in lazy)
        {
            Items.Add(r);
            Items.TrimExcess();
        }
        Kept = Items;
        """, "Items.Add(r); } Items.TrimExcess();")]
    [InlineData("""
        var l = rows.ToList();
        Kept = l;
        Locked(() => l.RemoveAll(Rare));
        """, "{ l.RemoveAll(Rare); l.ShrinkToFit(); });", "void Locked(Action cut) { lock (Map) cut(); }")]
    [InlineData("""
        var l = rows.ToList();
        _ = Task.Run(() => { lock (l) return l.Sum(); });
        lock (l)
            l.RemoveAll(Rare);
        Kept = l;
        """, "lock (l) { l.RemoveAll(Rare); l.ShrinkToFit(); }")]
    [InlineData("""
        var l = rows.ToList();
        _ = Task.Run(() => l.Count);
        if (!flag)
            return;
        Monitor.Enter(l);
        l.Clear();
        Monitor.Exit(l);
        Kept = l;
        """, "l.ShrinkToFit(); Monitor.Exit(l);")]
    [InlineData("""
        foreach (int r in lazy)
        {
            Next.Own.Add(r);
            Next.Own.TrimExcess();
        }
        Kept = Next.Own;
        """, "if (Next.Own.Count <", "public readonly List<int> Own = new(); public Program Next; public Program() => Next = this;")]
    [InlineData("Array.ForEach(rows, r => { Items.Capacity = Items.Count + 1; Items.Add(r); }); Kept = Items;", "r => { Items.Add(r); }")]
    [InlineData("""
        int[] a = [];
        if (flag)
            foreach (int r in lazy)
                a = [.. a, r];
        Kept = a;
        """, "if (flag) { var aList = new List<int>(a); foreach (int r in lazy) aList.Add(r); a = aList.ToArray(); }")]
    [InlineData("""
        var l = rows.ToList();
        Kept = l;
        Prune(l);
        """, "l.ShrinkToFit();", "static void Prune(List<int> all) { all.RemoveAll(Rare); }")]
    [InlineData("""
        Buffer.AddRange(lazy);
        Kept = Buffer.Sum();
        Buffer.Clear();
        """, "Buffer.ClearAndShrink(Math.Max(BufferKeptCapacity, 4 * Buffer.Count));", "static readonly List<int> Buffer = new();")]
    [InlineData("""
        Buffer.AddRange(lazy);
        Kept = Buffer.Sum();
        Buffer?.Clear();
        """, "Buffer?.ClearAndShrink(Math.Max(BufferKeptCapacity, 4 * Buffer.Count));", "static readonly List<int> Buffer = new();")]
    [InlineData("var l = rows.ToList(); Kept = l; l?.RemoveAll(Rare);", "l?.ShrinkToFit();")]
    [InlineData("TryCut(rows, out var l); Kept = l;", "l.ShrinkToFit();", "static void TryCut(int[] all, out List<int> cut) { cut = all.ToList(); cut.RemoveAll(Rare); }")]
    [InlineData("Kept = Text.Clear().Append(text).ToString();", "Text.ClearAndShrink(Math.Max(TextKeptCapacity, 4 * Text.Length)).Append(text)", "static readonly StringBuilder Text = new();")]
    [InlineData("Text.Length = 0; Kept = Text.Append(text).ToString();", "Text.ClearAndShrink(Math.Max(TextKeptCapacity, 4 * Text.Length));", "static readonly StringBuilder Text = new();")]
    [InlineData("""
        var l = rows.ToList();
        Kept = l;
        if (flag)
        {
            Monitor.Enter(l);
            l.RemoveAll(Rare);
            Monitor.Exit(l);
        }
        """, "l.ShrinkToFit(); Monitor.Exit(l);")]
    public Task A_fix_compiles_clears_the_diagnostic_and_keeps_the_elements(string body, string expected, string members = "") => Check(Snippet.Editor, body, expected, members);

    [Theory]
    [InlineData("var l = rows.ToList(); l.RemoveAll(r => !Rare(r)); Kept = l;", "l.TrimExcess(); Kept = l;")]
    [InlineData("var b = new StringBuilder(text); b.Length = 2; Kept = b;", "b.Capacity = b.Length;")]
    [InlineData("Kept = new List<int>(rows.Where(Rare));", "new List<int>(rows.Where(Rare).ToArray())")]
    [InlineData("Kept = rows.TakeWhile(r => r < 9).ToList();", ".ToArray().ToList()")]
    [InlineData("""
        foreach (int r in lazy)
        {
            Items.Capacity = Items.Count + 1;
            Items.Add(r);
        }
        Kept = Items;
        """, "{ Items.Add(r); }")]
    [InlineData("""
        Buffer.AddRange(lazy);
        Kept = Buffer.Sum();
        Buffer.Clear();
        """, "if (Buffer.Capacity > Math.Max(BufferKeptCapacity, 4 * Buffer.Count)) Buffer.Capacity = Buffer.Count;", "static readonly List<int> Buffer = new();")]
    public Task Without_the_runtime_a_fix_uses_the_framework(string body, string expected, string members = "") => Check(WithoutRuntime, body, expected, members);

    [Theory]
    [InlineData("var b = new byte[65536]; Kept = b.AsMemory(0, 8); b[0] = 1;")]
    [InlineData("var l = lazy.ToList(); Kept = l.Where(r => r < Items.Count);")]
    [InlineData("foreach (int r in lazy) Array.Resize(ref rows, rows.Length + 1);")]
    [InlineData("var b = GC.AllocateArray<byte>(65536, pinned: true); Kept = b.AsMemory(0, 8);")]
    [InlineData("var l = rows.ToList(); Kept = l; foreach (int r in lazy) lock (l) l.Remove(r);")]
    [InlineData("int[] a = []; foreach (int r in lazy) a = [.. a, r + a.Length]; Kept = a;")]
    [InlineData("""
        var b = t_spare ??= new List<int>(rows.Length);
        b.Clear();
        b.AddRange(lazy);
        """, "[ThreadStatic] static List<int> t_spare;")]
    [InlineData("while (Items.Capacity < rows.Length) Items.Capacity += 16;")]
    [InlineData("""
        var b = ImmutableArray.CreateBuilder<int>();
        foreach (int r in lazy)
        {
            b.Capacity = b.Count + 1;
            b.Add(r);
        }
        Kept = b.MoveToImmutable();
        """)]
    [InlineData("""
        var l = rows.ToList();
        Kept = l;
        Prune(l);
        """, "static void Prune(List<int> all) { lock (all) all.RemoveAll(Rare); }")]
    [InlineData("var l = rows.ToList(); Kept = l; foreach (int r in lazy) if (flag) l.Remove(r);")]
    [InlineData("var l = rows.ToList(); Kept = l; foreach (int r in lazy) { if (flag) continue; l.Remove(r); }")]
    [InlineData("""
        var l = rows.ToList();
        Kept = l;
        foreach (int r in lazy)
        {
            l.Remove(r);
            Done();
        }
        """, "public Action Done;")]
    [InlineData("var b = new byte[65536]; GCHandle.Alloc(b, GCHandleType.Pinned); Kept = b.AsMemory(0, 8);")]
    public async Task No_fix_is_offered_where_it_would_change_what_the_code_does(string body, string members = "") => Assert.Empty(await Snippet.Editor.Titles(Snippet.Method(body, members)));

    [Fact]
    public async Task A_method_of_the_users_with_a_helpers_name_is_left_alone()
    {
        string source = Snippet.Method("var l = rows.ToList(); l.RemoveAll(Rare); Kept = l;") + "static class Own { public static void ShrinkToFit<T>(this List<T> list) { } }";
        Assert.Contains("l.TrimExcess();", await Snippet.Editor.FixAll(source));
    }

    [Fact]
    public async Task A_fix_keeps_comments_directives_tabs_and_line_endings()
    {
        static string File(string import, string shrink, string collect) => string.Join("\r\n", [
            "using System.Collections.Generic;", .. import is null ? [] : new[] { import }, "using static System.Linq.Enumerable;", "using Rows = System.Collections.Generic.List<int>;",
            "class C", "{", "\tRows _a, _b;", "\tvoid M(int[] all)", "\t{",
            "\t\tvar l = new Rows(all); // all of them", "\t\tl.RemoveAll(x => x > 0); // most",
            .. shrink is null ? [] : new[] { shrink }, "#if !NEVER", "\t\t_a = l;", "#endif", "\t\t_b = all // first", $"\t\t\t.{collect};", "\t}", "}"]);

        var editor = new Editor(new CapacityFixProvider(), new CapacityAnalyzer()) { References = [.. Net80.References.All, Code.Runtime], Language = LanguageVersion.CSharp7_3 };
        Assert.Equal(
            File("using Snugcast;", "\t\tl.ShrinkToFit();", "ToSnugList(x => /* few */ x < 0)"),
            await editor.FixAll(File(null, null, "Where(x => /* few */ x < 0)\r\n\t\t\t.ToList()")));
    }

    /// <summary>Runs the code before and after the fix, and compares what it keeps.</summary>
    private static async Task Check(Editor editor, string body, string expected, string members)
    {
        string source = Snippet.Method(body, members + """

            static string Show(object kept) => kept switch
            {
                Memory<int> memory => Show(memory.ToArray()),
                ITuple pair => Show(pair[0]),
                System.Collections.IEnumerable items and not string => $"[{string.Join(",", items.Cast<object>().Select(Show))}]",
                _ => $"{kept}",
            };

            public static string Run()
            {
                var program = new Program();
                program.Load([.. Enumerable.Range(0, 5000)], Enumerable.Range(0, 3000).Where(r => r >= 0), "some words", true).GetAwaiter().GetResult();
                return Show(program.Kept);
            }
            """);

        // A shrink moves the elements to an exact array. A fix of growth or of reuse has no such excuse.
        string repaired = await editor.FixAllAndCompare(source, copies: (await editor.Diagnostics(source)).Any(found => found.Id is not ("SNUG2004" or "SNUG2005")));
        Code.AssertHas(expected, repaired);
    }

    [Theory]
    [InlineData("""
        static readonly List<int> Few = new();

        static void Load()
        {
            Few.AddRange(Rows);
            Few.RemoveAll(row => row > 2);
        }
        """)]
    [InlineData("""
        static readonly List<int> Few = new();

        static void Load()
        {
            Few.AddRange(Rows);
            for (int i = Few.Count - 1; i >= 0; i--)
                if (Few[i] > 2)
                    Few.RemoveAt(i);
        }
        """)]
    [InlineData("""
        static List<int> Few;
        public static Func<List<int>> Fetch = () => [.. Rows];

        static void Load()
        {
            var all = Fetch();
            all.RemoveAll(row => row > 2);
            Few = all;
        }
        """)]
    [InlineData("""
        static List<int> Few;
        static void Load() => Fill().Wait();
        static async Task Fill() => Few = await Rows.Take(3).ToAsyncEnumerable().ToListAsync();
        """)]
    public async Task A_field_or_a_fetched_list_is_shrunk_after_its_cut(string members) => Assert.Equal("0,1,2 of 3", (await Snippet.Editor.FixAllAndRun(Snippet.Members($$"""
        public static int[] Rows = [.. Enumerable.Range(0, 1000)];
        {{members}}
        static string Run() { Load(); return $"{string.Join(",", Few)} of {Few.Capacity}"; }
        """))).Result);

    [Fact]
    public async Task A_released_field_is_shrunk_after_its_clear() => Assert.Equal(0, (await Snippet.Editor.FixAllAndRun(Snippet.Members("""
        public static int[] Rows = [.. Enumerable.Range(0, 1000)];
        static readonly List<int> All = Rows.ToList();
        static int Run() { All.Clear(); return All.Capacity; }
        """))).Result);

    [Fact]
    public async Task A_capped_buffer_allocates_nothing_in_steady_use_and_frees_a_past_peak()
    {
        const string Reuse = """
            static readonly List<int> Scratch = new();
            public static int[] Usual = new int[300_000];

            static int Use(int[] rows)
            {
                Scratch.Clear();
                Scratch.AddRange(rows);
                return Scratch.Count;
            }
            """;
        await Snippet.Editor.FixAllAndCompare(Snippet.Members(Reuse + "static object Run() => Use(Usual);"));

        string repaired = await Snippet.Editor.FixAll(Snippet.Members(Reuse + "static object Run() { Use(Usual); Use([1]); Use([1]); return Kept(); }"));
        Assert.Equal(16384, Code.Run(repaired.Replace("Kept()", "Scratch.Capacity")));
    }

    [Fact]
    public async Task A_helper_is_imported_by_its_class_where_its_namespace_would_clash()
    {
        string source = "using Chat;\n" + Snippet.Method("var l = rows.ToList(); l.RemoveAll(Rare); Kept = l;", "Slack _channel;") + "namespace Chat { class Slack { } }";
        string repaired = await Snippet.Editor.FixAll(source);
        Assert.Contains("using static Snugcast.SnugList;", repaired);
        Code.Emit(Code.Compile(repaired));
    }
}
