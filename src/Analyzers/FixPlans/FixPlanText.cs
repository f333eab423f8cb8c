using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// A diagnostic can carry only text to its fix. This is the one place that turns fix plans into text and back.
/// </summary>
internal static class FixPlanText
{
    private const string Key = "Repairs";

    public static ImmutableDictionary<string, string?> Write(IEnumerable<FixPlan?> plans) =>
        string.Join(
            "|",
            plans
                .Where(plan => plan is { Steps.Length: > 0 })
                .Select(plan => string.Join("\n", plan!.Steps.Select(Write)))
        )
            is { Length: > 0 } text
            ? ImmutableDictionary<string, string?>.Empty.Add(Key, text)
            : ImmutableDictionary<string, string?>.Empty;

    public static List<FixPlan> Read(ImmutableDictionary<string, string?> properties) =>
        properties.TryGetValue(Key, out string? text) && text is not null
            ? [.. text.Split('|').Select(plan => new FixPlan([.. plan.Split('\n').Select(Read)]))]
            : [];

    private static string Write(FixStep step) =>
        string.Join(
            " ",
            [
                string.Join(
                    ",",
                    new[] { (int)step.Kind, (int)step.Options }.Concat(
                        step.Spans.SelectMany(span => new[] { span.Start, span.Length })
                    )
                ),
                .. step.Words,
            ]
        );

    private static FixStep Read(string text)
    {
        string[] words = text.Split(' ');
        int[] numbers = [.. words[0].Split(',').Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        return new(
            (FixKind)numbers[0],
            (FixOptions)numbers[1],
            [
                .. Enumerable
                    .Range(1, (numbers.Length / 2) - 1)
                    .Select(i => new TextSpan(numbers[2 * i], numbers[(2 * i) + 1])),
            ]
        )
        {
            Words = [.. words.Skip(1)],
        };
    }
}
