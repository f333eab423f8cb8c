using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast;

/// <summary>A byte passes if <c>(byte)((value &amp; Mask) - Bias) &lt;= Limit</c>.</summary>
internal readonly record struct ByteRule(byte Limit, byte Mask = 0xFF, byte Bias = 0)
{
    public static readonly ByteRule Any = new(0xFF);
    public static readonly ByteRule Zero = new(0);
    public static readonly ByteRule None = new(0, Mask: 0, Bias: 1);
}

/// <summary>The legal bit patterns of the restricted scalars.</summary>
internal static class BitRules
{
    private const ulong MaxTicks = 3_155_378_975_999_999_999;

    /// <summary>The exact test. The value may lie at any address.</summary>
    public static bool IsValid(Layout layout, ref byte value) =>
        layout.Restriction switch
        {
            Restriction.Bool => value <= 1,
            Restriction.Decimal => Unsafe.ReadUnaligned<uint>(ref value) is var flags
                && (flags & 0x7F00FFFF) == 0
                && ((flags >> 16) & 0xFF) <= 28,
            Restriction.Rune => Unsafe.ReadUnaligned<uint>(ref value) is < 0xD800 or (> 0xDFFF and <= 0x10FFFF),
            Restriction.DateTime => (Unsafe.ReadUnaligned<ulong>(ref value) & (ulong.MaxValue >> 2)) <= MaxTicks,
            Restriction.DateOnly => Unsafe.ReadUnaligned<uint>(ref value) <= MaxTicks / TimeSpan.TicksPerDay,
            Restriction.TimeOnly => Unsafe.ReadUnaligned<ulong>(ref value) < TimeSpan.TicksPerDay,
            Restriction.Enum => layout.Values!.Allows(
                EnumRules.Read(ref value, (int)layout.Size, layout.Values.IsReversed)
            ),
            _ => false,
        };

    /// <summary>
    /// A test byte by byte, least significant first, that no invalid value passes. A few valid ones fail it too, such
    /// as dates past the year 9800, and are left to <see cref="IsValid"/>.
    /// </summary>
    public static ByteRule[] Sufficient(Layout layout) =>
        layout.Restriction switch
        {
            Restriction.Bool => [new(1)],
            Restriction.Decimal => [ByteRule.Zero, ByteRule.Zero, new(28), new(0, Mask: 0x7F)],
            Restriction.Rune => [ByteRule.Any, new(0xF7, Bias: 0xE0), new(0x10), ByteRule.Zero],
            Restriction.DateTime => [.. Enumerable.Repeat(ByteRule.Any, 7), new(0x2A, Mask: 0x3F)],
            Restriction.DateOnly => [ByteRule.Any, ByteRule.Any, new(0x36), ByteRule.Zero],
            Restriction.TimeOnly =>
            [
                .. Enumerable.Repeat(ByteRule.Any, 4),
                new(0xC8),
                ByteRule.Zero,
                ByteRule.Zero,
                ByteRule.Zero,
            ],
            Restriction.Enum => EnumRules.Sufficient(layout.Values!, (int)layout.Size),
            _ => [ByteRule.None],
        };
}
