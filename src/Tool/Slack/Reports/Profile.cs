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
        string? HolderOf(Group group) =>
            group.Path.Holder is { Assembly.Length: > 0, Name: var name } && byHolder[name].Sum() >= WorthAFix
                ? name
                : null;
        ProfileLine LineOf(Group group) =>
            new(group.Path.Owner.Name, group.Path.Owner.Assembly, HolderOf(group), group.Collection, group.IsDirect);

        foreach (IGrouping<ProfileLine, Usage> same in owned.GroupBy(each => LineOf(each.Key), each => each.Value))
        {
            Usage sum = Usage.Sum(same);
            yield return same.Key with
            {
                Instances = sum.Instances,
                Count = sum.Count,
                Capacity = sum.Capacity,
                UnusedBytes = sum.UnusedBytes,
            };
        }
    }
}
