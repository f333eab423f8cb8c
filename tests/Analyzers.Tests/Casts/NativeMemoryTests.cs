namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Native and pinned memory, however it is spelt.</summary>
public class NativeMemoryTests
{
    [Theory]
    [InlineData("*[|(long*)(block + 4)|] = 1", "*[|(long*)(block + 0)|] = 1")]
    [InlineData("*[|(long*)IntPtr.Add(block, 4)|] = 1", "*[|(long*)IntPtr.Add(block, 0)|] = 1")]
    [InlineData("*[|(long*)(block + 4).ToPointer()|] = 1", "*[|(long*)(block + 0).ToPointer()|] = 1")]
    [InlineData("[|Marshal.WriteInt64(new IntPtr(block.ToInt64() + 4), 1)|]", "[|Marshal.WriteInt64(new IntPtr(block.ToInt64() + 0), 1)|]")]
    [InlineData("[|Marshal.ReadInt32(block, 5)|]", "[|Marshal.ReadInt32(block, 4)|]")]
    [InlineData("[|Marshal.StructureToPtr(new Flagged(), block + 4, false)|]", "[|Marshal.StructureToPtr(new Flagged(), block + 0, false)|]")]
    [InlineData("[|Marshal.PtrToStructure<Padded>(block + 4)|]", "[|Marshal.PtrToStructure<Padded>(block + 0)|]")]
    [InlineData("[|Encoding.ASCII.GetString((byte*)block, 9)|]", "[|Encoding.ASCII.GetString((byte*)block, 8)|]")]
    [InlineData("[|Marshal.PtrToStringUni(block, 8)|]", "[|Marshal.PtrToStringUni(block, 4)|]")]
    public Task A_block_has_one_end(string bad, string good) => Check.Twins("SNUG1001", bad, good, """
        void Use()
        {
            IntPtr block = Marshal.AllocCoTaskMem(8);
            #;
        }
        """);

    [Fact]
    public Task A_helper_may_allocate_and_align() => Check.Twins("SNUG1015", "count", "count * sizeof(long)", """
        static IntPtr Take(int bytes) => new(((long)Marshal.AllocHGlobal(bytes + 15) + 15) & ~15L);

        void Fill(int count)
        {
            var cells = (long*)Take(#);
            for (int i = 0; i < count; i++)
                [|cells[i]|] = 0;
        }
        """);

    [Fact]
    public Task A_block_in_a_field_keeps_its_size() => Check.Twins("SNUG1001", "12", "8", """
        readonly IntPtr _block = Marshal.AllocHGlobal(16);

        long Read() => [|Marshal.ReadInt64(_block, #)|];
        """);

    [Fact]
    public Task A_field_that_sizes_a_block_counts_bytes() => Check.Twins("SNUG1015", "count", "count * sizeof(int)", """
        IntPtr _block;
        readonly int _count;

        public Program(int count)
        {
            _count = count;
            _block = Marshal.AllocHGlobal(#);
        }

        Span<int> Cells => [|new Span<int>((void*)_block, _count)|];

        void Free() => _block = IntPtr.Zero;
        """);

    [Fact]
    public Task A_loop_runs_past_the_field_that_sizes_its_block() => Check.Twins("SNUG1001", "<=", "<", """
        readonly int* _cells;
        readonly int _count;

        public Program(int count)
        {
            _count = count;
            _cells = (int*)NativeMemory.Alloc((nuint)(count * sizeof(int)));
        }

        void Clear()
        {
            for (int i = 0; i # _count; i++)
                [|_cells[i] = 0|];
        }
        """);

    [Fact]
    public Task A_field_that_changes_by_itself_sizes_nothing() => Check.Warnings("""
        readonly IntPtr _block;
        int _count;

        public Program(int bytes)
        {
            _count = bytes;
            _block = Marshal.AllocHGlobal(bytes);
        }

        void Resize(int cells) => _count = cells;

        Span<int> Cells => new Span<int>((void*)_block, _count);
        """);

    [Fact]
    public Task A_handles_address_has_the_bounds_of_its_array() => Check.Twins("SNUG1001", "4", "8", """
        long Read()
        {
            GCHandle handle = GCHandle.Alloc(new byte[#], GCHandleType.Pinned);
            return [|Marshal.ReadInt64(handle.AddrOfPinnedObject())|];
        }
        """);

    [Fact]
    public Task So_has_that_of_pinned_memory() => Check.Twins("SNUG1001", "4", "8", """
        void Write()
        {
            using var handle = new byte[#].AsMemory().Pin();
            *[|(long*)handle.Pointer|] = 1;
        }
        """);

    [Fact]
    public Task A_fixed_size_buffer_ends_before_the_next_field() => Check.Twins("SNUG1001", "8", "7", """
        struct Tag
        {
            fixed byte _name[8];
            int _id;

            void Terminate() => [|_name[#] = 0|];
        }
        """);

    [Fact]
    public Task A_last_buffer_may_stand_for_what_follows() => Check.Warnings("""
        struct Packet
        {
            int _length;
            fixed byte _data[4];

            byte Tenth() => _data[9];

            Span<byte> Body => MemoryMarshal.CreateSpan(ref _data[0], 100);
        }
        """);

    [Fact]
    public Task A_span_over_a_structs_own_fields_stays_in_it() => Check.Twins("SNUG1001", "4", "3", """
        struct Triple
        {
            int _a, _b, _c;

            Span<int> All => [|MemoryMarshal.CreateSpan(ref _a, #)|];
        }
        """);

    [Fact]
    public Task A_number_is_lent_as_a_wider_one() => Check.Twins("SNUG1001", "int", "long", """
        [DllImport("native")]
        static extern void Measure(long* size);

        void Use()
        {
            # size;
            Measure([|(long*)&size|]);
        }
        """);
}
