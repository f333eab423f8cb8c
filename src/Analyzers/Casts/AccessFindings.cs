using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Solver;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts;

/// <summary>
/// Runs the rules on the events that change no type: steps, block operations, vector loads and raw pointers.
/// </summary>
/// <param name="trace">The run.</param>
/// <param name="faulted">The casts that are at fault already. What is done through one of them adds nothing.</param>
internal sealed class AccessFindings(Trace trace, HashSet<CastInstance> faulted)
{
    /// <summary>
    /// One mistake shows at each line of an unrolled loop, and at each use of a pointer. Only the first is reported.
    /// </summary>
    private readonly HashSet<Mistake> _found = [];
    private readonly HashSet<MemoryRegion> _suggested = [];
    private readonly Dictionary<PathCondition, BoundsSolver> _solver = [];

    /// <summary>Gravest first.</summary>
    public List<Finding> Find()
    {
        var findings = new List<Finding>();
        void Add(Event each, View view, object cause, Func<Finding?> check)
        {
            Mistake MistakeOf(object what) => new(what, each.At.Frame, (object?)each.At.Iteration?.Syntax ?? each.When);
            if (
                (_found.Count > 0 && _found.Contains(MistakeOf(cause)))
                || IsThroughFinding(view)
                || check() is not { } finding
            )
                return;
            if (finding.IsUnproved || !finding.IsObligation || _suggested.Add(view.Region))
                findings.Add(finding);
            if (finding is { IsUnproved: false, IsObligation: false })
                _found.UnionWith([MistakeOf(cause), MistakeOf(view.Region)]);
        }

        foreach (Access access in trace.Accesses)
        {
            if (CastRules.Findings.Check(access, trace) is { } finding)
                findings.Add(finding);
        }

        foreach (SizeUse use in trace.SizeUses)
            Add(use, use.Memory, use.IsCount ? use.At.Operation : use.Number, () =>
                CastRules.Findings.Check(use, trace)
            );
        foreach (Access access in trace.Accesses)
            Add(access, access.View, access.View.Region, () => CheckBounds(access));

        foreach (Event each in trace.Others)
        {
            if (
                !(each is StackEscape escape && IsThroughFinding(escape.Pointer))
                && CastRules.Findings.Check(each, trace) is { } finding
                && (finding.IsUnproved || _found.Add(new(finding.Memory ?? (object)each, each.At.Frame, finding.Rule!)))
            )
                findings.Add(finding);
        }

        var loose = new HashSet<Address>();
        foreach (PointerUse use in trace.PointerUses)
        {
            if (loose.Contains(use.View.Address!) || CastRules.Findings.Check(use, trace) is not { } finding)
                continue;
            if (finding.IsUnproved || !finding.IsObligation || _suggested.Add(use.View.Region))
                findings.Add(finding);
            if (!finding.IsUnproved)
                loose.Add(use.View.Address!);
        }

        return findings;
    }

    private Finding? CheckBounds(Access access)
    {
        int gaps = trace.Gaps;
        return BoundedAccess.Of(trace, access, SolverFor(access.When)) is { } bounded
            ? CastRules.Findings.Check(bounded, trace, gaps)
            : null;
    }

    private bool IsThroughFinding(View view)
    {
        for (CastChain? chain = view.CastChain; chain is not null && faulted.Count > 0; chain = chain.Earlier)
        {
            if (faulted.Contains(chain.Cast))
                return true;
        }

        return false;
    }

    private BoundsSolver SolverFor(PathCondition path) =>
        _solver.TryGetValue(path, out BoundsSolver? known)
            ? known
            : _solver[path] = new(trace.Logic, path, trace.Budget);

    /// <param name="Cause">The number or the region.</param>
    /// <param name="Frame">The call.</param>
    /// <param name="Scope">The loop, or else the paths.</param>
    private sealed record Mistake(object Cause, StackFrame Frame, object Scope);
}
