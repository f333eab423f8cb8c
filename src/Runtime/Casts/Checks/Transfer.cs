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
    /// <summary>The most bytes that are staged for one write to a stream.</summary>
    private const int Chunk = 16 * 1024;

    public static T Read<T>(Stream source, Assumptions assume)
        where T : struct
    {
        Require.NotNull(source);
        Gate<byte, T>.RequireTypes(Use.Read, assume);
        int size = Unsafe.SizeOf<T>();
#if NET
        // SAFETY: the span is exactly the local, which holds no reference and is validated before the caller sees it.
        T value = default;
        RequireWhole<T>(
            source.ReadAtLeast(
                MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref value), size),
                size,
                throwOnEndOfStream: false
            )
        );
        if (Gate<byte, T>.Validates(assume) && !Validity<T>.Holds(value))
            Gate<byte, T>.ThrowInvalid(value);
        return value;
#else
        byte[] buffer = ArrayPool<byte>.Shared.Rent(size);
        try
        {
            int filled = 0;
            while (filled < size && source.Read(buffer, filled, size - filled) is > 0 and int more)
                filled += more;
            RequireWhole<T>(filled);
            return Reinterpret.Read<T>(buffer, assume);
        }
        finally
        {
            Return(buffer, size);
        }
#endif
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
    private static long Length<T>(object destination, int count)
        where T : struct
    {
        Require.NotNull(destination);
        Gate<T, byte>.RequireTypes(Use.CopyBytes, Assumptions.None);
        return (long)Gate<T, byte>.Bytes(count);
    }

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
    private static void Return(byte[] buffer, int used)
    {
        buffer.AsSpan(0, used).Clear();
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private static void RequireWhole<T>(int filled)
    {
        if (filled < Unsafe.SizeOf<T>())
            throw new EndOfStreamException(
                $"The stream ended after {filled} of the {Wording.Bytes(Unsafe.SizeOf<T>())} of "
                    + $"'{TypeNames.Of(typeof(T))}'."
            );
    }
}
