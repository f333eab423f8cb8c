using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast;

namespace Tour;

public record struct Header(byte Kind, int Length);

public record struct Rgba(byte R, byte G, byte B, byte A);

public record struct Bgra(byte B, byte G, byte R, byte A);

/// <summary>Casts that the source shows to be wrong.</summary>
public static class Casts
{
    // SNUG1001: four of the eight bytes are whatever lies next on the stack.
    public static long Widen(int count) => Unsafe.As<int, long>(ref count);

    // SNUG1002: the collector may move the object, and this number will not follow it.
    public static nint Address(object item) => Unsafe.As<object, nint>(ref item);

    // SNUG1003: the object is still a List<int>.
    public static uint First(List<int> numbers) => Unsafe.As<List<uint>>(numbers)[0];

    // SNUG1004: the runtime puts the tuple's int first.
    public static Header FromTuple((byte Kind, int Length) pair) => Unsafe.BitCast<(byte, int), Header>(pair);

    // SNUG1005: three bytes of each header are never assigned.
    public static void Save(Stream file, ReadOnlySpan<Header> headers) => file.Write(MemoryMarshal.AsBytes(headers));

    // SNUG1006: a byte of 2 is a bool that is neither true nor false.
    public static bool[] Switches(ReadOnlySpan<byte> packet) => MemoryMarshal.Cast<byte, bool>(packet).ToArray();

    // SNUG1007: red and blue change places.
    public static Rgba Convert(Bgra pixel) => Unsafe.BitCast<Bgra, Rgba>(pixel);

    // SNUG1008: a 32-bit process gets half as many numbers.
    public static long[] Handles(ReadOnlySpan<nint> handles) => MemoryMarshal.Cast<nint, long>(handles).ToArray();

    // SNUG1009: BitCast needs equal sizes.
    public static double Bits(int word) => Unsafe.BitCast<int, double>(word);

    // SNUG1010: ten bytes are two pixels and a half.
    public static Rgba[] Palette(ReadOnlySpan<byte> file) => MemoryMarshal.Cast<byte, Rgba>(file[..10]).ToArray();

    // SNUG1011: a float that follows a one-byte tag.
    public static float Gain(byte[] message) => Unsafe.As<byte, float>(ref message[1]);

    // SNUG1012: the parameter is gone when the caller reads the span.
    public static ReadOnlySpan<int> Only(int value) => MemoryMarshal.CreateReadOnlySpan(ref value, 1);

    // SNUG1013: the literal lies in read-only memory.
    public static void Patch() => Unsafe.AsRef(in "v1"u8[1]) = (byte)'2';

    // SNUG1015: only a quarter of the samples are silenced.
    public static void Mute(float[] samples) => Unsafe.InitBlock(ref Unsafe.As<float, byte>(ref samples[0]), 0, (uint)samples.Length);

    // SNUG1016: the marshaller's char has one byte.
    public static char Letter(ReadOnlySpan<byte> table, int index) => MemoryMarshal.Read<char>(table[(index * Marshal.SizeOf<char>())..]);
}

// SNUG1014: padding is not plain.
[Plain]
public record struct Vertex(short Id, float Height);

// SNUG1017: the second half starts at byte 2.
[StructLayout(LayoutKind.Explicit)]
public struct Halves
{
    [FieldOffset(0)] public ushort Low;
    [FieldOffset(1)] public ushort High;
}
