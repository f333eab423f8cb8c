using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

public class StreamTests
{
    private static readonly byte[] Clean = [7, 0, 0, 0, 7, 7, 7, 7];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5000)]
    public void Writes_zero_the_padding(int count)
    {
        Padded[] values = Dirty<Padded>(count);
        byte[] expected = [.. Enumerable.Repeat(Clean, count).SelectMany(bytes => bytes)];
        Assert.Equal(expected, ToStream(stream => Reinterpret.Write(stream, values.AsSpan())));
        Assert.Equal(expected, ToStream(stream => Reinterpret.Write(stream, (ReadOnlySpan<Padded>)values)));
        Assert.Equal(expected, ToStream(stream => Array.ForEach(values, value => Reinterpret.Write(stream, in value))));
        Assert.Equal(expected, ToWriter(writer => Reinterpret.Write(writer, values.AsSpan())));
        Assert.Equal(expected, ToWriter(writer => Reinterpret.Write(writer, (ReadOnlySpan<Padded>)values)));
        Assert.Equal(expected, ToWriter(writer => Array.ForEach(values, value => Reinterpret.Write(writer, in value))));
    }

    [Fact]
    public void A_value_may_be_larger_than_any_one_write()
    {
        var pages = Dirty<InlineArray15<InlineArray10<InlineArray10<InlineArray2<Padded>>>>>(2);
        byte[] expected = [.. Enumerable.Repeat(Clean, 6000).SelectMany(bytes => bytes)];
        Assert.Equal(expected, ToStream(stream => Reinterpret.Write(stream, pages.AsSpan())));
        Assert.Equal(expected, ToWriter(writer => Reinterpret.Write(writer, pages.AsSpan())));
    }

    [Fact]
    public void Unpadded_values_are_written_as_they_lie() =>
        Assert.Equal([1, 2, 3, 4, 5, 6], ToStream(stream => Reinterpret.Write(stream, [new Rgb(1, 2, 3), new Rgb(4, 5, 6)])));

    [Fact]
    public void Memory_is_written_as_its_values()
    {
        Memory<Padded> values = Dirty<Padded>(1);
        Assert.Equal(Clean, ToStream(stream => Reinterpret.Write(stream, values)));
        Assert.Equal(Clean, ToStream(stream => Reinterpret.Write(stream, (ReadOnlyMemory<Padded>)values)));
        Assert.Equal(Clean, ToWriter(writer => Reinterpret.Write(writer, values)));
        Assert.Equal(Clean, ToWriter(writer => Reinterpret.Write(writer, (ReadOnlyMemory<Padded>)values)));
    }

    [Fact]
    public void A_stream_that_is_a_buffer_writer_too_is_written_as_a_stream()
    {
        var both = new WriterStream();
        Reinterpret.Write(both, (byte)1);
        Reinterpret.Write(both, new byte[] { 2, 3 }.AsSpan());
        Assert.Equal([1, 2, 3], both.ToArray());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(20_000)]
    public void ReadExactly_fills_its_destination_and_reads_no_further(int count)
    {
        Flagged[] flagged = [.. Enumerable.Range(0, count).Select(index => new Flagged(index % 3 == 0, (byte)index))];
        int[] numbers = [.. Enumerable.Range(0, count)];
        var stream = new MemoryStream([.. MemoryMarshal.AsBytes(flagged.AsSpan()), .. MemoryMarshal.AsBytes(numbers.AsSpan()), 9]);

        (Flagged[] first, int[] second) = (new Flagged[count], new int[count]);
        Reinterpret.ReadExactly(stream, first.AsSpan());
        Reinterpret.ReadExactly(stream, second.AsSpan());
        Assert.Equal(flagged, first);
        Assert.Equal(numbers, second);
        Assert.Equal(9, stream.ReadByte());
        Assert.Equal(0, Allocation.OfWarm(() =>
        {
            stream.Position = 0;
            Reinterpret.ReadExactly(stream, first.AsSpan());
            Reinterpret.ReadExactly(stream, second.AsSpan());
        }));
    }

    [Fact]
    public void A_failed_ReadExactly_leaves_no_invalid_value()
    {
        byte[] bytes = new byte[20_000];
        bytes[17_000] = 9;
        var digits = new Digit[bytes.Length];
        Assert.Equal(17_000, Refused.For(InvalidValue, () => Reinterpret.ReadExactly(new MemoryStream(bytes), digits.AsSpan())).Index);
        Assert.Throws<EndOfStreamException>(() => Reinterpret.ReadExactly(new MemoryStream([9, 9]), digits.AsSpan()));
        Assert.All(digits, digit => Assert.True(digit.IsValid));

        var cut = Assert.Throws<EndOfStreamException>(() => Reinterpret.ReadExactly(new MemoryStream(new byte[7]), new int[2].AsSpan()));
        Assert.Equal("The stream ended after 7 of the 8 bytes of 2 values of 'int'.", cut.Message);
    }

    [Theory]
    [InlineData(2, true, 1)]
    [InlineData(0, true, 3)]
    [InlineData(3, false, 3)]
    [InlineData(4, false, 3)]
    [InlineData(-1, false, 3)]
    public void TryTake_takes_all_or_nothing(int count, bool isTaken, int left)
    {
        Assert.Equal(isTaken, Reinterpret.TryTake([1, 0, 2], count, out ReadOnlySpan<bool> items, out ReadOnlySpan<byte> rest));
        Assert.Equal((3 - left, left), (items.Length, rest.Length));
    }

    [Fact]
    public void A_refused_type_moves_no_bytes()
    {
        var stream = new MemoryStream(new byte[8]);
        Refused.For(References, () => Reinterpret.Write(stream, new Holder("")));
        Refused.For(References, () => Reinterpret.Write(new ArrayBufferWriter<byte>(), new Holder[0].AsSpan()));
        Refused.For(PrivateFields, () => Reinterpret.Read<Secret>(stream));
        Assert.Equal(0, stream.Position);
        Assert.Equal(0, Reinterpret.Read<Secret>(stream, Assumptions.Safety).Value);
        Assert.Throws<ArgumentNullException>("destination", () => Reinterpret.Write((Stream)null, 1));
        Assert.Throws<ArgumentNullException>("destination", () => Reinterpret.Write((IBufferWriter<byte>)null, 1));
        Assert.Throws<ArgumentNullException>("source", () => Reinterpret.Read<int>((Stream)null));
    }

    [Fact]
    public void A_writer_is_asked_for_no_more_than_one_value_or_what_is_left()
    {
        var writer = new SegmentWriter(11);
        Reinterpret.Write(writer, Dirty<Padded>(2).AsSpan());
        Assert.Equal([8, 5], writer.Hints);
    }

    [Fact]
    public void A_write_leaves_no_data_in_the_array_that_it_rented()
    {
        var stream = new Spy();
        Reinterpret.Write(stream, new Padded(7, 7));
        Assert.Equal(new byte[8], stream.Seen[..8]);
    }

    [Fact]
    public void A_long_write_rents_a_short_array()
    {
        var stream = new Spy();
        Reinterpret.Write(stream, new Padded[100_000].AsSpan());
        Assert.InRange(stream.Seen.Length, 1, 16 * 1024);
    }

    [Fact]
    public void A_full_writer_is_an_error() => Assert.Throws<InvalidOperationException>(() => Reinterpret.Write(new SegmentWriter(0), 1));

    [Fact]
    public void Read_waits_for_a_trickle_and_takes_no_more_than_it_needs()
    {
        var stream = new Trickle([1, 0, 0, 0, 2, 3, 4]);
        Assert.Equal((1, 4), (Reinterpret.Read<int>(stream), stream.Position));
        Assert.Equal("The stream ended after 3 of the 4 bytes of 'int'.", Assert.Throws<EndOfStreamException>(() => Reinterpret.Read<int>(stream)).Message);
    }

    [Fact]
    public void Read_validates()
    {
        var stream = new MemoryStream([1, 5, 2, 5, 2, 6]);
        Assert.Equal(new Flagged(true, 5), Reinterpret.Read<Flagged>(stream));
        Refused.For(InvalidValue, () => Reinterpret.Read<Flagged>(stream));
        Assert.Equal(6, Reinterpret.Read<Flagged>(stream, Assumptions.Validity).Rest);
    }

    [Fact]
    public void TryCopyBytes_writes_all_or_nothing()
    {
        byte[] frame = new byte[8];
        Padded value = Dirty<Padded>(1)[0];
        Assert.Equal((false, 0), (Reinterpret.TryCopyBytes(in value, frame.AsSpan(1), out int written), written));
        Assert.False(Reinterpret.TryCopyBytes(new Holder(""), frame, out _));
        Assert.Equal(new byte[8], frame);
        Assert.Equal((true, 8), (Reinterpret.TryCopyBytes(in value, frame, out written), written));
        Assert.Equal(Clean, frame);
    }

    [Fact]
    public void Take_views_a_count_of_values_and_gives_the_rest()
    {
        byte[] bytes = [1, 0, 2, 0, 9];
        ReadOnlySpan<short> values = Reinterpret.Take<short>(bytes, 2, out ReadOnlySpan<byte> rest);
        bytes[2] = 3;
        Assert.Equal([1, 3], values.ToArray());
        Assert.Equal([9], rest.ToArray());
        Assert.Equal(5, Reinterpret.Take<byte>(bytes, 5, out _).Length);
        Assert.True(Reinterpret.Take<long>(bytes.AsSpan(1), 0, out _).IsEmpty);
    }

    [Fact]
    public void Take_refuses_a_bad_count_address_or_value()
    {
        byte[] bytes = [1, 0, 2, 0, 9];
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Reinterpret.Take<short>(bytes, -1, out _));
        ReinterpretError error = Refused.For(NotEnoughBytes, () => Reinterpret.Take<int>(bytes, (1 << 30) + 1, out _));
        Assert.Equal(((1L << 32) + 4, 5), (error.Required, error.Actual));
        Refused.For(Misaligned, () => Reinterpret.Take<short>(bytes.AsSpan(1), 1, out _));
        Assert.Equal(512, Reinterpret.Take<short>(bytes.AsSpan(1), 1, out _, Assumptions.Alignment)[0]);
        Assert.Equal(2, Refused.For(InvalidValue, () => Reinterpret.Take<bool>(bytes, 3, out _)).Index);
        Refused.For(References, () => Reinterpret.Take<Holder>(bytes, 1, out _));
    }

    [Fact]
    public void No_read_or_write_allocates()
    {
        Padded[] values = Dirty<Padded>(3000);
        (var stream, var writer, byte[] bytes) = (new MemoryStream(new byte[30_000]), new ArrayBufferWriter<byte>(30_000), new byte[16]);
        Assert.Equal(0, Allocation.OfWarm(() =>
        {
            stream.Position = 0;
            writer.Clear();
            Reinterpret.Write(stream, values.AsSpan());
            Reinterpret.Write(stream, new BigEndian<int>(1));
            Reinterpret.Write(writer, values.AsSpan());
            Reinterpret.Read<Flagged>(stream);
            Reinterpret.Read<DigitPair>(stream);
            Reinterpret.TryCopyBytes(in values[0], bytes, out _);
            Reinterpret.Take<Digit>(bytes, 4, out _);
            Reinterpret.TryRead(bytes, out Flagged _, out _);
            Reinterpret.TryRead(bytes, out Secret _, out _);
        }));
    }

    private static T[] Dirty<T>(int count)
        where T : struct
    {
        var values = new T[count];
        MemoryMarshal.AsBytes(values.AsSpan()).Fill(7);
        return values;
    }

    private static byte[] ToStream(Action<Stream> write)
    {
        var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    private static byte[] ToWriter(Action<IBufferWriter<byte>> write)
    {
        var writer = new SegmentWriter(11);
        write(writer);
        return [.. writer.Written];
    }

    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 1));
    }

    private sealed class Spy : MemoryStream
    {
        public byte[] Seen { get; private set; }

        public override void Write(byte[] buffer, int offset, int count) => Seen = buffer;
    }

    /// <summary>Its segments end in the middle of values and of their padding.</summary>
    private sealed class SegmentWriter(int size) : IBufferWriter<byte>
    {
        private readonly byte[] _segment = new byte[size];

        public List<byte> Written { get; } = [];

        public List<int> Hints { get; } = [];

        public void Advance(int count) => Written.AddRange(_segment[..count]);

        public Memory<byte> GetMemory(int sizeHint) => _segment;

        public Span<byte> GetSpan(int sizeHint)
        {
            Hints.Add(sizeHint);
            return _segment;
        }
    }

    private sealed class WriterStream : MemoryStream, IBufferWriter<byte>
    {
        public void Advance(int count) => throw new NotSupportedException();

        public Memory<byte> GetMemory(int sizeHint = 0) => throw new NotSupportedException();

        public Span<byte> GetSpan(int sizeHint = 0) => throw new NotSupportedException();
    }
}
