using Microsoft.CodeAnalysis.Text;

namespace Snugcast.Analyzers.Repairs;

/// <summary>One change that a fix makes, and the places in the diagnostic's file that it needs.</summary>
internal sealed record RepairStep(RepairKind Kind, RepairOptions Options, params TextSpan[] Spans)
{
    public string[] Words { get; init; } = [];

    public static RepairStep Of(RepairKind kind, RepairOptions options, params SyntaxNode[] places) =>
        new(kind, options, [.. places.Select(place => place.Span)]);

    public bool Has(RepairOptions option) => (Options & option) != 0;

    public bool Equals(RepairStep? other) =>
        (Kind, Options) == (other?.Kind, other?.Options) && Spans.SequenceEqual(other!.Spans) && Words.SequenceEqual(other.Words);

    public override int GetHashCode() => (int)Kind;
}

/// <summary>A fix that the analyzer chose. A diagnostic's properties carry those of its site, best first.</summary>
internal sealed record Repair(params RepairStep[] Steps)
{
    public static readonly Repair None = new();

    public static Repair Of(RepairKind kind, params SyntaxNode[] places) => new(RepairStep.Of(kind, RepairOptions.None, places));

    /// <summary>A repair about a type, which travels by its documentation ID.</summary>
    public static Repair Of(RepairKind kind, ITypeSymbol type, params SyntaxNode[] places) =>
        new(
            RepairStep.Of(kind, RepairOptions.None, places) with
            {
                Words = [type is ITypeParameterSymbol ? type.Name : DocumentationCommentId.CreateReferenceId(type)],
            }
        );

    public Repair With(RepairOptions options) => new([.. Steps.Select(step => step with { Options = step.Options | options })]);
}
