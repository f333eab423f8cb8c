using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Declarations;

/// <summary>Compares where the numbers of two structs start and end, and the order of their bytes.</summary>
internal static class ScalarDifference
{
    /// <summary>The first number that the two read differently, and the field of the first that holds it.</summary>
    public static (string, Part?)? Find(string name, Layout layout, string otherName, Layout other)
    {
        // Which view of a union is meant cannot be told.
        if (layout.HasOverlap || other.HasOverlap)
            return null;

        (List<Part> own, List<Part> theirs) = (Numbers(layout), Numbers(other));
        (int left, int right) = (0, 0);
        while (left < own.Count && right < theirs.Count)
        {
            (Part one, Part two) = (own[left], theirs[right]);
            if (one.Offset < two.End && two.Offset < one.End && Compare(name, one, otherName, two) is { } reason)
                return (reason, one);
            (left, right) = one.End <= two.End ? (left + 1, right) : (left, right + 1);
        }

        return null;
    }

    private static string? Compare(string name, Part one, string otherName, Part two)
    {
        long size = one.Layout.Size;
        bool isMoved = size != two.Layout.Size || (one.Offset - two.Offset) % size != 0;

        // A lone number is a word, which a struct may divide as it likes.
        if (isMoved ? one.Field is null || two.Field is null : size == 1 || IsBigEndian(one) == IsBigEndian(two))
            return null;

        (string first, string second) = (Wording.Name(name, one), Wording.Name(otherName, two));
        if (isMoved)
            return $"{first} has {Wording.Bytes(size)} at offset {one.Offset}, where {second} has "
                + $"{two.Layout.Size} at {two.Offset}";
        return IsBigEndian(one)
            ? $"{first} is big-endian, and {second} is not"
            : $"{second} is big-endian, and {first} is not";
    }

    /// <summary>A buffer of bytes is room for anything, and the inside of a framework type is not the user's.</summary>
    private static List<Part> Numbers(Layout layout) =>
        [.. layout.Scalars.Where(part => part is not ({ Layout.Size: 1, Count: > 1 } or { Field.Name.Length: 0 }))];

    private static bool IsBigEndian(Part? part) =>
        part is not null && (Layout.IsBigEndianWrapper(part.Layout.Type) == true || IsBigEndian(part.Parent));
}
