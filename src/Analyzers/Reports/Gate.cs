using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Solver;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Reports;

/// <summary>Every fault that a rule finds in a run passes here. What the engine did not understand is never evidence.</summary>
internal static class Gate
{
    /// <summary>Null if a replay shows that the fault cannot happen. One that rests on something lost is marked unproved.</summary>
    /// <param name="trace">The run.</param>
    /// <param name="fault">What a rule has found.</param>
    /// <param name="gaps">The run's <see cref="Trace.Gaps"/> before the rule was asked.</param>
    public static Fault? Admit(Trace trace, Fault fault, int gaps)
    {
        (Evidence evidence, Outcome outcome) = fault.Search ?? Replay(trace, fault);
        bool sawAll = trace.Gaps == gaps;
        if (outcome == Outcome.No && sawAll)
            return null;
        if (outcome == Outcome.Lost && evidence.IsCutOff)
            return fault with { IsUnproved = true };

        // A test that cannot bear on the fault may still show its code to be dead.
        var unread = new HashSet<ISymbol>(evidence.UnreadMethods, SymbolEqualityComparer.Default);
        if (outcome == Outcome.Yes)
        {
            foreach (Condition path in fault.Conditions.Append(fault.At!.When).Append(fault.Witness?.When ?? Condition.Always))
                path.Subjects().ForEach(test => Focus.Want(unread, test.Form));
        }
        foreach (Lineage? source in fault.Premises.Concat(evidence.Sources))
            Focus.Want(unread, source);
        unread.UnionWith(fault.Unread);
        return fault with { IsUnproved = fault.IsUnproved || outcome != Outcome.Yes || !sawAll, Unread = [.. unread] };
    }

    private static (Evidence, Outcome) Replay(Trace trace, Fault fault)
    {
        var claim = new Claim(fault.At!)
        {
            Witness = fault.Witness,
            Paths = fault.Conditions,
            Demand = fault.Demand,
            Memory = fault.Memory,
            Reach = fault.Reach,
            AssumesManyTurns = fault.AssumesManyTurns,
        };
        var evidence = new Evidence(trace, claim);
        return (evidence, evidence.Find(_ => Outcome.Yes));
    }
}
