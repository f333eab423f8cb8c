using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Analyzers.Repairs;

/// <summary>A diagnostic can carry only text to its fix. This is the one place that turns repairs into text and back.</summary>
internal static class RepairText
{
    private const string Key = "Repairs";

    public static ImmutableDictionary<string, string?> Write(IEnumerable<Repair?> repairs) =>
        string.Join("|", repairs.Where(repair => repair is { Steps.Length: > 0 }).Select(repair => string.Join("\n", repair!.Steps.Select(Write))))
            is { Length: > 0 } text
            ? ImmutableDictionary<string, string?>.Empty.Add(Key, text)
            : ImmutableDictionary<string, string?>.Empty;

    public static List<Repair> Read(ImmutableDictionary<string, string?> properties) =>
        properties.TryGetValue(Key, out string? text) && text is not null
            ? [.. text.Split('|').Select(repair => new Repair([.. repair.Split('\n').Select(Read)]))]
            : [];

    private static string Write(RepairStep step) =>
        string.Join(
            " ",
            [
                string.Join(",", new[] { (int)step.Kind, (int)step.Options }.Concat(step.Spans.SelectMany(span => new[] { span.Start, span.Length }))),
                .. step.Words,
            ]
        );

    private static RepairStep Read(string text)
    {
        string[] words = text.Split(' ');
        int[] numbers = [.. words[0].Split(',').Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        return new(
            (RepairKind)numbers[0],
            (RepairOptions)numbers[1],
            [.. Enumerable.Range(1, (numbers.Length / 2) - 1).Select(i => new TextSpan(numbers[2 * i], numbers[(2 * i) + 1]))]
        )
        {
            Words = [.. words.Skip(1)],
        };
    }
}
