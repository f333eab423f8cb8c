namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Offsets and lengths whose values the code itself lists.</summary>
public class NumberTests
{
    [Theory]
    [InlineData("for (int i = 0; i < 3; i++) at += 4;", "for (int i = 0; i < 2; i++) at += 4;")]
    [InlineData("for (int i = 0; i < 4; i++) at *= 2;", "for (int i = 0; i < 3; i++) at *= 2;")]
    [InlineData("while (at % 12 != 0) at++;", "while (at % 12 != 0 && at < 9) at++;")]
    [InlineData("for (int i = 0; i < (kind & 3); i++) at += 4;", "for (int i = 0; i < (kind & 3); i++) at += 2;")]
    [InlineData("at = Math.Abs(Math.Clamp(kind, 0, 4) - 12);", "at = Math.Abs(Math.Clamp(kind, 0, 4) - 9);")]
    [InlineData("at = int.Min(int.Max(kind, 0), 10);", "at = int.Min(int.Max(kind, 0), 9);")]
    [InlineData("at = kind & 15;", "at = kind & 7;")]
    [InlineData("at = Math.Abs(kind % 11);", "at = Math.Abs(kind % 10);")]
    public Task A_counter_has_its_exact_value_after_a_loop(string bad, string good) => Check.Twins("SNUG1001", bad, good, """
        int Last(int kind)
        {
            var row = new byte[13];
            int at = 1;
            #
            return [|Unsafe.ReadUnaligned<int>(ref Unsafe.Add(ref row[0], at))|];
        }
        """);

    [Fact]
    public Task A_struct_moves_its_own_cursor() => Check.Twins("SNUG1001", "6", "4", """
        struct Cursor
        {
            public int At;

            public void Skip(int count) => At += count;
        }

        int Read()
        {
            var row = new byte[8];
            var cursor = new Cursor();
            cursor.Skip(#);
            return [|Unsafe.ReadUnaligned<int>(ref Unsafe.Add(ref row[0], cursor.At))|];
        }
        """);

    [Fact]
    public Task A_loop_that_a_caller_ends_bounds_nothing() => Check.Warnings("""
        int Last(int fields)
        {
            var row = new byte[12];
            int at = 0;
            for (int i = 0; i < fields; i++)
                at += 4;
            return Unsafe.ReadUnaligned<int>(ref Unsafe.Add(ref row[0], at));
        }
        """);

    [Fact]
    public Task Two_loops_over_one_array_meet_the_same_elements() => Check.Warnings("""
        static byte[] Join(params byte[][] parts)
        {
            int total = 0, at = 0;
            foreach (byte[] part in parts)
                total += part.Length;
            var all = new byte[total];
            foreach (byte[] part in parts)
            {
                Buffer.BlockCopy(part, 0, all, at, part.Length);
                at += part.Length;
            }
            return all;
        }

        byte[] Packet() => Join(new byte[10], new byte[0], new byte[4]);
        """);

    [Theory]
    [InlineData("row * 4", "(row * 4) + 3")]
    [InlineData("1 + (row & 1)", "1 + (row & 3)")]
    public Task Every_length_leaves_a_tail(string bad, string good) => Check.Twins("SNUG1010", bad, good, """
        int[] Cells(int row) => [|MemoryMarshal.Cast<byte, int>(new byte[63].AsSpan(#))|].ToArray();
        """);

    [Theory]
    [InlineData("4 + (skip & 3)", "skip & 3")]
    [InlineData("4 + (skip & 1)", "2 + (skip & 1)")]
    public Task A_checked_read_that_never_fits_always_throws(string bad, string good) => Check.Twins("SNUG1009", bad, good, """
        int Read(int skip) => [|MemoryMarshal.Read<int>(new byte[7].AsSpan(#))|];
        """);

    [Theory]
    [InlineData("(uint)at > (uint)(data.Length - 8)", "data.Length < 8 || (uint)at > (uint)(data.Length - 8)")]
    [InlineData("(uint)at > (uint)data.Length - 8", "at < 0 || at > data.Length - 8")]
    public Task An_unsigned_limit_wraps_for_a_short_buffer(string bad, string good) => Check.Twins("SNUG1001", bad, good, """
        public long Read(ReadOnlySpan<byte> data, int at)
        {
            if (#)
                return 0;
            return [|Unsafe.ReadUnaligned<long>(ref Unsafe.Add(ref MemoryMarshal.GetReference(data), at))|];
        }
        """);

    [Fact]
    public Task An_element_is_taken_of_a_cast_that_is_too_short() => Check.Twins("SNUG1009", "4", "8", """
        long First(ReadOnlySpan<byte> page) => [|MemoryMarshal.Cast<byte, long>(page.Slice(16, #))|][0];
        """);

    [Fact]
    public Task A_test_ends_inside_the_element_that_is_taken() => Check.Twins("SNUG1009", "4", "8", """
        long First(ReadOnlySpan<byte> page) => page.Length < # ? 0 : [|MemoryMarshal.Cast<byte, long>(page)[0]|];
        """);

    [Fact]
    public Task A_block_as_long_as_its_buffer_fits_at_no_offset() => Check.Twins("SNUG1009", "start", "0", """
        byte[] Part(byte[] all, int start, int count)
        {
            var part = new byte[count];
            [|Buffer.BlockCopy(all, start, part, #, count)|];
            return part;
        }
        """);

    [Fact]
    public Task A_cast_is_copied_into_as_many_bytes_as_it_had_elements() => Check.Twins("SNUG1009", "samples.Length", "samples.Length * 4", """
        void Save(float[] samples) => [|MemoryMarshal.AsBytes(samples.AsSpan()).CopyTo(new byte[#])|];
        """);

    [Theory]
    [InlineData("BitConverter.ToInt64(word, 0)", "BitConverter.ToInt32(word, 0)")]
    [InlineData("BitConverter.ToInt32(word, 1)", "BitConverter.ToInt16(word, 1)")]
    [InlineData("System.Buffers.Binary.BinaryPrimitives.WriteInt64BigEndian(word, 1)", "System.Buffers.Binary.BinaryPrimitives.WriteInt32BigEndian(word, 1)")]
    [InlineData("System.Runtime.Intrinsics.Vector128.Create<byte>(word)", "System.Runtime.Intrinsics.Vector128.Create<byte>(new byte[16])")]
    public Task A_framework_read_or_write_needs_its_bytes(string bad, string good) => Check.Twins("SNUG1009", bad, good, """
        void Use()
        {
            var word = new byte[4];
            [|#|];
        }
        """);

    [Fact]
    public Task A_tested_length_is_followed_into_a_helper() => Check.Twins("SNUG1001", "4", "8", """
        static long Footer(byte* start, int length) => *(long*)(start + length - 8);

        long Sum(ReadOnlySpan<byte> receipt)
        {
            if (receipt.Length < #)
                return 0;
            fixed (byte* start = receipt)
                return [|Footer(start, receipt.Length)|];
        }
        """);

    [Fact]
    public Task A_block_ends_past_each_buffer_that_it_may_be_in() => Check.Twins("SNUG1001", "used + 1", "used", """
        void Pad(string name, int width)
        {
            int used = Encoding.UTF8.GetByteCount(name), room = Math.Max(width, used + 1);
            byte* line = room <= 256 ? (byte*)NativeMemory.Alloc((nuint)room) : (byte*)Marshal.AllocHGlobal(room);
            [|Unsafe.InitBlock(line + #, 0, (uint)(room - used))|];
        }
        """);
}
