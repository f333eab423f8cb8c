using System.Collections.Concurrent;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Judges the sites of a generic member of the user's where it is used with real types.</summary>
internal sealed class Wrappers(CastContext context)
{
    private const int MaxDepth = 3;
    private const int MaxSteps = 200;

    private static readonly SymbolDisplayFormat Name = SymbolDisplayFormat.MinimallyQualifiedFormat.WithMemberOptions(
        SymbolDisplayMemberOptions.IncludeContainingType
    );

    private readonly WrapperFilter _filter = new(context.Compilation, context.Callees);
    private readonly ConcurrentDictionary<ISymbol, Summary> _summaries = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<Judged, Fault?> _verdicts = new();

    /// <summary>Whether a type argument is more than a type parameter handed on.</summary>
    public static bool HasRealArgument(ISymbol member) =>
        Substitution.HasArgument(member, static argument => argument.Kind != SymbolKind.TypeParameter);

    /// <summary>The fault that an operation's type arguments cause in the member that it uses.</summary>
    public Fault? Check(IOperation use, Func<Judge> judge, CancellationToken cancellation) =>
        Callee(use) is { } callee
        && _filter.MayLeadToSite(callee.OriginalDefinition, MaxDepth - 1, cancellation)
        && !Substitution.HasArgument(callee, static argument => !SymbolLayouts.HasBoundedName(argument))
            ? Check(callee, judge(), cancellation)
            : null;

    /// <summary>The method that an operation runs, if that is code of this compilation.</summary>
    private IMethodSymbol? Callee(IOperation operation)
    {
        if (operation.Member() is not { } member || !ReferenceEquals(context.Compilation.Assembly, member.ContainingAssembly))
            return null;

        IMethodSymbol? method = member is IPropertySymbol property
            ? operation.Parent is ISimpleAssignmentOperation assignment && assignment.Target == operation && !property.ReturnsByRef
                ? property.SetMethod
                : property.GetMethod
            : member as IMethodSymbol;
        return method is not null && Callees.IsFinal(method) ? method : null;
    }

    private Fault? Check(IMethodSymbol callee, Judge judge, CancellationToken cancellation) =>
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
            IMethodSymbol inner = Callee(call)!;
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
        Substitution.HasArgument(callee, argument => types.Apply(argument) is not ITypeParameterSymbol);

    private static Fault Graver(Fault? known, Fault found) => known is null || found.IsProved ? found : known;

    private Summary SummaryOf(IMethodSymbol callee, CancellationToken cancellation) =>
        _summaries.GetOrAdd(callee.OriginalDefinition, _ => Summarise(callee, cancellation));

    private Summary Summarise(IMethodSymbol callee, CancellationToken cancellation)
    {
        var summary = new Summary([], []);
        foreach (IOperation operation in context.Callees.Bind(context.Callees.Declaration(callee, cancellation), cancellation).Descendants())
        {
            if (
                operation.Kind
                is not (
                    OperationKind.Invocation
                    or OperationKind.ObjectCreation
                    or OperationKind.Conversion
                    or OperationKind.MethodReference
                    or OperationKind.PropertyReference
                )
            )
                continue;

            if (Site.Recognise(operation, context.Compilation) is { } site)
            {
                // Dropping readonly is right or wrong for every type alike.
                if (site.Role != Role.Unlock && !operation.IsInExpressionTree())
                    summary.Sites.Add(site);
            }
            else if (Callee(operation) is { } inner && Substitution.HasArgument(inner, Substitution.IsOpen))
            {
                summary.Calls.Add(operation);
            }
        }

        // A site of closed types depends on the type arguments only through another that has them.
        if (!summary.Sites.Exists(site => site.IsUntyped || Substitution.IsOpen(site.From) || Substitution.IsOpen(site.To)))
            summary.Sites.Clear();
        return summary;
    }

    /// <summary>A member's sites, and its calls to other generic members with its own type parameters.</summary>
    private sealed record Summary(List<Site> Sites, List<IOperation> Calls);

    private sealed record Judged(IMethodSymbol Method, IReadOnlyList<Width> Widths)
    {
        public bool Equals(Judged? other) => Widths == other?.Widths && Method.SameAs(other.Method);

        public override int GetHashCode() => SymbolEqualityComparer.Default.GetHashCode(Method);
    }
}
