using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

public class EnumTests
{
    [Validated] private enum Codec : byte { Pcm = 1, Flac = 2, Opus = 7 }

    [Validated] private enum Level : short { Below = -1, Zero, One, Far = 0x102 }

    [Validated] private enum Small : ushort { One = 1, Three = 3 }

    [Validated] private enum Wide : long { Least = long.MinValue, One = 1 }

    [Validated, Flags] private enum Access : ushort { Read = 1, Write = 4, Admin = 0x8000 }

    [Validated] private enum Nothing : byte { }

    private enum Open : byte { One = 1 }

    private record struct Track(byte Number, Codec Codec);

    [Fact]
    public void Just_the_members_are_valid()
    {
        Assert.Equal([1, 2, 7], Valid<Codec>());
        Assert.Equal([0, 1, 0x102, 0xFFFF], Valid<Level>());
        Assert.Equal([1, 3], Valid<Small>());
        Assert.Empty(Valid<Nothing>());
        Assert.Equal(256, Valid<Open>().Count);
        Assert.Equal(Wide.Least, Reinterpret.Value<long, Wide>(long.MinValue));
        Refused.For(InvalidValue, () => Reinterpret.Value<long, Wide>(1 + (1L << 32)));
    }

    [Fact]
    public void Any_mix_of_flags_is_valid() => Assert.Equal([0, 1, 4, 5, 0x8000, 0x8001, 0x8004, 0x8005], Valid<Access>());

    [Fact]
    public void A_field_is_checked_in_its_own_byte_order()
    {
        Assert.Equal([0, 0x100, 0x201, 0xFFFF], Valid<BigEndian<Level>>());
        Assert.Equal([0x100, 0x300], Valid<BigEndian<Small>>());
        Assert.Equal([0, 0x80, 0x100, 0x180, 0x400, 0x480, 0x500, 0x580], Valid<BigEndian<Access>>());
        Assert.Equal(Valid<Level>(), Valid<LittleEndian<Level>>());
        Assert.Equal([1, 2, 7], Valid<Track>().Select(bits => bits >> 8).Distinct());
    }

    [Fact]
    public void One_enum_vouches_for_no_other()
    {
        Refused.For(InvalidValue, () => Reinterpret.Value<Level, Small>(Level.Zero));
        Refused.For(InvalidValue, () => Reinterpret.Value<Small, BigEndian<Small>>(Small.One));
        Refused.For(InvalidStore, () => Reinterpret.Span<Codec, byte>(new[] { Codec.Pcm }.AsSpan()));
    }

    [Fact]
    public void The_message_names_the_field_and_its_number()
    {
        Assert.Contains("Track.Codec' is 0x3, which is not a member of", Assert.Throws<ReinterpretException>(() => Reinterpret.Read<Track>([0, 3])).Message);
        Assert.Contains("is 0x2, which is not made of the flags of", Assert.Throws<ReinterpretException>(() => Reinterpret.Read<BigEndian<Access>>([0, 2])).Message);
    }

    /// <summary>The bit patterns that are read as one value. A run that is long enough for vectors has to agree.</summary>
    private static List<int> Valid<T>()
        where T : struct
    {
        int size = Unsafe.SizeOf<T>();
        var valid = new List<int>();
        var run = new ushort[64];
        for (int bits = 0; bits < 1 << (8 * size); bits++)
        {
            run.AsSpan().Fill((ushort)(size == 1 ? bits * 0x101 : bits));
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(run.AsSpan());
            bool isValid = Reinterpret.TryRead(bytes, out T _, out _);
            Assert.Equal(isValid, Reinterpret.TryTake(bytes, 64, out ReadOnlySpan<T> _, out _));
            if (isValid)
                valid.Add(bits);
        }

        return valid;
    }
}
