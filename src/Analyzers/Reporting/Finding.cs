using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Solver;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Reporting;

/// <summary>What a rule found.</summary>
/// <param name="Descriptor">The diagnostic that it is reported as.</param>
/// <param name="Message">One line with the user's own names and the numbers. It may hold <see cref="Where"/>.</param>
internal sealed record Finding(DiagnosticDescriptor Descriptor, string Message)
{
    /// <summary>
    /// In a message, stands for the line of the main evidence: " on line 12", or nothing if that is the diagnostic's
    /// own line.
    /// </summary>
    public const string Where = "{where}";

    /// <summary>The rule that found it.</summary>
    public Rule? Rule { get; init; }

    /// <summary>The run that it was found in.</summary>
    public Trace? Trace { get; init; }

    /// <summary>
    /// What that rule was given. There are several if one site had several values, or one value several stores.
    /// </summary>
    public IReadOnlyList<object> Subjects { get; init; } = [];

    /// <summary>What the rule has worked out besides, that a fix needs.</summary>
    public object? Detail { get; init; }

    /// <summary>The event that is at fault. If that is in a callee, the fault is reported at the call.</summary>
    public ProgramPoint? At { get; init; }

    /// <summary>
    /// For a fault of a type's declaration, the member that it is reported at, if not the type's name.
    /// </summary>
    public Location? Declaration { get; init; }

    /// <summary>The event that makes it a fault, such as the one that sends the bytes or keeps the list.</summary>
    public ProgramPoint? Witness { get; init; }

    /// <summary>
    /// The other code that shows it to be a fault, such as the line that sets a size. The witness need not be listed.
    /// </summary>
    public IReadOnlyList<Location> Related { get; init; } = [];

    /// <summary>The evidence whose line the message gives. The witness, if this is null.</summary>
    public Location? Main { get; init; }

    /// <summary>The paths of the other events that it needs.</summary>
    public IReadOnlyList<PathCondition> Conditions { get; init; } = [];

    /// <summary>
    /// The unknowns that it rests on, beside the tests on the way. The engine looks into them before it is reported.
    /// </summary>
    public IReadOnlyList<ValueOrigin?> Premises { get; init; } = [];

    /// <summary>The memory that it is about.</summary>
    public MemoryRegion? Memory { get; init; }

    /// <summary>What has to hold of the values for it to be a fault, besides the tests on the way.</summary>
    public PathCondition Demand { get; init; } = PathCondition.Always;

    /// <summary>Whether it holds only for some type arguments, or on some machines.</summary>
    public Dependence Dependence { get; init; }

    /// <summary>Whether its rule has found that the loop around it makes many iterations.</summary>
    public bool AssumesManyIterations { get; init; }

    /// <summary>The search for an example that its rule has made, and what came of that.</summary>
    public (ClaimCheck Evidence, Outcome Outcome)? Search { get; init; }

    /// <summary>
    /// Set by the gate: whether it rests on something lost, and so is no more than a reason to look closer.
    /// </summary>
    public bool IsUnproved { get; init; }

    /// <summary>Set by the gate: the methods and fields that would tell more of it.</summary>
    public IReadOnlyList<ISymbol> Unread { get; init; } = [];

    public DiagnosticSeverity? Severity { get; init; }

    /// <summary>
    /// The diagnostic that it was found as, when it is reported as a fault of one width or as a suggestion.
    /// </summary>
    public DiagnosticDescriptor? Cause { get; init; }

    /// <summary>Whether it is no more than an obligation that is left open.</summary>
    public bool IsObligation
    {
        get => field || Descriptor.Category == Descriptors.UncheckedCasts;
        init;
    }

    /// <summary>
    /// The code in the analysed member that it is reported at. An operator of a query stands for the whole query.
    /// </summary>
    public SyntaxNode Syntax =>
        At!.Outermost is { IsImplicit: true } clause
        && clause.Syntax.FirstAncestorOrSelf<QueryExpressionSyntax>() is { } query
        && clause is IInvocationOperation
            ? query
            : At.Outermost.Syntax;

    /// <summary>
    /// An obligation is a suggestion if something in the code points to a fault, and is otherwise hidden.
    /// </summary>
    public Finding SuggestedIf(bool hasEvidence) =>
        hasEvidence ? this with { Severity = DiagnosticSeverity.Info } : this;

    /// <summary>Says that the other pointer width does not have the fault.</summary>
    public Finding OnlyOn(Width width) => this with { Message = $"On {(int)width * 8}-bit only: {Message}" };

    /// <summary>Adds the evidence that matters most, and any other.</summary>
    public Finding Because(Location? main, params IEnumerable<Location?> others) =>
        Also([main, .. others]) with
        {
            Main = main ?? Main,
        };

    public Finding Also(params IEnumerable<Location?> places) =>
        this with
        {
            Related = [.. Related, .. places.OfType<Location>()],
        };

    /// <summary>Points at the declaration of a field too.</summary>
    public Finding About(Part? field) =>
        Also(
            field
                ?.Route.Select(step => (step.Member as ISymbol).SourceLocation())
                .LastOrDefault(place => place is not null)
        );

    public Diagnostic Describe(
        ISymbol member,
        Location location,
        Compilation compilation,
        AnalyzerOptions options,
        ImmutableDictionary<string, string?>? properties
    )
    {
        bool IsElsewhere(Location? place) =>
            place?.SourceTree is { } file
            && compilation.ContainsSyntaxTree(file)
            && !(
                file == location.SourceTree
                && (
                    location.SourceSpan.Contains(place.SourceSpan)
                    || (place.SourceSpan.Contains(location.SourceSpan) && Line(place, location) == "")
                )
            );
        Location? witness = Witness?.Location(),
            main = Main ?? witness;

        // The build's own preset for strict mode raises the other categories.
        DiagnosticSeverity severity =
            Descriptor.Category == Descriptors.Casts && Settings.IsStrict(options)
                ? DiagnosticSeverity.Warning
                : Severity ?? (IsObligation ? DiagnosticSeverity.Hidden : Descriptor.DefaultSeverity);
        return Diagnostic.Create(
            Descriptor,
            location,
            Settings.Raised(options, severity),
            Related
                .Append(witness)
                .Append(Witness?.Outermost.Syntax.GetLocation())
                .Where(IsElsewhere)
                .Cast<Location>()
                .Distinct(),
            SuppressionTarget.AddTo(properties, member, compilation),
            Message.Replace(Where, IsElsewhere(main) ? Line(main!, location) : "")
        );
    }

    private static string Line(Location evidence, Location reported)
    {
        (FileLinePositionSpan there, FileLinePositionSpan here) = (
            evidence.GetMappedLineSpan(),
            reported.GetMappedLineSpan()
        );
        int line = there.StartLinePosition.Line;
        return there.Path != here.Path ? $" on line {line + 1} of {Paths.FileName(there.Path)}"
            : line != here.StartLinePosition.Line ? $" on line {line + 1}"
            : "";
    }
}
