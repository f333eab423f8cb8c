namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>An access is checked against the code's own test, range or loop.</summary>
public class BoundsTests
{
    private const string Intrinsics = "System.Runtime.Intrinsics";

    [Theory]
    [InlineData("if (to.Length < #) return;")]
    [InlineData("if (to.Length <= # - 1) throw new ArgumentException();")]
    [InlineData("if ((uint)to.Length < (uint)#) return;")]
    [InlineData("if (to.Length - # < 0) return;")]
    [InlineData("if (to.Length is < #) return;")]
    [InlineData("if (to is not { Length: >= # }) return;")]
    [InlineData("if (to.Length != #) return;")]
    [InlineData("bool fits = to.Length >= #; if (!fits) return;")]
    [InlineData("Debug.Assert(to.Length >= #);")]
    [InlineData("ArgumentOutOfRangeException.ThrowIfLessThan(to.Length, #);")]
    [InlineData("to = to[..#];")]
    [InlineData("Require(to, #);")]
    public Task Three_bytes_checked_do_not_cover_four_written(string test) => Check.Twins("SNUG1001", "3", "4", $$"""
        static void Require(Span<byte> buffer, int needed)
        {
            if (buffer.Length < needed)
                throw new ArgumentException();
        }

        public void Put(Span<byte> to, uint colour)
        {
            {{test}}
            [|Unsafe.WriteUnaligned(ref MemoryMarshal.GetReference(to), colour)|];
        }
        """);

    [Theory]
    [InlineData("at + 4 > bytes.Length", "at + 8 > bytes.Length")]
    [InlineData("at > bytes.Length - sizeof(int)", "at > bytes.Length - sizeof(long)")]
    [InlineData("bytes.Length - at < 7", "bytes.Length - at < 8")]
    public Task A_test_at_an_offset_has_to_cover_the_value(string loose, string tight) => Check.Twins("SNUG1001", loose, tight, """
        public long Read(byte[] bytes, int at)
        {
            if (#)
                throw new EndOfStreamException();
            return [|Unsafe.ReadUnaligned<long>(ref bytes[at])|];
        }
        """);

    [Theory]
    [InlineData("i < row.Length", "i <= row.Length - 4")]
    [InlineData("i + 2 < row.Length", "i + 3 < row.Length")]
    [InlineData("i <= (row.Length & ~3)", "i < (row.Length & ~3)")]
    [InlineData("i <= row.Length - row.Length % 4", "i < row.Length - row.Length % 4")]
    public Task A_vector_step_needs_a_whole_vector(string loose, string tight) => Check.Twins("SNUG1001", loose, tight, $$"""
        public void Clear(Span<float> row)
        {
            ref float first = ref MemoryMarshal.GetReference(row);
            for (int i = 0; #; i += 4)
                [|{{Intrinsics}}.Vector128.StoreUnsafe(default, ref first, (nuint)i)|];
        }
        """);

    [Fact]
    public Task A_vector_of_the_machines_width_is_judged_too() => Check.Twins("SNUG1001", "i < row.Length", "i <= row.Length - Vector<int>.Count", """
        public Vector<int> Sum(int[] row)
        {
            Vector<int> sum = default;
            for (int i = 0; #; i += Vector<int>.Count)
                sum += [|Vector.LoadUnsafe(ref row[0], (nuint)i)|];
            return sum;
        }
        """);

    [Fact]
    public Task A_length_that_is_tested_to_be_whole_vectors_needs_no_more() => Check.Warnings($$"""
        public void Clear(Span<float> row)
        {
            if (row.Length % 4 != 0)
                throw new ArgumentException();
            for (int i = 0; i < row.Length; i += 4)
                {{Intrinsics}}.Vector128.StoreUnsafe(default, ref row[i]);
        }
        """);

    [Theory]
    [InlineData("int i = 0; i <= 16; i++", "int i = 0; i < 16; i++")]
    [InlineData("int i = 16; i > 0; i--", "int i = 15; i >= 0; i--")]
    [InlineData("int i = 0; i < 18; i += 2", "int i = 0; i < 16; i += 2")]
    public Task A_constant_loop_may_not_take_a_turn_too_many(string loose, string tight) => Check.Twins("SNUG1001", loose, tight, """
        float Sum(Matrix4x4 matrix)
        {
            float sum = 0;
            for (#)
                sum += [|Unsafe.Add(ref matrix.M11, i)|];
            return sum;
        }
        """);

    [Theory]
    [InlineData("i - 1", "i")]
    [InlineData("i + 1", "i")]
    [InlineData("values.Length - i", "values.Length - i - 1")]
    public Task A_step_stays_between_the_start_and_the_end(string outside, string inside) => Check.Twins("SNUG1001", outside, inside, """
        int Sum(int[] values)
        {
            int sum = 0;
            for (int i = 0; i < values.Length; i++)
                sum += [|Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(values), #)|];
            return sum;
        }
        """);

    [Fact]
    public Task A_search_downwards_needs_a_lower_bound() => Check.Twins("SNUG1001", "true", "last > 0", """
        int LastSet(Matrix4x4 matrix)
        {
            int last = 15;
            while (# && [|Unsafe.Add(ref matrix.M11, last)|] == 0)
                last--;
            return last;
        }
        """);

