using Snugcast.Analyzers.Capacity;

namespace Snugcast.Analyzers.Tests.Capacity;

public class LifetimeTests
{
    private const string Sparse = "static List<int> Sparse(int[] all) { var l = all.ToList(); l.RemoveAll(Rare); return l; }\n";

    [Theory]
    [InlineData("Shared = l;")]
    [InlineData("Kept ??= l;")]
    [InlineData("Map[1] = l;")]
    [InlineData("Map.Add(1, l);")]
    [InlineData("Cache.TryAdd(1, l);")]
    [InlineData("Cache.GetOrAdd(1, l);")]
    [InlineData("IReadOnlyList<int> alias = l; Kept = flag ? alias : null;")]
    [InlineData("""Kept = text switch { "a" => l, _ => null };""")]
    [InlineData("(Kept, flag) = (l, true);")]
    [InlineData("Kept = l.AsReadOnly();")]
    [InlineData("Kept = new { Rows = l };")]
    [InlineData("Kept = (l, 1);")]
    [InlineData("Kept = new[] { l };")]
    [InlineData("Kept = new List<List<int>> { l };")]
    [InlineData("List<List<int>> all = [l]; Kept = all;")]
    [InlineData("var all = new List<List<int>>(); Kept = all; all.Add(l);")]
    [InlineData("Interlocked.Exchange(ref Items, l);")]
    [InlineData("if (l is { Count: > 0 } some) Kept = some;")]
    [InlineData("if (flag) { l.TrimExcess(); Shared = l; } else { Kept = l; }")]
    [InlineData("if (flag) l = new List<int>(); Kept = l;")]
    [InlineData("Kept = new Page(l);", "record Page(List<int> Rows);")]
    [InlineData("Kept = new Page(null) with { Rows = l };", "record Page(List<int> Rows);")]
    [InlineData("Kept = new Page(l);", "class Page { readonly IList<int> _rows; public Page(IList<int> rows) { _rows = rows ?? throw new Exception(); } }")]
    [InlineData("Kept = new Page(l);", "class Page(List<int> rows) { public int Count => rows.Count; }")]
    [InlineData("Kept = new Page(l);", "class Page(List<int> rows) { public List<int> Rows { get; } = rows; }")]
    [InlineData("Kept = new Page(l);", "class Part { object _all; public Part(object all) => _all = all; } class Page : Part { public Page(object all) : base(all) { } }")]
    [InlineData("Kept = new Page(l);", "record Part(object All); record Page(List<int> Rows) : Part(0);")]
    [InlineData("var page = new Page { Rows = l }; Map[1] = page;", "class Page { public List<int> Rows { get; set; } }")]
    [InlineData("var page = new Page(); page.Rows = l; Kept = page;", "class Page { public List<int> Rows; }")]
    [InlineData("Remember(l);", "void Remember(List<int> found) => Map[0] = found;")]
    [InlineData("Put(Map, l);", "static void Put<T>(Dictionary<int, object> into, T value) => into[0] = value;")]
    [InlineData("Kept = Same(l);", "static T Same<T>(T value) => value;")]
    [InlineData("if (Groups.TryGetValue(1, out var group)) group.Add(l);", "Dictionary<int, List<object>> Groups;")]
    [InlineData("Rows = l;", "List<int> Rows { set { Items = value; } }")]
    public Task A_value_that_reaches_a_field_a_static_or_a_kept_collection_is_kept(string body, string members = "") => Snippet.Expect("SNUG2001", Snippet.Method($"var l = [|rows.ToList()|]; l.RemoveAll(Rare); {body}", members));

    [Theory]
    [InlineData("var all = new List<List<int>> { l }; Kept = all.Count;")]
    [InlineData("var map = new Dictionary<int, List<int>>(); map[0] = l;")]
    [InlineData("Kept = Map.ContainsValue(l);")]
    [InlineData("Items.AddRange(l);")]
    [InlineData("l = new List<int>(); Kept = l;")]
    [InlineData("if (flag) l = null; else l = new List<int>(); Kept = l;")]
    [InlineData("Cache.GetOrAdd(1, (key, state) => new List<int>(), l);")]
    [InlineData("Kept = new Page(l).Rows.Count;", "record Page(List<int> Rows);")]
    [InlineData("Kept = new Page(l);", "record Page(IList<int> Rows) { public IList<int> Rows { get; } = Rows.ToArray(); }")]
    [InlineData("Kept = new Page(l);", "class Page { int[] _rows; public Page(List<int> rows) => _rows = rows.ToArray(); }")]
    [InlineData("Kept = new Page(l);", "class Page { List<int> _rows; public Page(List<int> rows) { _rows = rows; _rows.TrimExcess(); } }")]
    [InlineData("Kept = new Page(l);", "class Page(List<int> rows) { public int Count = rows.Count; }")]
    [InlineData("Put(new Dictionary<int, object>(), l);", "static void Put(Dictionary<int, object> into, object value) => into[0] = value;")]
    [InlineData("Rows = l;", "List<int> Rows { set { Kept = value.ToArray(); } }")]
    [InlineData("Tidy(l); Kept = l;", "static void Tidy(List<int> list) => list.TrimExcess();")]
    [InlineData("Hook(l); Kept = l;", "protected virtual void Hook(List<int> list) { }")]
    [InlineData("Items = l;", "public void Seal() => Items.TrimExcess();")]
    [InlineData("Cache[1] = l; foreach (var each in Cache.Values) each.TrimExcess();")]
    public Task A_value_that_dies_or_is_trimmed_where_it_is_kept_is_not(string body, string members = "") => Snippet.Expect("SNUG2001", Snippet.Method($"var l = rows.ToList(); l.RemoveAll(Rare); {body}", members));

