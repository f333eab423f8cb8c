namespace Snugcast.Analyzers.Tests.Capacity;

public class QuadraticGrowthTests
{
    [Theory]
    [InlineData("foreach (int r in lazy) { [|Items.Capacity = Items.Count + 1|]; Items.Add(r); }")]
    [InlineData("foreach (int r in lazy) { if (Items.Count == Items.Capacity) [|Items.Capacity += 16|]; Items.Add(r); }")]
    [InlineData("foreach (int r in lazy) { [|Items.Capacity++|]; Items.Add(r); }")]
    [InlineData("foreach (int r in lazy) { [|Snugcast.SnugList.ReserveExact(Items, 1)|]; Items.Add(r); }")]
    [InlineData("foreach (int r in lazy) { Items.Add(r); [|Items.TrimExcess()|]; }")]
    [InlineData("foreach (int r in lazy) { [|Items.TrimExcess()|]; Items.Add(r); }")]
    [InlineData("foreach (int r in lazy) { if (r > 0) Items.Add(r); [|Items.TrimExcess()|]; }")]
    [InlineData("""
        foreach (int r in lazy)
        {
            if (r < 0)
                continue;
            Items.Add(r);
            if (r == 9)
                break;
            [|Items.TrimExcess()|];
        }
        """)]
    [InlineData("foreach (int r in lazy) switch (r) { case > 0: Items.Add(r); [|Items.TrimExcess()|]; break; }")]
    [InlineData("var q = new Queue<int>(); while (flag) { q.Enqueue(1); [|q.TrimExcess()|]; }")]
    [InlineData("""
        var b = new StringBuilder();
        foreach (int r in lazy)
        {
            [|b.EnsureCapacity(b.Length + 1)|];
            b.Append('x');
        }
        """)]
    [InlineData("""
        var m = new MemoryStream();
        foreach (int r in lazy)
        {
            [|m.Capacity = (int)m.Length + 1|];
            m.WriteByte(1);
        }
        """)]
    [InlineData("foreach (int r in lazy) [|Array.Resize(newSize: rows.Length + 1, array: ref rows)|];")]
    [InlineData("for (int i = 0; i < text.Length; i++) [|Array.Resize(ref rows, i + 1)|];")]
    [InlineData("""
        int n = 0;
        foreach (int r in lazy)
        {
            if (n == rows.Length)
                [|Array.Resize(ref rows, n + 100)|];
            rows[n++] = r;
        }
        """)]
    [InlineData("""
        byte[] b = [];
        int n = 0, read;
        do
        {
            [|Array.Resize(ref b, n + 4096)|];
            read = Stream.Null.Read(b, n, 4096);
            n += read;
        }
        while (read > 0);
        """)]
    [InlineData("foreach (int r in lazy) [|rows = [.. rows, r]|];")]
    [InlineData("foreach (int r in lazy) if (Rare(r)) [|rows = rows.Append(r).ToArray()|];")]
    [InlineData("foreach (int r in lazy) [|Items = Items.Concat(rows).ToList()|];")]
    [InlineData("var a = ImmutableArray<int>.Empty; foreach (int r in lazy) [|a = a.Add(r)|];")]
    [InlineData("""
        foreach (int r in lazy)
        {
            var more = new int[rows.Length + 1];
            rows.CopyTo(more, 0);
            [|rows = more|];
        }
        """)]
    [InlineData("foreach (int r in lazy) for (int i = 0; i < 2; i++) [|rows = [.. rows, r]|];")]
    [InlineData("foreach (int r in lazy) [|Push(r)|];", "int[] _all = []; void Push(int r) { Array.Resize(ref _all, _all.Length + 1); _all[^1] = r; }")]
    [InlineData("foreach (int r in lazy) [|Push(ref rows, r)|];", "static void Push(ref int[] all, int r) => all = [.. all, r];")]
    [InlineData("foreach (int r in lazy) [|Push(r)|];", @"int[] _all = []; void Push(int r) => Array.R\u0065size(ref _all, _all.Length + 1);")]
    [InlineData("while (true) { if (Console.Read() < 0) break; [|Array.Resize(ref rows, rows.Length + 1)|]; }")]
    [InlineData("while (flag) [|rows = rows.Concat([1]).Concat([]).ToArray()|];")]
    [InlineData("int[][] jagged = []; while (flag) [|jagged = jagged.Append([]).ToArray()|];")]
    public Task Exact_growth_of_one_collection_in_a_loop_warns(string body, string members = "") => Snippet.Expect("SNUG2004", Snippet.Method(body, members));

