using System.Collections.Concurrent;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Judges the sites of a generic member of the user's where it is used with real types.</summary>
internal sealed class Wrappers(CastContext context)
{
    private const int MaxDepth = 4;
    private const int MaxSteps = 200;

    private static readonly SymbolDisplayFormat Name = SymbolDisplayFormat.MinimallyQualifiedFormat.WithMemberOptions(SymbolDisplayMemberOptions.IncludeContainingType);

    private readonly ConcurrentDictionary<ISymbol, Summary> _summaries = new(SymbolEqualityComparer.Default);
    private readonly ConcurrentDictionary<Judged, Fault?> _verdicts = new();

    /// <summary>The method that an operation runs, if that is generic code of this compilation.</summary>
    public IMethodSymbol? GenericCallee(IOperation operation)
    {
        ISymbol? member = operation.Callee() ?? (operation as IMemberReferenceOperation)?.Member;
        if (member is null || ReferenceEquals(member, member.OriginalDefinition) || !context.Compilation.Assembly.SameAs(member.ContainingAssembly))
            return null;

        IMethodSymbol? method = member is IPropertySymbol property
            ? operation.Parent is ISimpleAssignmentOperation assignment && assignment.Target == operation && !property.ReturnsByRef ? property.SetMethod : property.GetMethod
            : member as IMethodSymbol;

        // An override may do otherwise.
        return method is { IsAbstract: false, IsVirtual: false } && (!method.IsOverride || method.IsSealed || method.ContainingType.IsSealed) ? method : null;
    }

    public Fault? Check(IMethodSymbol callee, Judge judge, CancellationToken cancellation)
    {
        ITypeSymbol[] arguments = [.. Substitution.BindingsOf(callee).Select(binding => binding.Argument)];
        if (arguments.All(type => type is ITypeParameterSymbol) || !arguments.All(SymbolLayouts.HasBoundedName) || SummaryOf(callee, cancellation).IsEmpty)
            return null;

        return _verdicts.GetOrAdd(new Judged(callee, judge.Widths), _ =>
        {
            int steps = MaxSteps;
            return Search(callee, new Substitution(context.Compilation, []), judge, MaxDepth, ref steps, cancellation) is { } fault
                ? fault with { Message = $"In '{callee.ToDisplayString(Name)}': {fault.Message}" }
                : null;
        });
    }

    /// <summary>A serializer that blits any struct would be flagged at every call, so faults of content become suggestions.</summary>
    private static Fault Softened(Fault fault) =>
        fault.Rule == FreeOrder.Rule || fault.Rule == PaddingLeak.Rule || fault.Cause == PaddingLeak.Rule ? fault with { Rule = OpenPadding.Rule }
        : fault.Rule == InvalidBits.Rule ? fault with { Rule = OpenValidity.Rule }
        : fault;

    private Fault? Search(IMethodSymbol callee, Substitution outer, Judge judge, int depth, ref int steps, CancellationToken cancellation)
    {
        Summary summary = SummaryOf(callee, cancellation);
        Substitution types = outer.Inside(callee);
        Fault? gravest = null;
        foreach (Site site in summary.Sites)
        {
            // A fault that needs no type arguments has been reported where it stands.
            if (--steps >= 0 && gravest is not { IsProved: true } && judge.Instantiated(site, types) is { } found && judge.InPlace(site) is not { IsProved: true })
                gravest = Graver(gravest, Softened(found) with { Origin = site.Operation.Syntax.GetLocation() });
        }

        foreach ((IOperation call, IMethodSymbol inner) in summary.Calls)
        {
            if (depth > 1 && --steps >= 0 && gravest is not { IsProved: true } && Search(inner, types, judge, depth - 1, ref steps, cancellation) is { } found
                && judge.CanRun(call, types) && Search(inner, new Substitution(context.Compilation, []), judge, depth - 1, ref steps, cancellation) is null)
            {
                gravest = Graver(gravest, found);
            }
        }

        return gravest;
    }

    private static Fault Graver(Fault? known, Fault found) => known is null || found.IsProved ? found : known;

    private Summary SummaryOf(IMethodSymbol callee, CancellationToken cancellation) => _summaries.GetOrAdd(callee.OriginalDefinition, _ =>
    {
        IMethodSymbol definition = callee.OriginalDefinition.PartialImplementationPart ?? callee.OriginalDefinition;
        SyntaxNode? declaration = definition.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(cancellation);
        var summary = new Summary([], []);
        if (declaration is null or TypeDeclarationSyntax || context.Sources.Bind(declaration, cancellation) is not { } body)
            return summary;

        foreach (IOperation operation in body.Descendants())
        {
            if (Site.Recognise(operation, context.Compilation) is { } site)
            {
                if (!operation.IsInExpressionTree())
                    summary.Sites.Add(site);
            }
            else if (GenericCallee(operation) is { } inner && Substitution.BindingsOf(inner).Any(binding => Substitution.IsOpen(binding.Argument)))
            {
                summary.Calls.Add((operation, inner));
            }
        }

        return summary;
    });

    /// <summary>A member's sites, and its calls to other generic members with its own type parameters.</summary>
    private sealed record Summary(List<Site> Sites, List<(IOperation Call, IMethodSymbol Callee)> Calls)
    {
        public bool IsEmpty => Sites.Count + Calls.Count == 0;
    }

    private readonly record struct Judged(IMethodSymbol Callee, IReadOnlyList<Width> Widths)
    {
        public bool Equals(Judged other) => Widths == other.Widths && Callee.SameAs(other.Callee);

        public override int GetHashCode() => SymbolEqualityComparer.Default.GetHashCode(Callee);
    }
}
