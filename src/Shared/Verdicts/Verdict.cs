using Snugcast.Layouts;

namespace Snugcast.Verdicts;

/// <summary>
/// Decides whether <c>Reinterpret</c> accepts a pair of types. The analyzer and the runtime both compile this.
/// </summary>
internal static class Verdict
{
    /// <summary>Every reason to refuse, gravest first.</summary>
    public static List<Obstacle> Obstacles(Layout from, Layout to, Use use)
    {
        Side source = new(from, IsSource: true),
            target = new(to, IsSource: false);
        if ((References(source) ?? References(target) ?? Sizes(from, to, use)) is { } fatal)
            return [fatal];
        if (from == to)
            return [];

        IEnumerable<Obstacle?> found = [Empty(source), Empty(target), FreeOrder(source), FreeOrder(target)];
        if (use != Use.CopyBytes)
            found = found.Concat(
                OneWay(source, target, use == Use.Extend ? from.Size : Tiling.Period(from.Size, to.Size))
            );
        if (use is Use.Ref or Use.ReadWrite)
            found = found
                .Concat(OneWay(target, source, Tiling.Period(from.Size, to.Size)))
                .Append(InvalidStore(target, source));
        return [.. found.OfType<Obstacle>().OrderBy(obstacle => obstacle.Problem)];
    }

    /// <summary>The gravest obstacle that is not waived.</summary>
    public static Obstacle? Standing(this IEnumerable<Obstacle> obstacles, Waivers waived) =>
        obstacles.FirstOrDefault(obstacle => (obstacle.Waiver & waived) == 0);

    private static IEnumerable<Obstacle?> OneWay(Side written, Side read, long length) =>
        [Padding(written, read, length), NoValidator(written, read), PrivateFields(read)];

    private static Obstacle? References(Side side) =>
        side.Layout.HasReferences && side.Layout.Scalars.First(part => part.Layout.HasReferences) is var part
            ? new(
                Problem.References,
                (from, to) => $"{Wording.Name(side.Name(from, to), part)} holds a reference",
                part
            )
            : null;

    private static Obstacle? Sizes(Layout source, Layout target, Use use) =>
        (use is Use.Value or Use.Ref && source.Size != target.Size) || (use == Use.Extend && source.Size > target.Size)
            ? new(Problem.SizeMismatch, (from, to) =>
                $"'{from}' has {Wording.Bytes(source.Size)} and '{to}' has {target.Size}"
            )
            : null;

    // A struct that is no block is refused everywhere, since under NativeAOT one whose metadata was dropped looks the
    // same.
    private static Obstacle? Empty(Side side) =>
        side
            .Layout.Parts(layout =>
                layout is { Scalar: Scalar.None, Fields.Count: 0 } and ({ IsBlock: false } or { MayHideFields: true })
            )
            .OrderBy(part => part.Layout.IsBlock)
            .FirstOrDefault()
            is { } part
            ? new(
                Problem.UnknownLayout,
                (from, to) =>
                    $"{Wording.Name(side.Name(from, to), part)} shows no fields: it is empty, "
                    + "or trimming removed their metadata",
                part
            )
            : null;

    private static Obstacle? FreeOrder(Side side) =>
        side.Layout.FreeOrder is { } free && side.Layout.Parts(layout => layout == free)[0] is var part
            ? new(
                Problem.FreeFieldOrder,
                (from, to) => $"the runtime may reorder the fields of {Wording.Name(side.Name(from, to), part)}",
                part
            )
            : null;

    private static Obstacle? Padding(Side written, Side read, long length) =>
        Tiling.ExposedPadding(written.Layout, read.Layout, length) is { } gap
            ? new(
                Problem.Padding,
                (from, to) =>
                    $"'{written.Name(from, to)}' has {Wording.Describe(gap)}, "
                    + $"which '{read.Name(from, to)}' would read as data",
                gap.After
            )
            : null;

    private static Obstacle? InvalidStore(Side written, Side read) =>
        Tiling.UnprovedParts(written.Layout, read.Layout) is [var part, ..]
            ? new(
                Problem.InvalidStore,
                (from, to) =>
                    $"a write of '{written.Name(from, to)}' could store an invalid "
                    + $"{Wording.Name(read.Name(from, to), part)}",
                part
            )
            : null;

    private static Obstacle? NoValidator(Side written, Side read) =>
        Tiling.UnprovedParts(written.Layout, read.Layout).Find(part => Restrictions.HasNoTest(part.Layout)) is { } part
            ? new(
                Problem.NoValidator,
                (from, to) => $"nothing can tell whether bits are a valid {Wording.Name(read.Name(from, to), part)}",
                part
            )
            : null;

    private static Obstacle? PrivateFields(Side read) =>
        read
            .Layout.Parts(layout => layout.Promise != Promise.None || layout.Fields.Any(field => field.IsPrivate))
            .Find(part => part.Layout.Promise == Promise.None)
            is { } owner
        && owner.Layout.Fields.First(field => field.IsPrivate) is var hidden
        && new Part(hidden.Layout, owner.Offset + hidden.Offset, hidden.Count, hidden, owner) is var part
            ? new(Problem.PrivateFields, (from, to) => $"{Wording.Name(read.Name(from, to), part)} is private", part)
            : null;

    private sealed record Side(Layout Layout, bool IsSource)
    {
        public string Name(string from, string to) => IsSource ? from : to;
    }
}
