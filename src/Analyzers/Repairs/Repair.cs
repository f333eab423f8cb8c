using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Analyzers.Repairs;

/// <summary>One change that a fix makes, and the places in the diagnostic's file that it needs.</summary>
internal sealed record RepairStep(RepairKind Kind, RepairOptions Options, params TextSpan[] Spans)
{
    public string[] Words { get; init; } = [];

    public static RepairStep Of(RepairKind kind, RepairOptions options, params SyntaxNode[] places) =>
        new(kind, options, [.. places.Select(place => place.Span)]);

    public bool Has(RepairOptions option) => (Options & option) != 0;
}

/// <summary>A fix that the analyzer chose. A diagnostic's properties carry those of its site, best first.</summary>
internal sealed record Repair(params RepairStep[] Steps)
{
    public static readonly Repair None = new();

    private const string Key = "Repairs";

    public ImmutableDictionary<string, string?> Properties => Offer(this);

    /// <summary>Equal for two repairs that do the same.</summary>
    public string Text => string.Join("\n", Steps.Select(Write));

    public static Repair Of(RepairKind kind, params SyntaxNode[] places) => new(RepairStep.Of(kind, RepairOptions.None, places));

    /// <summary>A repair about a type, which travels by its documentation ID.</summary>
    public static Repair Of(RepairKind kind, ITypeSymbol type, params SyntaxNode[] places) =>
        new(
            RepairStep.Of(kind, RepairOptions.None, places) with
            {
                Words = [type is ITypeParameterSymbol ? type.Name : DocumentationCommentId.CreateReferenceId(type)],
            }
        );

    public static ImmutableDictionary<string, string?> Offer(params IEnumerable<Repair?> repairs) =>
        string.Join("|", repairs.Where(repair => repair is { Steps.Length: > 0 }).Select(repair => repair!.Text)) is { Length: > 0 } text
            ? ImmutableDictionary<string, string?>.Empty.Add(Key, text)
            : ImmutableDictionary<string, string?>.Empty;

    public static List<Repair> In(ImmutableDictionary<string, string?>? properties) =>
        properties is not null && properties.TryGetValue(Key, out string? text) && text is not null
            ? [.. text.Split('|').Select(repair => new Repair([.. repair.Split('\n').Select(Read)]))]
            : [];

    public Repair With(RepairOptions options) => new([.. Steps.Select(step => step with { Options = step.Options | options })]);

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
