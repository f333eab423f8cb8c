using System.Buffers;
using System.Runtime.InteropServices;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

public class AsyncTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5000)]
    public async Task Values_come_back_from_a_slow_stream_with_their_padding_zeroed(int count)
    {
        var values = new Padded[count];
        MemoryMarshal.AsBytes(values.AsSpan()).Fill(7);
        var stream = new SlowStream();
        await Reinterpret.WriteAsync(stream, values.AsMemory());
        await Reinterpret.WriteAsync(stream, new Flagged(true, 5));
        Assert.Equal([.. values.SelectMany(_ => new byte[] { 7, 0, 0, 0, 7, 7, 7, 7 }), 1, 5], stream.ToArray());

        stream.Position = 0;
        var read = new Padded[count];
        await Reinterpret.ReadExactlyAsync(stream, read.AsMemory());
        Assert.Equal(values, read);
        Assert.Equal(new Flagged(true, 5), await Reinterpret.ReadAsync<Flagged>(stream));
    }

    [Fact]
    public async Task Short_invalid_and_cancelled_reads_fail()
    {
        bool[] flags = new bool[2];
        await Assert.ThrowsAsync<EndOfStreamException>(async () => await Reinterpret.ReadAsync<int>(new MemoryStream([1])));
        await Assert.ThrowsAsync<EndOfStreamException>(async () => await Reinterpret.ReadExactlyAsync(new MemoryStream([2]), flags.AsMemory()));
        await Assert.ThrowsAsync<ReinterpretException>(async () => await Reinterpret.ReadAsync<bool>(new MemoryStream([2])));
        await Assert.ThrowsAsync<ReinterpretException>(async () => await Reinterpret.ReadExactlyAsync(new MemoryStream([1, 2]), flags.AsMemory()));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await Reinterpret.ReadAsync<byte>(new MemoryStream([1]), new(canceled: true)));
        Assert.Equal([0, 0], MemoryMarshal.AsBytes(flags.AsSpan()).ToArray());
    }

    [Fact]
    public void A_refused_type_throws_before_anything_starts()
    {
        Refused.For(References, () => Reinterpret.WriteAsync(Stream.Null, new Holder("")).AsTask());
        Refused.For(References, () => Reinterpret.WriteAsync(Stream.Null, new Holder[1].AsMemory()).AsTask());
        Refused.For(PrivateFields, () => Reinterpret.ReadAsync<Secret>(Stream.Null).AsTask());
        Refused.For(PrivateFields, () => Reinterpret.ReadExactlyAsync(Stream.Null, new Secret[1].AsMemory()).AsTask());
    }

    [Fact]
    public void A_sequence_is_read_across_segments_and_only_by_whole_values()
    {
        var first = new Segment([1, 2]);
        Segment last = first.Append([3, 4]);
        var reader = new SequenceReader<byte>(new ReadOnlySequence<byte>(first, 0, last, 2));
        Assert.True(Reinterpret.TryRead(ref reader, out Rgb pixel));
        Assert.Equal(new Rgb(1, 2, 3), pixel);
        Assert.False(Reinterpret.TryRead(ref reader, out pixel));
        Assert.Equal((default, 3L), (pixel, reader.Consumed));
    }

    [Fact]
    public void An_invalid_value_in_a_sequence_throws() => Refused.For(InvalidValue, () =>
    {
        var reader = new SequenceReader<byte>(new ReadOnlySequence<byte>([2]));
        Reinterpret.TryRead(ref reader, out bool _);
    });

    private sealed class SlowStream : MemoryStream
    {
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            await Task.Yield();
            return Read(buffer.Span[..((buffer.Length + 1) / 2)]);
        }

        public override async ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            await Task.Yield();
            Write(buffer.Span);
        }
    }

    private sealed class Segment : ReadOnlySequenceSegment<byte>
    {
        public Segment(byte[] bytes) => Memory = bytes;

        public Segment Append(byte[] bytes)
        {
            var next = new Segment(bytes) { RunningIndex = RunningIndex + Memory.Length };
            Next = next;
            return next;
        }
    }
}
