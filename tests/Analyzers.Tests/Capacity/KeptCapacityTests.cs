namespace Snugcast.Analyzers.Tests.Capacity;

/// <summary>Runs each kind of faulty program beside its twin, and compares the capacity that they really keep.</summary>
public class KeptCapacityTests
{
    [Fact]
    public Task A_fetched_list() => Compare("SNUG2001", "", "rows.TrimExcess();", """
        public static Func<List<int>> Fetch = () => [.. Burst];
        static List<int> s_few;

        static int Run() { Load(); return s_few.Capacity; }

        static void Load()
        {
            List<int> rows = Fetch();
            rows.RemoveAll(row => row > 9);
            #
            s_few = rows;
        }
        """);

    [Fact]
    public Task A_field_that_is_cut_in_place() => Compare("SNUG2001", "Few.AddRange(Burst); Few.RemoveAll(row => row > 9);", "Few.AddRange(Burst.Where(row => row <= 9));", """
        static readonly List<int> Few = new();

        static int Run() { # return Few.Capacity; }
        """);

    [Theory]
    [InlineData("_rows.Clear();")]
    [InlineData("_rows.RemoveAll(row => row > 9);")]
    public Task A_field_that_nothing_adds_to(string cut) => Compare("SNUG2001", cut, cut + " _rows.TrimExcess();", """
        readonly List<int> _rows = Burst.ToList();

        void Narrow() { # }

        static int Run() { var owner = new Program(); owner.Narrow(); return owner._rows.Capacity; }
        """);

    [Fact]
    public Task A_staging_table() => Compare("SNUG2001", "", "_wanted.TrimExcess();", """
        readonly Dictionary<int, int> _wanted = new(), _loaded = new();

        void Want(int id) => _wanted[id] = id;

        void Load()
        {
            foreach (int id in _wanted.Keys)
                _loaded[id] = id;
            _wanted.Clear();
            #
        }

        static int Run()
        {
            var owner = new Program();
            Array.ForEach(Burst, owner.Want);
            owner.Load();
            return owner._wanted.Capacity;
        }
        """);

    [Fact]
    public Task A_buffer_of_a_thread_static_owner() => Compare("SNUG2005", "Clear()", "ClearAndShrink(64)", """
        [ThreadStatic] static Program t_current;
        readonly List<int> _scratch = new();

        void Use(int[] rows) { _scratch.AddRange(rows); _scratch.#; }

        static int Run() { (t_current = new()).Use(Burst); return t_current._scratch.Capacity; }
        """);

    [Fact]
    public Task A_pool_made_of_an_array() => Compare("SNUG2005", "Clear()", "ClearAndShrink(64)", """
        static readonly List<int>[] Slots = new List<int>[4];

        static void Release(List<int> list, int slot) { list.#; Slots[slot] = list; }

        public static List<int> Used = Burst.ToList();

        static int Run() { Release(Used, 0); return Slots[0].Capacity; }
        """);

    [Fact]
    public Task The_batch_of_a_worker() => Compare("SNUG2005", "Clear()", "ClearAndShrink(64)", """
        readonly List<int> _batch = new();

        void Work(CancellationTokenSource stop)
        {
            while (!stop.IsCancellationRequested)
            {
                _batch.AddRange(Burst);
                stop.Cancel();
                _batch.#;
            }
        }

        static int Run() { var worker = new Program(); worker.Work(new()); return worker._batch.Capacity; }
        """);

    [Fact]
    public Task A_cap_that_cannot_fire() => Compare("SNUG2006", "Count", "Capacity", """
        static void Reset(List<int> list)
        {
            list.Clear();
            if (list.# > 1024)
                list.TrimExcess();
        }

        static int Run() { var list = Burst.ToList(); Reset(list); return list.Capacity; }
        """);

    [Theory]
    [InlineData("System.Buffers.ArrayPool<byte>.Shared.Rent(Burst.Length).AsMemory(0, count)")]
    [InlineData("new System.Buffers.ArrayBufferWriter<byte>(Burst.Length).WrittenMemory")]
    public Task A_view_of_a_block(string view) => Compare("SNUG2003", view, view + ".ToArray()", """
        static ReadOnlyMemory<byte> s_message;

        static void Keep(int count) => s_message = #;

        static int Run()
        {
            Keep(8);
            MemoryMarshal.TryGetArray(s_message, out var segment);
            return segment.Array.Length;
        }
        """);

    [Fact]
    public Task A_list_that_is_built_and_sealed() => Compare("SNUG2002", "", "rows.TrimExcess();", """
        static IReadOnlyList<int> s_rows;

        static int Run() { Build(); return ((List<int>)s_rows).Capacity - s_rows.Count; }

        static void Build()
        {
            var rows = new List<int>();
            foreach (int row in Burst)
                rows.Add(row);
            #
            s_rows = rows;
        }
        """);

    /// <summary>With <paramref name="bad"/> for the <c>#</c> the program is reported and keeps much room. With <paramref name="good"/> it does neither.</summary>
    private static async Task Compare(string rule, string bad, string good, string members)
    {
        string Source(string code) => "using Snugcast;\n" + Snippet.Members("public static int[] Burst = [.. Enumerable.Range(0, 70_000)];\n" + members.Replace("#", code));

        Assert.Equal(rule, Assert.Single(await Snippet.Diagnostics(Source(bad))).Id);
        Assert.Empty(await Snippet.Diagnostics(Source(good)));
        Assert.InRange((int)Code.Run(Source(bad)), 60_000, int.MaxValue);
        Assert.InRange((int)Code.Run(Source(good)), 0, 64);
    }
}
