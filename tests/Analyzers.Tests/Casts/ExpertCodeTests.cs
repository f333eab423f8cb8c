namespace Snugcast.Analyzers.Tests.Casts;

/// <summary>Idioms of real libraries that look like faults.</summary>
public class ExpertCodeTests
{
    [Theory]
    [InlineData("struct Record { int _length; nint _payload; public long First => *(long*)Unsafe.AsPointer(ref _payload); }")]
    [InlineData("struct Record { public int Length, First; } long M(ref Record r) => Unsafe.As<int, long>(ref r.First);")]
    [InlineData("void M(Span<byte> body) { fixed (byte* p = body) *(int*)(p - 4) = body.Length; }")]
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
}
