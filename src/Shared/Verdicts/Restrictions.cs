using Snugcast.Layouts;

namespace Snugcast.Verdicts;

/// <summary>Finds the parts of a layout that are valid in every value that safe code can make.</summary>
internal static class Restrictions
{
    /// <summary>A longer buffer that shares any byte with another field is not looked at element by element.</summary>
    private const int MaxSplit = 4096;

    /// <summary>The outermost such parts. The layout itself is the only one if it is restricted.</summary>
    public static List<Part> Of(Layout layout) => layout.IsRestricted ? layout.Parts(_ => true) : Inside(layout);

    /// <summary>Those among its fields. A field of a union is left out if a write to another can change it.</summary>
    public static List<Part> Inside(Layout layout)
    {
        List<Part> parts = layout.HasRestriction ? layout.Parts(part => part != layout && part.IsRestricted) : [];
        return parts.Count > 0 && layout.HasOverlap ? [.. parts.SelectMany(Unshared)] : parts;
    }

    /// <summary>Equal for two layouts that allow the same bit patterns.</summary>
    public static object KindOf(Layout layout) =>
        layout switch
        {
            { Restriction: Restriction.Nullable, Fields: [_, { Layout.HasRestriction: false } value] } => (
                value.Offset,
                value.Size
            ),
            { Restriction: Restriction.None or Restriction.Nullable } => layout,
            { Values: { } values } => values,
            _ => layout.Restriction,
        };

    /// <summary>Whether no test can tell that bits are a valid value.</summary>
    public static bool HasNoTest(Layout layout) =>
        layout.Restriction == Restriction.Opaque
        || (layout.Restriction == Restriction.Nullable && Inside(layout).Exists(part => HasNoTest(part.Layout)));

    private static IEnumerable<Part> Unshared(Part part) =>
        !IsShared(part, part) ? [part]
        : part.Count is 1 or > MaxSplit ? []
        : Enumerable
            .Range(0, (int)part.Count)
            .Select(index => part with { Offset = part.Offset + (index * part.Layout.Size), Count = 1 })
            .Where(element => !IsShared(element, part));

    /// <summary>Whether some bytes of a part lie in another field of a struct on its route.</summary>
    private static bool IsShared(Part run, Part route)
    {
        for (Part step = route; step is { Field: { } own, Parent: { } owner }; step = owner)
        {
            long start = run.Offset - (step.Offset - own.Offset);
            if (
                owner.Layout.Fields.Any(other =>
                    !ReferenceEquals(other, own) && Disturbs(other, run, start - other.Offset)
                )
            )
                return true;
        }

        return false;
    }

    /// <summary>A field that has the same kind of part in the same place keeps it valid.</summary>
    private static bool Disturbs(Field field, Part run, long start) =>
        start < field.Size
        && start + run.Size > 0
        && !(
            start >= 0
            && run.Count == 1
            && start % field.Layout.Size is var within
            && Of(field.Layout)
                .Exists(twin =>
                    KindOf(twin.Layout).Equals(KindOf(run.Layout))
                    && within >= twin.Offset
                    && within < twin.End
                    && (within - twin.Offset) % twin.Layout.Size == 0
                )
        );
}
