using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.InteropServices.ComTypes;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

/// <summary>No byte of data is lost, and no value is invented.</summary>
public class RoundTripTests
{
    private static readonly byte[] Counting = [.. Enumerable.Range(1, 200).Select(number => (byte)number)];

    [Fact]
    public void An_opaque_block_keeps_all_its_bytes_at_any_depth()
    {
        KeepsAllBytes<Digest>();
        KeepsAllBytes<Reserved>();
        KeepsAllBytes<OneReservedByte>();
        KeepsAllBytes<KeyValuePair<Digest, Reserved>>();
        KeepsAllBytes<InlineArray3<KeyValuePair<byte, Digest>>>();
        Assert.Equal(16, Reinterpret.Bytes(new Digest[1].AsSpan()).Length);
    }

    [Fact]
    public void Padding_beside_a_block_or_after_a_later_field_is_still_zeroed()
    {
        Assert.Equal([.. Counting[..17], 0, 0, 0, .. Counting[20..24]], Rewritten<Entry>());
        Assert.Equal([1, 2, 0, 0], Rewritten<SizedPair>());
    }

    [Fact]
    public void Plain_framework_types_need_no_waiver()
    {
        KeepsAllBytes<InlineArray2<int>>();
        KeepsAllBytes<InlineArray16<short>>();
        KeepsAllBytes<CLong>();
        KeepsAllBytes<CULong>();
        KeepsAllBytes<NFloat>();
        KeepsAllBytes<BIND_OPTS>();
        Assert.Equal(1.5, Reinterpret.Read<NFloat>(BitConverter.GetBytes(1.5)).Value);
    }

