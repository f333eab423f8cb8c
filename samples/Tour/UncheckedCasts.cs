using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Tour;

/// <summary>Casts that may be right, though nothing shows it. They are suggestions or hidden unless the mode is strict.</summary>
public static class UncheckedCasts
{
    // SNUG1101: the length may be no multiple of four.
    public static ReadOnlySpan<Rgba> Pixels(ReadOnlySpan<byte> row) => MemoryMarshal.Cast<byte, Rgba>(row);

    // SNUG1102: the span may start at any address.
    public static long Key(ReadOnlySpan<byte> name) => MemoryMarshal.Cast<byte, long>(name)[0];

    // SNUG1103: T may be any struct.
    public static ReadOnlySpan<byte> Raw<T>(ReadOnlySpan<T> values)
        where T : struct => MemoryMarshal.AsBytes(values);

    // SNUG1104: a big-endian machine reads another number.
    public static int Length(ReadOnlySpan<byte> prefix) => MemoryMarshal.Read<int>(prefix);

    // SNUG1105: the caller may hash or send the padding.
    public static ReadOnlySpan<byte> Expose(ReadOnlySpan<Header> headers) => MemoryMarshal.AsBytes(headers);

    // SNUG1106: the byte may be neither 0 nor 1.
    public static bool Flag(byte stored) => Unsafe.BitCast<byte, bool>(stored);
}
