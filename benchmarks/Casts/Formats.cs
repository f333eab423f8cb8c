using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;
using Snugcast.Benchmarks.Capacity;

namespace Snugcast.Benchmarks.Casts;

/// <summary>A call for binary formats against the same work by hand, over a thousand records.</summary>
[Config(typeof(RaceConfig))]
[MemoryDiagnoser(displayGenColumns: false)]
public abstract class FormatRace
{
    protected const int Count = 1000;

    protected byte[] Bytes { get; } = new byte[Count * 16];

    protected MemoryStream Stream { get; } = new(Count * 16);

    [GlobalSetup]
    public void Setup() => Warm.Up(GetType(), () => Peer(), () => Snug());

    [Benchmark(Baseline = true)]
    public long ByHand() => Peer();

    [Benchmark]
    public long Snugcast() => Snug();

    [Benchmark]
    public long ByHandAgain() => Peer();

    protected abstract long Peer();

    protected abstract long Snug();

    protected MemoryStream Rewind()
    {
        Stream.SetLength(Bytes.Length);
        Stream.Position = 0;
        return Stream;
    }

    protected record struct Reading(int Sensor, int Value, int Time, short Unit, byte Kind, bool IsValid);

    protected record struct Header(BigEndian<int> Length, BigEndian<int> Type, BigEndian<long> Time);
}

public class ReadWithBool : FormatRace
{
    protected override long Peer()
    {
        (byte[] bytes, long sum) = (Bytes, 0);
        for (int offset = 0; offset < bytes.Length; offset += 16)
        {
            ReadOnlySpan<byte> record = bytes.AsSpan(offset);
            Reading reading = MemoryMarshal.Read<Reading>(record);
            sum += record[15] <= 1 ? reading.Value + (reading.IsValid ? 1 : 0) : throw new InvalidDataException();
        }

        return sum;
    }

    protected override long Snug()
    {
        (byte[] bytes, long sum) = (Bytes, 0);
        for (int offset = 0; offset < bytes.Length; offset += 16)
        {
            Reading reading = Reinterpret.Read<Reading>(bytes.AsSpan(offset));
            sum += reading.Value + (reading.IsValid ? 1 : 0);
        }

        return sum;
    }
}

public class WriteEach : FormatRace
{
    private readonly Reading[] _readings = new Reading[Count];

    protected override long Peer()
    {
        Stream stream = Stream;
        stream.Position = 0;
        foreach (ref Reading reading in _readings.AsSpan())
            stream.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<Reading>(in reading)));
        return stream.Position;
    }

    protected override long Snug()
    {
        Stream stream = Stream;
        stream.Position = 0;
        foreach (ref Reading reading in _readings.AsSpan())
            Reinterpret.Write(stream, in reading);
        return stream.Position;
    }
}

public class WriteAll : FormatRace
{
    private readonly Reading[] _readings = new Reading[Count];

    protected override long Peer()
    {
        Stream.Position = 0;
        Stream.Write(MemoryMarshal.AsBytes(_readings.AsSpan()));
        return Stream.Position;
    }

    protected override long Snug()
    {
        Stream.Position = 0;
        Reinterpret.Write(Stream, _readings.AsSpan());
        return Stream.Position;
    }
}

public class ReadBigEndian : FormatRace
{
    protected override long Peer()
    {
        long sum = 0;
        for (ReadOnlySpan<byte> rest = Bytes; rest.Length >= 16; rest = rest[16..])
            sum += BinaryPrimitives.ReadInt32BigEndian(rest) + BinaryPrimitives.ReadInt64BigEndian(rest[8..]);
        return sum;
    }

    protected override long Snug()
    {
        long sum = 0;
        foreach (ref readonly Header header in Reinterpret.Take<Header>(Bytes, Count, out _))
            sum += header.Length.Value + header.Time.Value;
        return sum;
    }
}

public class WriteBigEndian : FormatRace
{
    protected override long Peer()
    {
        int next = 0;
        for (Span<byte> rest = Bytes; rest.Length >= 16; rest = rest[16..], next++)
        {
            BinaryPrimitives.WriteInt32BigEndian(rest, next);
            BinaryPrimitives.WriteInt64BigEndian(rest[8..], next);
        }

        return next;
    }

    protected override long Snug()
    {
        int next = 0;
        foreach (ref Header header in Reinterpret.Span<byte, Header>(Bytes.AsSpan()))
        {
            header.Length = next;
            header.Time = next++;
        }

        return next;
    }
}

public class ReadExactlyPlain : FormatRace
{
    private readonly Header[] _headers = new Header[Count];

