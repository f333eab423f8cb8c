using System.Buffers;
using System.Runtime.CompilerServices;

namespace Snugcast;

/// <summary>Presents memory that has passed the gate as another element type. It does not own that memory.</summary>
internal sealed class ReinterpretedMemory<TFrom, TTo>(Memory<TFrom> source) : MemoryManager<TTo>
    where TFrom : struct
    where TTo : struct
{
    public override Span<TTo> GetSpan() => Raw.Span<TFrom, TTo>(source.Span);

    public override unsafe MemoryHandle Pin(int elementIndex = 0)
    {
        if ((uint)elementIndex > Gate<TFrom, TTo>.Count(source.Length))
            throw new ArgumentOutOfRangeException(nameof(elementIndex));

        MemoryHandle pinned = source.Pin();
        return new MemoryHandle(
            (byte*)pinned.Pointer + ((long)elementIndex * Unsafe.SizeOf<TTo>()),
            pinnable: new SourcePin(pinned)
        );
    }

    // Each handle releases its own pin of the source.
    public override void Unpin() { }

    protected override void Dispose(bool disposing) { }

    private sealed class SourcePin(MemoryHandle pinned) : IPinnable
    {
        private MemoryHandle _pinned = pinned;

        public MemoryHandle Pin(int elementIndex) => throw new NotSupportedException();

        public void Unpin() => _pinned.Dispose();
    }
}
