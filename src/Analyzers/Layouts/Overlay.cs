using System.Runtime.CompilerServices;
using Snugcast.Analyzers.Compiler;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Layouts;

/// <summary>Compares the flattened fields of two layouts that start at one address.</summary>
internal static class Overlay
{
    /// <summary>The flattened fields of two layouts that are compared.</summary>
    public const int ComparedScalars = 4096;

    private static readonly ConditionalWeakTable<Layout, ILookup<string, Field>> Fields = new();

    /// <summary>Whether every runtime that places one of two layouts as modelled places the other so too.</summary>
    public static bool AreCongruent(Layout first, Layout second) =>
        first == second
        || (
            first.Size == second.Size
            && (
                (first.FreeOrder is null && second.FreeOrder is null)
                || (
                    first.IsAuto == second.IsAuto
                    && first.Fields.Count == second.Fields.Count
                    && first
                        .Fields.Zip(second.Fields, (left, right) =>
                            left.Offset == right.Offset && AreCongruent(left.Layout, right.Layout)
                        )
                        .All(same => same)
                )
            )
        );

    public static Field? FieldNamed(Layout layout, string name) =>
        layout.Fields.Count <= Limits.Items
            ? layout.Fields.FirstOrDefault(field => field.Name == name)
            : Fields
                .GetValue(layout, static owner => owner.Fields.ToLookup(field => field.Name))[name]
                .FirstOrDefault();

    /// <summary>Whether a type lies in the same way on two platforms.</summary>
    public static bool HaveSameOffsets(Layout first, Layout? second) =>
        first.Size == second?.Size
        && first.Fields.Count == second.Fields.Count
        && first
            .Fields.Zip(second.Fields, (left, right) =>
                left.Offset == right.Offset && HaveSameOffsets(left.Layout, right.Layout)
            )
            .All(same => same);

    /// <summary>Whether a struct has fields of more than one kind or size.</summary>
    public static bool IsMixed(Layout layout) =>
        layout.Scalars.Any(part =>
            Kind(part) != Kind(layout.Scalars[0]) || part.Layout.Size != layout.Scalars[0].Layout.Size
        );

    /// <summary>
    /// The first two fields within <paramref name="length"/> bytes that share a byte and disagree. An integer agrees
    /// with the smaller fields that fill it exactly, as a packed word.
    /// </summary>
    public static (Part First, Part Second)? Conflict(Layout first, Layout second, long length)
    {
        if (length == 0 || first.HasOverlap || second.HasOverlap)
            return null;

        List<Part> left = Elements(first, length),
            right = Elements(second, length);
        (int i, int j) = (0, 0);
        while (i < left.Count && j < right.Count)
        {
            (Part one, Part other) = (left[i], right[j]);
            if (
                one.Offset < other.End
                && other.Offset < one.End
                && !(
                    one.Size == other.Size ? one.Offset == other.Offset && Kind(one) == Kind(other)
                    : one.Size > other.Size ? IsWordOf(one, right, j, length)
                    : IsWordOf(other, left, i, length)
                )
            )
            {
                return (one, other);
            }

            (i, j) = one.End <= other.End ? (i + 1, j) : (i, j + 1);
        }

        return null;
    }

    /// <summary>A name that two structs with just the same field names put at different offsets.</summary>
    public static (Part First, Part Second)? Permutation(Layout first, Layout second)
    {
        if (
            first.Size != second.Size
            || first.Scalars.Count != second.Scalars.Count
            || first.Scalars.Count is < 2 or > ComparedScalars
            || first.HasOverlap
            || second.HasOverlap
        )
            return null;

        ILookup<string, Part> others = second.Scalars.ToLookup(Key);
        return
            first.Scalars.All(part => Key(part).Length > 0 && others[Key(part)].Count() == 1)
            && first.Scalars.FirstOrDefault(part => others[Key(part)].First().Offset != part.Offset) is { } moved
            ? (moved, others[Key(moved)].First())
            : null;
    }

    /// <summary>
    /// A square matrix in the other major order is its transpose, which is cast on purpose. Four fields may as well be
    /// a swap.
    /// </summary>
    public static bool AreTransposed(Layout first, Layout second)
    {
        int count = first.Scalars.Count,
            side = (int)Math.Sqrt(count);
        return side > 2
            && side * side == count
            && second.Scalars.Count == count
            && Enumerable
                .Range(0, count)
                .All(cell => Key(first.Scalars[cell]) == Key(second.Scalars[(cell % side * side) + (cell / side)]));
    }

    /// <summary>Such as <c>the float 'Score.Points'</c>.</summary>
    public static string Describe(string type, Part part)
    {
        string unnamed = $"{part.Layout.Size}-byte {(Kind(part) == Scalar.Float ? "float" : "integer")}";
        return $"the {(part.Layout.Type as ITypeSymbol)?.Display() ?? unnamed} {Wording.Name(type, part)}";
    }

    private static string Key(Part part) =>
        string.Join(".", part.Route.Select(step => step.Name.TrimStart('_').ToUpperInvariant()));

    private static Scalar Kind(Part part) => part.Layout.Scalar == Scalar.Native ? Scalar.Integer : part.Layout.Scalar;

    private static bool IsWordOf(Part word, List<Part> pieces, int near, long length)
    {
        Part[] inside =
        [
            .. pieces
                .GetRange(Math.Max(0, near - 8), Math.Min(pieces.Count, near + 9) - Math.Max(0, near - 8))
                .Where(piece => piece.Offset < word.End && word.Offset < piece.End),
        ];
        return inside.All(piece => piece.Offset >= word.Offset && piece.End <= word.End)
            && (Kind(word) == Scalar.Integer || inside.All(piece => piece.Size == 1))
            && (
                inside.Sum(piece => piece.Size) >= Math.Min(word.End, length) - word.Offset
                || pieces.Count == ComparedScalars
            );
    }

    private static List<Part> Elements(Layout layout, long length) =>
        [
            .. Enumerable
                .Range(0, (int)Math.Min(ComparedScalars, (length + layout.Size - 1) / layout.Size))
                .SelectMany(copy =>
                    layout.Scalars.SelectMany(part =>
                        Enumerable
                            .Range(0, (int)part.Count)
                            .Select(index =>
                                part with
                                {
                                    Offset = (copy * layout.Size) + part.Offset + (index * part.Layout.Size),
                                    Count = 1,
                                }
                            )
                    )
                )
                .TakeWhile(part => part.Offset < length)
                .Take(ComparedScalars),
        ];
}
