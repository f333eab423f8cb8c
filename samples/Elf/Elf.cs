namespace Snugcast.Samples;

[Validated]
public enum ElfClass : byte
{
    Bits32 = 1,
    Bits64 = 2,
}

[Validated]
public enum ElfByteOrder : byte
{
    Little = 1,
    Big = 2,
}

/// <summary>It is not validated, since each system adds types of its own.</summary>
public enum SegmentType : uint
{
    NULL,
    LOAD,
    DYNAMIC,
    INTERP,
    NOTE,
    SHLIB,
    PHDR,
    TLS,
    GNU_EH_FRAME = 0x6474E550,
    GNU_STACK,
    GNU_RELRO,
    GNU_PROPERTY,
}

[Flags]
public enum SegmentAccess : uint
{
    Execute = 1,
    Write = 2,
    Read = 4,
}

/// <summary>The first 16 bytes, which are the same in every ELF file.</summary>
public record struct ElfIdentity(BigEndian<uint> Magic, ElfClass Class, ElfByteOrder ByteOrder, byte Version, byte Abi, LittleEndian<ulong> Rest);

[Plain]
public record struct ElfHeader(
    LittleEndian<ushort> Type,
    LittleEndian<ushort> Machine,
    LittleEndian<uint> Version,
    LittleEndian<ulong> Entry,
    LittleEndian<long> ProgramHeaders,
    LittleEndian<long> SectionHeaders,
    LittleEndian<uint> Flags,
    LittleEndian<ushort> HeaderSize,
    LittleEndian<ushort> ProgramHeaderSize,
    LittleEndian<ushort> ProgramHeaderCount);

[Plain]
public record struct ProgramHeader(
    LittleEndian<SegmentType> Type,
    LittleEndian<SegmentAccess> Access,
    LittleEndian<ulong> Offset,
    LittleEndian<ulong> VirtualAddress,
    LittleEndian<ulong> PhysicalAddress,
    LittleEndian<ulong> FileSize,
    LittleEndian<ulong> MemorySize,
    LittleEndian<ulong> Alignment)
{
    /// <summary>A row of <c>readelf -lW</c>.</summary>
    public override readonly string ToString() =>
        $"{Type,-14} 0x{Offset:x6} 0x{VirtualAddress:x16} 0x{PhysicalAddress:x16} 0x{FileSize:x6} 0x{MemorySize:x6} "
        + $"{Letter(SegmentAccess.Read, 'R')}{Letter(SegmentAccess.Write, 'W')}{Letter(SegmentAccess.Execute, 'E')} "
        + (Alignment == 0 ? "0" : $"0x{Alignment:x}");

    private readonly char Letter(SegmentAccess access, char letter) => Access.Value.HasFlag(access) ? letter : ' ';
}

/// <summary>Reads 64-bit, little-endian ELF files, such as the Linux programs of x64 and ARM64.</summary>
public static class Elf
{
    private const uint Magic = 0x7F454C46;
    private const int ProgramHeaderSize = 56;

    public static ProgramHeader[] ProgramHeaders(Stream file)
    {
        var identity = Reinterpret.Read<ElfIdentity>(file);
        if (identity is not { Magic.Value: Magic, Class: ElfClass.Bits64, ByteOrder: ElfByteOrder.Little })
            throw new InvalidDataException("This is no 64-bit, little-endian ELF file.");

        var header = Reinterpret.Read<ElfHeader>(file);
        if (header.ProgramHeaders < 0 || (header.ProgramHeaderCount > 0 && header.ProgramHeaderSize != ProgramHeaderSize))
            throw new InvalidDataException("The table of program headers is damaged.");

        var segments = new ProgramHeader[header.ProgramHeaderCount];
        file.Position = header.ProgramHeaders;
        Reinterpret.ReadExactly(file, segments.AsSpan());
        return segments;
    }
}
