using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

public class ViewTests
{
    [Theory]
    [InlineData(LengthGuard.SingleValue, "x x 1 x x x")]
    [InlineData(LengthGuard.SingleMany, "< < 1 1 2 2")]
    [InlineData(LengthGuard.Pedantic, "< < 1 x 2 x")]
    [InlineData(LengthGuard.AllOrNothing, "0 x 1 x 2 x")]
    [InlineData(LengthGuard.Permissive, "0 0 1 1 2 2")]
    public void Each_guard_judges_zero_to_five_bytes_as_short(LengthGuard guard, string expected) =>
        Assert.Equal(expected, string.Join(" ", Enumerable.Range(0, 6).Select(length =>
        {
            byte[] bytes = new byte[length];
            if (Reinterpret.TrySpan(bytes.AsSpan(), out Span<short> view, out ReinterpretError error, guard))
            {
                Assert.Equal(view.Length, Reinterpret.ToArray<byte, short>(bytes, guard).Length);
                return $"{view.Length}";
            }

            Assert.Equal((2, length, 0), (error.Required, error.Actual, view.Length));
            Assert.Equal(error, Refused.For(error.Reason, () => Reinterpret.Span<byte, short>((ReadOnlySpan<byte>)bytes, guard)));
            return error.Reason switch { NotEnoughBytes => "<", InexactByteCount => "x", _ => "?" };
        })));

    [Fact]
    public void Sizes_that_do_not_divide_each_other_count_in_bytes()
    {
        Assert.Equal(2, Reinterpret.Span<short, Rgb>(new short[3].AsSpan()).Length);
        Assert.Equal(8, Refused.For(InexactByteCount, () => Reinterpret.Span<short, Rgb>(new short[4].AsSpan())).Actual);
    }

    [Fact]
    public void An_unknown_guard_is_an_argument_error() =>
        Assert.Throws<ArgumentOutOfRangeException>("guard", () => Reinterpret.Span<byte, short>(new byte[2].AsSpan(), (LengthGuard)9));

    [Fact]
    public void Empty_and_default_spans_need_no_alignment()
    {
        Assert.True(Reinterpret.Span<byte, long>(default(Span<byte>)).IsEmpty);
        Assert.True(Reinterpret.Span<byte, bool>(default(ReadOnlySpan<byte>)).IsEmpty);
        Assert.True(Reinterpret.Span<byte, long>(new byte[4].AsSpan(1, 0)).IsEmpty);
        Assert.True(Reinterpret.Memory<byte, long>(default(Memory<byte>)).IsEmpty);
        Assert.Empty(Reinterpret.ToArray<byte, long>(default));
        Assert.Empty(Reinterpret.CopyBytes<Padded>(default(ReadOnlySpan<Padded>)));
    }

    [Fact]
    public void A_length_that_overflows_is_refused_before_memory_is_touched()
    {
        static ReadOnlySpan<long> Huge() => MemoryMarshal.CreateReadOnlySpan(ref (new long[1])[0], 1 << 29);
        Assert.False(Reinterpret.TrySpan(Huge(), out ReadOnlySpan<byte> _, out ReinterpretError error));
        Assert.Equal((TooLong, int.MaxValue, 1L << 32), (error.Reason, error.Required, error.Actual));
        Assert.Equal(int.MaxValue - 7, Reinterpret.Bytes(Huge()[..((1 << 28) - 1)]).Length);
        Refused.For(TooLong, () => Reinterpret.Bytes(Huge()[..(1 << 28)]));
        Assert.Equal(1 << 30, Reinterpret.Span<long, int>(Huge()).Length);
        Refused.For(TooLong, () => Reinterpret.ToArray<long, short>(Huge()));
        Refused.For(TooLong, () => Reinterpret.CopyBytes(Huge()));
        Refused.For(NotEnoughBytes, () => Reinterpret.CopyBytes(Huge(), new byte[8]));
    }

    [Fact]
    public void A_copy_is_limited_to_the_longest_array()
    {
        static ReadOnlySpan<byte> Huge() => MemoryMarshal.CreateReadOnlySpan(ref (new byte[1])[0], Array.MaxLength + 1);
        ReinterpretError error = Refused.For(TooLong, () => Reinterpret.ToArray<byte, sbyte>(Huge()));
        Assert.Equal((Array.MaxLength, Array.MaxLength + 1L), (error.Required, error.Actual));
    }

    [Fact]
    public void A_Try_form_gives_a_view_only_when_it_succeeds()
    {
        Assert.True(Reinterpret.TrySpan<byte, bool>([1, 0], out ReadOnlySpan<bool> flags, out _));
        Assert.Equal([true, false], flags.ToArray());
        Assert.False(Reinterpret.TrySpan<byte, bool>([1, 2], out flags, out _));
        Assert.True(flags.IsEmpty);
    }

