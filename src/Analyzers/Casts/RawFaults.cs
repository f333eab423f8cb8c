using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Solver;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Repairs;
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
        void Try<T>(T each, View view, object cause, Func<T, Fault?> rule)
            where T : Event
        {
            Mistake MistakeOf(object what) => new(what, each.At.Frame, (object?)each.At.Turn?.Syntax ?? each.When);
            if ((_found.Count > 0 && _found.Contains(MistakeOf(cause))) || IsThroughFault(view) || Judged(each, view, rule) is not { } fault)
                return;
            if (fault.IsUnproved || !fault.IsObligation || _suggested.Add(view.Storage))
                faults.Add(fault);
            if (fault is { IsUnproved: false, IsObligation: false })
                _found.UnionWith([MistakeOf(cause), MistakeOf(view.Storage)]);
        }

        Func<Access, Fault?> throws = access => AlwaysThrows.Check(trace, access),
            oversteps = access => Overstep.Check(trace, access, FloorsOn(access.When));
        Func<Quantity, Fault?> miscounts = quantity => MarshalledSize.Check(trace, quantity) ?? WrongUnits(quantity);
        foreach (Access access in trace.Accesses)
        {
            if (Judged(access, access.View, throws) is { } refused)
                faults.Add(refused);
        }

        foreach (Quantity quantity in trace.Quantities)
            Try(quantity, quantity.Memory, quantity.IsCount ? quantity.At.Operation : quantity.Number, miscounts);
        foreach (Access access in trace.Accesses)
            Try(access, access.View, access.View.Storage, oversteps);

        var loose = new HashSet<Address>();
        foreach (PointerUse use in trace.PointerUses)
        {
            if (loose.Contains(use.View.Address!) || Judged(use, use.View, each => MovingPointer.Check(trace, each)) is not { } fault)
                continue;
            faults.Add(fault);
            if (!fault.IsUnproved)
                loose.Add(use.View.Address!);
        }

        return faults;
    }

    private Fault? Judged<T>(T each, View view, Func<T, Fault?> rule)
    {
        trace.Cancellation.ThrowIfCancellationRequested();
        int gaps = trace.Gaps;
        return rule(each) is { } fault ? Gate.Admit(trace, fault with { Memory = view.Storage }, gaps) : null;
    }

    /// <summary>One call gets one diagnostic, whose fix scales each of its numbers that is wrong.</summary>
    private Fault? WrongUnits(Quantity quantity)
    {
        if (WrongUnit.Check(trace, quantity) is not { } fault)
            return null;
        List<Quantity> all = trace.Quantities.FindAll(other => other.At.Operation == quantity.At.Operation && other.At.Frame == quantity.At.Frame);
        Dictionary<Quantity, List<Repair>> wrong = all.Select(other => (Quantity: other, Fault: WrongUnit.Check(trace, other)))
            .Where(each => each.Fault is not null)
            .ToDictionary(each => each.Quantity, each => Repair.In(each.Fault!.Repairs));
        return fault with { Repairs = Repair.Offer(Scaling.Together(trace, all, wrong)) };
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
