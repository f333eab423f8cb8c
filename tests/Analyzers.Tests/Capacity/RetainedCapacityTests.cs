using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Capacity;

public class RetainedCapacityTests
{
    [Theory]
    [InlineData("var l = [|rows.ToList()|]; l.RemoveAll(Rare); Kept = l;")]
    [InlineData("var l = [|new List<int>(rows)|]; l.RemoveRange(10, l.Count - 10); Kept = l;")]
    [InlineData("List<int> l = [|[.. rows]|]; l.Clear(); Kept = l;")]
    [InlineData("var l = [|(from r in rows where r > 0 select r).ToList()|]; l.RemoveAll(Rare); Kept = l;")]
    [InlineData("""
        var l = [|rows.ToList()|];
        for (int i = l.Count - 1; i >= 0; i--)
            if (!Rare(l[i]))
                l.RemoveAt(i);
        Kept = l;
        """)]
    [InlineData("var l = [|rows.ToList()|]; CollectionsMarshal.SetCount(l, 10); Kept = l;")]
    [InlineData("var l = [|new List<int>()|]; l.AddRange(lazy); l.RemoveAll(Rare); Kept = l;")]
    [InlineData("""
        var l = [|new List<int>()|];
        foreach (int r in rows)
            l.Add(r);
        l.RemoveAll(Rare);
        l.Add(0);
        Kept = l;
        """)]
    [InlineData("var s = [|rows.ToHashSet()|]; s.IntersectWith(lazy); Kept = s;")]
    [InlineData("var s = [|new HashSet<int>(rows)|]; s.ExceptWith(lazy); Kept = s;")]
    [InlineData("var d = [|rows.ToDictionary(r => r)|]; foreach (int k in lazy) d.Remove(k); Kept = d;")]
    [InlineData("var q = [|new Queue<int>(rows)|]; while (q.TryDequeue(out int r) && r > 0) { } Kept = q;")]
    [InlineData("var s = [|new Stack<int>(rows)|]; while (s.Count > 3) s.Pop(); Kept = s;")]
    [InlineData("var b = [|rows.ToImmutableArray().ToBuilder()|]; b.Count = 3; Kept = b;")]
    [InlineData("var b = [|new StringBuilder(text)|]; b.Remove(80, b.Length - 80); Kept = b;")]
    [InlineData("var m = [|new MemoryStream()|]; Stream.Null.CopyTo(m); m.SetLength(16); Kept = m;")]
    [InlineData("Items = [|rows.ToList()|]; Items.RemoveAll(Rare);")]
    [InlineData("var l = [|rows.ToList()|]; Kept = l; l?.RemoveAll(Rare);")]
    public Task A_collection_that_is_filled_then_cut_and_kept_warns(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body));

    [Theory]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Rare); Kept = l.Count;")]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Rare); Kept = l.ToArray();")]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Rare); l = l.ToList(); Kept = l;")]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Rare); l.TrimExcess(); Kept = l;")]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Rare); l.Capacity = l.Count; Kept = l;")]
    [InlineData("""
        var l = rows.ToList();
        l.RemoveAll(Rare);
        if (l.Count < l.Capacity / 2)
            l = new List<int>(l);
        Kept = l;
        """)]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Rare); Items = l; Items.TrimExcess();")]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Rare); Snugcast.SnugList.ShrinkToFit(l); Kept = l;")]
    [InlineData("var l = rows.ToList(); try { l.RemoveAll(Rare); Kept = l; return; } finally { l.TrimExcess(); }")]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Rare); Tidy(); Kept = l; void Tidy() => l.TrimExcess();")]
    [InlineData("var l = rows.ToList(); l.Clear(); l.AddRange(lazy); Kept = l;")]
    [InlineData("var l = rows.ToList(); l.RemoveAt(0); l.Remove(7); l.RemoveRange(0, 2); Kept = l;")]
    [InlineData("var l = rows.ToList(); foreach (int r in lazy) if (Rare(r)) { l.Remove(r); break; } Kept = l;")]
    [InlineData("var l = rows.ToList(); for (int i = 0; i < 3; i++) l.RemoveAt(0); Kept = l;")]
    [InlineData("""
        var l = text.Split(' ').ToList();
        l.RemoveAll(w => w is null);
        l.RemoveAll(string.IsNullOrEmpty);
        Kept = l;
        """)]
    [InlineData("var l = new[] { 1, 2, 3 }.ToList(); l.RemoveAll(Rare); Kept = l;")]
    [InlineData("var l = Enum.GetValues<DayOfWeek>().ToList(); l.RemoveAll(d => d > 0); Kept = l;")]
    [InlineData("var l = rows.Take(20).ToList(); l.RemoveAll(Rare); Kept = l;")]
    [InlineData("var s = rows.ToHashSet(); s.ExceptWith(new[] { 1, 2 }); Kept = s;")]
    [InlineData("var q = new Queue<int>(rows); while (q.Count > 1) q.Enqueue(q.Dequeue() + q.Dequeue()); Kept = q;")]
    [InlineData("""
        Items ??= new();
        for (int i = 0; i < Items.Count; i++)
            if (Rare(i))
                Items.Insert(i++, 0);
        Items.RemoveAll(Rare);
        """)]
    [InlineData("""
        var l = new List<int>();
        foreach (int r in rows)
        {
            l.Add(r);
            l.RemoveAll(Rare);
        }
        l.RemoveAll(Rare);
        Kept = l;
        """)]
    [InlineData("""
        var b = new StringBuilder(text);
        b.Length--;
        b.Length -= 2;
        b.Remove(0, text.IndexOf(' '));
        Kept = b;
        """)]
    [InlineData("var b = new StringBuilder(text); int mark = b.Length; b.Append('x'); b.Length = mark; Kept = b;")]
    [InlineData("var l = new List<int>(rows.Length); CollectionsMarshal.SetCount(l, rows.Length); Kept = l;")]
    [InlineData("Items = rows.ToList(); Items.RemoveAll(Rare); Console.Write(Items.Count); Items = null;")]
    public Task A_cut_that_is_small_undone_or_short_lived_is_silent(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body));

    [Theory]
    [InlineData("var l = [|new List<int>(rows.Length)|]; foreach (int r in rows) if (Rare(r)) l.Add(r); Kept = l;")]
    [InlineData("""
        int n = rows.Length;
        List<int> l = [|new(n + 1)|];
        for (int i = 0; i < n; i++)
        {
            if (!Rare(rows[i]))
                continue;
            l.Add(i);
        }
        Kept = l;
        """)]
    [InlineData("var l = [|new List<int>(rows.Length)|]; foreach (int r in rows.Where(Rare)) l.Add(r); Kept = l;")]
    [InlineData("var l = [|new List<int>(rows.Length)|]; l.AddRange(from r in rows where Rare(r) select r); Kept = l;")]
    [InlineData("""
        var l = [|new List<int>(rows.Length)|];
        foreach (int r in rows)
        {
            l.Add(r);
            if (l.Count == 10)
                break;
        }
        Kept = l;
        """)]
    [InlineData("var l = [|new List<int>(rows.Length)|]; foreach (int r in rows) switch (r) { case 1: l.Add(r); break; } Kept = l;")]
    [InlineData("var l = [|new List<int>(1_000_000)|]; foreach (int r in lazy) if (Rare(r)) l.Add(r); Kept = l;")]
    [InlineData("""
        var l = [|new List<int>(100_000)|];
        for (int i = 0; i < 100_000; i++)
            if (Rare(i))
                l.Add(i);
        Kept = l;
        """)]
    [InlineData("""
        var l = [|new List<int>()|];
        l.EnsureCapacity(rows.Length);
        foreach (int r in rows)
            if (Rare(r))
                l.Add(r);
        Kept = l;
        """)]
    [InlineData("""
        var l = [|new List<int> { Capacity = rows.Length }|];
        foreach (int r in rows)
            if (Rare(r))
                l.Add(r);
        Kept = l;
        """)]
    [InlineData("""
        var d = [|new Dictionary<int, int>(Items.Count)|];
        foreach (int r in Items)
            if (Rare(r))
                d[r] = r;
        Kept = d;
        """)]
    [InlineData("""
        var b = [|ImmutableArray.CreateBuilder<int>(rows.Length)|];
        foreach (int r in rows)
            if (Rare(r))
                b.Add(r);
        Kept = b;
        """)]
    [InlineData("""
        var b = [|new StringBuilder(text.Length)|];
        foreach (char c in text)
            if (char.IsDigit(c))
                b.Append(c);
        Kept = b;
        """)]
    [InlineData("Items = [|new List<int>(rows.Length)|]; for (int i = rows.Length - 1; i >= 0; i--) if (Rare(i)) Items.Add(i);")]
    public Task Room_for_a_source_that_is_filled_through_a_filter_is_reported(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body));

    [Theory]
    [InlineData("var l = new List<int>(rows.Length); foreach (int r in rows) l.Add(r); Kept = l;")]
    [InlineData("""
        var l = new List<int>(rows.Length);
        foreach (int r in rows)
            if (Rare(r))
                l.Add(r);
        else
            l.Add(0);
        Kept = l;
        """)]
    [InlineData("""
        var l = new List<int>(rows.Length);
        foreach (int r in rows)
        {
            if (Rare(r))
            {
                l.Add(0);
                continue;
            }
            l.Add(r);
        }
        Kept = l;
        """)]
    [InlineData("""
        var l = new List<int>(rows.Length);
        foreach (int r in rows)
        {
            if (r < 0)
                throw new Exception();
            l.Add(r);
        }
        Kept = l;
        """)]
    [InlineData("""
        var l = new List<int>(rows.Length);
        foreach (int r in rows)
        {
            if (Rare(r))
                l.Add(r);
            if (!Rare(r))
                l.Add(0);
        }
        Kept = l;
        """)]
    [InlineData("var l = new List<int>(rows.Length); foreach (int r in rows) switch (r) { case 1: l.Add(1); break; default: l.Add(r); break; } Kept = l;")]
    [InlineData("""
        var l = new List<int>(rows.Length);
        l.AddRange(rows.Where(Rare));
        l.AddRange(rows.Where(r => !Rare(r)));
        Kept = l;
        """)]
    [InlineData("""
        var l = new List<int>(rows.Length);
        foreach (int r in rows)
            if (Rare(r))
                l.Add(r);
        while (l.Count < rows.Length)
            l.Add(0);
        Kept = l;
        """)]
    [InlineData("""
        var w = text.Split(' ');
        var l = new List<string>(w.Length);
        foreach (var x in w)
        {
            if (x == null)
                continue;
            l.Add(x);
        }
        Kept = l;
        """)]
    [InlineData("""
        var w = text.Split(' ');
        var l = new List<string>(w.Length);
        foreach (var x in w)
            if (x is { } y)
                l.Add(y);
        Kept = l;
        """)]
    [InlineData("""
        var d = new Dictionary<int, int>(rows.Length);
        foreach (int r in rows)
            if (!d.ContainsKey(r))
                d.Add(r, r);
        Kept = d;
        """)]
    [InlineData("""
        var s = new HashSet<int>(rows.Length);
        foreach (int r in rows)
            if (!s.Add(r))
                Console.Write(r);
        Kept = s;
        """)]
    [InlineData("""
        var l = new List<int>(rows.Length - 1);
        foreach (int r in rows)
            if (r != text.Length)
                l.Add(r);
        Kept = l;
        """)]
    [InlineData("var l = new List<int>(16); foreach (int r in rows) if (Rare(r)) l.Add(r); Kept = l;")]
    [InlineData("var l = new List<int>(rows.Length / 1000); foreach (int r in rows) if (Rare(r)) l.Add(r); Kept = l;")]
    [InlineData("var l = new List<int>(text.Length); foreach (int r in rows) if (Rare(r)) l.Add(r); Kept = l;")]
    public Task Room_that_is_used_or_merely_estimated_is_silent(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body));

    [Theory]
    [InlineData("""
        var d = new Dictionary<int, int>(rows.Length);
        foreach (int r in rows)
            if (!d.ContainsKey(r) || flag)
                d[r] = r;
        Kept = d;
        """)]
    [InlineData("""
        var d = new Dictionary<int, int>(rows.Length);
        foreach (int r in rows)
        {
            if (d.TryGetValue(r, out int old) && old > r)
                continue;
            d[r] = r;
        }
        Kept = d;
        """)]
    [InlineData("""
        var w = text.Split();
        var l = new List<string>(w.Length);
        l.AddRange(w.Where(x => flag || x is not null));
        Kept = l;
        """)]
    [InlineData("""
        var w = text.Split();
        var l = w.ToList();
        l.RemoveAll(x => flag && string.IsNullOrEmpty(x));
        Kept = l;
        """)]
    [InlineData("""
        var w = text.Split();
        var l = w.ToList();
        for (int i = l.Count - 1; i >= 0; i--)
            if (l[i] == null && flag)
                l.RemoveAt(i);
        Kept = l;
        """)]
    [InlineData("""
        var d = [|new Dictionary<int, int>(rows.Length)|];
        foreach (int r in rows)
            if (!d.ContainsKey(r) && Rare(r))
                d[r] = r;
        Kept = d;
        """)]
    [InlineData("""
        var w = text.Split();
        var l = [|new List<string>(w.Length)|];
        foreach (var x in w)
            if (x == null || Rare(x.Length))
                l.Add(x);
        Kept = l;
        """)]
    [InlineData("""
        var w = text.Split();
        var l = [|w.ToList()|];
        l.RemoveAll(x => x is null || Rare(x.Length));
        Kept = l;
        """)]
    [InlineData("""
        var w = text.Split();
        var l = [|w.ToList()|];
        for (int i = l.Count - 1; i >= 0; i--)
            if (l[i] != null || flag)
                l.RemoveAt(i);
        Kept = l;
        """)]
    public Task A_test_that_its_routine_terms_decide_is_no_filter(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body));

    [Theory]
    [InlineData("""
        Items ??= new List<int>();
        while (Items.Count < n)
            Items.Add(0);
        while (Items.Count > n)
            Items.RemoveAt(Items.Count - 1);
        """)]
    [InlineData("""
        if (Items == null)
            Items = new List<int>();
        for (int i = Items.Count; i < n; i++)
            Items.Add(0);
        Items.RemoveRange(n, Items.Count - n);
        """)]
    [InlineData("var s = new Stack<int>(); while (n > s.Count) s.Push(0); while (n < s.Count) s.Pop(); Kept = s;")]
    [InlineData("""
        Items ??= [|new List<int>()|];
        while (Items.Count < n)
            Items.Add(0);
        while (Items.Count > 3)
            Items.RemoveAt(0);
        """)]
    [InlineData("""
        Items ??= [|new List<int>()|];
        while (Items.Count < n)
            Items.Add(0);
        n /= 1000;
        while (Items.Count > n)
            Items.RemoveAt(0);
        """)]
    [InlineData("""
        Items ??= [|new List<int>()|];
        Items.AddRange(lazy);
        while (Items.Count < n)
            Items.Add(0);
        while (Items.Count > n)
            Items.RemoveAt(0);
        """)]
    public Task A_resize_to_one_number_cuts_nothing_that_it_added(string body) => Snippet.Expect("SNUG2001", Snippet.Method("int n = rows.Length; " + body));

    [Theory]
    [InlineData("var l = new List<int>(rows.Length); l.AddRange(rows); Kept = Pick(l);")]
    [InlineData("var l = new List<int>(rows.Length); l.AddRange(rows); var picked = Relay(l); Kept = picked;")]
    [InlineData("var l = new List<int>(rows.Length); l.AddRange(rows); KeepOrUse(l);")]
    [InlineData("Kept = Collect(rows);")]
    [InlineData("var l = [|rows.ToList()|]; Pick(l); Kept = l;")]
    [InlineData("var l = [|rows.ToList()|]; l.RemoveAll(Rare); Kept = Pick(l);")]
    [InlineData("var l = [|new List<int>(rows.Length)|]; l.AddRange(rows); Kept = Drain(l);")]
    public Task A_callee_s_cut_counts_only_on_the_paths_that_run_it(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body, """
        static List<int> Pick(List<int> all)
        {
            if (all.Count < 2)
                return all;
            all.RemoveAll(Rare);
            return new List<int> { all[0] };
        }
        static List<int> Collect(int[] rows)
        {
            var all = rows.ToList();
            if (all.Count < 2)
                return all;
            all.RemoveAll(Rare);
            return null;
        }
        static List<int> Relay(List<int> all) => Pick(all);
        void KeepOrUse(List<int> all) { if (all.Count < 2) Kept = all; else all.RemoveAll(Rare); }
        static List<int> Drain(List<int> all) { while (true) { if (all.Count < 2) return all; all.RemoveAt(0); } }
        """));

    [Theory]
    [InlineData("foreach (int r in rows.Where(Rare)) l.Add(r); Kept = l;", true)]
    [InlineData("l.AddRange(rows.Where(Rare)); Kept = l;", true)]
    [InlineData("foreach (int r in rows) if (r / 10 == text.Length) l.Add(r); Map[text.Length] = l;", true)]
    [InlineData("foreach (int r in rows) if (r.ToString().Equals(text)) l.Add(r); Map[0] = l;", true)]
    [InlineData("foreach (int r in rows) if (r / 10 == text.Length) l.Add(r); Kept = l;", false)]
    [InlineData("foreach (int r in rows) if (Console.Read() == 0) l.Add(r); Map[0] = l;", false)]
    [InlineData("foreach (int r in rows) if (int.TryParse(text + r, out int n)) l.Add(n); Kept = l;", false)]
    public async Task Only_a_selection_or_one_of_many_groups_is_a_warning(string fill, bool warns)
    {
        var found = Assert.Single(await Snippet.Expect("SNUG2001", Snippet.Method("var l = [|new List<int>(rows.Length)|]; " + fill)));
        Assert.Equal(warns ? DiagnosticSeverity.Warning : DiagnosticSeverity.Info, found.Severity);
    }

    [Theory]
    [InlineData("var l = rows.ToList(); l.RemoveAll(r => r == text.Length); Kept = l;")]
    [InlineData("var l = rows.ToList(); l.RemoveAll(r => r == 0 || r == -1); Kept = l;")]
    [InlineData("""
        var l = text.Split().ToList();
        l.RemoveAll(w => string.Equals(w, text, StringComparison.Ordinal));
        Kept = l;
        """)]
    [InlineData("""
        var l = text.Split().ToList();
        for (int i = l.Count - 1; i >= 0; i--)
            if (l[i] == text)
                l.RemoveAt(i);
        Kept = l;
        """)]
    [InlineData("var l = rows.ToList(); l.RemoveAll(r => _hidden.Contains(r)); Kept = l;")]
    [InlineData("var l = rows.ToList(); l.RemoveAll(Hidden.Contains); Kept = l;")]
    [InlineData("var l = text.Split().ToList(); l.RemoveAll(text.Equals); Kept = l;")]
    [InlineData("var l = text.Split().ToList(); while (l.Remove(text)) { } Kept = l;")]
    [InlineData("var s = rows.ToHashSet(); foreach (int key in _hidden) s.Remove(key); Kept = s;")]
    [InlineData("var l = GetType().GetProperties().ToList(); l.RemoveAll(p => p.CanWrite); Kept = l;")]
    [InlineData("var l = rows.ToList(); if (l.Count < 4) l.RemoveAll(Rare); Kept = l;")]
    [InlineData("if (rows.Length > 8) return; var l = rows.ToList(); l.RemoveAll(Rare); Kept = l;")]
    public Task Waste_that_the_text_bounds_is_silent(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body, "readonly int[] _hidden = [1, 2, 3]; static readonly HashSet<int> Hidden = [1, 2, 3];"));

    [Theory]
    [InlineData("var l = await [|store.AllAsync()|].ConfigureAwait(false); l.RemoveAll(Rare); Kept = l;")]
    [InlineData("var l = await [|Relay()|]; l.RemoveAll(Rare); Kept = l;")]
    [InlineData("""
        var l = [|System.Text.Json.JsonSerializer.Deserialize<List<int>>(text)|] ?? [];
        l.RemoveAll(Rare);
        Items = l;
        """)]
    [InlineData("var s = [|store.Ids()|]; s.IntersectWith(lazy); Shared = s;")]
    [InlineData("var l = await store.AllAsync(); l.RemoveAll(Rare); Kept = l.ToArray();")]
    [InlineData("var l = await store.AllAsync(); l.RemoveAll(Rare); l.TrimExcess(); Kept = l;")]
    [InlineData("var s = store.Ids(); s.Clear(); Kept = s;")]
    [InlineData("Kept = await store.AllAsync(); Shared = store.Ids().Where(Rare);")]
    public Task A_list_from_a_call_that_cannot_be_read_has_room_for_all_that_it_held(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body, """
        public interface IStore { Task<List<int>> AllAsync(); HashSet<int> Ids(); }
        public IStore store;
        Task<List<int>> Relay() => store.AllAsync();
        """));

    [Theory]
    [InlineData("void M(Program other, int[] rows) => other._kept = Few(rows);")]
    [InlineData("void M(int[] rows) => Put(this, Few(rows)); static void Put(Program owner, List<int> value) => owner._kept = value;")]
    [InlineData("class Holder(Dictionary<int, List<int>> _kept) { void M(int[] rows) => _kept[0] = Few(rows); }")]
    public async Task A_message_names_the_field_and_no_parameter_on_the_way(string members)
    {
        var found = Assert.Single(await Snippet.Diagnostics(Snippet.Members($$"""
            public List<int> _kept;
            static List<int> Few(int[] rows) { var l = rows.ToList(); l.RemoveAll(r => r > 0); return l; }
            {{members}}
            """)));
        Assert.Contains("is stored in '_kept'", found.GetMessage());
    }

    [Fact]
    public async Task The_message_gives_the_cause_and_the_cure_and_points_at_the_store()
    {
        string source = Snippet.Method("var l = rows.ToList(); l.RemoveAll(Rare); Items = l;");
        var found = Assert.Single(await Snippet.Diagnostics(source));
        Assert.Equal(
            "The 'List<int>' that is stored in 'Items' still has room for everything that 'RemoveAll' removed. Call ShrinkToFit or TrimExcess afterwards",
            found.GetMessage());
        Assert.Equal(source.IndexOf("Items = l"), found.AdditionalLocations[^1].SourceSpan.Start);
    }

    [Fact]
    public Task An_add_after_a_call_that_may_assign_the_field_is_not_overlooked() => Snippet.Expect("SNUG2001", Snippet.Method(
        "Items = new List<int>(rows.Length); foreach (int row in rows) { if (Rare(row)) { Items.Add(0); continue; } Prepare(); Items.Add(row); }",
        "void Prepare() { if (Items is null) Items = new List<int>(); }"));
}
