using Microsoft.CodeAnalysis;

namespace Snugcast.Analyzers.Tests.Capacity;

/// <summary>SNUG2001 on a collection that lives in a field.</summary>
public class FieldTests
{
    [Theory]
    [InlineData("Items.Clear(); [|Items.AddRange(rows)|]; Items.RemoveAll(Rare);")]
    [InlineData("[|Items.AddRange(lazy)|]; Items.RemoveAll(Rare);")]
    [InlineData("""
        Items.Clear();
        foreach (int r in rows)
            [|Items.Add(r)|];
        Items.Sort();
        Items.RemoveRange(10, Items.Count - 10);
        """)]
    [InlineData("""
        var l = Items;
        l.Clear();
        [|l.AddRange(rows)|];
        for (int i = l.Count - 1; i >= 0; i--)
            if (Rare(l[i]))
                l.RemoveAt(i);
        """)]
    [InlineData("Items.Clear(); Items.AddRange(rows); Items.RemoveAll(Rare); Items.TrimExcess();")]
    [InlineData("Items.AddRange(rows); Items.RemoveRange(0, Items.Count / 2);")]
    [InlineData("Items.AddRange(rows); Items.RemoveAll(Rare); Console.Write(Items.Count); Items.Clear();")]
    [InlineData("Items.Clear(); Items.AddRange(rows); foreach (int seen in lazy) Items.Remove(seen);")]
    [InlineData("""
        Items.Clear();
        [|Items.AddRange(rows)|];
        foreach (int r in Items.Where(Rare).ToList())
            Items.Remove(r);
        """)]
    [InlineData("Items.Add(1); Items.RemoveAll(Rare);")]
    [InlineData("Items.RemoveAll(Rare); Items.AddRange(rows);")]
    public Task A_field_that_is_filled_and_then_filtered_warns(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body));

    [Fact]
    public Task Working_space_that_one_member_uses_is_silent() => Snippet.Expect("SNUG2001", Snippet.Members("""
        readonly List<int> _work = new();

        void Print(int[] rows)
        {
            _work.Clear();
            _work.AddRange(rows);
            _work.RemoveAll(row => row < 0);
            foreach (int row in _work)
                Console.Write(row);
        }
        """));

    [Theory]
    [InlineData("void Done() => [|_all.Clear()|];", DiagnosticSeverity.Warning)]
    [InlineData("""
        public IReadOnlyList<int> All => _all;
        void Done() => [|_all.Clear()|];
        void Cancel() => _all.Clear();
        """, DiagnosticSeverity.Warning)]
    [InlineData("""
        bool _done;

        void Add(int r)
        {
            if (!_done)
                _all.Add(r);
        }

        void Done()
        {
            _done = true;
            [|_all.Clear()|];
        }
        """, DiagnosticSeverity.Info)]
    [InlineData("""
        bool _on;
        void Start() => _on = true;

        void Add(int r)
        {
            if (_on)
                _all.Add(r);
        }

        void Stop()
        {
            _on = false;
            _all.Clear();
        }
        """, null)]
    [InlineData("void Add(int r) => _all.Add(r); void Done() => _all.Clear();", null)]
    [InlineData("public List<int> All => _all; void Done() => _all.Clear();", null)]
    [InlineData("void Done() { _all.Clear(); _all.TrimExcess(); }", null)]
    [InlineData("public void Dispose() => _all.Clear();", null)]
    public async Task A_clear_frees_nothing_when_no_add_can_follow(string members, DiagnosticSeverity? level)
    {
        Diagnostic[] found = await Snippet.Expect("SNUG2001", Snippet.Members($"readonly List<int> _all; Program(int[] rows) => _all = rows.ToList(); {members}"));
        Assert.Equal(level, found.SingleOrDefault()?.Severity);
    }

    [Theory]
    [InlineData("[|rows.ToList()|]", "void Limit(int most) => _all.RemoveAll(r => r > most);")]
    [InlineData("rows.ToList()", "void Limit(int most) => _all.RemoveAll(r => r > most); void Add(int r) => _all.Add(r);")]
    [InlineData("rows.ToList()", "void Limit(int most) { _all.RemoveAll(r => r > most); _all.TrimExcess(); }")]
    [InlineData("rows.ToList()", "void Drop(int id) => _all.RemoveAll(r => r == id);")]
    [InlineData("rows.ToList()", "void Limit(int most, Action<List<int>> refill) { _all.RemoveAll(r => r > most); refill(_all); }")]
    public async Task A_field_that_another_member_cuts_is_a_suggestion(string collect, string members) => Assert.All(
        await Snippet.Expect("SNUG2001", Snippet.Members($"readonly List<int> _all; Program(int[] rows) => _all = {collect}; {members}")),
        found => Assert.Equal(DiagnosticSeverity.Info, found.Severity));

    [Fact]
    public Task A_member_that_filters_its_own_new_list_does_not_cut_that_of_another() => Snippet.Expect("SNUG2001", Snippet.Members("""
        List<int> _all;

        void Load(int[] rows) => _all = rows.ToList();

        void LoadFew(int[] rows)
        {
            var few = [|rows.ToList()|];
            few.RemoveAll(row => row > 0);
            _all = few;
        }
        """));

    [Theory]
    [InlineData("[|_wanted.Clear()|];", "")]
    [InlineData("_wanted.Clear();", "void Set(int id) => _loaded[id] = null;")]
    [InlineData("_wanted.Clear();", "void Reset() => _loaded.Clear();")]
    [InlineData("_wanted.Clear(); _wanted.TrimExcess();", "")]
    public Task A_table_that_only_served_to_load_another_is_a_suggestion(string clear, string members) => Snippet.Expect("SNUG2001", Snippet.Members($$"""
        readonly Dictionary<int, string> _wanted = new();
        readonly Dictionary<int, byte[]> _loaded = new();

        void Want(int id, string path) => _wanted[id] = path;

        void Load()
        {
            foreach (var (id, path) in _wanted)
                _loaded[id] = File.ReadAllBytes(path);
            {{clear}}
        }

        {{members}}
        """));

    [Theory]
    [InlineData("Program(int[] rows) { _all.AddRange(rows); Console.Write(_all.Count); [|_all.Clear()|]; }")]
    [InlineData("Program(int[] rows) { _all.Clear(); _all.AddRange(rows); }")]
    [InlineData("""
        Program(int[] rows) => Load(rows);
        void Load(int[] rows) => _all.AddRange(rows);
        void Done() => [|_all.Clear()|];
        """)]
    [InlineData("""
        Program(int[] rows) => Load(rows);
        public void Load(int[] rows) => _all.AddRange(rows);
        void Done() => _all.Clear();
        """)]
    [InlineData("""
        Program(out Action<int[]> load) => load = Load;
        void Load(int[] rows) => _all.AddRange(rows);
        void Done() => _all.Clear();
        """)]
    public Task Construction_includes_its_private_helpers(string members) => Snippet.Expect("SNUG2001", Snippet.Members("readonly List<int> _all = new(); " + members));
}
