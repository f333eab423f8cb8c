using Snugcast.Analyzers.Profiles;

namespace Snugcast.Tool.Slack.Reports;

/// <summary>Picks the owners that SNUG2007 is to warn of.</summary>
internal static class Profile
{
    public const long WorthAFix = 64 * ByteSize.Kilo;

    public static List<ProfileLine> Of(Tally tally) =>
        [
            .. from each in tally.Groups
            where each.Key.Fill == Fill.Sparse && each.Key.Path.Owner.Assembly.Length > 0
            group each by each.Key.Path.Owner.Name into owned
            where owned.Sum(each => each.Value.ReclaimableBytes) >= WorthAFix
            from line in Lines(owned)
            select line,
        ];

    /// <summary>A holder gets a line of its own only if its share is worth a fix too.</summary>
    private static IEnumerable<ProfileLine> Lines(IEnumerable<KeyValuePair<Group, Usage>> owned)
    {
        ILookup<string?, long> byHolder = owned.ToLookup(
            each => each.Key.Path.Holder?.Name,
            each => each.Value.ReclaimableBytes
        );
        return from each in owned
            let path = each.Key.Path
            let holder = path.Holder is { Assembly.Length: > 0, Name: var name } && byHolder[name].Sum() >= WorthAFix
                ? name
                : null
            group each.Value by new ProfileLine(
                path.Owner.Name,
                path.Owner.Assembly,
                holder,
                each.Key.Collection,
                each.Key.IsDirect
            ) into same
            let sum = Usage.Sum(same)
            select same.Key with
            {
                Instances = sum.Instances,
                Count = sum.Count,
                Capacity = sum.Capacity,
                UnusedBytes = sum.UnusedBytes,
            };
    }
}
