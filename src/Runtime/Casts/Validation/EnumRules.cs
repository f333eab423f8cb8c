using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast;

/// <summary>The legal bit patterns of a <c>[Validated]</c> enum.</summary>
internal static class EnumRules
{
    /// <summary>The bits of an enum of some size at any address.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Read(ref byte value, int size, bool isReversed)
    {
        // SAFETY: the caller has that many bytes. The reads are unaligned ones.
        ulong bits =
            size == 1 ? value
            : size == 2 ? Unsafe.ReadUnaligned<ushort>(ref value)
            : size == 4 ? Unsafe.ReadUnaligned<uint>(ref value)
            : Unsafe.ReadUnaligned<ulong>(ref value);
        return isReversed ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - (8 * size)) : bits;
    }

    /// <summary>
    /// As <see cref="BitRules.Sufficient"/>. It passes all flags, or the longest run of members below 256.
    /// </summary>
    public static ByteRule[] Sufficient(EnumValues values, int size)
    {
        IEnumerable<ByteRule> rules = Enumerable
            .Range(0, size)
            .Select(index =>
                values.IsFlags ? new ByteRule(0, Mask: (byte)~(values.AllBits >> (8 * index)))
                : index == 0 ? LongestRun(values)
                : ByteRule.Zero
            );
        return [.. values.IsReversed ? rules.Reverse() : rules];
    }

    private static ByteRule LongestRun(EnumValues values) =>
        values
            .Declared.TakeWhile(member => member <= byte.MaxValue)
            .Select((member, index) => (Member: (byte)member, Run: (int)member - index))
            .GroupBy(each => each.Run, each => each.Member)
            .OrderByDescending(run => run.Count())
            .Select(run => new ByteRule((byte)(run.Count() - 1), Bias: run.First()))
            .DefaultIfEmpty(ByteRule.None)
            .First();
}
