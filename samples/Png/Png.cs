using System.IO.Hashing;

namespace Snugcast.Samples;

/// <summary>Four letters. Those that the sample does not know are kept as they are.</summary>
public enum ChunkType : uint
{
    Header = 0x49484452,
    Image = 0x49444154,
    Resolution = 0x70485973,
    End = 0x49454E44,
}

public record struct ChunkStart(BigEndian<int> Length, BigEndian<ChunkType> Type);

// These have 13 and 9 bytes, as in the file: a BigEndian field needs no alignment, so there is no padding.
public record struct ImageHeader(BigEndian<int> Width, BigEndian<int> Height, byte BitDepth, byte Colours, byte Compression, byte Filter, bool IsInterlaced);

public record struct Resolution(BigEndian<uint> Across, BigEndian<uint> Down, bool IsPerMetre);

public sealed record Chunk(ChunkType Type, byte[] Data)
{
    public uint Checksum()
    {
        var crc = new Crc32();
        Span<byte> type = stackalloc byte[4];
        Reinterpret.CopyBytes(new BigEndian<ChunkType>(Type), type);
        crc.Append(type);
        crc.Append(Data);
        return crc.GetCurrentHashAsUInt32();
    }
}

/// <summary>The chunks of a PNG file.</summary>
public sealed class Png
{
    private const ulong Signature = 0x89504E470D0A1A0A;

    /// <summary>A damaged length must not take all memory.</summary>
    private const int MaxChunkLength = 1 << 28;

    public List<Chunk> Chunks { get; } = [];

    public ImageHeader Header => Reinterpret.Read<ImageHeader>(Chunks[0].Data);

    public static Png Read(Stream file)
    {
        if (Reinterpret.Read<BigEndian<ulong>>(file).Value != Signature)
            throw new InvalidDataException("This is no PNG file.");

        var png = new Png();
        do
        {
            png.Chunks.Add(ReadChunk(file));
        }
        while (png.Chunks[^1].Type != ChunkType.End);
        return png.Chunks[0].Type == ChunkType.Header ? png : throw new InvalidDataException("The first chunk is no header.");
    }

    public void SetResolution(uint dotsPerInch)
    {
        uint perMetre = checked((uint)Math.Round(dotsPerInch / 0.0254));
        Chunks.RemoveAll(chunk => chunk.Type == ChunkType.Resolution);
        Chunks.Insert(1, new Chunk(ChunkType.Resolution, Reinterpret.CopyBytes([new Resolution(perMetre, perMetre, IsPerMetre: true)])));
    }

    public void Write(Stream file)
    {
        Reinterpret.Write(file, new BigEndian<ulong>(Signature));
        foreach (Chunk chunk in Chunks)
        {
            Reinterpret.Write(file, new ChunkStart(chunk.Data.Length, chunk.Type));
            file.Write(chunk.Data);
            Reinterpret.Write(file, new BigEndian<uint>(chunk.Checksum()));
        }
    }

    private static Chunk ReadChunk(Stream file)
    {
        ChunkStart start = Reinterpret.Read<ChunkStart>(file);
        if (start.Length.Value is < 0 or > MaxChunkLength)
            throw new InvalidDataException($"A chunk claims {start.Length} bytes.");

        var chunk = new Chunk(start.Type, new byte[start.Length]);
        file.ReadExactly(chunk.Data);
        return Reinterpret.Read<BigEndian<uint>>(file).Value == chunk.Checksum() ? chunk : throw new InvalidDataException("A chunk is damaged.");
    }
}
