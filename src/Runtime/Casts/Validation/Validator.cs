using System.Numerics;
using System.Runtime.CompilerServices;
using Snugcast.Layouts;

namespace Snugcast;

/// <summary>Finds the first invalid value in a run of one type.</summary>
internal sealed class Validator
{
    private readonly long _size;
    private readonly (Restriction Kind, long Offset, long End, long Step)[] _restricted = [];
    private readonly List<UserCheck> _userChecks = [];
    private readonly Sieve? _sieve;

    public Validator(Layout? layout)
    {
        if (layout is null)
            return;

        // An opaque part has no test. A pair is accepted only if its source vouches for that part.
        List<Part> restricted = layout.Parts(part => part.Restriction is not (Restriction.None or Restriction.Opaque));
        _size = layout.Size;
        _restricted = [.. restricted.Select(part => (part.Layout.Restriction, part.Offset, part.End, part.Layout.Size))];
        _sieve = Sieve.For(layout, restricted);
        AddUserChecks(layout, 0, except: null);
    }

    /// <summary>The index of the first invalid one of <paramref name="count"/> values at any address, or -1.</summary>
    public int FirstInvalid(ref byte data, int count)
    {
        // Each check sees only the values that passed the earlier ones, so a user's code never meets an invalid field.
        int first = _restricted.Length == 0 ? -1 : FirstRestricted(ref data, count);
        foreach (UserCheck check in _userChecks)
        {
            if (check.FirstInvalid(ref data, first < 0 ? count : first, _size) is >= 0 and int earlier)
                first = earlier;
        }

        return first;
    }

    /// <summary>Inner structs come before the ones that hold them.</summary>
    private void AddUserChecks(Layout owner, long start, Layout? except)
    {
        foreach (Part part in owner.Parts(layout => layout.Promise == Promise.Validated && layout != except))
        {
            for (long offset = part.Offset; offset < part.End; offset += part.Layout.Size)
                AddUserChecks(part.Layout, start + offset, except: part.Layout);
            _userChecks.Add(new UserCheck(part, start, (Type)part.Layout.Type!));
        }
    }

    private int FirstRestricted(ref byte data, int count)
    {
        long length = count * _size;
        for (long position = 0; position < length;)
        {
            position = _sieve?.SkipValid(ref data, position, length) ?? position;
            long endOfDoubt = _sieve is null ? length : Math.Min(length, position + Vector<byte>.Count);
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
        foreach ((Restriction kind, long first, long end, long step) in _restricted)
        {
            for (long offset = first; offset < end; offset += step)
            {
                if (!BitRules.IsValid(kind, ref Unsafe.Add(ref element, (nint)offset)))
                    return false;
            }
        }

        return true;
    }
}
