using System.Globalization;
using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast;

/// <summary>The test of one restricted field, or of each element of a buffer of them.</summary>
/// <param name="part">The field, placed in the value that is tested.</param>
/// <param name="name">Words its name for a message.</param>
internal class Rule(Part part, Func<string> name) : IDetail
{
    public Part Part => part;

    /// <summary>The rule that a value at any address breaks, with the first bytes of the field at fault.</summary>
    public Rule? Blame(ref byte value, ref ulong bits)
    {
        // SAFETY: the part lies inside the value.
        for (long offset = part.Offset; offset < part.End; offset += part.Layout.Size)
        {
            if (BlameField(ref Unsafe.Add(ref value, (nint)offset), ref bits) is { } broken)
                return broken;
        }

        return null;
    }

    /// <summary>The index of the first of some values that breaks it, or -1.</summary>
    public virtual int FirstInvalid(ref byte data, int count, long stride)
    {
        ulong bits = 0;
        for (int index = 0; index < count; index++)
        {
            if (Blame(ref Unsafe.Add(ref data, (nint)(index * stride)), ref bits) is not null)
                return index;
        }

        return -1;
    }

    public string Describe(ulong bits) =>
        $"'{name()}' "
        + part.Layout.Restriction switch
        {
            Restriction.Bool => $"is {bits}, and a bool must be 0 or 1",
            Restriction.Decimal =>
                $"has the flags 0x{(uint)bits:X8}, and a decimal allows only a sign and a scale up to 28",
            Restriction.Rune => $"is 0x{bits:X}, which is no Unicode scalar value",
            Restriction.Enum =>
                $"is 0x{bits:X}, which is not {(part.Layout.Values!.IsFlags ? "made of the flags" : "a member")} of "
                    + $"'{TypeNames.Of(part.Layout)}'",
            Restriction.Nullable => "is null, yet the bytes of its value are not zero",
            Restriction.None => $"{Shown(bits)}, and its IsValid is false",
            _ => $"is {bits}, which is past the range of a {TypeNames.Of(part.Layout)}",
        };

    protected virtual Rule? BlameField(ref byte field, ref ulong bits) =>
        BitRules.IsValid(part.Layout, ref field) ? null : Broken(ref field, ref bits);

    protected Rule Broken(ref byte field, ref ulong bits)
    {
        if (part.Layout.Values is { } values)
        {
            bits = EnumRules.Read(ref field, (int)part.Layout.Size, values.IsReversed);
            return this;
        }

        bits = 0;
        for (int index = (int)Math.Min(part.Layout.Size, sizeof(ulong)) - 1; index >= 0; index--)
            bits = (bits << 8) | Unsafe.Add(ref field, index);
        return this;
    }

    /// <summary>The struct's own <c>ToString</c> is not asked, since it may count on a valid value.</summary>
    private string Shown(ulong bits) =>
        part.Layout is { Size: <= sizeof(ulong), Data: [{ Count: 1, Layout.Scalar: Scalar.Integer }] }
        && bits >> (((int)part.Layout.Size * 8) - 1) == 0
            ? $"is {bits}"
            : $"{(part.Layout.Size > sizeof(ulong) ? "starts with" : "has")} the bytes "
                + string.Join(
                    " ",
                    Enumerable
                        .Range(0, (int)Math.Min(part.Layout.Size, sizeof(ulong)))
                        .Select(index => ((byte)(bits >> (8 * index))).ToString("X2", CultureInfo.InvariantCulture))
                );
}

/// <summary>A <c>Nullable</c> has a valid value, or none and only zeros. Its padding may hold anything.</summary>
internal sealed class NullableRule(Part part, Func<string> name) : Rule(part, name)
{
    private readonly Rule _hasValue = new(new Part(part.Layout.Fields[0].Layout, 0, 1, null, null), () =>
        $"{name()}.HasValue"
    );
    private readonly Validator _value = new(part.Layout.Fields[1].Layout, () => $"{name()}.Value");
    private readonly Part[] _data = [.. part.Layout.Fields[1].Layout.Data];

    protected override Rule? BlameField(ref byte field, ref ulong bits)
    {
        ref byte value = ref Unsafe.Add(ref field, (nint)Part.Layout.Fields[1].Offset);
        if (field != 0)
            return _hasValue.Blame(ref field, ref bits) ?? _value.Blame(ref value, out bits);
        foreach (Part data in _data)
        {
            for (long offset = data.Offset; offset < data.End; offset++)
            {
                if (Unsafe.Add(ref value, (nint)offset) != 0)
                    return this;
            }
        }

        return null;
    }
}
