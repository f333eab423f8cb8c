namespace Snugcast.Analyzers.Tests.Capacity;

public class UncappedReuseTests
{
    [Theory]
    [InlineData("[|Buffer.Clear()|]; Buffer.AddRange(lazy);", "static readonly List<int> Buffer = new();")]
    [InlineData("foreach (int r in lazy) Seen.Add(r); [|Seen.Clear()|];", "static readonly HashSet<int> Seen = new();")]
    [InlineData("""
        var b = t_text ??= new StringBuilder();
        [|b.Length = 0|];
        b.Append(text);
        """, "[ThreadStatic] static StringBuilder t_text;")]
    [InlineData("var m = Local.Value; [|m.SetLength(0)|];", "readonly ThreadLocal<MemoryStream> Local = new(() => new MemoryStream());")]
    [InlineData("Kept = 0;", "readonly Stack<List<int>> _free = new(); void Release(List<int> l) { [|l.Clear()|]; _free.Push(l); }")]
    [InlineData("Kept = 0;", "static readonly ConcurrentBag<StringBuilder> Free = new(); static void Release(StringBuilder b) => Free.Add([|b.Clear()|]);")]
    [InlineData("""
        var l = Free.TryTake(out var spare) ? spare : new List<int>();
        l.AddRange(lazy);
        [|l.Clear()|];
        Free.Add(l);
        """, "static readonly ConcurrentBag<List<int>> Free = new();")]
    [InlineData("Batch.Add(1);", "static readonly List<int> Batch = new(); static void Flush() { foreach (int r in Batch) Console.Write(r); [|Batch.Clear()|]; }")]
    public Task A_shared_buffer_that_is_cleared_with_no_cap_is_a_suggestion(string body, string members = "") => Snippet.Expect("SNUG2005", Snippet.Method(body, members));

    [Theory]
    [InlineData("Items.Clear(); Items.AddRange(lazy);")]
    [InlineData("var l = new List<int>(); foreach (int r in lazy) { l.Clear(); l.AddRange(rows); }")]
    [InlineData("Names.Clear();", "static readonly Dictionary<int, string> Names = new(); static void Register(int k) => Names[k] = null;")]
    [InlineData("Pair.Clear(); Pair.Add(1); Pair.Add(2);", "static readonly List<int> Pair = new();")]
    [InlineData("""
        Buffer.AddRange(lazy);
        Buffer.Clear();
        if (Buffer.Capacity > 1024)
            Buffer.Capacity = 1024;
        """, "static readonly List<int> Buffer = new();")]
    [InlineData("""
        Buffer.AddRange(lazy);
        Buffer.Clear();
        Buffer.TrimExcess();
        """, "static readonly List<int> Buffer = new();")]
    [InlineData("foreach (int r in lazy) { Batch.Add(r); if (Batch.Count >= 100) Batch.Clear(); }", "static readonly List<int> Batch = new();")]
    [InlineData("var b = t_text ?? new StringBuilder(); b.Clear();", "[ThreadStatic] static StringBuilder t_text; static void Release(StringBuilder b) { if (b.Capacity <= 360) t_text = b; }")]
    [InlineData("Kept = 0;", "readonly Stack<List<int>> _free = new(); void Release(List<int> l) { if (l.Count > 512) return; l.Clear(); _free.Push(l); }")]
    [InlineData("Kept = 0;", "readonly Stack<List<int>> _free = new(); void Release(List<int> l) { if (l is { Capacity: > 512 }) return; l.Clear(); _free.Push(l); }")]
    public Task A_capped_short_lived_or_merely_reset_collection_is_silent(string body, string members = "") => Snippet.Expect("SNUG2005", Snippet.Method(body, members));

    [Theory]
    [InlineData("MemoryStream", "[|b.Position = 0|]; b.WriteByte(1);")]
    [InlineData("MemoryStream", "b.Position = 0; b.CopyTo(Stream.Null);")]
    [InlineData("MemoryStream", "[|b.Seek(0, SeekOrigin.Begin)|]; Stream.Null.CopyTo(b);")]
    [InlineData("MemoryStream", "[|b.SetLength(0)|]; b.Position = 0; b.WriteByte(1);")]
    [InlineData("MemoryStream", "[|b.Position = 0|]; System.Text.Json.JsonSerializer.Serialize(b, 1); Console.Write(b.GetBuffer()[0]);")]
    [InlineData("MemoryStream", "b.Position = 0; System.Text.Json.JsonSerializer.Deserialize<int>(b);")]
    [InlineData("MemoryStream", "b.Position = 0; var reader = new BinaryReader(b); while (b.Position < b.Length) reader.ReadByte();")]
    [InlineData("MemoryStream", "b.Seek(0, SeekOrigin.End);")]
    [InlineData("System.Buffers.ArrayBufferWriter<byte>", "[|b.ResetWrittenCount()|];")]
    [InlineData("StringWriter", "[|b.GetStringBuilder().Clear()|];")]
    [InlineData("List<int>", "[|b.RemoveRange(0, b.Count)|];")]
    [InlineData("List<int>", "[|CollectionsMarshal.SetCount(b, 0)|];")]
    [InlineData("PriorityQueue<int, int>", "[|b.Clear()|];")]
    [InlineData("Queue<int>", "while ([|b.TryDequeue(out int r)|]) Console.Write(r);")]
    [InlineData("Stack<int>", "while (b.Count > 0) Console.Write([|b.Pop()|]);")]
    [InlineData("Stack<int>", "while (b.Count > 4) b.Pop();")]
    [InlineData("Rows", "[|b.Clear()|];")]
    public Task Every_way_to_empty_a_buffer_counts(string type, string statements) => Snippet.Expect("SNUG2005", Snippet.Members($$"""
        class Rows : List<int>;
        [ThreadStatic] static {{type}} t_buffer;
        static void Use() { var b = t_buffer; {{statements}} }
        """));