    protected override long Peer()
    {
        Rewind().ReadExactly(MemoryMarshal.AsBytes(_headers.AsSpan()));
        return Stream.Position;
    }

    protected override long Snug()
    {
        Reinterpret.ReadExactly(Rewind(), _headers.AsSpan());
        return Stream.Position;
    }
}

public class ReadExactlyWithBool : FormatRace
{
    private readonly Reading[] _readings = new Reading[Count];

    protected override long Peer()
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(_readings.AsSpan());
        Rewind().ReadExactly(bytes);
        for (int offset = 15; offset < bytes.Length; offset += 16)
        {
            if (bytes[offset] > 1)
                throw new InvalidDataException();
        }

        return Stream.Position;
    }

    protected override long Snug()
    {
        Reinterpret.ReadExactly(Rewind(), _readings.AsSpan());
        return Stream.Position;
    }
}

/// <summary>By hand, a method that is called for each value has to rent its buffer too.</summary>
public class ReadEachAsync : FormatRace
{
    protected override long Peer()
    {
        (Stream stream, long sum) = (Rewind(), 0);
        for (int index = 0; index < Count; index++)
            sum += Completed(ReadByHand(stream)).Length.Value;
        return sum;
    }

    protected override long Snug()
    {
        (Stream stream, long sum) = (Rewind(), 0);
        for (int index = 0; index < Count; index++)
            sum += Completed(Reinterpret.ReadAsync<Header>(stream)).Length.Value;
        return sum;
    }

    private static Header Completed(ValueTask<Header> read) => read.IsCompleted ? read.Result : throw new InvalidOperationException();

    private static async ValueTask<Header> ReadByHand(Stream stream)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(16);
        try
        {
            await stream.ReadExactlyAsync(buffer.AsMemory(0, 16)).ConfigureAwait(false);
            return MemoryMarshal.Read<Header>(buffer);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}

/// <summary>No stream fills a <c>Memory</c> of structs, so by hand the bytes pass through a rented array too.</summary>
public class ReadManyAsync : FormatRace
{
    private readonly Header[] _headers = new Header[Count];

    protected override long Peer() => ReadByHand(Rewind(), _headers).IsCompletedSuccessfully ? Stream.Position : -1;

    protected override long Snug() => Reinterpret.ReadExactlyAsync(Rewind(), _headers.AsMemory()).IsCompletedSuccessfully ? Stream.Position : -1;

    private static async ValueTask ReadByHand(Stream stream, Memory<Header> headers)
    {
        int size = headers.Length * 16;
        byte[] buffer = ArrayPool<byte>.Shared.Rent(size);
        try
        {
            await stream.ReadExactlyAsync(buffer.AsMemory(0, size)).ConfigureAwait(false);
            buffer.AsSpan(0, size).CopyTo(MemoryMarshal.AsBytes(headers.Span));
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}

public class WriteEachAsync : FormatRace
{
    protected override long Peer()
    {
        (Stream stream, long done) = (Rewind(), 0);
        for (int index = 0; index < Count; index++)
            done += WriteByHand(stream, new Header { Length = index }).IsCompletedSuccessfully ? 1 : 0;
        return done;
    }

    protected override long Snug()
    {
        (Stream stream, long done) = (Rewind(), 0);
        for (int index = 0; index < Count; index++)
            done += Reinterpret.WriteAsync(stream, new Header { Length = index }).IsCompletedSuccessfully ? 1 : 0;
        return done;
    }

    private static async ValueTask WriteByHand(Stream stream, Header header)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(16);
        try
        {
            MemoryMarshal.Write(buffer, in header);
            await stream.WriteAsync(buffer.AsMemory(0, 16)).ConfigureAwait(false);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}

public class ReadWithEnum : FormatRace
{
    [Validated]
    private enum Codec { None, Pcm, Opus = 7 }

    protected override long Peer()
    {
        (byte[] bytes, long sum) = (Bytes, 0);
        for (int offset = 0; offset < bytes.Length; offset += 16)
        {
            Track track = MemoryMarshal.Read<Track>(bytes.AsSpan(offset));
            sum += track.Codec is Codec.None or Codec.Pcm or Codec.Opus ? track.Length : throw new InvalidDataException();
        }

        return sum;
    }

    protected override long Snug()
    {
        (byte[] bytes, long sum) = (Bytes, 0);
        for (int offset = 0; offset < bytes.Length; offset += 16)
            sum += Reinterpret.Read<Track>(bytes.AsSpan(offset)).Length;
        return sum;
    }

    private record struct Track(long Length, int Rate, Codec Codec);
}