    [Theory]
    [InlineData("Array.Resize(ref rows, rows.Length + 1);")]
    [InlineData("foreach (int r in lazy) { Items.EnsureCapacity(Items.Count + 1); Items.Add(r); }")]
    [InlineData("""
        int n = 0;
        foreach (int r in lazy)
        {
            if (n == rows.Length)
                Array.Resize(ref rows, n * 2);
            rows[n++] = r;
        }
        """)]
    [InlineData("while (flag) Array.Resize(ref rows, rows.Length + (rows.Length >> 1) + 1);")]
    [InlineData("while (flag) Array.Resize(ref rows, rows.Length + rows.Length);")]
    [InlineData("while (flag) Array.Resize(ref rows, Math.Max(rows.Length + 1, rows.Length * 2));")]
    [InlineData("while (flag) Items.Capacity += Items.Capacity;")]
    [InlineData("int step = 4; while (flag) { Array.Resize(ref rows, rows.Length + step); step *= 2; }")]
    [InlineData("int size = 4; while (flag) { size += size; Array.Resize(ref rows, size); }")]
    [InlineData("foreach (int r in lazy) if (rows.Length < r) Array.Resize(ref rows, r);")]
    [InlineData("for (int i = 0; i < 4; i++) rows = [.. rows, i];")]
    [InlineData("foreach (int r in new[] { 1, 2 }) rows = [.. rows, r];")]
    [InlineData("foreach (int r in lazy) if (Rare(r)) { rows = [.. rows, r]; break; }")]
    [InlineData("foreach (int r in lazy) { int[] one = []; one = [.. one, r]; }")]
    [InlineData("foreach (int r in lazy) { rows = new int[1]; Array.Resize(ref rows, rows.Length + 1); }")]
    [InlineData("foreach (int r in lazy) Cache[r].Capacity = Cache[r].Count + 1;")]
    [InlineData("foreach (int r in lazy) rows = [.. rows.Skip(1), r];")]
    [InlineData("foreach (var l in Cache.Values) { l.Add(1); l.TrimExcess(); }")]
    [InlineData("foreach (int r in lazy) { Items.Remove(r); Items.TrimExcess(); }")]
    [InlineData("foreach (int r in lazy) { Items.Add(r); if (Rare(r)) Items.TrimExcess(); }")]
    [InlineData("foreach (int r in lazy) { if (r > 0) Items.Add(r); else Items.TrimExcess(); }")]
    [InlineData("foreach (int r in lazy) { if (r < 0) Items.TrimExcess(); else Items.Add(r); }")]
    [InlineData("foreach (int r in lazy) { switch (r) { case 0: Items.TrimExcess(); break; default: Items.Add(r); break; } }")]
    [InlineData("foreach (int r in lazy) { if (r > 0) { Items.Add(r); continue; } Items.TrimExcess(); }")]
    [InlineData("foreach (int r in lazy) { if (r < 0) { Items.TrimExcess(); continue; } Items.Add(r); }")]
    [InlineData("foreach (int r in lazy) { Items.Add(r); if (!Rare(r)) continue; Items.TrimExcess(); }")]
    [InlineData("foreach (int r in lazy) { try { Items.Add(r); } catch (OutOfMemoryException) { Items.TrimExcess(); } }")]
    [InlineData("foreach (int r in lazy) { Map.Add(r, r); Map.TrimExcess(); }")]
    [InlineData("var b = new StringBuilder(); foreach (int r in lazy) { b.Clear(); b.EnsureCapacity(b.Length + r); }")]
    [InlineData("foreach (int r in lazy) Kept = new Action(() => rows = [.. rows, r]);")]
    [InlineData("foreach (int r in lazy) { _all = [.. _all, r]; Flush(); }", "int[] _all = []; void Flush() { if (_all.Length > 9) _all = []; }")]
    [InlineData("foreach (int r in lazy) Push(r);", "int[] _all = [0]; int _n; void Push(int r) { if (_n == _all.Length) Array.Resize(ref _all, _n * 2); _all[_n++] = r; }")]
    [InlineData("foreach (int r in lazy) new Program().Push(r);", "int[] _all = []; void Push(int r) => _all = [.. _all, r];")]
    [InlineData("""
        while (true)
        {
            for (int i = 0; i < rows.Length; i++)
                if (rows[i] == 0)
                    goto found;
            Array.Resize(ref rows, rows.Length + 1);
        }
        found:;
        """)]
    [InlineData("while (flag) rows = rows.Concat([]).ToArray();")]
    [InlineData("while (flag) rows = Enumerable.Empty<int>().Concat(rows).Concat(new int[0]).ToArray();")]
    [InlineData("while (flag) rows = [.. rows, .. Array.Empty<int>()];")]
    [InlineData("while (flag) rows = [.. rows, .. rows];")]
    [InlineData("while (flag) rows = rows.Concat(rows).Append(1).ToArray();")]
    public Task Geometric_bounded_or_unrelated_growth_is_silent(string body, string members = "") => Snippet.Expect("SNUG2004", Snippet.Method(body, members));

    [Theory]
    [InlineData("rows.Length", "Array.Resize(ref all, used + 8)")]
    [InlineData("0", "[|Array.Resize(ref all, used + 8)|]")]
    public Task A_resize_of_an_array_that_was_made_for_the_total_is_a_fallback(string size, string resize) => Snippet.Expect("SNUG2004", Snippet.Method($$"""
        var all = new int[{{size}}];
        int used = 0;
        foreach (int row in lazy)
        {
            if (used + 8 > all.Length)
                {{resize}};
            used += 8;
        }
        """));
}
