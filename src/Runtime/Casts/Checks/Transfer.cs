using System.Buffers;
using System.Runtime.CompilerServices;
using Snugcast.Verdicts;
#if NET
using System.Runtime.InteropServices;
#endif

namespace Snugcast;

/// <summary>Moves the bytes of values to and from streams and buffer writers, with no allocation.</summary>
internal static class Transfer
{
    /// <summary>The most bytes that are staged for one read or write of a stream.</summary>
    public const int Chunk = 16 * 1024;

    public static T Read<T>(Stream source, Assumptions assume)
        where T : struct
    {
        RequireReadable<T>(source, assume);
        int size = Unsafe.SizeOf<T>();
#if NET
        // SAFETY: the span is exactly the local, which holds no reference and is validated before the caller sees it.
        T value = default;
        RequireWhole<T>(
            source.ReadAtLeast(
                MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref value), size),
                size,
                throwOnEndOfStream: false
            ),
            1
        );
        if (Gate<byte, T>.Validates(assume) && !Validity<T>.Holds(value))
            Gate<byte, T>.ThrowInvalid(value);
        return value;
#else
        byte[] buffer = ArrayPool<byte>.Shared.Rent(size);
        try
        {
            RequireWhole<T>(Fill(source, buffer, size), 1);
            return Reinterpret.Read<T>(buffer, assume);
        }
        finally
        {
            Return(buffer, size);
        }
#endif
    }

    public static void ReadExactly<T>(Stream source, Span<T> destination, Assumptions assume)
        where T : struct
    {
        RequireReadable<T>(source, assume);
        int size = Unsafe.SizeOf<T>();
#if NET
        // Values need no staging if any bytes make them valid, or if zeros can take the place of invalid ones.
        bool validates = Gate<byte, T>.Validates(assume);
        if (destination.Length <= int.MaxValue / size && (!validates || Validity<T>.Holds(default)))
        {
            ReadInPlace(source, destination, validates);
            return;
        }
#endif
        int most = ValuesInChunk<T>(destination.Length);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(most * size);
        try
        {
            for (int done = 0, count; done < destination.Length; done += count)
            {
                count = Math.Min(most, destination.Length - done);
                Deliver(buffer.AsSpan(0, Fill(source, buffer, count * size)), destination, done, count, assume);
            }
        }
        finally
        {
            Return(buffer, most * size);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write<T>(Stream destination, ref T first, int count)
        where T : struct
    {
        long length = Length<T>(destination, count);
#if NET
        if (!Padding<T>.Exists && length <= int.MaxValue)
        {
            // SAFETY: the span is exactly the values, which hold no reference.
            destination.Write(MemoryMarshal.CreateReadOnlySpan(ref Unsafe.As<T, byte>(ref first), (int)length));
            return;
        }
#endif
        WriteStaged(destination, ref first, length);
    }

    public static void Write<T>(IBufferWriter<byte> destination, ref T first, int count)
        where T : struct
    {
        long position = 0,
            length = Length<T>(destination, count);
        while (position < length)
        {
            // Asking for one value lets a writer of a fixed size, or of segments, fill up what it has.
            Span<byte> room = destination.GetSpan(
                (int)Math.Min(length - position, Math.Min(Unsafe.SizeOf<T>(), Chunk))
            );
            if (room.IsEmpty)
                throw new InvalidOperationException(
                    $"The buffer writer has no room for the last {length - position} of {Wording.Bytes(length)}."
                );
            room = room.Slice(0, (int)Math.Min(room.Length, length - position));
            Raw.CopyBytes(ref first, position, room);
            destination.Advance(room.Length);
            position += room.Length;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Length<T>(object destination, int count)
        where T : struct
    {
        Require.NotNull(destination);
        Gate<T, byte>.RequireTypes(Use.CopyBytes, Assumptions.None);
        return (long)Gate<T, byte>.Bytes(count);
    }

#if NET
    private static void ReadInPlace<T>(Stream source, Span<T> destination, bool validates)
        where T : struct
    {
        Span<byte> bytes = MemoryMarshal.AsBytes(destination);
        bool isUnchecked = validates;
        try
        {
            RequireWhole<T>(source.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false), destination.Length);
            if (
                validates
                && Validity<T>.FirstInvalid(ref MemoryMarshal.GetReference(destination), destination.Length)
                    is >= 0
                        and int index
            )
                Gate<byte, T>.ThrowInvalid(destination[index], index);
            isUnchecked = false;
        }
        finally
        {
            if (isUnchecked)
                bytes.Clear();
        }
    }
#endif

    private static void WriteStaged<T>(Stream destination, ref T first, long length)
        where T : struct
    {
        int chunk = (int)Math.Min(length, Chunk);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(chunk);
        try
        {
            for (long position = 0; position < length; position += chunk)
            {
                int size = (int)Math.Min(chunk, length - position);
                Raw.CopyBytes(ref first, position, buffer.AsSpan(0, size));
                destination.Write(buffer, 0, size);
            }
        }
        finally
        {
            Return(buffer, chunk);
        }
    }

    /// <summary>The caller's data is not left for the pool's next user.</summary>
    public static void Return(byte[] buffer, int used)
    {
        buffer.AsSpan(0, used).Clear();
        ArrayPool<byte>.Shared.Return(buffer);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void RequireReadable<T>(Stream source, Assumptions assume)
        where T : struct
    {
        Require.NotNull(source);
        Gate<byte, T>.RequireTypes(Use.Read, assume);
    }

    public static void RequireWhole<T>(long filled, int count)
    {
        long length = (long)count * Unsafe.SizeOf<T>();
        if (filled < length)
            throw new EndOfStreamException(
                $"The stream ended after {filled} of the {Wording.Bytes(length)} of "
                    + $"{(count == 1 ? "" : $"{count} values of ")}'{TypeNames.Of(typeof(T))}'."
            );
    }

    /// <summary>How many of some values are staged at once.</summary>
    public static int ValuesInChunk<T>(int count) => Math.Min(count, Math.Max(1, Chunk / Unsafe.SizeOf<T>()));

    /// <summary>Copies staged values to their place in the destination, if they are whole and valid.</summary>
    public static void Deliver<T>(Span<byte> staged, Span<T> destination, int start, int count, Assumptions assume)
        where T : struct
    {
        int size = Unsafe.SizeOf<T>();
        if (staged.Length < count * size)
            RequireWhole<T>(((long)start * size) + staged.Length, destination.Length);

        // SAFETY: Bounds: the length was checked. Alignment: the validator takes any. The pair was accepted.
        if (
            Gate<byte, T>.Validates(assume)
            && Validity<T>.FirstInvalid(ref Unsafe.As<byte, T>(ref staged[0]), count) is >= 0 and int index
        )
            Gate<byte, T>.ThrowInvalid(Unsafe.ReadUnaligned<T>(ref staged[index * size]), start + index);
        Raw.Copy<byte, T>(staged, destination.Slice(start, count));
    }

    private static int Fill(Stream source, byte[] buffer, int size)
    {
        int filled = 0;
        while (filled < size && source.Read(buffer, filled, size - filled) is > 0 and int more)
            filled += more;
        return filled;
    }
}
