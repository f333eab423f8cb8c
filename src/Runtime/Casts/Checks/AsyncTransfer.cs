#if NET
using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast;

/// <summary>
/// As <see cref="Transfer"/>, without blocking. The bytes pass through a rented array, since a view of the values as
/// <c>Memory&lt;byte&gt;</c> would be an allocation. The caller has checked the arguments.
/// </summary>
internal static class AsyncTransfer
{
    public static async ValueTask<T> Read<T>(Stream source, CancellationToken cancellation)
        where T : struct
    {
        int size = Unsafe.SizeOf<T>();
        byte[] buffer = ArrayPool<byte>.Shared.Rent(size);
        try
        {
            Transfer.RequireWhole<T>(await Fill(source, buffer, size, cancellation).ConfigureAwait(false), 1);
            return Reinterpret.Read<T>(buffer);
        }
        finally
        {
            Transfer.Return(buffer, size);
        }
    }

    public static async ValueTask ReadExactly<T>(Stream source, Memory<T> destination, CancellationToken cancellation)
        where T : struct
    {
        int size = Unsafe.SizeOf<T>();
        int most = Transfer.ValuesInChunk<T>(destination.Length);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(most * size);
        try
        {
            for (int done = 0, count; done < destination.Length; done += count)
            {
                count = Math.Min(most, destination.Length - done);
                int filled = await Fill(source, buffer, count * size, cancellation).ConfigureAwait(false);
                Transfer.Deliver(buffer.AsSpan(0, filled), destination.Span, done, count, Assumptions.None);
            }
        }
        finally
        {
            Transfer.Return(buffer, most * size);
        }
    }

    public static async ValueTask Write<T>(Stream destination, T value, CancellationToken cancellation)
        where T : struct
    {
        int size = Unsafe.SizeOf<T>();
        byte[] buffer = ArrayPool<byte>.Shared.Rent(size);
        try
        {
            Raw.CopyBytes(ref value, 0, buffer.AsSpan(0, size));
            await destination.WriteAsync(buffer.AsMemory(0, size), cancellation).ConfigureAwait(false);
        }
        finally
        {
            Transfer.Return(buffer, size);
        }
    }

    public static async ValueTask Write<T>(
        Stream destination,
        ReadOnlyMemory<T> source,
        long length,
        CancellationToken cancellation
    )
        where T : struct
    {
        int chunk = (int)Math.Min(length, Transfer.Chunk);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(chunk);
        try
        {
            for (long position = 0; position < length; position += chunk)
            {
                int size = (int)Math.Min(chunk, length - position);
                Raw.CopyBytes(ref MemoryMarshal.GetReference(source.Span), position, buffer.AsSpan(0, size));
                await destination.WriteAsync(buffer.AsMemory(0, size), cancellation).ConfigureAwait(false);
            }
        }
        finally
        {
            Transfer.Return(buffer, chunk);
        }
    }

    private static ValueTask<int> Fill(Stream source, byte[] buffer, int size, CancellationToken cancellation) =>
        source.ReadAtLeastAsync(buffer.AsMemory(0, size), size, throwOnEndOfStream: false, cancellation);
}
#endif
