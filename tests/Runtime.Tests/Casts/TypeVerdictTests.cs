using System.Numerics;
using System.Runtime.InteropServices;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

public class TypeVerdictTests
{
    private const Assumptions Everything = (Assumptions)(-1);

    [Fact]
    public void Plain_data_is_accepted()
    {
        Assert.Equal(0x3F800000, Reinterpret.Value<float, int>(1f));
        Assert.Equal(new Rgb(1, 2, 3), Reinterpret.Read<Rgb>([1, 2, 3]));
        Assert.Equal(7, Reinterpret.Value<int, OpenSecret>(7).Value);
        Assert.Equal(7, Reinterpret.Value<Secret, int>(new Secret(7)));
        Assert.Equal(new PaddedTwin(-1, 1f), Reinterpret.Value<Padded, PaddedTwin>(new Padded(255, 0x3F800000)));
        Assert.Equal((1, 0), Reinterpret.Value<long, (int, int)>(1));
        Assert.Equal(Guid.Empty, Reinterpret.Value<Int128, Guid>(0));
        Assert.Equal(Vector<int>.One, Reinterpret.ToArray<int, Vector<int>>(Enumerable.Repeat(1, Vector<int>.Count).ToArray()).Single());
    }

    [Fact]
    public void No_assumption_waives_references_padding_order_or_size()
    {
        Refused.For(References, () => Reinterpret.Value<nint, Holder>(1, Everything));
        Refused.For(References, () => Reinterpret.Value<Holder, nint>(default, Everything));
        Refused.For(References, () => Reinterpret.Span<Holder, Holder>(Span<Holder>.Empty, Everything));
        Refused.For(References, () => Reinterpret.CopyBytes(new Holder(""), new byte[8]));
        Refused.For(Padding, () => Reinterpret.Value<Padded, long>(default, Everything));
        Refused.For(FreeFieldOrder, () => Reinterpret.Value<(int, float), long>(default, Everything));
        Refused.For(UnknownLayout, () => Reinterpret.Value<int, SpinLock>(0, Everything));
        Refused.For(UnknownLayout, () => Reinterpret.Value<byte, Empty>(0, Everything));
        ReinterpretError error = Refused.For(SizeMismatch, () => Reinterpret.Value<int, long>(0, Everything));
        Assert.Equal((8, 4), (error.Required, error.Actual));
    }

    [Fact]
    public void Each_assumption_waives_its_own_obligation_alone()
    {
        Refused.For(PrivateFields, () => Reinterpret.Value<int, Secret>(7, Assumptions.Alignment | Assumptions.Validity));
        Assert.Equal(7, Reinterpret.Value<int, Secret>(7, Assumptions.Safety).Value);

        Refused.For(InvalidValue, () => Reinterpret.Value<byte, Digit>(9, Assumptions.Alignment | Assumptions.Safety));
        Assert.Equal(9, Reinterpret.Value<byte, Digit>(9, Assumptions.Validity).Value);

        Refused.For(NoValidator, () => Reinterpret.Value<nint, GCHandle>(0, Assumptions.Safety));
        Assert.False(Reinterpret.Value<nint, GCHandle>(0, Assumptions.Validity).IsAllocated);

        byte[] bytes = new byte[5];
        Refused.For(Misaligned, () => Reinterpret.Span<byte, int>(bytes.AsSpan(1), Assumptions.Safety | Assumptions.Validity));
        Assert.Equal(1, Reinterpret.Span<byte, int>(bytes.AsSpan(1), Assumptions.Alignment).Length);
    }

    [Fact]
    public void A_writable_view_must_be_sound_both_ways()
    {
        Assert.Equal([1], Reinterpret.Bytes((ReadOnlySpan<bool>)[true]).ToArray());
        Refused.For(InvalidStore, () => Reinterpret.Bytes(new bool[1].AsSpan()));
        Refused.For(InvalidStore, () => Reinterpret.Span<Digit, byte>(new Digit[1].AsSpan()));
        Refused.For(InvalidStore, () => Reinterpret.Span<Flagged, BoolOrByte>(new Flagged[1].AsSpan()));
        Refused.For(InvalidStore, () => Reinterpret.Span<bool, Flagged>(new bool[2].AsSpan()));
        Refused.For(Padding, () => Reinterpret.Span<long, Padded>(new long[1].AsSpan()));
        Refused.For(PrivateFields, () => Reinterpret.Ref<Secret, int>(ref (new Secret[1])[0]));
        Assert.Equal(3, Reinterpret.Span<ThreeDigits, Digit>(new ThreeDigits[1].AsSpan()).Length);
    }

    [Fact]
    public void CanReinterpret_and_TryValue_agree_with_the_throwing_forms()
    {
        Assert.True(Reinterpret.CanReinterpret<byte, bool>());
        Assert.False(Reinterpret.CanReinterpret<Padded, byte>());
        Assert.False(Reinterpret.CanReinterpret<int, Secret>());
        Assert.True(Reinterpret.CanReinterpret<int, Secret>(Assumptions.Safety));
        Assert.False(Reinterpret.TryValue(1, out long _));
        Assert.Equal((false, false), (Reinterpret.TryValue((byte)2, out bool invalid), invalid));
        Assert.Equal((true, true), (Reinterpret.TryValue((byte)1, out bool valid), valid));
    }

