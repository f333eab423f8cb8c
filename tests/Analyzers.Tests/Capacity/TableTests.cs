namespace Snugcast.Analyzers.Tests.Capacity;

/// <summary>Tables that are loaded once, made for one use, or made for each key.</summary>
public class TableTests
{
    [Theory]
    [InlineData("_open = [|new()|];")]
    [InlineData("")]
    public Task A_new_table_that_is_cleared_keeps_its_peak(string part) => Snippet.Expect("SNUG2001", Snippet.Members($$"""
        Dictionary<int, int> _open = new();

        void Load(int[] postings)
        {
            {{part}}
            foreach (int id in postings)
                Post(id);
            _open.Clear();
        }

        void Post(int id)
        {
            if (!_open.Remove(id))
                _open.Add(id, 1);
        }
        """));

    [Theory]
    [InlineData("[|new List<int>(100_000) { term }|]")]
    [InlineData("new List<int>(16) { term }")]
    public Task Each_key_gets_a_huge_capacity(string part) => Snippet.Expect("SNUG2001", Snippet.Members($$"""
        readonly Dictionary<int, IReadOnlyList<int>> _byTerm = new();

        void Seed(int term) => _byTerm[term] = {{part}};
        """));

    [Theory]
    [InlineData("[|Words.Add(line)|];")]
    public Task A_static_table_is_loaded_once(string part) => Snippet.Expect("SNUG2002", Snippet.Members($$"""
        static readonly List<string> Words = new();

        static Program()
        {
            foreach (string line in File.ReadLines("words"))
                {{part}}
        }
        """));

    [Theory]
    [InlineData("static readonly List<string> Words = [|Load()|];")]
    [InlineData("static readonly List<string> Words = Load(); static void Add(string word) => Words.Add(word);")]
    [InlineData("static readonly List<string> Words = Load(); static Program() => Words.TrimExcess();")]
    public Task A_helper_loads_it(string part) => Snippet.Expect("SNUG2002", Snippet.Members($$"""
        {{part}}

        static List<string> Load()
        {
            var words = new List<string>();
            foreach (string line in File.ReadLines("words"))
                words.Add(line);
            return words;
        }
        """));

    [Theory]
    [InlineData("while (_work.Count > 0) _work.Dequeue(); if ([|_work.Count > 1024|])")]
    [InlineData("while (_work.TryDequeue(out _)) { } if ([|_work.Count > 1024|])")]
    [InlineData("while (_work.Count > 0 && most-- > 0) _work.Dequeue(); if (_work.Count > 1024)")]
    [InlineData("while (_work.TryDequeue(out int job) && job != most) { } if (_work.Count > 1024)")]
    [InlineData("while (_work.TryDequeue(out int job)) { if (job == most) break; } if (_work.Count > 1024)")]
    [InlineData("if (most > 0) { while (_work.TryDequeue(out _)) { } } if (_work.Count > 1024)")]
    public Task A_cap_is_tested_after_a_drain(string part) => Snippet.Expect("SNUG2006", Snippet.Members($$"""
        Queue<int> _work = new();

        void Run(int most)
        {
            {{part}}
                _work = new();
        }
        """));

    [Theory]
    [InlineData("readonly ThreadLocal<Visited> _visited = new();")]
    public Task An_instance_thread_local_keeps_its_value(string part) => Snippet.Expect("SNUG2005", Snippet.Members($$"""
        {{part}}

        class Visited
        {
            readonly HashSet<object> _seen = new();

            public bool Note(object node) => _seen.Add(node);

            public void Forget() => [|_seen.Clear()|];
        }
        """));

    [Theory]
    [InlineData("rows.Select(row => row + 1).ToList()", true)]
    [InlineData("rows.Order().ToList()", true)]
    [InlineData("rows.Concat(rows).ToList()", true)]
    [InlineData("rows.Skip(1).ToList()", false)]
    [InlineData("rows.ToList()", false)]
    public async Task Size_optimised_LINQ_doubles_nearly_always(string collect, bool doubles)
    {
        string Source(string code) => Snippet.Method($"Kept = {code};");
        await new Verify<Snugcast.Analyzers.Capacity.CapacityAnalyzer>(Source(doubles ? $"{{|SNUG2002:{collect}|}}" : collect), "build_property.UseSizeOptimizedLinq = true").RunAsync();
        Assert.Empty(await Snippet.Diagnostics(Source(collect)));
    }

    [Fact]
    public async Task A_loaded_table_is_trimmed_after_its_loop()
    {
        string source = await Snippet.Editor.FixAll(Snippet.Members("""
            static readonly List<int> Squares = new();

            static Program()
            {
                for (int i = 0; i < 1100; i++)
                    Squares.Add(i * i);
            }

            static int Run() => Squares.Sum(square => square % 2);
            """));
        Assert.Equal(550, Code.Run(source));
        Assert.Equal(1100, Code.Run(source.Replace("Squares.Sum(square => square % 2)", "Squares.Capacity")));
    }

    [Fact]
    public async Task A_cap_after_a_drain_fires_once_it_is_fixed()
    {
        string source = await Snippet.Editor.FixAll(Snippet.Members("""
            static int Run()
            {
                var work = new Queue<int>(Enumerable.Range(0, 2000));
                while (work.Count > 0)
                    work.Dequeue();
                if (work.Count > 1024)
                    work.TrimExcess();
                return work.Capacity;
            }
            """));
        Assert.Equal(0, Code.Run(source));
    }
}
