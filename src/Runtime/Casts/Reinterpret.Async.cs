#if NET
using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Snugcast.Verdicts;

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>As <see cref="Read{T}(Stream)"/>, without blocking.</summary>
    /// <inheritdoc cref="Read{T}(Stream)" path="/exception"/>
    public static ValueTask<T> ReadAsync<T>(Stream source, CancellationToken cancellationToken = default)
        where T : struct
    {
        Transfer.RequireReadable<T>(source, Assumptions.None);
        return AsyncTransfer.Read<T>(source, cancellationToken);
    }

    /// <summary>As <see cref="ReadExactly{T}(Stream, Span{T})"/>, without blocking.</summary>
    /// <inheritdoc cref="Read{T}(Stream)" path="/exception"/>
    public static ValueTask ReadExactlyAsync<T>(
        Stream source,
        Memory<T> destination,
        CancellationToken cancellationToken = default
    )
        where T : struct
    {
        Transfer.RequireReadable<T>(source, Assumptions.None);
        return AsyncTransfer.ReadExactly(source, destination, cancellationToken);
    }

    /// <summary>As <see cref="Write{T}(Stream, in T)"/>, without blocking.</summary>
    /// <inheritdoc cref="Write{T}(Stream, in T)" path="/exception"/>
    public static ValueTask WriteAsync<T>(Stream destination, T value, CancellationToken cancellationToken = default)
        where T : struct
    {
        Transfer.Length<T>(destination, 1);
        return AsyncTransfer.Write(destination, value, cancellationToken);
    }

    /// <summary>As <see cref="Write{T}(Stream, ReadOnlySpan{T})"/>, without blocking.</summary>
    /// <inheritdoc cref="Write{T}(Stream, in T)" path="/exception"/>
    public static ValueTask WriteAsync<T>(
        Stream destination,
        ReadOnlyMemory<T> source,
        CancellationToken cancellationToken = default
    )
        where T : struct =>
        AsyncTransfer.Write(destination, source, Transfer.Length<T>(destination, source.Length), cancellationToken);

    /// <inheritdoc cref="WriteAsync{T}(Stream, ReadOnlyMemory{T}, CancellationToken)"/>
    public static ValueTask WriteAsync<T>(
        Stream destination,
        Memory<T> source,
        CancellationToken cancellationToken = default
    )
        where T : struct => WriteAsync(destination, (ReadOnlyMemory<T>)source, cancellationToken);

    /// <summary>Reads the next value, which may lie across segments. False if the bytes are too few.</summary>
    /// <param name="source">The reader. It advances only past a value that is returned.</param>
    /// <param name="result">The value, or the default one.</param>
    /// <exception cref="ReinterpretException">
    /// The type cannot be made from bytes, or they are not a valid value. More bytes would not help.
    /// </exception>
    public static bool TryRead<T>(ref SequenceReader<byte> source, out T result)
        where T : struct
    {
        Gate<byte, T>.RequireTypes(Use.Read, Assumptions.None);
        result = default;

        // SAFETY: the span is exactly the local, which holds no reference and is validated before the caller sees it.
        T value = default;
        Span<byte> bytes = MemoryMarshal.CreateSpan(ref Unsafe.As<T, byte>(ref value), Unsafe.SizeOf<T>());
        if (!source.TryCopyTo(bytes))
            return false;
        result = Read<T>(bytes);
        source.Advance(bytes.Length);
        return true;
    }
}
#endif
