using System.Text.Json;

namespace Snugcast.Tool.Slack.Reports;

/// <summary>One owner. The holder and the collection are those that most of its bytes are under.</summary>
internal sealed record OwnerRow(
    string Owner,
    string? Holder,
    string Collection,
    long Instances,
    long Count,
    long Capacity,
    long UnusedBytes,
    long ReclaimableBytes
);

internal sealed record ArrayRow(string Owner, string? Holder, string Type, long Instances, long Bytes);

/// <summary>What is counted in the totals, and not listed.</summary>
internal sealed record FoldedRow(string Reason, long Instances, long UnusedBytes, long ReclaimableBytes);

internal sealed record UnreadRow(string Collection, long Instances);

/// <summary>A tally, ranked and cut to size. Its properties are the JSON that <c>docs/slack.md</c> describes.</summary>
internal sealed class SlackReport
{
    public const string Tiny = "tiny",
        Doubling = "doubling",
        Others = "others";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true };

    /// <param name="tally">What was found.</param>
    /// <param name="top">The most owners to list. Null lists all, and folds nothing.</param>
    public SlackReport(Tally tally, int? top)
    {
        Usage total = Usage.Sum(tally.Groups.Values);
        (LiveObjects, LiveBytes, UnusedBytes, ReclaimableBytes) = (
            tally.LiveObjects,
            tally.LiveBytes,
            total.UnusedBytes,
            total.ReclaimableBytes
        );

        ILookup<string?, KeyValuePair<Group, Usage>> byFold = tally.Groups.ToLookup(each =>
            top is null
                ? null
                : each.Key.Fill switch
                {
                    Fill.Tiny => Tiny,
                    Fill.Doubling => Doubling,
                    _ => null,
                }
        );
        List<OwnerRow> ranked =
        [
            .. from each in byFold[null]
            group each by each.Key.Path.Owner.Name into owned
            let sum = Usage.Sum(owned.Select(each => each.Value))
            let sparse = owned.Where(each => each.Key.Fill == Fill.Sparse).Sum(each => each.Value.ReclaimableBytes)
            let main = owned.MaxBy(each => each.Value.ReclaimableBytes).Key
            orderby sparse >= Profile.WorthAFix descending, sum.ReclaimableBytes descending, owned.Key
            select new OwnerRow(
                owned.Key,
                main.Path.Holder?.Name,
                main.Collection,
                sum.Instances,
                sum.Count,
                sum.Capacity,
                sum.UnusedBytes,
                sum.ReclaimableBytes
            ),
        ];
        Owners = [.. ranked.Take(top ?? int.MaxValue)];

        FoldedRow Fold(string reason, Usage sum) => new(reason, sum.Instances, sum.UnusedBytes, sum.ReclaimableBytes);
        FoldedRow[] folded =
        [
            Fold(
                Others,
                Usage.Sum(
                    ranked
                        .Skip(Owners.Count)
                        .Select(row => new Usage(0, 0, row.UnusedBytes, row.ReclaimableBytes)
                        {
                            Instances = row.Instances,
                        })
                )
            ),
            Fold(Doubling, Usage.Sum(byFold[Doubling].Select(each => each.Value))),
            Fold(Tiny, Usage.Sum(byFold[Tiny].Select(each => each.Value))),
        ];
        Folded = Array.FindAll(folded, row => row.Instances > 0);

        Arrays =
        [
            .. (
                from array in tally.PlainArrays
                group array by array.Path.Owner.Name into owned
                let main = owned.MaxBy(array => array.Bytes)
                let bytes = owned.Sum(array => array.Bytes)
                orderby bytes descending, owned.Key
                select new ArrayRow(
                    owned.Key,
                    main.Path.Holder?.Name,
                    Printable.Word(main.Type.Replace('+', '.')),
                    owned.Count(),
                    bytes
                )
            ).Take(top ?? int.MaxValue),
        ];
        Unread =
        [
            .. tally
                .Unread.OrderBy(each => each.Key, StringComparer.Ordinal)
                .Select(each => new UnreadRow(each.Key, each.Value)),
        ];
    }

    public int Version { get; } = 1;

    public long LiveObjects { get; }

    public long LiveBytes { get; }

    public long UnusedBytes { get; }

    public long ReclaimableBytes { get; }

    public IReadOnlyList<OwnerRow> Owners { get; }

    public IReadOnlyList<FoldedRow> Folded { get; }

    public IReadOnlyList<ArrayRow> Arrays { get; }

    public IReadOnlyList<UnreadRow> Unread { get; }

    public string ToJson() => JsonSerializer.Serialize(this, Json);
}
