using Snugcast.Samples;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

public class ElfSampleTests
{
    /// <summary>An x64 executable's identity, its header, and one program header.</summary>
    private static readonly byte[] Executable = Convert.FromHexString(
        "7F454C46" + "02010100" + "0000000000000000"
        + "0200" + "3E00" + "01000000" + "7800400000000000" + "4000000000000000" + "0000000000000000" + "00000000" + "4000" + "3800" + "0100" + "000000000000"
        + "01000000" + "05000000" + "0000000000000000" + "0000400000000000" + "0000400000000000" + "7800000000000000" + "8000000000000000" + "0010000000000000");

    [Fact]
    public void A_program_header_is_listed_as_readelf_lists_it() => Assert.Equal(
        "LOAD           0x000000 0x0000000000400000 0x0000000000400000 0x000078 0x000080 R E 0x1000",
        Assert.Single(Elf.ProgramHeaders(new MemoryStream(Executable))).ToString());

    [Fact]
    public void A_cut_or_damaged_file_is_refused()
    {
        Assert.Throws<EndOfStreamException>(() => Elf.ProgramHeaders(new MemoryStream(Executable[..^1])));
        Assert.Throws<InvalidDataException>(() => Elf.ProgramHeaders(new MemoryStream([0, .. Executable[1..]])));
        Refused.For(InvalidValue, () => Elf.ProgramHeaders(new MemoryStream([.. Executable[..4], 3, .. Executable[5..]])));
    }
}
