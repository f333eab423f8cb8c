namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>What moves, what ends with its method, and what is read-only.</summary>
public class MovingMemoryTests
{
    [Fact]
    public Task A_captured_local_moves() => Check.Twins("SNUG1012", "() => total++", "() => { }", """
        [DllImport("native")]
        static extern void Use(void* address);

        void Count(Action<Action> run)
        {
            int total = 0;
            Use([|Unsafe.AsPointer(ref total)|]);
            run(#);
        }
        """);

    [Fact]
    public Task So_does_one_that_lives_across_a_yield() => Check.Twins("SNUG1012", "", "total = 0;", """
        [DllImport("native")]
        static extern void Use(void* address);

        IEnumerable<int> Count()
        {
            int total = 0;
            yield return 1;
            #
            unsafe { Use([|Unsafe.AsPointer(ref total)|]); }
            Console.Write(total);
        }
        """);

    [Fact]
    public Task A_static_struct_moves_if_it_holds_a_reference() => Check.Twins("SNUG1012", "Holder", "Rgba", """
        [DllImport("native")]
        static extern void Use(void* address);

        static # s_slot;

        void Lend() => Use([|Unsafe.AsPointer(ref s_slot)|]);
        """);

    [Theory]
    [InlineData("new string('-', 9)", "\"rule\"")]
    [InlineData("new char[100_000]", "GC.AllocateArray<char>(9, pinned: true)")]
    [InlineData("Encoding.ASCII.GetChars([1])", "\"rule\"")]
    public Task A_new_buffer_moves_once_its_pin_ends(string bad, string good) => Check.Twins("SNUG1012", bad, good, """
        char First()
        {
            char* kept;
            fixed (char* start = #)
                kept = start;
            return [|*kept|];
        }
        """);

    [Fact]
    public Task Only_a_pinning_handle_pins() => Check.Twins("SNUG1012", "GCHandleType.Normal", "GCHandleType.Pinned", """
        [DllImport("native")]
        static extern void Use(void* address);

        void Lend()
        {
            var cells = new int[4];
            GCHandle handle = GCHandle.Alloc(cells, #);
            Use([|Unsafe.AsPointer(ref cells[0])|]);
            handle.Free();
        }
        """);

    [Fact]
    public Task A_handles_address_ends_with_the_handle() => Check.Twins("SNUG1012", "handle.Free();", "", """
        IntPtr Address(byte[] bytes)
        {
            GCHandle handle = GCHandle.Alloc(bytes, GCHandleType.Pinned);
            IntPtr address = handle.AddrOfPinnedObject();
            #
            return [|address|];
        }
        """);

    [Fact]
    public Task An_array_may_move_between_two_addresses() => Check.Warnings("""
        long Stride<T>()
        {
            var pair = new T[2];
            return (long)Unsafe.AsPointer(ref pair[1]) - (long){|SNUG1012:Unsafe.AsPointer(ref pair[0])|};
        }
        """);

    [Fact]
    public Task A_prefetch_may_miss() => Check.Warnings("""
        void Warm() => System.Runtime.Intrinsics.X86.Sse.Prefetch0(Unsafe.AsPointer(ref (new int[4])[0]));
        """);

    [Fact]
    public Task A_ref_that_is_not_pinned_is_a_suggestion_in_any_member_and_a_warning_at_a_call() => Check.All("""
        [DllImport("native")]
        static extern void Use(void* address);

        static void Lend(ref int cell) => Use({|SNUG1103:Unsafe.AsPointer(ref cell)|});

        void OfArray() => {|SNUG1012:Lend(ref (new int[4])[0])|};

        void OfLocal(int cell) => Lend(ref cell);
        """);

    [Theory]
    [InlineData("&cell", "other")]
    [InlineData("spare", "other")]
    [InlineData("Unsafe.AsPointer(ref cell)", "other")]
    public Task An_address_of_the_stack_is_returned(string bad, string good) => Check.Twins("SNUG1012", bad, good, """
        void* Address(int cell, void* other)
        {
            byte* spare = stackalloc byte[4];
            return [|#|];
        }
        """);

    [Theory]
    [InlineData("list.Add(1);", "list.RemoveAt(1);")]
    [InlineData("list.TrimExcess();", "list.Add(1); cells = CollectionsMarshal.AsSpan(list);")]
    public Task A_lists_span_is_stale_once_it_has_grown(string bad, string good) => Check.Twins("SNUG1012", bad, good, """
        void Mark(List<int> list)
        {
            Span<int> cells = CollectionsMarshal.AsSpan(list);
            #
            [|cells[0] = 2|];
        }
        """);

    [Fact]
    public Task A_stale_span_may_still_be_read() => Check.Warnings("""
        void Repeat(List<int> list)
        {
            foreach (int cell in CollectionsMarshal.AsSpan(list))
                list.Add(cell);
        }
        """);

    [Fact]
    public Task A_literal_is_written_through_fixed() => Check.Twins("SNUG1013", "\"draft\"", "\"draft\".ToCharArray()", """
        void Capitalise()
        {
            fixed (char* label = #)
                [|label[0] = 'D'|];
        }
        """);

    [Fact]
    public Task A_constant_span_is_read_only() => Check.Twins("SNUG1013", "3", "last", """
        void Reweigh(byte last)
        {
            ReadOnlySpan<byte> weights = [1, 2, #];
            [|MemoryMarshal.GetReference(weights) = 4|];
        }
        """);

    [Fact]
    public Task A_ref_field_is_initialized_and_not_read() => Check.Warnings("""
        readonly ref struct Erased(ref string text)
        {
            readonly ref byte _slot = ref Unsafe.As<string, byte>(ref text);
        }
        """);
}
