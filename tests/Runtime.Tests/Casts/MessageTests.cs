using System.Runtime.InteropServices;
using System.Text;

namespace Snugcast.Runtime.Tests.Casts;

public class MessageTests
{
    [Fact]
    public void A_message_names_the_types_the_reason_and_the_way_out()
    {
        var padding = Assert.Throws<ReinterpretException>(() => Reinterpret.Value<Padded, long>(default));
        Assert.Equal(
            "Cannot reinterpret 'Padded' as 'long'. Padding: 'Padded' has 3 padding bytes at offset 1, after 'Kind', which 'long' would read as data. Use CopyBytes, which zeroes it, or declare it as fields.",
            padding.Message);
        Assert.Equal((typeof(Padded), typeof(long)), (padding.From, padding.To));

        Says("7 bytes, which is no multiple of 2. Slice the source, or pass LengthGuard.Permissive", () => Reinterpret.ToArray<byte, short>(new byte[7]));
        Says("4 bytes, and the guard asks for one element of 2", () => Reinterpret.ToArray<byte, short>(new byte[4], LengthGuard.SingleValue));
        Says("it takes 4 bytes, and the buffer has 3", () => Reinterpret.Read<int>(new byte[3]));
        Says("1 past a multiple of 4. Take a copy with Read or ToArray, or pass Assumptions.Alignment", () => Reinterpret.Span<byte, int>(new byte[5].AsSpan(1)));
        Says("Pass a read-only span, take a copy, or pass Assumptions.Validity", () => Reinterpret.Bytes(new bool[1].AsSpan()));
        Says("'Secret._value' is private. Mark it [Plain], implement IValidated, or pass Assumptions.Safety", () => Reinterpret.Value<int, Secret>(1));
        Says("'Holder.Text' holds a reference. Copy it field by field", () => Reinterpret.Read<Holder>(new byte[8]));
        Says("'int' has 4 bytes and 'long' has 8. Use Extend", () => Reinterpret.Value<int, long>(1));
        Says("'SpinLock' is or holds a framework type that hides its fields", () => Reinterpret.Value<int, SpinLock>(1));
    }

    [Fact]
    public void An_invalid_value_is_named_with_its_field()
    {
        Says("at index 1, 'Flagged.Flag' is 7, and a bool must be 0 or 1. Correct the data, or pass Assumptions.Validity", () => Reinterpret.ToArray<byte, Flagged>([1, 0, 7, 0]));
        Says("at index 2, 'bool' is 3,", () => Reinterpret.Span<byte, bool>([1, 0, 3]));
        Says("'DigitPair.High' is 12, and its IsValid is false", () => Reinterpret.Read<DigitPair>([1, 12]));
        Says("'DigitPair' has the bytes 05 04, and its IsValid is false", () => Reinterpret.Read<DigitPair>([5, 4]));
        Says("'DigitPair.High' has the bytes C8,", () => Reinterpret.Read<DigitPair>([1, 200]));
        Says("'Never<long>' is 7,", () => Reinterpret.Value<long, Never<long>>(7));
        Says("'Never<long>' has the bytes FF FF FF FF FF FF FF FF,", () => Reinterpret.Value<long, Never<long>>(-1));
        Says("'Never<Guid>' starts with the bytes 07 00 00 00 00 00 00 00,", () => Reinterpret.Extend<byte, Never<Guid>>(7));
        Says("'Rune' is 0xD800, which is no Unicode scalar value", () => Reinterpret.Value<int, Rune>(0xD800));
        Says("'decimal' has the flags 0x001D0000", () => Reinterpret.Extend<int, decimal>(29 << 16));
        Says("'DateOnly' is 4000000, which is past the range", () => Reinterpret.Value<int, DateOnly>(4_000_000));
        Says("'Row.Done' is null, yet the bytes of its value are not zero", () => Reinterpret.Read<Row>([0, 1]));
        Says("'Row.Done.Value' is 2", () => Reinterpret.Read<Row>([1, 2]));
        Says("'Row.Done.HasValue' is 4", () => Reinterpret.Read<Row>([4, 2]));
    }

    [Fact]
    public void A_Try_form_gives_the_same_words()
    {
        Assert.False(Reinterpret.TryRead([7, 0], out Flagged _, out ReinterpretError error));
        Assert.Contains("'Flagged.Flag' is 7", error.ToString());
        Assert.False(Reinterpret.TrySpan<byte, Flagged>([0, 0, 7, 0], out ReadOnlySpan<Flagged> _, out error));
        Assert.Contains("at index 1, 'Flagged.Flag' is 7", error.ToString());
    }

    [Fact]
    public void Types_are_spelt_as_in_CSharp()
    {
        Says("'(int, float?)' as 'nint'", () => Reinterpret.Value<(int, float?), nint>(default));
        Says("'KeyValuePair<string, byte[,]>' as 'GCHandle'", () => Reinterpret.Value<KeyValuePair<string, byte[,]>, GCHandle>(default));
        Says("'Enumerator' as 'byte'", () => Reinterpret.Value<List<int>.Enumerator, byte>(default));
        Says("'(int, int, int, int, int, int, int, char)'", () => Reinterpret.Value<(int, int, int, int, int, int, int, char), byte>(default));
    }

    private static void Says(string words, Action call) => Assert.Contains(words, Assert.Throws<ReinterpretException>(call).Message);

    public record struct Row(bool? Done);

    public record struct Never<T>(T Value) : IValidated
    {
        public readonly bool IsValid => false;
    }

    [Fact]
    public void Plain_is_not_advised_for_a_struct_that_cannot_have_it()
    {
        Says("is private. Implement IValidated, or pass Assumptions.Safety", () => Reinterpret.Read<PaddedSecret>(new byte[8]));
        Says("is private. Implement IValidated, or pass Assumptions.Safety", () => Reinterpret.Read<SecretFlag>(new byte[1]));
    }

    private readonly record struct PaddedSecret(byte Kind, int Value)
    {
        public byte Kind { get; } = Kind;
    }

    private readonly record struct SecretFlag(bool IsOn)
    {
        public bool IsOn { get; } = IsOn;
    }
}
