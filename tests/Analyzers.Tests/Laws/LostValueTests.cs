using Snugcast.Analyzers.Tests.Casts;

namespace Snugcast.Analyzers.Tests.Laws;

/// <summary>What the engine did not understand is never evidence. Each twin differs only in what stands for <c>#</c>.</summary>
public class LostValueTests
{
    private const string Helpers = """
        public interface IPolicy { void Demand(int size); bool Allows(int size); int Round(int size); }
        static void Ensure(bool holds) { if (!holds) throw new IOException(); }
        static int Deep(int n) => D1(n);
        static int D1(int n) => D2(n);
        static int D2(int n) => D3(n);
        static int D3(int n) => D4(n);
        static int D4(int n) => D5(n);
        static int D5(int n) => D6(n);
        static int D6(int n) => D7(n);
        static int D7(int n) => n;

        """;

    [Theory]
    [InlineData("Console.WriteLine();", "policy.Demand(kind);")]
    [InlineData("Ensure(kind >= 1);", "Ensure(kind >= 3);")]
    [InlineData("if (!policy.Allows(other)) return 0;", "if (!policy.Allows(kind)) return 0;")]
    [InlineData("if (Deep(other) < 3) return 0;", "if (Deep(kind) < 3) return 0;")]
    [InlineData("if (Math.Sqrt(other) < 2) return 0;", "if (Math.Sqrt(kind) < 2) return 0;")]
    [InlineData("kind = Math.Clamp(kind, 2, 9);", "kind = Math.Clamp(kind, 3, 9);")]
    [InlineData("other = policy.Round(other);", "kind = policy.Round(kind);")]
    public Task A_test_that_may_shut_out_the_example_silences_it(string bad, string good) =>
        Check.Twins("SNUG1001", bad, good, Helpers + """
            long Read(int kind, int other, IPolicy policy)
            {
                #
                var field = new byte[kind < 3 ? 4 : 8];
                return [|Unsafe.ReadUnaligned<long>(ref field[0])|];
            }
            """);

    [Theory]
    [InlineData("_ = bytes[at + 5];", "_ = bytes[at + 7];")]
    [InlineData("_ = bytes.AsSpan(at, 6);", "_ = bytes.AsSpan(at, 8);")]
    [InlineData("_ = BitConverter.ToInt32(bytes, at);", "_ = BitConverter.ToInt32(bytes, at + 4);")]
    [InlineData("if (at == 0) _ = bytes[at + 7];", "_ = bytes[at + 7];")]
    public Task An_example_gets_past_the_checks_that_the_runtime_makes(string bad, string good) =>
        Check.Twins("SNUG1001", bad, good, """
            public long Read(byte[] bytes, int at)
            {
                if (at < 0 || at + 4 > bytes.Length) return 0;
                #
                return [|Unsafe.ReadUnaligned<long>(ref bytes[at])|];
            }
            """);

    [Fact]
    public Task A_checked_copy_that_throws_first_is_the_only_fault() =>
        Check.Warnings("""
            public long Read(byte[] bytes, int at)
            {
                if (at < 0 || at + 4 > bytes.Length) return 0;
                {|SNUG1009:Buffer.BlockCopy(new byte[8], 0, bytes, at, 8)|};
                return Unsafe.ReadUnaligned<long>(ref bytes[at]);
            }
            """);

    [Fact]
    public Task What_a_collection_says_of_itself_may_be_bound_to_its_count() =>
        Check.Twins("SNUG1001", "others", "rows", """
            long Read(List<int> rows, List<int> others)
            {
                var field = new byte[rows.Count > 0 ? 8 : 4];
                return #.Any() ? [|Unsafe.ReadUnaligned<long>(ref field[0])|] : 0;
            }
            """);

    [Fact]
    public Task Code_that_is_wrong_whenever_it_runs_warns_behind_any_test() =>
        Check.Warnings(Helpers + """
            long Read(int kind, IPolicy policy)
            {
                policy.Demand(kind);
                return policy.Allows(Deep(kind)) ? {|SNUG1001:Unsafe.As<int, long>(ref kind)|} : 0;
            }
            """);

    [Fact]
    public async Task A_lost_number_that_cancels_out_needs_no_example()
    {
        const string Terminated = Helpers + """
            void Fill(IPolicy policy)
            {
                int count = policy.Round(5);
                var words = (int*)Marshal.AllocHGlobal(count * sizeof(int) + #);
                [|words[count] = -1|];
            }
            """;
        await Check.Twins("SNUG1001", "1", "4", Terminated);
        Assert.StartsWith("This writes 4 bytes, ending 3 bytes past the end of", (await Check.Single(Terminated.Replace("#", "1").Replace("[|", "").Replace("|]", ""))).GetMessage());
    }

