using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

/// <summary>What a run is for: the events that it records, and the calls that are worth inlining.</summary>
internal abstract class InliningPolicy(CompilationCache cache, WatchedEvents watch) : IQueryFacts
{
    public CompilationCache Cache => cache;

    public WatchedEvents Watched => watch;

    /// <summary>Whether what goes into a call is reason enough to follow it.</summary>
    public abstract bool ShouldInline(Call call, CancellationToken cancellation);

    /// <summary>Whether a call that is not inlined would tell more of its results if it were.</summary>
    public virtual bool MayRefineResult(Call call) => call.Member.IsShort;

    /// <summary>
    /// Adds the methods and fields that a run did not read, and whose results turned out to be needed.
    /// </summary>
    public abstract void FindRefinements(Trace trace, HashSet<ISymbol> refinements);

    /// <summary>Whether the summary of a field is read when the field is, and not on a rerun.</summary>
    public virtual bool ReadsAtOnce(ISymbol field) => false;

    /// <summary>Whether the user says that a method keeps its arguments.</summary>
    public virtual bool KeepsArguments(IMethodSymbol method, SyntaxTree tree) => false;

    public virtual bool HasSmallLinq => false;

    public virtual bool KeepsMost(PathLogic logic, PathCondition filter) => false;

    /// <summary>Asks for what would tell more of an unknown value.</summary>
    public static void Refine(HashSet<ISymbol> refinements, ValueOrigin? origin)
    {
        if (origin?.Unread is { } unread && !refinements.Contains(unread) && origin.IsPromising?.Invoke() != false)
            refinements.Add(unread);
    }

    public static void Refine(HashSet<ISymbol> refinements, Number? number)
    {
        if (number is { Known: null })
            number.Visit(term => Refine(refinements, term.Origin));
    }

    protected bool May(IMethodSymbol method, SyntaxHint hints) =>
        cache.SyntaxSummaries.May(cache.Describe(method), hints);
}
