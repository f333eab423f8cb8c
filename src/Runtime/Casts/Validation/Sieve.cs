using System.Numerics;
using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast;

/// <summary>Skips, a vector at a time, the bytes of a run of structs that are surely valid.</summary>
internal sealed class Sieve
{
    private const int MaxElementSize = 4096;

    private readonly int _size;
    private readonly byte[] _masks,
        _biases,
        _limits;

    private Sieve(ByteRule[] rules)
    {
        // One element and a vector more, so that a load at any offset in an element sees the rules that follow it.
        ByteRule[] repeated =
        [
            .. Enumerable.Range(0, rules.Length + Vector<byte>.Count).Select(index => rules[index % rules.Length]),
        ];
        _size = rules.Length;
        _masks = [.. repeated.Select(rule => rule.Mask)];
        _biases = [.. repeated.Select(rule => rule.Bias)];
        _limits = [.. repeated.Select(rule => rule.Limit)];
    }

    /// <summary>Null where vectors would not help. Two rules that share a byte are the same rule.</summary>
    public static Sieve? For(Layout layout, List<Rule> restricted)
    {
        if (!Vector.IsHardwareAccelerated || !BitConverter.IsLittleEndian || layout.Size > MaxElementSize)
            return null;

        ByteRule[] rules = [.. Enumerable.Repeat(ByteRule.Any, (int)layout.Size)];
        foreach (Part part in restricted.Select(rule => rule.Part))
        {
            for (long offset = part.Offset; offset < part.End; offset += part.Layout.Size)
                BitRules.Sufficient(part.Layout).CopyTo(rules, offset);
        }

        return new Sieve(rules);
    }

    /// <summary>
    /// From a byte <paramref name="position"/> on, the start of the first vector that is in doubt or incomplete.
    /// </summary>
    public long SkipValid(ref byte data, long position, long length)
    {
        int width = Vector<byte>.Count,
            step = width % _size,
            phase = (int)(position % _size);
        ref byte masks = ref _masks[0];
        ref byte biases = ref _biases[0];
        ref byte limits = ref _limits[0];

        // SAFETY: the loop's condition keeps each load of data inside its length. phase < _size, and each table has a
        // vector of bytes past that. The loads are unaligned ones.
        for (; position + width <= length; position += width)
        {
            if (
                Vector.GreaterThanAny(
                    (Load(ref data, (nint)position) & Load(ref masks, phase)) - Load(ref biases, phase),
                    Load(ref limits, phase)
                )
            )
                break;
            phase += step;
            phase -= phase >= _size ? _size : 0;
        }

        return position;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<byte> Load(ref byte start, nint offset) =>
        Unsafe.ReadUnaligned<Vector<byte>>(ref Unsafe.Add(ref start, offset));
}
