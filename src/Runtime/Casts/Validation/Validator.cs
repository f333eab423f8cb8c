using System.Numerics;
using System.Runtime.CompilerServices;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast;

/// <summary>Finds the first invalid value in a run of one type.</summary>
internal sealed class Validator
{
    private readonly Layout _layout;
    private readonly long _size;

    /// <summary>The rules of scalars, which a sieve can test.</summary>
    private readonly List<Rule> _simple = [];

    /// <summary>
    /// Inner structs come before the ones that hold them, so a user's code never meets an invalid field.
    /// </summary>
    private readonly List<Rule> _compound = [];

    private readonly (Layout Layout, long Offset, long End, long Step)[] _restricted;
    private Sieve? _sieve;

    public Validator(Layout layout, Func<string>? name = null)
    {
        (_layout, _size) = (layout, layout.Size);
        AddRules(Restrictions.Of(layout), 0, name ?? (() => TypeNames.Of(layout)));
        _restricted =
        [
            .. _simple.Select(rule => (rule.Part.Layout, rule.Part.Offset, rule.Part.End, rule.Part.Layout.Size)),
        ];
    }

    /// <summary>The offsets of the <c>bool</c> fields, if there are a few and nothing else is restricted.</summary>
    public int[] OnlyFlags(int most) =>
        _compound.Count == 0
        && _simple.TrueForAll(rule => rule.Part.Layout.Restriction == Restriction.Bool)
        && _simple.Sum(rule => rule.Part.Count) <= most
            ? [.. _simple.SelectMany(rule => Enumerable.Range((int)rule.Part.Offset, (int)rule.Part.Count))]
            : [];

    /// <summary>The one field to test, if it is an enum of flags or of members below 64.</summary>
    public Part? OnlySmallEnum() =>
        _compound.Count == 0
        && _simple is [{ Part: { Count: 1, Layout.Values: { IsFlags: true } or { AllBits: < 64 } } part }]
            ? part
            : null;

    /// <summary>The first rule that one value breaks, or null.</summary>
    public Rule? Blame(ref byte value, out ulong bits)
    {
        bits = 0;
        return (IsValid(ref value) ? null : Blame(_simple, ref value, ref bits))
            ?? Blame(_compound, ref value, ref bits);
    }

    /// <summary>The index of the first invalid one of <paramref name="count"/> values at any address, or -1.</summary>
    public int FirstInvalid(ref byte data, int count)
    {
        // Each rule sees only the values that passed the earlier ones.
        int first = _restricted.Length == 0 ? -1 : FirstRestricted(ref data, count);
        foreach (Rule rule in _compound)
        {
            if (rule.FirstInvalid(ref data, first < 0 ? count : first, _size) is >= 0 and int earlier)
                first = earlier;
        }

        return first;
    }

    private static Rule? Blame(List<Rule> rules, ref byte value, ref ulong bits)
    {
        foreach (Rule rule in rules)
        {
            if (rule.Blame(ref value, ref bits) is { } broken)
                return broken;
        }

        return null;
    }

    private void AddRules(List<Part> parts, long start, Func<string> owner)
    {
        foreach (Part part in parts)
        {
            string Name() => part.Path is { Length: > 0 } path ? $"{owner()}.{path}" : owner();
            Part placed = part with { Offset = start + part.Offset };
            switch (part.Layout.Restriction)
            {
                case Restriction.None:
                    List<Part> inner = Restrictions.Inside(part.Layout);
                    for (long offset = placed.Offset; offset < placed.End; offset += part.Layout.Size)
                        AddRules(inner, offset, Name);
                    _compound.Add(new UserRule(placed, Name));
                    break;
                case Restriction.Nullable:
                    _compound.Add(new NullableRule(placed, Name));
                    break;

                // An opaque part has no test. A pair is accepted only if its source vouches for that part.
                case not Restriction.Opaque:
                    _simple.Add(new Rule(placed, Name));
                    break;
            }
        }
    }

    private int FirstRestricted(ref byte data, int count)
    {
        Sieve? sieve = _sieve ??= Sieve.For(_layout, _simple);
        long length = count * _size;
        long position = 0;
        while (position < length)
        {
            position = sieve?.SkipValid(ref data, position, length) ?? position;
            long endOfDoubt = sieve is null ? length : Math.Min(length, position + Vector<byte>.Count);
            long index = position / _size;
            for (; index * _size < endOfDoubt; index++)
            {
                if (!IsValid(ref Unsafe.Add(ref data, (nint)(index * _size))))
                    return (int)index;
            }

            position = index * _size;
        }

        return -1;
    }

    private bool IsValid(ref byte element)
    {
        foreach ((Layout layout, long first, long end, long step) in _restricted)
        {
            for (long offset = first; offset < end; offset += step)
            {
                if (!BitRules.IsValid(layout, ref Unsafe.Add(ref element, (nint)offset)))
                    return false;
            }
        }

        return true;
    }
}
