using System.Runtime.CompilerServices;

namespace Snugcast.Runtime.Tests.Casts;

public class ByteOrderTests
{
    [Fact]
    public void Each_number_has_its_bytes_in_the_stated_order()
    {
        HasBytes((sbyte)-2, "FE");
        HasBytes((short)0x0102, "0102");
        HasBytes('A', "0041");
        HasBytes(0x01020304u, "01020304");
        HasBytes(-2L, "FFFFFFFFFFFFFFFE");
        HasBytes(new UInt128(0x0102030405060708, 0x090A0B0C0D0E0F10), "0102030405060708090A0B0C0D0E0F10");
        HasBytes(Int128.One, "00000000000000000000000000000001");
        HasBytes(Half.One, "3C00");
        HasBytes(1f, "3F800000");
        HasBytes(-2d, "C000000000000000");
        HasBytes(DayOfWeek.Friday, "00000005");

        // Reversed, this is a signalling NaN.
        HasBytes(BitConverter.Int32BitsToSingle(0x0100807F), "0100807F");
    }

    [Fact]
    public void A_header_needs_no_packing_and_may_lie_at_any_address()
    {
        byte[] bytes = [0, 7, 0, 0, 1, 0, 2, 0];
        Assert.Equal(7, Unsafe.SizeOf<Header>());
        Assert.Equal(new Header(7, 256, 2), Reinterpret.Span<byte, Header>(bytes.AsSpan(1))[0]);
    }

    [Fact]
    public void It_compares_and_prints_as_its_number()
    {
        (BigEndian<float> big, LittleEndian<float> little) = (0f, 0f);
        Assert.True(big.Equals((object)new BigEndian<float>(-0f)) && little.Equals((object)new LittleEndian<float>(-0f)));
        Assert.False(big.Equals((object)new BigEndian<float>(1)) || little.Equals((object)new LittleEndian<float>(1)) || big.Equals((object)little));
        Assert.True(new BigEndian<int>(256) > new BigEndian<int>(1) && new LittleEndian<int>(5) == 5);
        Assert.Equal(("258", "258"), (new BigEndian<int>(258).ToString(), new LittleEndian<int>(258).ToString()));
        Assert.Equal((258, 258), (new BigEndian<int>(258).GetHashCode(), new LittleEndian<int>(258).GetHashCode()));
    }

    [Fact]
    public void Other_types_have_no_byte_order()
    {
        Assert.StartsWith("'decimal' has no byte order", Assert.Throws<NotSupportedException>(() => new BigEndian<decimal>(1)).Message);
        Assert.Throws<NotSupportedException>(() => default(LittleEndian<Rgb>).Value);
        Assert.Throws<NotSupportedException>(() => new BigEndian<bool>(true));
    }

    private static void HasBytes<T>(T value, string bigEndian)
        where T : unmanaged
    {
        byte[] bytes = Convert.FromHexString(bigEndian);
        Assert.Equal(bytes, Reinterpret.CopyBytes<BigEndian<T>>([value]));
        Assert.Equal(value, Reinterpret.Read<BigEndian<T>>(bytes).Value);
        Array.Reverse(bytes);
        Assert.Equal(bytes, Reinterpret.CopyBytes<LittleEndian<T>>([value]));
        Assert.Equal(value, Reinterpret.Read<LittleEndian<T>>(bytes).Value);
    }

    public record struct Header(byte Kind, BigEndian<int> Length, LittleEndian<ushort> Flags);

    [Fact]
    public void They_format_as_their_numbers_do()
    {
        Assert.Equal("0000BEEF 0000BEEF", $"{new BigEndian<uint>(0xBEEF):X8} {new LittleEndian<uint>(0xBEEF):X8}");
        Assert.Equal("0A 0A", $"{new BigEndian<short>(10).ToString("X2")} {new LittleEndian<short>(10).ToString("X2")}");
        Assert.Equal("1.50", new BigEndian<float>(1.5f).ToString("F2", System.Globalization.CultureInfo.InvariantCulture));
    }

    [Fact]
    public void They_sort_as_their_numbers_do()
    {
        int[] numbers = [256, -1, 1];
        Assert.Equal([-1, 1, 256], numbers.OrderBy(number => new BigEndian<int>(number)));
        Assert.Equal([-1, 1, 256], numbers.OrderBy(number => new LittleEndian<int>(number)));
        Assert.Equal([-1, 1, 256], numbers.OrderBy(number => (object)new BigEndian<int>(number)));
        Assert.Throws<ArgumentException>(() => ((IComparable)new LittleEndian<int>(1)).CompareTo("1"));
    }
}
