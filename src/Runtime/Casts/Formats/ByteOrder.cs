using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Snugcast;

/// <summary>Copies a number to or from a field of a stated byte order.</summary>
internal static class ByteOrder<T>
    where T : unmanaged
{
    // By name, since the netstandard2.0 build may run where these exist.
    private static readonly bool IsNumber =
        (typeof(T).IsPrimitive && typeof(T) != typeof(bool))
        || typeof(T).IsEnum
        || (
            typeof(T).Assembly == typeof(int).Assembly && typeof(T).Name is "Half" or "Int128" or "UInt128" or "NFloat"
        );

    /// <summary>
    /// The bits move as integers, because a reversed float may be a NaN that a floating-point register would change.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(ref T source, ref T target, bool reverse)
    {
        if (!IsNumber)
            ThrowNoNumber();

        // SAFETY: Bounds: each branch moves exactly the size of T. Alignment: the accesses are unaligned ones.
        ref byte from = ref Unsafe.As<T, byte>(ref source);
        ref byte to = ref Unsafe.As<T, byte>(ref target);
        if (!reverse || Unsafe.SizeOf<T>() == 1)
        {
            Unsafe.WriteUnaligned(ref to, Unsafe.ReadUnaligned<T>(ref from));
        }
        else if (Unsafe.SizeOf<T>() == 2)
        {
            Unsafe.WriteUnaligned(ref to, BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ushort>(ref from)));
        }
        else if (Unsafe.SizeOf<T>() == 4)
        {
            Unsafe.WriteUnaligned(ref to, BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<uint>(ref from)));
        }
        else
        {
            Unsafe.WriteUnaligned(
                ref to,
                BinaryPrimitives.ReverseEndianness(
                    Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref from, Unsafe.SizeOf<T>() - 8))
                )
            );
            if (Unsafe.SizeOf<T>() == 16)
                Unsafe.WriteUnaligned(
                    ref Unsafe.Add(ref to, 8),
                    BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ulong>(ref from))
                );
        }
    }

    [DoesNotReturn]
    private static void ThrowNoNumber() =>
        throw new NotSupportedException(
            $"'{TypeNames.Of(typeof(T))}' has no byte order, since it is no integer, "
                + "floating-point or enum type. State the order of each of its fields."
        );
}
