using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>One change that a fix makes, and the places in the diagnostic's file that it needs.</summary>
internal sealed record FixStep(FixKind Kind, FixOptions Options, params TextSpan[] Spans)
{
    public string[] Words { get; init; } = [];

    public static FixStep Of(FixKind kind, FixOptions options, params SyntaxNode[] places) =>
        new(kind, options, [.. places.Select(place => place.Span)]);

    public bool Has(FixOptions option) => (Options & option) != 0;

    public bool Equals(FixStep? other) =>
        (Kind, Options) == (other?.Kind, other?.Options)
        && Spans.SequenceEqual(other!.Spans)
        && Words.SequenceEqual(other.Words);

    public override int GetHashCode() => (int)Kind;
}

/// <summary>A fix that the analyzer chose. A diagnostic's properties carry those of its site, best first.</summary>
internal sealed record FixPlan(params FixStep[] Steps)
{
    public static readonly FixPlan None = new();

    public static FixPlan Of(FixKind kind, params SyntaxNode[] places) =>
        new(FixStep.Of(kind, FixOptions.None, places));

    /// <summary>A fix plan about a type, which travels by its documentation ID.</summary>
    public static FixPlan Of(FixKind kind, ITypeSymbol type, params SyntaxNode[] places) =>
        new(
            FixStep.Of(kind, FixOptions.None, places) with
            {
                Words = [type is ITypeParameterSymbol ? type.Name : DocumentationCommentId.CreateReferenceId(type)],
            }
        );

    public FixPlan With(FixOptions options) =>
        new([.. Steps.Select(step => step with { Options = step.Options | options })]);
}
