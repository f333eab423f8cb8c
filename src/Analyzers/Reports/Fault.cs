using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Flow.Solver;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Reports;

/// <summary>What a rule found.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Message">One line with the user's own names and the numbers.</param>
/// <param name="Culprit">The declaration to point at as well.</param>
internal sealed record Fault(DiagnosticDescriptor Rule, string Message, ISymbol? Culprit = null)
{
    public Fault(DiagnosticDescriptor rule, string message, Part? field)
        : this(
            rule,
            message,
            field?.Route.Select(step => step.Member).OfType<ISymbol>().LastOrDefault(member => member.Locations.Any(place => place.IsInSource))
        )
    { }

    /// <summary>The event that is at fault. If that is in a callee, the fault is reported at the call.</summary>
    public Moment? At { get; init; }

    /// <summary>The event that makes it a fault, such as the one that sends the bytes or keeps the list.</summary>
    public Moment? Witness { get; init; }

    /// <summary>Other code to point at.</summary>
    public IReadOnlyList<Location> Related { get; init; } = [];

    /// <summary>The paths of the other events that it needs.</summary>
    public IReadOnlyList<Condition> Conditions { get; init; } = [];

    /// <summary>The unknowns that it rests on, beside the tests on the way. The engine looks into them before it is reported.</summary>
    public IReadOnlyList<Lineage?> Premises { get; init; } = [];

    /// <summary>The memory that it is about.</summary>
    public Storage? Memory { get; init; }

    /// <summary>What has to hold of the values for it to be a fault, besides the tests on the way.</summary>
    public Condition Demand { get; init; } = Condition.Always;

    /// <summary>Whether it holds only for some type arguments, or on some machines.</summary>
    public Reach Reach { get; init; }

    /// <summary>Whether its rule has found that the loop around it makes many turns.</summary>
    public bool AssumesManyTurns { get; init; }

    /// <summary>The search for an example that its rule has made, and what came of that.</summary>
    public (Evidence Evidence, Outcome Outcome)? Search { get; init; }

    /// <summary>Set by the gate: whether it rests on something lost, and so is no more than a reason to look closer.</summary>
    public bool IsUnproved { get; init; }

    /// <summary>Set by the gate: the methods and fields that would tell more of it.</summary>
    public IReadOnlyList<ISymbol> Unread { get; init; } = [];

    public DiagnosticSeverity? Severity { get; init; }

    /// <summary>The rewrites, as the fix reads them.</summary>
    public ImmutableDictionary<string, string?>? Repairs { get; init; }

    /// <summary>The rule that found it, when it is reported as a fault of one width or as a suggestion.</summary>
    public DiagnosticDescriptor? Cause { get; init; }

    /// <summary>Whether it is no more than an obligation that is left open.</summary>
    public bool IsObligation => Rule.Category == Descriptor.UncheckedCasts;

    /// <summary>The code in the analysed member that it is reported at. An operator of a query stands for the whole query.</summary>
    public SyntaxNode Syntax =>
        At!.Outermost is { IsImplicit: true } clause
        && clause.Syntax.FirstAncestorOrSelf<QueryExpressionSyntax>() is { } query
        && clause is IInvocationOperation
            ? query
            : At.Outermost.Syntax;

    /// <summary>An obligation is a suggestion if something in the code points to a fault, and is otherwise hidden.</summary>
    public Fault SuggestedIf(bool hasEvidence) => hasEvidence ? this with { Severity = DiagnosticSeverity.Info } : this;

    public Diagnostic Describe(Location location, Compilation compilation) =>
        Diagnostic.Create(
            Rule,
            location,
            Severity ?? (IsObligation ? DiagnosticSeverity.Hidden : Rule.DefaultSeverity),
            Related.Concat(Culprit?.Locations.Take(1) ?? []).Where(place => place.SourceTree is { } tree && compilation.ContainsSyntaxTree(tree)).Distinct(),
            Repairs,
            Message
        );
}
