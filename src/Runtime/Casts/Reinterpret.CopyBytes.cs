using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast.Verdicts;

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>
    /// A new array of the bytes of <paramref name="source"/>, with zeros for padding, so that equal values give equal
    /// bytes.
    /// </summary>
    /// <exception cref="ReinterpretException">
    /// The type holds a reference or has a free field order, or there are more bytes than an array can hold.
    /// </exception>
    public static byte[] CopyBytes<T>(ReadOnlySpan<T> source)
        where T : struct
    {
        byte[] bytes = new byte[
            Gate<T, byte>.RequireCopy(source.Length, LengthGuard.AllOrNothing, Use.CopyBytes, Assumptions.None)
        ];
        CopyBytes(source, bytes);
        return bytes;
    }

    /// <inheritdoc cref="CopyBytes{T}(ReadOnlySpan{T})"/>
    public static byte[] CopyBytes<T>(Span<T> source)
        where T : struct => CopyBytes((ReadOnlySpan<T>)source);

    /// <summary>Writes the bytes of <paramref name="source"/>, with zeros for padding, and returns how many.</summary>
    /// <exception cref="ReinterpretException">
    /// The type holds a reference or has a free field order, or the destination is too short. Nothing was written.
    /// </exception>
    public static int CopyBytes<T>(ReadOnlySpan<T> source, Span<byte> destination)
        where T : struct
    {
        Span<byte> written = Room<T>(source.Length, destination);
        Raw.CopyBytes(ref MemoryMarshal.GetReference(source), 0, written);
        return written.Length;
    }

    /// <inheritdoc cref="CopyBytes{T}(ReadOnlySpan{T}, System.Span{byte})"/>
    public static int CopyBytes<T>(Span<T> source, Span<byte> destination)
        where T : struct => CopyBytes((ReadOnlySpan<T>)source, destination);

    /// <summary>Writes the bytes of one value, with zeros for padding, and returns how many.</summary>
    /// <exception cref="ReinterpretException">
    /// The type holds a reference or has a free field order, or the destination is too short. Nothing was written.
    /// </exception>
    public static int CopyBytes<T>(in T value, Span<byte> destination)
        where T : struct
    {
        Span<byte> written = Room<T>(1, destination);
        Raw.CopyBytes(ref Unsafe.AsRef(in value), 0, written);
        return written.Length;
    }

    /// <summary>
    /// As <see cref="CopyBytes{T}(in T, System.Span{byte})"/>, but gives false and writes nothing in place of an
    /// exception.
    /// </summary>
    public static bool TryCopyBytes<T>(in T value, Span<byte> destination, out int written)
        where T : struct
    {
        written =
            Pair<T, byte>.Allows(Use.CopyBytes, Assumptions.None) && destination.Length >= Unsafe.SizeOf<T>()
                ? CopyBytes(in value, destination)
                : 0;
        return written > 0;
    }

    private static Span<byte> Room<T>(int count, Span<byte> destination)
        where T : struct
    {
        Gate<T, byte>.RequireTypes(Use.CopyBytes, Assumptions.None);
        long needed = (long)Gate<T, byte>.Bytes(count);
        if (needed > destination.Length)
            Gate<T, byte>.ThrowTooShort(needed, destination.Length);
        return destination.Slice(0, (int)needed);
    }
}
