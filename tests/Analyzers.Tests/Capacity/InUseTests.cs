namespace Snugcast.Analyzers.Tests.Capacity;

/// <summary>Room that is used again, or that cannot be given back, is no waste.</summary>
public class InUseTests
{
    [Theory]
    [InlineData("Items.Clear(); [|Items.AddRange(rows)|]; Items.RemoveRange(10, Items.Count - 10);")]
    [InlineData("""
        Items.Clear();
        Items.AddRange(rows);
        if (Items.Count > 5000)
            Items.RemoveRange(5000, Items.Count - 5000);
        """)]
    public Task A_refill_that_is_cut_only_on_overflow_uses_its_room(string body) => Snippet.Expect("SNUG2001", Snippet.Method(body));

    [Theory]
    [InlineData("""
        var jobs = [|rows.ToList()|];
        Kept = jobs;
        foreach (int row in lazy)
            jobs.RemoveAll(job => job > row);
        """)]
    [InlineData("""
        var jobs = rows.ToList();
        Kept = jobs;
        while (!Stop.IsCancellationRequested)
        {
            await Task.Delay(9);
            jobs.RemoveAll(Rare);
        }
        """)]
    public Task A_list_that_is_worked_on_until_the_program_stops_has_no_afterwards(string body) =>
        Snippet.Expect("SNUG2001", Snippet.Method(body, "CancellationToken Stop;"));

    [Theory]
    [InlineData("[|Items.AddRange(rows)|]; Items.RemoveAll(Rare); Changed();")]
    [InlineData("Items.AddRange(rows); Items.RemoveAll(Rare); Changed(); Items.Clear();")]
    public Task A_field_may_hold_the_same_list_after_code_that_could_replace_it(string body) =>
        Snippet.Expect("SNUG2001", Snippet.Method(body, "protected virtual void Changed() { }"));

    [Theory]
    [InlineData("""
        static readonly MemoryStream s_out = new();

        void Put(byte[] b)
        {
            [|s_out.SetLength(0)|];
            s_out.Write(b);
        }
        """)]
    [InlineData("""
        static readonly MemoryStream s_out = new(new byte[100_000]);

        void Put(byte[] b)
        {
            s_out.SetLength(0);
            s_out.Write(b);
        }
        """)]
    public Task A_stream_over_an_array_needs_no_cap(string members) => Snippet.Expect("SNUG2005", Snippet.Members(members));

    [Theory]
    [InlineData("var all = new List<int>(); foreach (int row in rows) { all.Add(row); [|all.TrimExcess()|]; }")]
    [InlineData("""
        var all = new OrderedDictionary<int, int>();
        foreach (int row in rows)
        {
            all.Add(row, 0);
            all.TrimExcess();
        }
        """)]
    public Task A_trimmed_hash_table_still_has_room_to_grow(string body) => Snippet.Expect("SNUG2004", Snippet.Method(body));

    [Fact]
    public Task A_loop_regrows_its_list_whatever_else_it_changes() =>
        Snippet.Expect("SNUG2004", Snippet.Members("""
            void Load(BinaryReader reader, Func<bool> hasMore)
            {
                var names = new List<string>();
                var letters = new char[16];
                while (hasMore())
                {
                    int length = reader.ReadInt32();
                    if (length > letters.Length)
                        letters = new char[64];
                    [|names.Capacity += 8|];
                    names.Add(new string(letters, 0, reader.Read(letters, 0, length)));
                }
            }
            """));
}
