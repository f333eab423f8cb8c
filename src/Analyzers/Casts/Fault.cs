using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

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

    /// <summary>The facts that it was found in, from which a repair is chosen. Null when there is nothing to rewrite.</summary>
    public Reinterpretation? Cast { get; init; }

    /// <summary>The cast itself, when the fault is reported at a call that leads to it.</summary>
    public Location? Origin { get; init; }

    /// <summary>The rule that found it, when it is reported as a fault of one width.</summary>
    public DiagnosticDescriptor? Cause { get; init; }

    public bool IsProved => Rule.Category == Descriptor.Casts;

    public Diagnostic At(Location location, Compilation compilation) =>
        Diagnostic.Create(
            Rule,
            location,
            new[] { Origin, Culprit?.Locations.FirstOrDefault() }
                .OfType<Location>()
                .Where(place => place.SourceTree is { } tree && compilation.ContainsSyntaxTree(tree)),
            Cast is null ? null : Repairs.For(Cast, Rule),
            Message
        );
}
