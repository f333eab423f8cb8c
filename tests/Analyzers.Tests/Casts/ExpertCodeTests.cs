namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Idioms of real libraries that look like faults.</summary>
public class ExpertCodeTests
{
    [Theory]
    [InlineData("""
        struct Record
        {
            int _length;
            nint _payload;
            public long First => *(long*)Unsafe.AsPointer(ref _payload);
        }
        """)]
    [InlineData("struct Record { public int Length, First; } long M(ref Record r) => Unsafe.As<int, long>(ref r.First);")]
    [InlineData("void M(Span<byte> body) { fixed (byte* p = body) *(int*)(p - 4) = body.Length; }")]
    [InlineData("bool M(ReadOnlySpan<char> name) { fixed (char* p = name) return p[name.Length] == 0; }")]
    [InlineData("decimal M(byte* cell, TypeCode type) => type == TypeCode.Decimal ? *(decimal*)cell : 0;")]
    [InlineData("int M(IReadOnlyList<byte> data) => data is byte[] array ? MemoryMarshal.Cast<byte, int>(array)[0] : 0;")]
    public Task Memory_whose_real_type_or_extent_is_elsewhere_is_silent(string members) => Check.Warnings(members);

    [Fact]
    public Task A_last_field_may_stand_for_a_row() => Check.Warnings("""
        struct Format { public long Tag, Rate; public int Count; public short First; }

        int Sum(ref Format format)
        {
            int sum = 0;
            fixed (short* row = &format.First)
            {
                for (int i = 0; i < 7; i++)
                    sum += row[i];
            }

            return sum;
        }
        """);

    [Fact]
    public Task A_helper_may_load_a_register_from_a_narrower_parameter() => Check.Warnings("""
        static object Load(in Vector2 pair) => Unsafe.As<Vector2, System.Runtime.Intrinsics.Vector128<float>>(ref Unsafe.AsRef(in pair));

        object M(Vector2 centre) => Load(centre);
        """);

    [Fact]
    public Task A_mark_for_none_yet_is_no_index() => Check.Warnings("""
        void Link(int[] next, bool[] isUsed)
        {
            int first = -1, last = -1;
            for (int i = 0; i < isUsed.Length; i++)
            {
                if (!isUsed[i])
                    continue;
                if (first < 0)
                    first = i;
                else
                    Unsafe.Add(ref next[0], last) = i;
                last = i;
            }
        }
        """);

    [Fact]
    public Task A_nullable_tag_may_name_the_type_argument() => Check.Warnings("""
        static T Half<T>(TypeCode? kind) where T : unmanaged
        {
            float half = 0.5f;
            return (kind ?? TypeCode.Empty) == TypeCode.Single ? *(T*)&half : default;
        }

        double M(TypeCode kind) => Half<double>(kind);
        """);

    [Theory]
    [InlineData("object M(Span<float> s) => System.Runtime.Intrinsics.Vector128.CreateScalar(Unsafe.As<float, double>(ref s[0]));")]
    [InlineData("void M(Span<float> s, double lanes) => Unsafe.As<float, double>(ref s[0]) = lanes;")]
    [InlineData("void M(float* from, float* to) => *(double*)to = *(double*)from;")]
    [InlineData("double M(Span<float> s) => {|SNUG1007:Unsafe.As<float, double>(ref s[0])|} * 2;")]
    public Task A_double_may_carry_two_floats_but_is_no_number(string members) => Check.Warnings(members);

    [Fact]
    public Task A_ref_to_the_first_byte_stands_for_the_whole_value() => Check.Warnings("""
        interface IFiller { void FillThree(ref byte pattern); }

        void Fill<T>(IFiller filler, T value)
        {
            if (Unsafe.SizeOf<T>() == 3)
                filler.FillThree(ref Unsafe.As<T, byte>(ref value));
        }
        """);

    [Theory]
    [InlineData("void Put<T>(ref T to) where T : struct, IRoom")]
    [InlineData("void Put(IRoom to)")]
    [InlineData("void Put(Room to)")]
    public Task A_span_property_is_read_afresh_after_its_buffer_grows(string method) => Check.Warnings($$"""
        interface IRoom { Span<byte> Free { get; } void Grow(); }

        sealed class Room
        {
            public byte[] Bytes;
            public Span<byte> Free => Bytes.AsSpan(Console.Read());
            public void Grow() => Array.Resize(ref Bytes, 2 * Bytes.Length);
        }

        {{method}}
        {
            if (to.Free.Length < 2)
                to.Grow();
            Unsafe.WriteUnaligned(ref MemoryMarshal.GetReference(to.Free), 'a');
        }
        """);

    [Fact]
    public Task What_the_contents_may_promise_is_only_a_suggestion() => Check.All("""
        int Decode(byte[] text, int at)
        {
            if (at >= text.Length)
                return -1;
            ref byte lead = ref text[at];
            return lead < 0x80 ? lead : {|SNUG1101:Unsafe.Add(ref lead, 1)|};
        }
        """);

    [Fact]
    public Task A_copy_of_a_counter_keeps_its_bound() => Check.Warnings("""
        void Put(Vector4 slots, int used)
        {
            int free = 0;
            for (int i = 0; i < 4; i++)
            {
                if ((used & (1 << i)) == 0)
                    free = i;
            }

            ((float*)&slots)[free] = 1;
        }
        """);

    [Fact]
    public Task A_count_may_be_whole_records() => Check.Warnings("""
        public byte[] Triangles(int indices)
        {
            var bytes = new byte[indices * 4];
            fixed (byte* start = bytes)
            {
                var next = (int*)start;
                for (int i = 0; i < indices; i += 3)
                {
                    *next++ = i;
                    *next++ = i + 2;
                    *next++ = i + 1;
                }
            }

            return bytes;
        }
        """);

    [Fact]
    public Task A_test_may_show_an_element_to_be_one_byte() => Check.Warnings("""
        T[] Import<T>(nint data, int length) => Run(() =>
        {
            var array = new T[length];
            if (typeof(T) == typeof(sbyte))
                Marshal.Copy(data, (byte[])(object)array, 0, length);
            return array;
        });

        static TResult Run<TResult>(Func<TResult> act) => act();
        """);

    [Fact]
    public Task The_distance_to_the_end_of_a_buffer_fits_in_it() => Check.Warnings("""
        void KeepRest(ReadOnlySpan<byte> input, byte[] scratch)
        {
            ref byte next = ref Unsafe.AsRef(in input[0]);
            ref byte end = ref Unsafe.Add(ref next, input.Length);
            uint left = (uint)Unsafe.ByteOffset(ref next, ref end);
            if (left < 5)
                Unsafe.CopyBlockUnaligned(ref scratch[0], ref next, left);
        }
        """);

    [Theory]
    [InlineData("name[^1]")]
    [InlineData("name[name.Length - 1]")]
    public Task A_last_character_that_is_read_apart_is_not_lost(string last) => Check.Warnings($$"""
        static uint Hash(string name)
        {
            uint hash = 0;
            foreach (uint two in MemoryMarshal.Cast<char, uint>(name.AsSpan()))
                hash += two;
            return name.Length % 2 == 1 ? hash + {{last}} : hash;
        }

        uint M() => Hash("width");
        """);
}
