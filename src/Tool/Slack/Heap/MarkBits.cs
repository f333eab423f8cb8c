using Microsoft.Diagnostics.Runtime;

namespace Snugcast.Tool.Slack.Heap;

internal enum Mark
{
    Unseen,

    /// <summary>
    /// A collection that no field has referred to directly so far, or an array that only views have. A later reference
    /// may change whose it is.
    /// </summary>
    Provisional,

    Settled,

    /// <summary>The address is outside the heap.</summary>
    NoObject,
}

/// <summary>Two bits for each place where an object can start.</summary>
internal sealed class MarkBits
{
    private readonly ulong[] _starts;
    private readonly (ulong Length, byte[] Bits)[] _segments;
    private readonly int _shift;
    private int _last;

    public MarkBits(ClrHeap heap, int pointerSize)
    {
        // The smallest object takes three pointers, so no two start within two pointers.
        _shift = pointerSize == 8 ? 4 : 3;
        ClrSegment[] segments =
        [
            .. heap.Segments.Where(segment => segment.Length > 0).OrderBy(segment => segment.Start),
        ];
        _starts = [.. segments.Select(segment => segment.Start)];
        _segments = [.. segments.Select(segment => (segment.Length, new byte[(segment.Length >> (_shift + 2)) + 1]))];
    }

    public Mark this[ulong address]
    {
        get =>
            Locate(address) is >= 0 and long place
                ? (Mark)((_segments[_last].Bits[place >> 2] >> Shift(place)) & 3)
                : Mark.NoObject;
        set
        {
            if (Locate(address) is >= 0 and long place)
            {
                ref byte bits = ref _segments[_last].Bits[place >> 2];
                bits = (byte)((bits & ~(3 << Shift(place))) | ((int)value << Shift(place)));
            }
        }
    }

    private static int Shift(long place) => (int)(place & 3) * 2;

    /// <summary>Picks the segment of an address, and gives its place there. Negative if it has none.</summary>
    private long Locate(ulong address)
    {
        if (address - _starts[_last] >= _segments[_last].Length)
        {
            int found = _starts.AsSpan().BinarySearch(address);
            _last = found >= 0 ? found : Math.Max(0, ~found - 1);
        }

        ulong offset = address - _starts[_last];
        return offset < _segments[_last].Length ? (long)(offset >> _shift) : -1;
    }
}