    [Theory]
    [InlineData("var l = rows.ToList(); if (flag) l.RemoveAll(Rare); else Kept = l;")]
    [InlineData("var l = rows.ToList(); if (flag) { l.RemoveAll(Rare); Console.Write(l.Count); return; } Kept = l;")]
    [InlineData("""var l = rows.ToList(); switch (text) { case "a": l.Clear(); break; default: Kept = l; break; }""")]
    public Task A_cut_on_another_path_than_the_store_is_silent(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body));

    [Theory]
    [InlineData("Kept = [|Sparse(rows)|];")]
    [InlineData("Kept = Sparse(rows).Count;")]
    [InlineData("var l = Sparse(rows); l.TrimExcess(); Kept = l;")]
    [InlineData("Kept = [|Outer(rows)|];", "static IReadOnlyList<int> Outer(int[] all) => Sparse(all);")]
    [InlineData("Kept = [|Build(rows)|];", "record Page(List<int> Rows); static Page Build(int[] all) => new Page(Sparse(all));")]
    [InlineData("Kept = await [|Later(rows)|].ConfigureAwait(false);", "static async Task<List<int>> Later(int[] all) { await Task.Yield(); return Sparse(all); }")]
    [InlineData("Kept = [|Local()|]; List<int> Local() { var l = rows.ToList(); l.RemoveAll(Rare); return l; }")]
    [InlineData("""
        var l = [|All(rows)|];
        l.RemoveAll(Rare);
        Kept = l;
        """, "static List<int> All(int[] all) => all.ToList();")]
    [InlineData("""
        var l = [|rows.ToList()|];
        Prune(l);
        Kept = l;
        """, "static void Prune(List<int> list) => list.RemoveAll(Rare);")]
    [InlineData("[|TryFind(rows, out var l)|]; Kept = l;", "static bool TryFind(int[] all, out List<int> found) { found = Sparse(all); return true; }")]
    [InlineData("Kept = [|Open|];", "List<int> Open => Sparse(new int[Items.Count]);")]
    [InlineData("Kept = Cached(rows);", "List<int> Cached(int[] all) => Items ??= [|Sparse(all)|];")]
    [InlineData("Kept = Forever(rows);", "static List<int> Forever(int[] all) => all.Length > 0 ? Forever(all) : new List<int>();")]
    [InlineData("Kept = Open(rows);", "protected virtual List<int> Open(int[] all) => Sparse(all);")]
    [InlineData("Kept = 0;", "List<int> _initial = [|Sparse(new int[5000])|];")]
    public Task A_helpers_result_is_judged_at_the_call_that_keeps_it(string body, string members = "") => Snippet.Expect("SNUG2001", Snippet.Method(body, Sparse + members));

    [Theory]
    [InlineData("Cache.GetOrAdd(1, _ => [|Sparse(rows)|]);")]
    [InlineData("Cache.AddOrUpdate(1, _ => [|Sparse(rows)|], (_, old) => old);")]
    [InlineData("new ConcurrentDictionary<int, List<int>>().GetOrAdd(1, _ => Sparse(rows));")]
    [InlineData("Kept = lazy.Select(_ => [|Sparse(rows)|]).Where(l => l.Count > 0).ToList();")]
    [InlineData("Kept = (from r in lazy select [|Sparse(rows)|]).ToArray();")]
    [InlineData("Kept = rows.Chunk(5000).Select([|Sparse|]).ToArray();")]
    [InlineData("Kept = rows.ToDictionary(r => r, _ => [|Sparse(rows)|]);")]
    [InlineData("List<int>[] all = [.. lazy.Select(_ => [|Sparse(rows)|])]; Kept = all;")]
    [InlineData("Kept = await Task.Run(() => [|Sparse(rows)|]);")]
    [InlineData("Kept = await Task.WhenAll(lazy.Select(async _ => { await Task.Yield(); return [|Sparse(rows)|]; }));")]
    [InlineData("Kept = new Lazy<List<int>>(() => [|Sparse(rows)|]);")]
    [InlineData("Once(() => [|Sparse(rows)|]);", "void Once(Func<List<int>> make) => Kept ??= make();")]
    [InlineData("Kept = lazy.Select(_ => Sparse(rows));")]
    [InlineData("Kept = lazy.Select(_ => Sparse(rows)).Select(l => l.Count).ToArray();")]
    [InlineData("Func<List<int>> make = () => Sparse(rows); Kept = make;")]
    [InlineData("System.Linq.Expressions.Expression<Func<object>> tree = () => Cache.TryAdd(1, Sparse(rows));")]
    public Task A_lambdas_result_lives_as_long_as_what_collects_it(string body, string members = "") => Snippet.Expect("SNUG2001", Snippet.Method(body, Sparse + members));

    [Theory]
    [InlineData("Program.Other, Program.Put", "{|SNUG2001:Sparse(rows)|}")]
    [InlineData("Program.Other", "Sparse(rows)")]
    public Task A_listed_method_keeps_its_arguments(string listed, string argument) => new Verify<CapacityAnalyzer>(
        Snippet.Method($"Put(1, {argument});", Sparse + "protected virtual void Put<T>(int key, T value) { }"), $"snugcast.keeping_methods = {listed}").RunAsync();

    [Fact]
    public Task Nothing_is_reported_when_the_mode_is_off() =>
        new Verify<CapacityAnalyzer>(Snippet.Method("Kept = Sparse(rows);", Sparse), "build_property.SnugcastMode = off").RunAsync();
}
