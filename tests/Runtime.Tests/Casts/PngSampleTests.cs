using Snugcast.Samples;

namespace Snugcast.Runtime.Tests.Casts;

/// <summary>The file is the package's icon, which rsvg-convert wrote.</summary>
public class PngSampleTests
{
    private static readonly byte[] Icon = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "icon.png"));

    [Fact]
    public void A_file_is_parsed_and_written_back_byte_for_byte()
    {
        Png png = Png.Read(new MemoryStream(Icon));
        Assert.Equal(new ImageHeader(128, 128, BitDepth: 8, Colours: 6, 0, 0, IsInterlaced: false), png.Header);
        Assert.Contains(png.Chunks, chunk => chunk.Type == ChunkType.Image);
        Assert.Equal(Icon, BytesOf(png));
    }

    [Fact]
    public void A_new_chunk_has_the_bytes_that_other_programs_write()
    {
        Png png = Png.Read(new MemoryStream(Icon));
        png.SetResolution(72);
        byte[] chunk = Convert.FromHexString("00000009" + "70485973" + "00000B13" + "00000B13" + "01" + "009A9C18");
        Assert.Equal([.. Icon[..33], .. chunk, .. Icon[33..]], BytesOf(png));
    }

    [Fact]
    public void A_cut_or_damaged_file_is_refused()
    {
        Assert.Throws<EndOfStreamException>(() => Png.Read(new MemoryStream(Icon[..^2])));
        Assert.Throws<InvalidDataException>(() => Png.Read(new MemoryStream([.. Icon[..20], 0xFF, .. Icon[21..]])));
    }

    private static byte[] BytesOf(Png png)
    {
        var file = new MemoryStream();
        png.Write(file);
        return file.ToArray();
    }
}