    [Fact]
    public void A_pair_of_primitives_has_the_verdicts_of_structs_that_wrap_them()
    {
        Type[] types = [typeof(bool), typeof(byte), typeof(char), typeof(float), typeof(DayOfWeek), typeof(nint), typeof(long)];
        var verdicts = typeof(TypeVerdictTests).GetMethod(nameof(Verdicts));
        foreach ((Type from, Type to) in types.SelectMany(from => types.Select(to => (from, to))))
        {
            Assert.Equal(
                verdicts.MakeGenericMethod(typeof(Wrapped<>).MakeGenericType(from), typeof(Wrapped<>).MakeGenericType(to)).Invoke(null, null),
                verdicts.MakeGenericMethod(from, to).Invoke(null, null));
        }
    }

    [Fact]
    public void Extend_fills_with_zeros()
    {
        Assert.Equal(0xFFFFFFFFL, Reinterpret.Extend<int, long>(-1));
        Assert.Equal(new Vector4(1, 2, 3, 0), Reinterpret.Extend<Vector3, Vector4>(new Vector3(1, 2, 3)));
        Refused.For(SizeMismatch, () => Reinterpret.Extend<long, int>(0));
        Refused.For(Padding, () => Reinterpret.Extend<Padded, Guid>(default));
        Refused.For(InvalidValue, () => Reinterpret.Extend<Digit, DigitPair>(new Digit(3)));
    }

    [Fact]
    public void Extend_judges_the_padding_of_one_value_and_a_view_that_of_all()
    {
        Assert.Equal(new PaddedAndLong(1, 2, 0), Reinterpret.Extend<Padded, PaddedAndLong>(new Padded(1, 2)));
        Refused.For(Padding, () => Reinterpret.Span<Padded, PaddedAndLong>(new ReadOnlySpan<Padded>(new Padded[2])));
    }

    [Fact]
    public void Padding_may_only_become_padding()
    {
        // The gaps are bytes 1 to 3 of Padded, 2 to 3 of ShortGap, and byte 1 of EarlyGap.
        Assert.True(Reinterpret.CanReinterpret<ShortGap, Padded>());
        Assert.True(Reinterpret.CanReinterpret<EarlyGap, Padded>());
        Assert.False(Reinterpret.CanReinterpret<Padded, ShortGap>());
        Assert.False(Reinterpret.CanReinterpret<Padded, EarlyGap>());
        Assert.False(Reinterpret.CanReinterpret<ShortGap, EarlyGap>());
    }

    [Fact]
    public void An_automatic_layout_of_like_fields_has_the_runtimes_size()
    {
        Assert.Equal([1], Reinterpret.CopyBytes([ValueTuple.Create((byte)1)]));
        Assert.Equal([1, 2], Reinterpret.CopyBytes([((byte)1, (byte)2)]));
        Assert.Equal([1, 0, 2, 0], Reinterpret.CopyBytes([((short)1, (short)2)]));
        Refused.For(FreeFieldOrder, () => Reinterpret.CopyBytes([((byte)1, (byte)2, (byte)3)]));
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8, 9], Reinterpret.CopyBytes([(new Rgb(1, 2, 3), new Rgb(4, 5, 6), new Rgb(7, 8, 9))]));
    }

    [Fact]
    public void Ref_writes_through()
    {
        float value = 0;
        Reinterpret.Ref<float, int>(ref value) = 0x3F800000;
        Assert.Equal(1f, value);
        Refused.For(SizeMismatch, () => Reinterpret.Ref<int, long>(ref (new int[2])[0]));
    }

    public static string Verdicts<TFrom, TTo>()
        where TFrom : struct
        where TTo : struct
    {
        var values = new TFrom[32];
        MemoryMarshal.AsBytes(values.AsSpan()).Fill(typeof(TFrom) == typeof(bool) || typeof(TFrom) == typeof(Wrapped<bool>) ? (byte)1 : (byte)2);
        Action[] calls =
        [
            () => Reinterpret.Value<TFrom, TTo>(values[0]),
            () => Reinterpret.Extend<TFrom, TTo>(values[0]),
            () => Reinterpret.Ref<TFrom, TTo>(ref values[0]),
            () => Reinterpret.Span<TFrom, TTo>(values.AsSpan()),
            () => Reinterpret.Span<TFrom, TTo>(values.AsSpan(), Assumptions.Validity),
            .. Enumerable.Range(0, 8).Select(start => (Action)(() => Reinterpret.Span<TFrom, TTo>(new ReadOnlySpan<TFrom>(values, start, 16)))),
        ];
        return string.Join(' ', calls.Select(call => ((ReinterpretException)Record.Exception(call))?.Error.Reason ?? None));
    }

    public record struct Wrapped<T>(T Value);

    public record struct PaddedAndLong(byte Kind, int Value, long Extra);

    public record struct ShortGap(short Kind, int Value);

    public record struct EarlyGap(byte Kind, short Flags, int Value);
}
