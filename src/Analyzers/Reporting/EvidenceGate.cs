using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Solver;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Reporting;

/// <summary>
/// Every fault that a rule finds in a run passes here. What the engine did not understand is never evidence.
/// </summary>
internal static class EvidenceGate
{
    /// <summary>
    /// Null if a replay shows that the fault cannot happen. One that rests on something lost is marked unproved.
    /// </summary>
    /// <param name="trace">The run.</param>
    /// <param name="finding">What a rule has found.</param>
    /// <param name="gaps">The run's <see cref="Trace.Gaps"/> before the rule was asked.</param>
    public static Finding? Admit(Trace trace, Finding finding, int gaps)
    {
        (ClaimCheck check, Outcome outcome) = finding.Search ?? Replay(trace, finding);
        bool sawAll = trace.Gaps == gaps;
        if (outcome == Outcome.No && sawAll)
            return null;
        if (outcome == Outcome.Lost && check.IsCutOff)
            return finding with { IsUnproved = true };

        // A test that cannot bear on the fault may still show its code to be dead.
        var unread = new HashSet<ISymbol>(check.UnreadMethods, SymbolEqualityComparer.Default);
        if (outcome == Outcome.Yes)
        {
            foreach (
                PathCondition path in finding
                    .Conditions.Append(finding.At!.When)
                    .Append(finding.Witness?.When ?? PathCondition.Always)
            )
                path.Atoms().ForEach(test => InliningPolicy.Refine(unread, test.Form));
        }
        foreach (ValueOrigin? source in finding.Premises.Concat(check.Sources))
            InliningPolicy.Refine(unread, source);
        unread.UnionWith(finding.Unread);
        return finding with
        {
            IsUnproved = finding.IsUnproved || outcome != Outcome.Yes || !sawAll,
            Unread = [.. unread],
        };
    }

    private static (ClaimCheck, Outcome) Replay(Trace trace, Finding finding)
    {
        var claim = new Claim(finding.At!)
        {
            Witness = finding.Witness,
            Paths = finding.Conditions,
            Demand = finding.Demand,
            Memory = finding.Memory,
            Dependence = finding.Dependence,
            AssumesManyIterations = finding.AssumesManyIterations,
        };
        var check = new ClaimCheck(trace, claim);
        return (check, check.Find(_ => Outcome.Yes));
    }
}
