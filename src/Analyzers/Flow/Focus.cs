using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow;

/// <summary>What a run is for: the events that it records, and the calls that are worth following.</summary>
internal abstract class Focus(Codebase codebase, Watch watch)
{
    public Codebase Codebase => codebase;

    public Watch Watch => watch;

    /// <summary>Whether what goes into a call is reason enough to follow it.</summary>
    public abstract bool Enters(Call call, CancellationToken cancellation);

    /// <summary>Whether a call that is not followed would tell more of its results if it were.</summary>
    public virtual bool MayTell(Call call) => call.Member.IsShort;

    /// <summary>Adds the methods and fields that a run did not read, and whose results turned out to be needed.</summary>
    public abstract void Review(Trace trace, HashSet<ISymbol> wanted);

    /// <summary>Whether the user says that a method keeps its arguments.</summary>
    public virtual bool KeepsArguments(IMethodSymbol method, SyntaxTree tree) => false;

    /// <summary>Asks for what would tell more of an unknown value.</summary>
    public static void Want(HashSet<ISymbol> wanted, Lineage? lineage)
    {
        if (lineage?.Unread is { } unread && !wanted.Contains(unread) && lineage.IsPromising?.Invoke() != false)
            wanted.Add(unread);
    }

    public static void Want(HashSet<ISymbol> wanted, Number? number)
    {
        if (number is { Known: null })
            number.Visit(term => Want(wanted, term.Lineage));
    }

    protected bool May(IMethodSymbol method, Topic topics) => codebase.Outlines.May(codebase.Describe(method), topics);
}