    [Fact]
    public void A_view_needs_no_more_alignment_than_its_source_has()
    {
        byte[] bytes = new byte[17];
        Assert.Equal(2, Reinterpret.Span<int, float>(MemoryMarshal.Cast<byte, int>(bytes.AsSpan(1, 8))).Length);
        Assert.Equal(2, Reinterpret.Span<int, Vector2>(MemoryMarshal.Cast<byte, int>(bytes.AsSpan(1, 16))).Length);
    }

    [Fact]
    public void A_view_needs_alignment_up_to_the_pointer_size()
    {
        byte[] bytes = new byte[64];
        for (int offset = 0; offset < 32; offset++)
        {
            bool accepted = Reinterpret.TrySpan(bytes.AsSpan(offset, 16), out Span<Int128> _, out ReinterpretError error);
            Assert.Equal((offset % IntPtr.Size == 0, offset % IntPtr.Size), (accepted, error.Actual));
            Assert.Single(Reinterpret.ToArray<byte, Int128>(bytes.AsSpan(offset, 16)));
        }
    }

    [Fact]
    public void AlignTo_keeps_every_element_and_aligns_the_longest_body()
    {
        Rgb[] pixels = new Rgb[40];
        for (int start = 0; start < 9; start++)
        {
            for (int length = 0; length < 30; length++)
            {
                Reinterpret.AlignTo(pixels.AsSpan(start, length), out Span<Rgb> head, out Span<int> body, out Span<Rgb> tail);
                int skipped = Math.Min(length, (4 - (start % 4)) % 4);
                Assert.Equal((skipped, (length - skipped) / 4 * 3, (length - skipped) % 4), (head.Length, body.Length, tail.Length));

                Reinterpret.AlignTo(new ReadOnlySpan<Rgb>(pixels, start, length), out ReadOnlySpan<Rgb> before, out ReadOnlySpan<int> words, out ReadOnlySpan<Rgb> after);
                Assert.Equal((head.Length, body.Length, tail.Length), (before.Length, words.Length, after.Length));
            }
        }
    }

    [Fact]
    public void AlignTo_leaves_in_the_tail_what_a_span_cannot_count()
    {
        ReadOnlySpan<long> huge = MemoryMarshal.CreateReadOnlySpan(ref (new long[1])[0], (1 << 29) + 2);
        Reinterpret.AlignTo(huge, out ReadOnlySpan<long> head, out ReadOnlySpan<short> body, out ReadOnlySpan<long> tail);
        Assert.Equal((0, int.MaxValue - 3, 3), (head.Length, body.Length, tail.Length));
    }

    [Fact]
    public void AlignTo_gives_all_as_head_when_no_element_is_aligned()
    {
        ReadOnlySpan<short> odd = MemoryMarshal.Cast<byte, short>(new byte[41].AsSpan(1));
        Reinterpret.AlignTo(odd, out ReadOnlySpan<short> head, out ReadOnlySpan<int> body, out ReadOnlySpan<short> tail);
        Assert.Equal((20, 0, 0), (head.Length, body.Length, tail.Length));
    }

    [Fact]
    public unsafe void Memory_shares_storage_and_pins_at_any_element()
    {
        byte[] bytes = new byte[16];
        Memory<int> words = Reinterpret.Memory<byte, int>(bytes.AsMemory(4));
        words.Span[0] = 1;
        using (MemoryHandle pin = words[2..].Pin())
            *(int*)pin.Pointer = 3;

        Assert.Equal([0, 1, 0, 3], Reinterpret.Memory<byte, int>((ReadOnlyMemory<byte>)bytes).ToArray());
        Assert.Equal([97, 0], Reinterpret.Memory<char, byte>("a".AsMemory()).ToArray());
        Refused.For(Misaligned, () => Reinterpret.Memory<byte, int>(bytes.AsMemory(1, 4)));
    }

    [Fact]
    public unsafe void Memory_pins_up_to_its_end_and_no_further()
    {
        ReadOnlyMemory<int> words = Reinterpret.Memory<byte, int>(new byte[8].AsMemory());
        Assert.True(MemoryMarshal.TryGetMemoryManager(words, out MemoryManager<int> manager));
        using (MemoryHandle start = manager.Pin(0), end = manager.Pin(2))
            Assert.Equal(2, (int*)end.Pointer - (int*)start.Pointer);

        Assert.Throws<ArgumentOutOfRangeException>("elementIndex", () => manager.Pin(3));
        Assert.Throws<ArgumentOutOfRangeException>("elementIndex", () => manager.Pin(-1));
    }
}