    [Fact]
    public Task Another_cursor_may_be_that_bound() => Check.Warnings("""
        byte* Match(byte* at, byte* low, uint pattern)
        {
            byte* wanted = (byte*)&pattern + 3;
            while (at > low && at[-1] == *wanted)
            {
                at--;
                wanted--;
            }

            return at;
        }
        """);

    [Fact]
    public Task Records_after_a_header_have_a_length_that_only_a_public_caller_can_break() => Check.Twins("SNUG1001", "public", "internal", """
        # static void Unfilter(Span<byte> row)
        {
            for (int left = row.Length, at = 1; left >= 4; left -= 4, at += 4)
                [|Unsafe.WriteUnaligned(ref Unsafe.Add(ref MemoryMarshal.GetReference(row), at), 0)|];
        }
        """);

    [Fact]
    public Task A_pointer_is_held_to_the_buffer_that_it_pins() => Check.Twins("SNUG1001", "<=", "<", """
        void Clear(int[] values)
        {
            fixed (int* first = values)
            {
                for (int i = 0; i # values.Length; i++)
                    [|first[i] = 0|];
            }
        }
        """);

    [Theory]
    [InlineData("void M(int x, int y) => [|Unsafe.CopyBlock(&x, &y, #)|];", "8", "4")]
    [InlineData("void M() { var key = new byte[16]; [|Unsafe.InitBlock(ref key[0], 0, #)|]; }", "32", "16")]
    [InlineData("void M(void* from) { byte* to = stackalloc byte[8]; [|Buffer.MemoryCopy(from, to, 64, #)|]; }", "12", "8")]
    [InlineData("void M() { void* block = NativeMemory.Alloc(4, 4); [|NativeMemory.Clear(block, #)|]; }", "20", "16")]
    [InlineData("void M(void* from) { void* to = NativeMemory.Alloc(8); [|NativeMemory.Copy(from, to, #)|]; }", "9", "8")]
    [InlineData("void M(int[] from) { nint to = Marshal.AllocHGlobal(16); [|Marshal.Copy(from, 0, to, #)|]; }", "5", "4")]
    [InlineData("void M(void* from) { # to = 0; [|Unsafe.Copy(ref Unsafe.AsRef<long>(from), &to)|]; }", "int", "long")]
    public Task A_block_has_to_fit(string members, string tooMuch, string enough) => Check.Twins("SNUG1001", tooMuch, enough, members);

    [Theory]
    [InlineData("void M(#[] a, #[] b) => [|Buffer.BlockCopy(a, 0, b, 0, 16)|];", "Vector4", "float")]
    [InlineData("void M(byte[] a, #[] b) => [|Buffer.BlockCopy(a, 0, b, 0, 16)|];", "Half", "ushort")]
    [InlineData("static void Move<T>(T[] a) => Buffer.BlockCopy(a, 8, a, 0, 8); void M(#[] a) => [|Move(a)|];", "string", "long")]
    [InlineData("void M(byte[] a) => [|Buffer.BlockCopy(a, 0, new int[2], 0, #)|];", "12", "8")]
    [InlineData("long M(byte[] a) => a.Length >= # ? [|MemoryMarshal.Read<long>(a)|] : 0;", "4", "8")]
    [InlineData("int M() { object box = #; return [|Unsafe.Unbox<int>(box)|]; }", "1L", "1")]
    public Task A_call_that_checks_its_arguments_throws_instead(string members, string refused, string accepted) => Check.Twins("SNUG1009", refused, accepted, members);

    [Fact]
    public Task A_stride_may_misalign_a_float() => Check.Twins("SNUG1011", "5", "8", """
        float Sum(byte[] records, int count)
        {
            float sum = 0;
            for (int i = 0; i < count; i++)
                sum += [|Unsafe.As<byte, float>(ref records[i * #])|];
            return sum;
        }
        """);

    [Theory]
    [InlineData("void M(object box) => {|SNUG1013:Unsafe.Unbox<int>(box)|} = 1;")]
    [InlineData("void M(object box) { ref int inside = ref {|SNUG1013:Unsafe.Unbox<int>(box)|}; inside++; }")]
    [InlineData("int M(object box) => Unsafe.Unbox<int>(box);")]
    [InlineData("void M(object box) => Unsafe.Unbox<Padded>(box).Value = 1;")]
    public Task A_box_may_be_read_but_not_replaced(string members) => Check.Warnings(members);

    [Theory]
    [InlineData("int M(ref int row, int i) => Unsafe.Add(ref row, i + 100);")]
    [InlineData("long M(byte* p, int n) => n > 3 ? *(long*)p : 0;")]
    [InlineData("long M(byte[] b, int at) => Unsafe.ReadUnaligned<long>(ref b[at]);")]
    [InlineData("long M(Span<byte> b) => b.IsEmpty ? 0 : Unsafe.ReadUnaligned<long>(ref b[0]);")]
    [InlineData("bool M(int[] a, ref int at) => Unsafe.AreSame(ref at, ref Unsafe.Add(ref a[0], a.Length));")]
    [InlineData("void M(void* from, void* to, uint n) => Unsafe.CopyBlock(to, from, n);")]
    public Task An_access_that_nothing_bounds_proves_nothing(string members) => Check.Warnings(members);
}
