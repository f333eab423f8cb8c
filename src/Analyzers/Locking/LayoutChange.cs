using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Locking;

/// <summary>The first difference between a locked layout and the present one.</summary>
/// <param name="Text">Such as <c>'Entry.Length' was at offset 4 and is now at 8</c>.</param>
/// <param name="Field">The field, if it still exists.</param>
internal sealed record LayoutChange(string Text, ISymbol? Field = null)
{
    /// <summary>Null if no byte has changed its place or meaning. A field may have been renamed.</summary>
    public static LayoutChange? Between(LayoutTable locked, LayoutTable now, string type)
    {
        (List<LayoutRow> before, List<LayoutRow> after) = ([.. locked.Fields], [.. now.Fields]);
        ILookup<string, LayoutRow> byName = after.ToLookup(row => row.Name);
        ILookup<long, LayoutRow> wasAt = before.ToLookup(row => row.Offset),
            isAt = after.ToLookup(row => row.Offset);
        string Quoted(LayoutRow row) => row.Name == "-" ? $"'{type}'" : $"'{type}.{row.Name}'";

        foreach (LayoutRow old in before)
        {
            // The field that holds it may have been renamed, so it is also sought beside the one in its place.
            IEnumerable<LayoutRow> namesakes = byName.Contains(old.Name)
                ? byName[old.Name]
                : isAt[old.Offset]
                    .Where(old.HasSameBytes)
                    .SelectMany(heir => byName[Parent(heir) + old.Name.Substring(Parent(old).Length)]);
            if (!namesakes.Any(old.HasSameBytes) && namesakes.FirstOrDefault() is { } moved)
                return new($"{Quoted(old)} {Difference(old, moved)}", moved.Member);
        }

        if (before.Find(old => !isAt[old.Offset].Any(old.HasSameBytes)) is { } gone)
        {
            return isAt[gone.Offset].FirstOrDefault(heir => !wasAt[heir.Offset].Any(heir.HasSameBytes)) is { } heir
                ? new($"{Quoted(gone)} {Difference(gone, heir)}", heir.Member)
                : new($"{Quoted(gone)} was at offset {gone.Offset} and is now gone");
        }

        return after.Find(row => !wasAt[row.Offset].Any(row.HasSameBytes)) is { } added
                ? new($"{Quoted(added)} is new, at offset {added.Offset}", added.Member)
            : locked.Size != now.Size ? new($"'{type}' had {Wording.Bytes(locked.Size)} and now has {now.Size}")
            : null;
    }

    private static string Parent(LayoutRow row) => row.Name.Substring(0, row.Name.LastIndexOf('.') + 1);

    private static string Difference(LayoutRow old, LayoutRow now) =>
        old.Offset != now.Offset ? $"was at offset {old.Offset} and is now at {now.Offset}"
        : old.Type != now.Type ? $"was '{old.Type}' and is now '{now.Type}'"
        : old.Size != now.Size ? $"had {Wording.Bytes(old.Size)} and now has {now.Size}"
        : $"was {old.Order}-endian and is now {now.Order}-endian";
}
