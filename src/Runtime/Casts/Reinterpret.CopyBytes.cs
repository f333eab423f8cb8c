using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast.Verdicts;

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>A new array of the bytes of <paramref name="source"/>, with zeros for padding, so that equal values give equal bytes.</summary>
    /// <exception cref="ReinterpretException">The type holds a reference or has a free field order, or there are more bytes than an array can hold.</exception>
    public static byte[] CopyBytes<T>(ReadOnlySpan<T> source)
        where T : struct
    {
        byte[] bytes = new byte[Gate<T, byte>.RequireCopy(source.Length, LengthGuard.AllOrNothing, Use.CopyBytes, Assumptions.None)];
        CopyBytes(source, bytes);
        return bytes;
    }

    /// <inheritdoc cref="CopyBytes{T}(ReadOnlySpan{T})"/>
    public static byte[] CopyBytes<T>(Span<T> source)
        where T : struct => CopyBytes((ReadOnlySpan<T>)source);

    /// <summary>Writes the bytes of <paramref name="source"/>, with zeros for padding, and returns how many.</summary>
    /// <exception cref="ReinterpretException">The type holds a reference or has a free field order, or the destination is too short. Nothing was written.</exception>
    public static int CopyBytes<T>(ReadOnlySpan<T> source, Span<byte> destination)
        where T : struct
    {
        Span<byte> written = Room<T>(source.Length, destination);
        Raw.Copy(source, written);
        ZeroPadding<T>(written);
        return written.Length;
    }

    /// <inheritdoc cref="CopyBytes{T}(ReadOnlySpan{T}, System.Span{byte})"/>
    public static int CopyBytes<T>(Span<T> source, Span<byte> destination)
        where T : struct => CopyBytes((ReadOnlySpan<T>)source, destination);

    /// <summary>Writes the bytes of one value, with zeros for padding, and returns how many.</summary>
    /// <exception cref="ReinterpretException">The type holds a reference or has a free field order, or the destination is too short. Nothing was written.</exception>
    public static int CopyBytes<T>(in T value, Span<byte> destination)
        where T : struct
    {
        Span<byte> written = Room<T>(1, destination);

        // SAFETY: Bounds: Room gave exactly the value's size. Alignment: the write is unaligned. References: Room refuses them.
        Unsafe.WriteUnaligned(ref MemoryMarshal.GetReference(written), value);
        ZeroPadding<T>(written);
        return written.Length;
    }

    private static Span<byte> Room<T>(int count, Span<byte> destination)
        where T : struct
    {
        Gate<T, byte>.RequireTypes(Use.CopyBytes, Assumptions.None);
        long needed = (long)Gate<T, byte>.Bytes(count);
        if (needed > destination.Length)
            Pair<T, byte>.Throw(new(ReinterpretReason.NotEnoughBytes, needed, destination.Length));
        return destination.Slice(0, (int)needed);
    }

    private static void ZeroPadding<T>(Span<byte> bytes)
        where T : struct
    {
        for (; TypeFacts<T>.Padding.Length > 0 && !bytes.IsEmpty; bytes = bytes.Slice(Unsafe.SizeOf<T>()))
        {
            foreach ((int offset, int size) in TypeFacts<T>.Padding)
                bytes.Slice(offset, size).Clear();
        }
    }
}