    [Fact]
    public void A_nullable_is_a_valid_value_or_a_clean_null()
    {
        Assert.Equal(5, Reinterpret.Read<Box<int?>>([1, 9, 9, 9, 5, 0, 0, 0]).Value);
        Assert.Null(Reinterpret.Read<Box<int?>>([0, 9, 9, 9, 0, 0, 0, 0]).Value);
        Assert.Null(Reinterpret.Read<Box<Padded?>>([0, 0, 0, 0, 0, 9, 9, 9, 0, 0, 0, 0]).Value);
        Refused.For(InvalidValue, () => Reinterpret.Read<Box<int?>>([0, 0, 0, 0, 5, 0, 0, 0]));
        Refused.For(InvalidValue, () => Reinterpret.Read<Box<int?>>([0, 0, 0, 0, 0, 0, 0, 5]));
        Refused.For(InvalidValue, () => Reinterpret.Read<Box<bool?>>([0, 1]));
        Refused.For(InvalidValue, () => Reinterpret.Read<Box<bool?>>([2, 0]));
        Refused.For(InvalidValue, () => Reinterpret.Read<Box<bool?>>([1, 2]));
        Refused.For(InvalidValue, () => Reinterpret.Read<Box<Positive?>>([1, 0]));
        Assert.Equal(2, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, Box<byte?>>([1, 7, 0, 0, 0, 7])).Index);
        Refused.For(NoValidator, () => Reinterpret.Read<Box<GCHandle?>>(new byte[16]));
    }

    [Fact]
    public void A_view_cannot_store_a_dirty_null()
    {
        Assert.Equal(1, Reinterpret.Span<Box<int?>, Box<uint?>>(new Box<int?>[1].AsSpan()).Length);
        Refused.For(InvalidStore, () => Reinterpret.Span<Box<byte?>, Flagged>(new Box<byte?>[1].AsSpan()));
        Refused.For(InvalidStore, () => Reinterpret.Span<Box<bool?>, Box<byte?>>(new Box<bool?>[1].AsSpan()));
    }

    [Fact]
    public void What_safe_code_can_make_is_read_back()
    {
        Assert.Equal(1000, Copied(new Box<IntOrBool>(new() { Number = 1000 })).Value.Number);
        Assert.Equal(200, Copied(new DigitOrByte { Bits = 200 }).Bits);
        Assert.Equal(9, Copied(new FlagsOverByte { Second = 9 }).Second);
        Assert.Null(Copied(new Box<Positive?>(null)).Value);
        Assert.Equal(new Positive(3), Copied(new Box<Positive?>(new Positive(3))).Value);
    }

    [Fact]
    public void A_field_of_a_union_that_no_other_can_spoil_is_still_validated()
    {
        Refused.For(InvalidValue, () => Reinterpret.Read<IntOrBool>([0, 0, 0, 0, 2, 0, 0, 0]));
        Refused.For(InvalidValue, () => Reinterpret.Read<FlagsOverByte>([2, 0, 0]));
        Refused.For(InvalidValue, () => Reinterpret.Read<FlagsOverByte>([0, 0, 2]));
        Refused.For(InvalidValue, () => Reinterpret.Read<SameFlagTwice>([2, 0]));
    }

    [Theory]
    [InlineData(-7)]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(40)]
    public void A_value_may_overlap_its_destination(int shift)
    {
        byte[] bytes = [.. Counting];
        Reinterpret.CopyBytes(in MemoryMarshal.AsRef<InlineArray12<long>>(bytes.AsSpan(8)), bytes.AsSpan(8 + shift));
        Assert.Equal(Counting[8..104], bytes[(8 + shift)..(104 + shift)]);
    }

    [Fact]
    public void A_flag_is_validated_only_where_each_field_over_it_has_a_flag()
    {
        Refused.For(InvalidValue, () => Reinterpret.Read<FlagsOverPairs>([0, 0, 2, 0]));
        Assert.True(Reinterpret.TryRead([0, 2, 0, 2], out FlagsOverPairs _, out _));
    }

    [Fact]
    public void A_pointer_is_a_number_of_its_width() => KeepsAllBytes<Pointers>();

    [Fact]
    public void A_sized_union_is_a_block_that_starts_after_its_widest_field()
    {
        Assert.Equal([7, 1, 8, 9], Reinterpret.CopyBytes([Reinterpret.Read<SizedUnion>([7, 1, 8, 9])]));
        Refused.For(InvalidValue, () => Reinterpret.Read<SizedUnion>([0, 2, 0, 0]));
    }

    private static void KeepsAllBytes<T>()
        where T : struct => Assert.Equal(Counting[..Unsafe.SizeOf<T>()], Rewritten<T>());

    private static byte[] Rewritten<T>()
        where T : struct => Reinterpret.CopyBytes(Reinterpret.Take<T>(Counting, 1, out _));

    private static T Copied<T>(T value)
        where T : struct => Reinterpret.Read<T>(Reinterpret.CopyBytes([value]));

    public record struct Box<T>(T Value);

    public record struct Entry(Digest Hash, byte Kind, int Length);

    public record struct Positive(byte Value) : IValidated
    {
        public readonly bool IsValid => Value > 0;
    }

    [StructLayout(LayoutKind.Sequential, Size = 16)]
    public record struct Digest(byte First);

    [StructLayout(LayoutKind.Sequential, Size = 4)]
    public record struct SizedPair(byte First, byte Second);

    [StructLayout(LayoutKind.Sequential, Size = 6)]
    public struct Reserved;

    [Plain]
    public struct OneReservedByte;

    [StructLayout(LayoutKind.Explicit)]
    public struct IntOrBool
    {
        [FieldOffset(0)] public int Number;
        [FieldOffset(0)] public bool Flag;
        [FieldOffset(4)] public bool IsNumber;
    }

    [StructLayout(LayoutKind.Explicit)]
    public struct DigitOrByte
    {
        [FieldOffset(0)] public Digit Digit;
        [FieldOffset(0)] public byte Bits;
    }

    [StructLayout(LayoutKind.Explicit)]
    public unsafe struct FlagsOverByte
    {
        [FieldOffset(0)] public fixed bool Flags[3];
        [FieldOffset(1)] public byte Second;
    }

    [StructLayout(LayoutKind.Explicit)]
    public struct SameFlagTwice
    {
        [FieldOffset(0)] public bool Flag;
        [FieldOffset(0)] public Flagged WithRest;
    }

    [StructLayout(LayoutKind.Explicit)]
    public unsafe struct FlagsOverPairs
    {
        [FieldOffset(0)] public fixed bool Flags[4];
        [FieldOffset(0)] public InlineArray2<Flagged> Pairs;
    }

    public unsafe struct Pointers
    {
        public int* Data;
        public void* Context;
    }

    [StructLayout(LayoutKind.Explicit, Size = 4)]
    public struct SizedUnion
    {
        [FieldOffset(0)] public byte First;
        [FieldOffset(0)] public ByteThenFlag Both;
    }

    public record struct ByteThenFlag(byte First, bool Flag);
}
