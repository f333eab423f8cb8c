namespace Snugcast.Analyzers.Tests.Capacity;

public class UncappedReuseTests
{
    [Theory]
    [InlineData("[|Buffer.Clear()|]; Buffer.AddRange(lazy);", "static readonly List<int> Buffer = new();")]
    [InlineData("foreach (int r in lazy) Seen.Add(r); [|Seen.Clear()|];", "static readonly HashSet<int> Seen = new();")]
    [InlineData("var b = t_text ??= new StringBuilder(); [|b.Length = 0|]; b.Append(text);", "[ThreadStatic] static StringBuilder t_text;")]
    [InlineData("var m = Local.Value; [|m.SetLength(0)|];", "readonly ThreadLocal<MemoryStream> Local = new(() => new MemoryStream());")]
    [InlineData("Kept = 0;", "readonly Stack<List<int>> _free = new(); void Release(List<int> l) { [|l.Clear()|]; _free.Push(l); }")]
    [InlineData("Kept = 0;", "static readonly ConcurrentBag<StringBuilder> Free = new(); static void Release(StringBuilder b) => Free.Add([|b.Clear()|]);")]
    [InlineData("var l = Free.TryTake(out var spare) ? spare : new List<int>(); l.AddRange(lazy); [|l.Clear()|]; Free.Add(l);", "static readonly ConcurrentBag<List<int>> Free = new();")]
    [InlineData("Batch.Add(1);", "static readonly List<int> Batch = new(); static void Flush() { foreach (int r in Batch) Console.Write(r); [|Batch.Clear()|]; }")]
    public Task A_shared_buffer_that_is_cleared_with_no_cap_is_a_suggestion(string body, string members = "") => Snippet.Expect("SNUG2005", Snippet.Method(body, members));

    [Theory]
    [InlineData("Items.Clear(); Items.AddRange(lazy);")]
    [InlineData("var l = new List<int>(); foreach (int r in lazy) { l.Clear(); l.AddRange(rows); }")]
    [InlineData("Names.Clear();", "static readonly Dictionary<int, string> Names = new(); static void Register(int k) => Names[k] = null;")]
    [InlineData("Pair.Clear(); Pair.Add(1); Pair.Add(2);", "static readonly List<int> Pair = new();")]
    [InlineData("Buffer.AddRange(lazy); Buffer.Clear(); if (Buffer.Capacity > 1024) Buffer.Capacity = 1024;", "static readonly List<int> Buffer = new();")]
    [InlineData("Buffer.AddRange(lazy); Buffer.Clear(); Buffer.TrimExcess();", "static readonly List<int> Buffer = new();")]
    [InlineData("foreach (int r in lazy) { Batch.Add(r); if (Batch.Count >= 100) Batch.Clear(); }", "static readonly List<int> Batch = new();")]
    [InlineData("var b = t_text ?? new StringBuilder(); b.Clear();", "[ThreadStatic] static StringBuilder t_text; static void Release(StringBuilder b) { if (b.Capacity <= 360) t_text = b; }")]
    [InlineData("Kept = 0;", "readonly Stack<List<int>> _free = new(); void Release(List<int> l) { if (l.Count > 512) return; l.Clear(); _free.Push(l); }")]
    [InlineData("Kept = 0;", "readonly Stack<List<int>> _free = new(); void Release(List<int> l) { if (l is { Capacity: > 512 }) return; l.Clear(); _free.Push(l); }")]
    public Task A_capped_short_lived_or_merely_reset_collection_is_silent(string body, string members = "") => Snippet.Expect("SNUG2005", Snippet.Method(body, members));
}