    [Fact]
    public Task The_call_that_is_handed_a_faulty_value_is_no_guard_against_it() =>
        Check.Warnings("""
            public interface IDevice { void Draw(int* points, int count); }
            void Draw(IDevice device, int count)
            {
                int* first = null;
                if (count > 0)
                {
                    fixed (int* pinned = new int[count])
                        first = pinned;
                }
                {|SNUG1012:device.Draw(first, count)|};
            }
            """);

    [Fact]
    public Task An_example_may_need_two_lengths_that_are_both_large() =>
        Check.Warnings("""
            public Guid Last(ReadOnlySpan<byte> source, Span<byte> target)
            {
                int length = Math.Min(source.Length, target.Length);
                if (length < 16 || length % 16 == 0)
                    return default;
                return {|SNUG1001:Unsafe.Add(ref Unsafe.As<byte, Guid>(ref MemoryMarshal.GetReference(source)), length / 16)|};
            }
            """);

    [Theory]
    [InlineData("Count();", "Refill();")]
    [InlineData("Count();", "RefillLater();")]
    [InlineData("Count();", "_onEmpty(this);")]
    [InlineData("Count();", "Notify();")]
    [InlineData("using (new MemoryStream()) { }", "using (new Scope(this)) { }")]
    [InlineData("Count();", "Scoped();")]
    [InlineData("Count();", "Indexed();")]
    public Task A_call_that_cannot_be_resolved_may_assign_a_field(string bad, string good) =>
        Check.Twins("SNUG1001", bad, good, """
            public byte[] Window; int _reads; Action<Program> _onEmpty;
            void Count() => _reads++;
            protected virtual void Refill() { }
            void RefillLater() => Refill();
            void Notify() => _onEmpty(this);
            sealed class Scope(Program owner) : IDisposable { public void Dispose() => owner.Window = new byte[8]; }
            void Scoped() { using var scope = new Scope(this); }
            int this[int size] { set => Window = new byte[size]; }
            void Indexed() => this[8] = 0;
            long Read()
            {
                Window = new byte[2];
                #
                return [|Unsafe.ReadUnaligned<long>(ref Window[0])|];
            }
            """);

    [Theory]
    [InlineData("for (int i = 0; i < 3; i++) { if (stops[i]) break; at += 2; }", "for (int i = 0; i < 2; i++) { if (stops[i]) break; at += 2; }")]
    [InlineData("while (at < 5) at += 3;", "while (at < 3) at += 2;")]
    [InlineData("for (int i = 0; i < 9; i++) { at += 2; if (at > 5) break; }", "for (int i = 0; i < 9; i++) { at += 2; if (at > 3) break; }")]
    public Task A_loop_is_replayed_turn_by_turn(string bad, string good) =>
        Check.Twins("SNUG1001", bad, good, """
            int Read(bool[] stops)
            {
                var record = new byte[8];
                int at = 0;
                #
                return at < record.Length ? [|Unsafe.ReadUnaligned<int>(ref record[at])|] : 0;
            }
            """);

    [Fact]
    public Task Unsigned_arithmetic_that_may_wrap_is_no_evidence() =>
        Check.Warnings("""
            void Scatter(uint* seeds)
            {
                byte* hits = stackalloc byte[256];
                for (uint seed = 1; seed < 50; seed++)
                    hits[seed * 0x9E3779B1u >> 24] = 1;
            }
            int Previous(ReadOnlySpan<int> all)
            {
                int sum = 0;
                for (nuint next = 0; next < (nuint)all.Length; next++)
                {
                    if (next - 1 < (nuint)all.Length)
                        sum += Unsafe.Add(ref MemoryMarshal.GetReference(all), next - 1);
                }
                return sum;
            }
            """);

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public Task An_event_that_is_too_far_back_to_be_read_may_still_have_happened(int stores) =>
        Check.Warnings($$"""
            void Send(Stream stream, int value)
            {
                Span<Padded> one = stackalloc Padded[1];
                MemoryMarshal.AsBytes(one).Clear();
                {{string.Concat(Enumerable.Repeat("one[0].Value = value++;", stores))}}
                stream.Write(MemoryMarshal.AsBytes(one));
            }
            """);

    [Fact]
    public Task A_guard_that_a_long_path_has_forgotten_still_counts() =>
        Check.Warnings($$"""
            long Read(int kind, int[] marks)
            {
                if (kind < 3) return 0;
                {{string.Concat(Enumerable.Range(0, 120).Select(index => $"if (marks[{index}] < 0) return 1;"))}}
                var field = new byte[kind < 3 ? 4 : 8];
                return Unsafe.ReadUnaligned<long>(ref field[0]);
            }
            """);
}
