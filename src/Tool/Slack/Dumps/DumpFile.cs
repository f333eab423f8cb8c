using System.Buffers.Binary;

namespace Snugcast.Tool.Slack.Dumps;

/// <summary>Refuses the files that ClrMD would fail on with a misleading message, or not at all.</summary>
internal static class DumpFile
{
    public const string HowToDump = "take one with 'dotnet-dump collect --type Heap', or use --pid";

    public static BadInputException Truncated(string path) =>
        new($"'{path}' is cut off or damaged; copy or take the dump again.");

    public static void Check(string path)
    {
        BadInputException.ThrowIfMissing(path);
        using FileStream file = File.OpenRead(path);
        if (!file.CanSeek)
            throw new BadInputException($"'{path}' is a pipe; save the dump to a file first.");

        byte[] header = new byte[64];
        file.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        if (header.AsSpan().IndexOf("!FastSerialization"u8) >= 0)
            throw new BadInputException(
                $"'{path}' is a gcdump or a trace, which has no counts or capacities, and no heap dump; {HowToDump}."
            );

        const byte CoreFile = 4,
            Elf64 = 2;
        bool isElf = header.AsSpan().StartsWith("\u007FELF"u8);
        if (
            !(
                isElf
                    ? header[16] == CoreFile
                    : header.AsSpan().StartsWith("MDMP"u8) || header is [0xCF or 0xCE, 0xFA, 0xED, 0xFE, ..]
            )
        )
            throw new BadInputException($"'{path}' is no dump of a process; {HowToDump}.");

        if (isElf && header[4] == Elf64 && !HasAllSegments(file, header))
            throw Truncated(path);
    }

    private static bool HasAllSegments(FileStream file, byte[] header)
    {
        long table = BinaryPrimitives.ReadInt64LittleEndian(header.AsSpan(32));
        int count = BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(56));
        byte[] row = new byte[56];
        if (table < header.Length || table > file.Length - (count * row.Length))
            return false;

        file.Position = table;
        for (int index = 0; index < count; index++)
        {
            file.ReadExactly(row);
            (long offset, long size) = (
                BinaryPrimitives.ReadInt64LittleEndian(row.AsSpan(8)),
                BinaryPrimitives.ReadInt64LittleEndian(row.AsSpan(32))
            );
            if (size > 0 && offset > file.Length - size)
                return false;
        }

        return true;
    }
}