    [Theory]
    [InlineData("[ThreadStatic] static Splitter t_one;", true)]
    [InlineData("static Splitter Shared { get; } = new();", true)]
    [InlineData("static readonly ThreadLocal<Splitter> Local = new();", true)]
    [InlineData("static readonly ConcurrentBag<Splitter> Spare = new();", true)]
    [InlineData("Splitter _own;", false)]
    [InlineData("static Splitter s_current;", false)]
    [InlineData("static readonly Splitter Default = new(); Splitter _own;", false)]
    [InlineData("static readonly Splitter Commas = new(), Tabs = new();", false)]
    [InlineData("static readonly Dictionary<int, Splitter> ById = new();", false)]
    public Task A_field_stays_as_long_as_its_owner(string holder, bool stays) => Snippet.Expect("SNUG2005", Snippet.Members($$"""
        {{holder}}

        class Splitter
        {
            readonly List<int> _breaks = new();

            public int Split(int[] text)
            {
                {{(stays ? "[|_breaks.Clear()|]" : "_breaks.Clear()")}};
                _breaks.AddRange(text);
                return _breaks.Count;
            }

            public void Reset() => _breaks.Clear();
        }
        """));

    [Theory]
    [InlineData("while (!stop.IsCancellationRequested)", true)]
    [InlineData("while (await new PeriodicTimer(default).WaitForNextTickAsync(stop))", true)]
    [InlineData("await foreach (int signal in signals.ReadAllAsync(stop))", true)]
    [InlineData("foreach (int signal in new BlockingCollection<int>().GetConsumingEnumerable(stop))", true)]
    [InlineData("while (true)", true)]
    [InlineData("while (!stop.IsCancellationRequested && Console.Read() > 0)", false)]
    [InlineData("for (int i = 0; i < 10; i++)", false)]
    [InlineData("await foreach (int signal in Console.In as IAsyncEnumerable<int>)", false)]
    public Task A_loop_that_runs_until_it_is_stopped_keeps_its_buffer(string loop, bool stays) => Snippet.Expect("SNUG2005", Snippet.Members($$"""
        async Task Work(System.Threading.Channels.ChannelReader<int> signals, Func<int[]> fetch, CancellationToken stop)
        {
            var batch = new List<int>();
            {{loop}}
            {
                batch.AddRange(fetch());
                await Task.Delay(batch.Count, stop);
                {{(stays ? "[|batch.Clear()|]" : "batch.Clear()")}};
            }
        }
        """));

    [Theory]
    [InlineData("""
        readonly List<int>[] _slots = new List<int>[8];
        int _free;

        void Release(List<int> l)
        {
            [|l.Clear()|];
            if (_free < _slots.Length)
                _slots[_free++] = l;
        }
        """)]
    [InlineData("""
        static readonly Stack<Queue<int>> Free = new();

        void Finish(Queue<int> q)
        {
            while (q.Count > 0)
                q.Dequeue();
            [|Free.Push(q)|];
        }
        """)]
    [InlineData("""
        class Writer : StringWriter
        {
            [ThreadStatic] static Writer t_one;

            void Park()
            {
                [|GetStringBuilder().Clear()|];
                t_one = this;
            }
        }
        """)]
    [InlineData("""
        class Writer : StringWriter
        {
            [ThreadStatic] static Writer t_one;

            void Park()
            {
                var b = GetStringBuilder();
                if (b.Capacity > 1024)
                    return;
                b.Clear();
                t_one = this;
            }
        }
        """)]
    public Task A_buffer_may_be_parked(string members) => Snippet.Expect("SNUG2005", Snippet.Members(members));

    [Fact]
    public Task A_buffer_that_a_helper_empties_is_reported_once() => Snippet.Expect("SNUG2005", Snippet.Members("""
        static readonly List<int> Buffer = new();

        static void Refill(List<int> list, int[] rows) { list.Clear(); list.AddRange(rows); }

        static void First(int[] rows) => [|Refill(Buffer, rows)|];

        static void Second(int[] rows) => Refill(Buffer, rows);
        """));

    [Theory]
    [InlineData("!stop.IsCancellationRequested", "[|_batch.Clear()|]")]
    [InlineData("Console.Read() > 0", "_batch.Clear()")]
    public Task A_worker_may_empty_its_buffer_in_a_helper(string test, string clear) => Snippet.Expect("SNUG2005", Snippet.Members($$"""
        readonly List<int> _batch = new();

        void Work(Func<int[]> fetch, CancellationToken stop)
        {
            while ({{test}})
            {
                _batch.AddRange(fetch());
                Flush();
            }
        }

        void Flush() => {{clear}};
        """));

    [Theory]
    [InlineData("""
        class Message
        {
            public List<int> Parts = new();
            public void Reset() => [|Parts.Clear()|];
        }

        readonly ConcurrentBag<Message> _free = new();
        """)]
    [InlineData("""
        class Scratch { public List<int> Rows = new(); }
        [ThreadStatic] static Scratch t_own;

        void Use(int[] rows)
        {
            [|t_own.Rows.Clear()|];
            t_own.Rows.AddRange(rows);
        }
        """)]
    public Task The_owner_may_be_another_type(string members) => Snippet.Expect("SNUG2005", Snippet.Members(members));
}
