using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using static Snugcast.ReinterpretReason;

namespace Snugcast.Runtime.Tests.Casts;

public class ValidityTests
{
    [Fact]
    public void A_users_validator_holds_in_every_form()
    {
        byte[] bytes = [1, 6, 10, 5];
        Assert.Equal(2, Refused.For(InvalidValue, () => Reinterpret.Span<byte, Digit>(bytes.AsSpan())).Index);
        Assert.Equal(2, Refused.For(InvalidValue, () => Reinterpret.Memory<byte, Digit>(bytes.AsMemory())).Index);
        Assert.Equal(2, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, Digit>(bytes)).Index);
        Assert.Equal(2, Refused.For(InvalidValue, () => Reinterpret.ToList<byte, Digit>(bytes.ToList())).Index);
        Refused.For(InvalidValue, () => Reinterpret.Ref<byte, Digit>(ref bytes[2]));
        Refused.For(InvalidValue, () => Reinterpret.Value<byte, Digit>(bytes[2]));
        Assert.Equal(6, Reinterpret.Ref<byte, Digit>(ref bytes[1]).Value);
    }

    [Fact]
    public void Nested_validators_run_inside_out_and_the_first_bad_element_wins()
    {
        Assert.Equal(1, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, DigitPair>([1, 2, 5, 4, 9, 9])).Index);
        Assert.Equal(1, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, DigitPair>([1, 2, 0, 9, 5, 4])).Index);
        Assert.Equal(1, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, ThreeDigits>([1, 2, 3, 4, 5, 9])).Index);
        Assert.Equal(0, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, KeyValuePair<byte, Digit>>([1, 9])).Index);
    }

    [Fact]
    public void Every_flag_of_a_single_value_is_tested()
    {
        TestsEachByte<InlineArray2<bool>>();
        TestsEachByte<InlineArray3<bool>>();
        TestsEachByte<InlineArray4<bool>>();
        TestsEachByte<InlineArray5<bool>>();
        TestsEachByte<InlineArray6<bool>>();
        TestsEachByte<InlineArray7<bool>>();
        TestsEachByte<InlineArray8<bool>>();
        TestsEachByte<InlineArray9<bool>>();

        static void TestsEachByte<T>()
            where T : struct
        {
            byte[] valid = [.. Enumerable.Repeat((byte)1, Unsafe.SizeOf<T>())];
            Assert.True(Reinterpret.TryRead(valid, out T _, out _));
            for (int index = 0; index < valid.Length; index++)
            {
                Refused.For(InvalidValue, () => Reinterpret.Read<T>([.. valid[..index], 2, .. valid[(index + 1)..]]));

                // Two equal bad bytes must not cancel each other.
                if (index > 0)
                    Refused.For(InvalidValue, () => Reinterpret.Read<T>([2, .. valid[1..index], 2, .. valid[(index + 1)..]]));
            }
        }
    }

    [Fact]
    public void TryRead_gives_a_value_or_an_error_and_never_both()
    {
        Assert.Equal((true, new Flagged(true, 7), None), Try<Flagged>([1, 7]));
        Assert.Equal((false, default, InvalidValue), Try<Flagged>([2, 7]));
        Assert.Equal((false, default, NotEnoughBytes), Try<Flagged>([1]));
        Assert.Equal((false, default, PrivateFields), Try<Secret>([1, 2, 3, 4]));

        static (bool, T, ReinterpretReason) Try<T>(byte[] bytes)
            where T : struct => (Reinterpret.TryRead(bytes, out T value, out ReinterpretError error), value, error.Reason);
    }

    [Fact]
    public void Extend_validates_unless_the_caller_vouches()
    {
        Assert.Equal(new Flagged(true, 0), Reinterpret.Extend<byte, Flagged>(1));
        Refused.For(InvalidValue, () => Reinterpret.Extend<byte, Flagged>(2));
        Assert.Equal(9, Reinterpret.Extend<byte, DigitPair>(9, Assumptions.Validity).Low.Value);
    }

    [Fact]
    public void The_first_value_past_a_range_is_invalid()
    {
        Refused.For(InvalidValue, () => Reinterpret.Value<int, Rune>(0xDFFF));
        Refused.For(InvalidValue, () => Reinterpret.Value<long, TimeOnly>(TimeSpan.TicksPerDay));
    }

    [Fact]
    public void Each_nullable_of_a_run_is_tested()
    {
        Assert.Equal([new(true), new(null), new(false)], Reinterpret.ToArray<byte, Answer>([1, 1, 0, 0, 1, 0]));
        Assert.Equal(2, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, Answer>([1, 1, 0, 0, 0, 1])).Index);
    }

    [Fact]
    public void A_validator_is_not_asked_once_an_earlier_element_is_invalid()
    {
        Assert.Equal(0, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, Digit>([9, 1])).Index);
        Assert.Equal(0, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, ThreeDigits>([9, 1, 1])).Index);
        Assert.Equal(0, Refused.For(InvalidValue, () => Reinterpret.ToArray<byte, DigitPair>([9, 1, 5, 4])).Index);
    }

    [Fact]
    public void A_validator_never_sees_an_invalid_bool() =>
        Assert.Contains("'Switch.IsOn' is 2", Assert.Throws<ReinterpretException>(() => Reinterpret.Read<Switch>([2])).Message);

    [Fact]
    public void Bytes_after_the_source_are_not_judged()
    {
        for (int count = 0; count < 70; count++)
        {
            byte[] bytes = [.. new byte[2 * count], 9, 9];
            ReadOnlySpan<byte> source = bytes.AsSpan(0, 2 * count);
            Assert.Equal(count, Reinterpret.Span<byte, Flagged>(source).Length);
            Assert.Equal(count, Reinterpret.Span<byte, Answer>(source).Length);
            Assert.Equal(count, Reinterpret.Span<byte, DigitPair>(source).Length);
        }
    }

    [Fact]
    public void A_unions_bool_proves_nothing() => Refused.For(InvalidValue, () => Reinterpret.Value<BoolOrByte, bool>(new BoolOrByte { Bits = 2 }));

    [Fact]
    public void Built_in_validity_agrees_with_the_frameworks_constructors()
    {
        Agrees([true, false], bytes => bytes[0] <= 1);
        Agrees([decimal.MinValue, 1e-28m, 0m], bytes => Constructs(() => new decimal([0, 0, 0, BitConverter.ToInt32(bytes)])));
        Agrees([new Rune(0xD7FF), new Rune(0xE000), new Rune(0x10FFFF), new Rune(0x1D800), new Rune('a')], bytes => Rune.IsValid(BitConverter.ToUInt32(bytes)));
        Agrees([DateTime.MaxValue, DateTime.UnixEpoch], bytes => Constructs(() => new DateTime(BitConverter.ToInt64(bytes) & (long.MaxValue >> 1))));
        Agrees([DateOnly.MaxValue, DateOnly.MinValue], bytes => Constructs(() => DateOnly.FromDayNumber(BitConverter.ToInt32(bytes))));
        Agrees([TimeOnly.MaxValue, TimeOnly.MinValue], bytes => Constructs(() => new TimeOnly(BitConverter.ToInt64(bytes))));
        Agrees([new Mixed(7, true, new Rune('a'), 9)], bytes => bytes[1] <= 1 && Rune.IsValid(BitConverter.ToUInt32(bytes, 2)));
    }

    /// <summary>Damages a few bytes in runs of valid values, of lengths around the vector size, and compares the first bad index.</summary>
    private static void Agrees<T>(T[] valid, Func<byte[], bool> isValid)
        where T : struct
    {
        var random = new Random(5);
        int refusals = 0;
        for (int round = 0; round < 400; round++)
        {
            byte[] bytes = MemoryMarshal.AsBytes(random.GetItems(valid, random.Next(1, 90)).AsSpan()).ToArray();
            for (int damage = random.Next(3); damage > 0; damage--)
                bytes[random.Next(bytes.Length)] += (byte)(random.Next(2) == 0 ? 1 : random.Next(256));

            int expected = Array.FindIndex([.. bytes.Chunk(Unsafe.SizeOf<T>())], element => !isValid(element));
            bool accepted = Reinterpret.TrySpan((ReadOnlySpan<byte>)bytes, out ReadOnlySpan<T> _, out ReinterpretError error);
            Assert.Equal((expected, accepted ? None : InvalidValue), (accepted ? -1 : error.Index, error.Reason));
            refusals += accepted ? 0 : 1;
        }

        Assert.InRange(refusals, 20, 380);
    }

    private static bool Constructs(Func<object> construct) => Record.Exception(construct) is null;

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    public record struct Mixed(byte Free, bool Flag, Rune Letter, byte AlsoFree);

    public record struct Answer(bool? Value);

    public record struct Switch(bool IsOn) : IValidated
    {
        public readonly bool IsValid => throw new InvalidOperationException();
    }
}
