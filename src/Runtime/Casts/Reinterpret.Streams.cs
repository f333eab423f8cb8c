using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast;

public static partial class Reinterpret
{
    /// <summary>Settles the choice for a stream that is a buffer writer too.</summary>
    private const int StreamFirst = 1;

    /// <summary>The value in the next bytes of a stream, however few it gives at a time.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="source"/> is null.</exception>
    /// <exception cref="EndOfStreamException">The stream ends before the value does.</exception>
    /// <exception cref="ReinterpretException">
    /// The type cannot be made from bytes, and nothing was read. Or the bytes are not a valid value.
    /// </exception>
    public static T Read<T>(Stream source)
        where T : struct => Read<T>(source, Assumptions.None);

    /// <summary>As <see cref="Read{T}(Stream)"/>, less the checks that <c>assume</c> waives.</summary>
    public static T Read<T>(Stream source, Assumptions assume)
        where T : struct => Transfer.Read<T>(source, assume);

    /// <summary>Fills <paramref name="destination"/> from a stream. A failure leaves no invalid value in it.</summary>
    /// <inheritdoc cref="Read{T}(Stream)" path="/exception"/>
    public static void ReadExactly<T>(Stream source, Span<T> destination)
        where T : struct => ReadExactly(source, destination, Assumptions.None);

    /// <summary>As <see cref="ReadExactly{T}(Stream, Span{T})"/>, less the checks that <c>assume</c> waives.</summary>
    public static void ReadExactly<T>(Stream source, Span<T> destination, Assumptions assume)
        where T : struct => Transfer.ReadExactly(source, destination, assume);

    /// <summary>Writes the bytes of one value to a stream, with zeros for padding.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="destination"/> is null.</exception>
    /// <exception cref="ReinterpretException">
    /// The type holds a reference or has a free field order. Nothing was written.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [OverloadResolutionPriority(StreamFirst)]
    public static void Write<T>(Stream destination, in T value)
        where T : struct => Transfer.Write(destination, ref Unsafe.AsRef(in value), 1);

    /// <summary>Writes the bytes of some values to a stream, with zeros for padding.</summary>
    /// <inheritdoc cref="Write{T}(Stream, in T)" path="/exception"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [OverloadResolutionPriority(StreamFirst)]
    public static void Write<T>(Stream destination, ReadOnlySpan<T> source)
        where T : struct => Transfer.Write(destination, ref MemoryMarshal.GetReference(source), source.Length);

    /// <inheritdoc cref="Write{T}(Stream, ReadOnlySpan{T})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    [OverloadResolutionPriority(StreamFirst)]
    public static void Write<T>(Stream destination, Span<T> source)
        where T : struct => Transfer.Write(destination, ref MemoryMarshal.GetReference(source), source.Length);

    /// <inheritdoc cref="Write{T}(Stream, ReadOnlySpan{T})"/>
    [OverloadResolutionPriority(StreamFirst)]
    public static void Write<T>(Stream destination, ReadOnlyMemory<T> source)
        where T : struct => Write(destination, source.Span);

    /// <inheritdoc cref="Write{T}(Stream, ReadOnlySpan{T})"/>
    [OverloadResolutionPriority(StreamFirst)]
    public static void Write<T>(Stream destination, Memory<T> source)
        where T : struct => Write(destination, source.Span);

    /// <summary>Writes the bytes of one value to a buffer writer, with zeros for padding.</summary>
    /// <exception cref="ArgumentNullException"><paramref name="destination"/> is null.</exception>
    /// <exception cref="ReinterpretException">
    /// The type holds a reference or has a free field order. Nothing was written.
    /// </exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write<T>(IBufferWriter<byte> destination, in T value)
        where T : struct => Transfer.Write(destination, ref Unsafe.AsRef(in value), 1);

    /// <summary>Writes the bytes of some values to a buffer writer, with zeros for padding.</summary>
    /// <inheritdoc cref="Write{T}(IBufferWriter{byte}, in T)" path="/exception"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write<T>(IBufferWriter<byte> destination, ReadOnlySpan<T> source)
        where T : struct => Transfer.Write(destination, ref MemoryMarshal.GetReference(source), source.Length);

    /// <inheritdoc cref="Write{T}(IBufferWriter{byte}, ReadOnlySpan{T})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write<T>(IBufferWriter<byte> destination, Span<T> source)
        where T : struct => Transfer.Write(destination, ref MemoryMarshal.GetReference(source), source.Length);

    /// <inheritdoc cref="Write{T}(IBufferWriter{byte}, ReadOnlySpan{T})"/>
    public static void Write<T>(IBufferWriter<byte> destination, ReadOnlyMemory<T> source)
        where T : struct => Write(destination, source.Span);

    /// <inheritdoc cref="Write{T}(IBufferWriter{byte}, ReadOnlySpan{T})"/>
    public static void Write<T>(IBufferWriter<byte> destination, Memory<T> source)
        where T : struct => Write(destination, source.Span);
}
