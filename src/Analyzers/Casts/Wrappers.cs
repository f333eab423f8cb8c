using System.Collections.Concurrent;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Judges the sites of a generic member of the user's where it is used with real types.</summary>
internal sealed class Wrappers(CastContext context)
{
    public const int MaxDepth = 3;
    private const int MaxSteps = 200;

    private static readonly SymbolDisplayFormat Name = SymbolDisplayFormat.MinimallyQualifiedFormat.WithMemberOptions(
        SymbolDisplayMemberOptions.IncludeContainingType
    );

    private readonly WrapperFilter _filter = new(context.Compilation, context.Callees);
    private readonly ConcurrentDictionary<ISymbol, Summary> _summaries = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<Judged, Fault?> _verdicts = new();

    /// <summary>The method that an operation runs, if that is generic code of this compilation.</summary>
    public IMethodSymbol? GenericCallee(IOperation operation)
    {
        ISymbol? member = operation.Member();
        if (member is null || ReferenceEquals(member, member.OriginalDefinition) || !context.Compilation.Assembly.SameAs(member.ContainingAssembly))
            return null;

        IMethodSymbol? method = member is IPropertySymbol property
            ? operation.Parent is ISimpleAssignmentOperation assignment && assignment.Target == operation && !property.ReturnsByRef
                ? property.SetMethod
                : property.GetMethod
            : member as IMethodSymbol;
        return method is not null && Callees.IsFinal(method) ? method : null;
    }

    /// <summary>The cheap test, before <see cref="Check"/>.</summary>
    public bool MayHaveFault(IMethodSymbol callee, CancellationToken cancellation) =>
        HasRealArgument(callee, context.NoTypes)
        && _filter.MayLeadToSite(callee.OriginalDefinition, MaxDepth - 1, cancellation)
        && Substitution.BindingsOf(callee).All(binding => SymbolLayouts.HasBoundedName(binding.Argument));

    public Fault? Check(IMethodSymbol callee, Judge judge, CancellationToken cancellation) =>
        _verdicts.GetOrAdd(new Judged(callee, judge.Widths), _ =>
        {
            int steps = MaxSteps;
            return Search(callee, context.NoTypes, judge, MaxDepth, ref steps, cancellation) is { } fault
                ? fault with
                {
                    Message = $"In '{callee.ToDisplayString(Name)}': {fault.Message}",
                }
                : null;
        });

    /// <summary>A serializer that blits any struct would be flagged at every call, so faults of content become suggestions.</summary>
    private static Fault Softened(Fault fault) =>
        fault.Rule == FreeOrder.Rule || fault.Rule == PaddingLeak.Rule || fault.Cause == PaddingLeak.Rule ? fault with { Rule = OpenPadding.Rule }
        : fault.Rule == InvalidBits.Rule ? fault with { Rule = OpenValidity.Rule }
        : fault;

    private Fault? Search(IMethodSymbol callee, Substitution outer, Judge judge, int depth, ref int steps, CancellationToken cancellation)
    {
        if (!_filter.MayLeadToSite(callee.OriginalDefinition, depth - 1, cancellation))
            return null;

        Summary summary = SummaryOf(callee, cancellation);
        Substitution types = outer.Inside(callee);
        Fault? gravest = null;
        foreach (Site site in summary.Sites)
        {
            // A fault that needs no type arguments has been reported where it stands.
            if (
                --steps >= 0
                && gravest is not { IsProved: true }
                && judge.Instantiated(site, types) is { } found
                && judge.InPlace(site, Tier.Proofs) is null
            )
                gravest = Graver(gravest, Softened(found) with { Origin = site.Operation.Syntax.GetLocation() });
        }

        foreach (IOperation call in summary.Calls)
        {
            IMethodSymbol inner = GenericCallee(call)!;
            if (
                depth > 1
                && --steps >= 0
                && gravest is not { IsProved: true }
                && HasRealArgument(inner, types)
                && Search(inner, types, judge, depth - 1, ref steps, cancellation) is { } found
                && judge.CanRun(call, types)
                && Search(inner, context.NoTypes, judge, depth - 1, ref steps, cancellation) is null
            )
            {
                gravest = Graver(gravest, found);
            }
        }

        return gravest;
    }

    private static bool HasRealArgument(IMethodSymbol callee, Substitution types) =>
        Substitution.BindingsOf(callee).Exists(binding => types.Apply(binding.Argument) is not ITypeParameterSymbol);

    private static Fault Graver(Fault? known, Fault found) => known is null || found.IsProved ? found : known;

    private Summary SummaryOf(IMethodSymbol callee, CancellationToken cancellation) => _summaries.GetOrAdd(callee.OriginalDefinition, _ =>
        {
            var summary = new Summary([], []);
            if (context.Callees.Bind(context.Callees.Declaration(callee, cancellation), cancellation) is not { } body)
                return summary;

            foreach (IOperation operation in body.Descendants())
            {
                if (Site.Recognise(operation, context.Compilation) is { } site)
                {
                    if (!operation.IsInExpressionTree())
                        summary.Sites.Add(site);
                }
                else if (
                    GenericCallee(operation) is { } inner
                    && Substitution.BindingsOf(inner).Any(binding => Substitution.IsOpen(binding.Argument))
                )
                {
                    summary.Calls.Add(operation);
                }
            }

            return summary;
        });

    /// <summary>A member's sites, and its calls to other generic members with its own type parameters.</summary>
    private sealed record Summary(List<Site> Sites, List<IOperation> Calls);

    private sealed record Judged(IMethodSymbol Callee, IReadOnlyList<Width> Widths)
    {
        public bool Equals(Judged? other) => Widths == other?.Widths && Callee.SameAs(other.Callee);

        public override int GetHashCode() => SymbolEqualityComparer.Default.GetHashCode(Callee);
    }
}
