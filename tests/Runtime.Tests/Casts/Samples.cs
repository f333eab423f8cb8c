using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Snugcast.Runtime.Tests.Casts;

public record struct Padded(byte Kind, int Value);

public record struct PaddedTwin(sbyte Kind, float Value);

public record struct Rgb(byte R, byte G, byte B);

public record struct Flagged(bool Flag, byte Rest);

public record struct Holder(string Text);

public readonly struct Secret(int value)
{
    private readonly int _value = value;

    public int Value => _value;
}

[Plain]
public readonly struct OpenSecret(int value)
{
    private readonly int _value = value;

    public int Value => _value;
}

public readonly struct Digit(byte value) : IValidated
{
    private readonly byte _value = value;

    public byte Value => _value;

    public bool IsValid => _value < 9;
}

/// <summary>Valid when ascending. It throws if it is shown an invalid digit.</summary>
public record struct DigitPair(Digit Low, Digit High) : IValidated
{
    public readonly bool IsValid => Low.IsValid && High.IsValid ? Low.Value <= High.Value : throw new InvalidOperationException();
}

[InlineArray(3)]
public struct ThreeDigits
{
    private Digit _first;
}

[StructLayout(LayoutKind.Explicit)]
public struct BoolOrByte
{
    [FieldOffset(0)] public bool Flag;
    [FieldOffset(0)] public byte Bits;
}

public struct Empty;

public static class Refused
{
    public static ReinterpretError For(ReinterpretReason reason, Action call)
    {
        ReinterpretError error = Assert.Throws<ReinterpretException>(call).Error;
        Assert.Equal(reason, error.Reason);
        return error;
    }
}
