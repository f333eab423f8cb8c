using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast;

/// <summary>Zeroes the padding in a copy of the bytes of some values.</summary>
internal static class Padding<T>
    where T : struct
{
    private static readonly Gap[] Gaps =
        typeof(T).IsPrimitive || typeof(T).IsEnum || TypeFacts<T>.Layout is not { } layout ? [] : [.. layout.Padding];

    public static readonly bool Exists = Gaps.Length > 0;

    /// <param name="bytes">The copy, which may start and end inside a value.</param>
    /// <param name="position">How many bytes of the values come before it.</param>
    public static void Zero(Span<byte> bytes, long position)
    {
        for (long start = -(position % Unsafe.SizeOf<T>()); start < bytes.Length; start += Unsafe.SizeOf<T>())
        {
            foreach (Gap gap in Gaps)
            {
                long from = Math.Max(0, start + gap.Offset),
                    to = Math.Min(bytes.Length, start + gap.Offset + gap.Size);
                if (from < to)
                    bytes.Slice((int)from, (int)(to - from)).Clear();
            }
        }
    }
}
