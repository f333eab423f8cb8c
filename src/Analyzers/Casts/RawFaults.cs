using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Solver;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts;

/// <summary>Runs the rules on the events that change no type: steps, block operations, vector loads and raw pointers.</summary>
/// <param name="trace">The run.</param>
/// <param name="faulted">The casts that are at fault already. What is done through one of them adds nothing.</param>
internal sealed class RawFaults(Trace trace, HashSet<Lens> faulted)
{
    /// <summary>One mistake shows at each line of an unrolled loop, and at each use of a pointer. Only the first is reported.</summary>
    private readonly HashSet<Mistake> _found = [];
    private readonly HashSet<Storage> _suggested = [];
    private readonly Dictionary<Condition, Floors> _floors = [];

    /// <summary>Gravest first.</summary>
    public List<Fault> Find()
    {
        var faults = new List<Fault>();
        void Add(Event each, View view, object cause, Func<Fault?> check)
        {
            Mistake MistakeOf(object what) => new(what, each.At.Frame, (object?)each.At.Turn?.Syntax ?? each.When);
            if ((_found.Count > 0 && _found.Contains(MistakeOf(cause))) || IsThroughFault(view) || check() is not { } fault)
                return;
            if (fault.IsUnproved || !fault.IsObligation || _suggested.Add(view.Storage))
                faults.Add(fault);
            if (fault is { IsUnproved: false, IsObligation: false })
                _found.UnionWith([MistakeOf(cause), MistakeOf(view.Storage)]);
        }

        foreach (Access access in trace.Accesses)
        {
            if (CastRules.Faults.Check(access, trace) is { } fault)
                faults.Add(fault);
        }

        foreach (Quantity use in trace.Quantities)
            Add(use, use.Memory, use.IsCount ? use.At.Operation : use.Number, () => CastRules.Faults.Check(use, trace));
        foreach (Access access in trace.Accesses)
            Add(access, access.View, access.View.Storage, () => CheckBounds(access));

        var loose = new HashSet<Address>();
        foreach (PointerUse use in trace.PointerUses)
        {
            if (loose.Contains(use.View.Address!) || CastRules.Faults.Check(use, trace) is not { } fault)
                continue;
            faults.Add(fault);
            if (!fault.IsUnproved)
                loose.Add(use.View.Address!);
        }

        return faults;
    }

    private Fault? CheckBounds(Access access)
    {
        int gaps = trace.Gaps;
        return BoundedAccess.Of(trace, access, FloorsOn(access.When)) is { } bounded ? CastRules.Faults.Check(bounded, trace, gaps) : null;
    }

    private bool IsThroughFault(View view)
    {
        for (Passage? passage = view.Passage; passage is not null && faulted.Count > 0; passage = passage.Earlier)
        {
            if (faulted.Contains(passage.Lens))
                return true;
        }

        return false;
    }

    private Floors FloorsOn(Condition path) => _floors.TryGetValue(path, out Floors? known) ? known : _floors[path] = new(trace.Logic, path, trace.Budget);

    /// <param name="Cause">The number or the storage.</param>
    /// <param name="Frame">The call.</param>
    /// <param name="Scope">The loop, or else the paths.</param>
    private sealed record Mistake(object Cause, Activation Frame, object Scope);
}
