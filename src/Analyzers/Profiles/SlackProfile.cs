using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Text;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Profiles;

/// <summary>What was measured of one owner's collections, under one holder.</summary>
/// <param name="Owner">The nearest member on the way from a root, such as <c>Shop.Cart._lines</c>.</param>
/// <param name="Assembly">The assembly that declares it.</param>
/// <param name="Holder">The member before that one, if any.</param>
/// <param name="Collection">Such as <c>List</c>.</param>
/// <param name="IsDirect">Whether the collection is the owner's own value, and not somewhere inside that.</param>
internal sealed record ProfileLine(string Owner, string Assembly, string? Holder, string Collection, bool IsDirect)
{
    public long Instances { get; init; }

    public long Count { get; init; }

    public long Capacity { get; init; }

    public long UnusedBytes { get; init; }

    public override string ToString() =>
        FormattableString.Invariant(
            $"{Owner} {(IsDirect ? "is" : "holds")}={Collection} instances={Instances} count={Count} "
        )
        + FormattableString.Invariant($"capacity={Capacity} unused={UnusedBytes} assembly={Assembly}")
        + (Holder is null ? "" : $" holder={Holder}");
}

/// <summary>Reads and writes <c>Snugcast.Slack.txt</c>. <c>docs/slack.md</c> gives the format.</summary>
internal sealed class SlackProfile : StoredFile
{
    public const string Name = "Snugcast.Slack.txt";

    private const int Version = 1;

    private static readonly ConditionalWeakTable<SourceText, SlackProfile> Known = new();

    private static readonly Regex Line = new(
        $@"^(\S+) (is|holds)=(\S+) instances={Digits} count={Digits} capacity={Digits} unused={Digits} "
            + @"assembly=(\S+)(?: holder=(\S+))?$"
    );

    private SlackProfile(SourceText text)
        : base(text, Version) => ReadLines();

    public List<ProfileLine> Lines { get; } = [];

    public static SlackProfile Of(SourceText text) => Known.GetValue(text, static fresh => new(fresh));

    public static string Write(IEnumerable<ProfileLine> lines) =>
        $"# Unused capacity, as measured by 'snugcast slack'. Sizes are in bytes.\nversion {Version}\n"
        + string.Concat(lines.Select(line => $"{line}\n").OrderBy(line => line, StringComparer.Ordinal));

    protected override string? Read(string words, TextLine line)
    {
        if (Line.Match(words) is not { Success: true, Groups: var part })
            return "is no measurement. Correct or delete it";

        Lines.Add(
            new(
                part[1].Value,
                part[8].Value,
                part[9].Success ? part[9].Value : null,
                part[3].Value,
                part[2].Value == "is"
            )
            {
                Instances = Number(part[4]),
                Count = Number(part[5]),
                Capacity = Number(part[6]),
                UnusedBytes = Number(part[7]),
            }
        );
        return null;
    }
}
