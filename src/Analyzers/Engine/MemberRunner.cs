using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Engine;

/// <summary>
/// Runs one member over abstract values. Binding a callee is dear, so a first run follows only the calls that a known
/// value goes into. If the result of another turns out to be needed, the member is run again with that call followed
/// too.
/// </summary>
internal sealed class MemberRunner(InliningPolicy policy, ISymbol member, MethodGraph graph, Budget budget) : ISummaries
{
    private Trace _trace = null!;

    /// <summary>What the last run cost. The next will cost at least as much.</summary>
    private long _lastCost;

    /// <summary>The methods that are inlined at every call, and the fields whose summaries are read.</summary>
    public HashSet<ISymbol> Refinements { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>Gets the state at the start of each block, for whoever debugs a run.</summary>
    public TextWriter? Log { get; init; }

    /// <summary>Whether the budget allows another run.</summary>
    public bool CanRunAgain() => budget.Allows(_lastCost);

    public Trace Run(Width width)
    {
        while (true)
        {
            (int known, long start) = (Refinements.Count, budget.Spent);
            _trace = new Trace(policy.Cache, member, width, budget) { Log = Log };
            Log?.WriteLine(
                $"== {member.Name}, following "
                    + $"{(known == 0 ? "what it must" : string.Join(", ", Refinements.Select(callee => callee.Name)))}"
            );
            new Interpreter(_trace, policy, Refinements, this).Run(graph);
            _lastCost = budget.Spent - start;
            policy.FindRefinements(_trace, Refinements);
            if (Refinements.Count == known)
                return _trace;
            if (!CanRunAgain())
            {
                _trace.MarkIncomplete();
                return _trace;
            }
        }
    }

    // A summary reads no other, so that it cannot depend on itself.
    ValueOrigin? ISummaries.Unread(ISymbol field, Loss? loss) =>
        (policy.Watched & WatchedEvents.Stores) != 0 || Refinements.Contains(field) || policy.ReadsAtOnce(field)
            ? null
            : new(loss, field) { IsPromising = () => Summary(field) != Value.Unknown };

    Value? ISummaries.Read(ISymbol field) =>
        (policy.Watched & WatchedEvents.Stores) != 0 ? Value.Unknown : Summary(field);

    private Value? Summary(ISymbol field) =>
        FieldSummary.ValueOf(policy.Cache, field, _trace.Width, budget.Cancellation);
}
