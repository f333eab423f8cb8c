using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Analyzers.Repairs;

internal enum RepairKind
{
    /// <summary>Shrink the variable at the span, before the statement that holds it.</summary>
    ShrinkBefore,

    /// <summary>Shrink the variable at the first span, after the statement that holds the second.</summary>
    ShrinkAfter,

    /// <summary>Shrink the expression at the span.</summary>
    ShrinkValue,

    /// <summary>Use the snug twin of the collect at the first span, whose source is at the second.</summary>
    SnugCollect,

    /// <summary>Replace the creation at the first span with a snug collect of the source at the second.</summary>
    CollectSource,

    /// <summary>Copy the view at the span.</summary>
    CopyView,

    /// <summary>Replace the resize at the first span, of the collection at the second, with room for the count at the third.</summary>
    Reserve,

    /// <summary>The same, where the third span is the whole size that is wanted.</summary>
    ReserveTotal,

    /// <summary>Move the trim at the first span after the loop at the second.</summary>
    TrimAfterLoop,

    /// <summary>Cap the clear at the first span, of the collection at the second.</summary>
    CapClear,
}

[Flags]
internal enum RepairOptions
{
    None = 0,
    MayBeNull = 1,

    /// <summary>The resize runs only when the capacity is short.</summary>
    Guarded = 2,

    /// <summary>The source is a <c>Where</c> whose predicate the collect can take.</summary>
    FoldFilter = 4,
}

/// <summary>One change that a fix makes, and the places in the diagnostic's file that it needs.</summary>
internal sealed record RepairStep(RepairKind Kind, RepairOptions Options, params TextSpan[] Spans)
{
    public static RepairStep Of(RepairKind kind, RepairOptions options, params SyntaxNode[] places) =>
        new(kind, options, [.. places.Select(place => place.Span)]);
}

/// <summary>The fix that the analyzer chose, as it travels in a diagnostic's properties.</summary>
internal sealed record CapacityRepair(params RepairStep[] Steps)
{
    public const string Key = "Repair";

    public static readonly CapacityRepair None = new();

    public ImmutableDictionary<string, string?> Properties =>
        ImmutableDictionary<string, string?>.Empty.Add(
            Key,
            string.Join(
                ";",
                Steps.Select(step =>
                    string.Join(",", new[] { (int)step.Kind, (int)step.Options }.Concat(step.Spans.SelectMany(span => new[] { span.Start, span.Length })))
                )
            )
        );

    public static CapacityRepair Of(RepairKind kind, params SyntaxNode[] places) => new(RepairStep.Of(kind, RepairOptions.None, places));

    public static CapacityRepair Parse(string? text) => string.IsNullOrEmpty(text) ? None : new([.. text!.Split(';').Select(ParseStep)]);

    private static RepairStep ParseStep(string text)
    {
        int[] numbers = [.. text.Split(',').Select(number => int.Parse(number, CultureInfo.InvariantCulture))];
        return new(
            (RepairKind)numbers[0],
            (RepairOptions)numbers[1],
            [.. Enumerable.Range(1, (numbers.Length / 2) - 1).Select(i => new TextSpan(numbers[2 * i], numbers[(2 * i) + 1]))]
        );
    }
}
