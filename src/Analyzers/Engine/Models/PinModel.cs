using System.Runtime.InteropServices;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>Handles. One is a struct that holds a view of its object.</summary>
internal sealed class PinModel(Machine machine, Sizes sizes, Recorder recorder, Heap heap)
{
    private const string Pinned = "Pinned",
        Unpinned = "Unpinned";

    /// <summary>A handle of any other kind lets its object move.</summary>
    public static bool Pins(Call call) =>
        !call.Api!.Has(ApiTrait.TakesHandleType)
        || (call.Operands.Length > 1 && (call[1] as Number)?.Known is null or (long)GCHandleType.Pinned);

    public Value? Apply(Call call)
    {
        if (call.Api!.MemoryOp == MemoryOp.Pin)
            return call[0] is View target ? Pin(call, target) : null;
        if (
            (call.IsByRef(0) ? heap.Load(call[0], call.Operation) : call[0])
            is not Aggregate { Field: View held } handle
        )
            return null;
        if (call.Api.MemoryOp == MemoryOp.Unpin)
        {
            machine.Trace.Note(held.Region, new Unpinning(machine.Now(call.Operation)));
            return null;
        }
        if (handle.Name == Unpinned)
            machine.Trace.Others.Add(new TypeUse(machine.Now(call.Operation), call, call.Method.ContainingType));
        return handle.Name == Pinned && held.Element is not null
            ? held with
            {
                Type = machine.Real(call.Type),
                Count = null,
                BytesLeft = sizes.Room(held),
                Bounds = sizes.BoundsOf(held),
                Retainer = null,
                Address = new(machine.Now(call.Operation), IsFixed: false) { IsFromHandle = true },
            }
            : null;
    }

    private Aggregate Pin(Call call, View target)
    {
        // Whoever gets the address may write through it.
        recorder.RecordUse(Pins(call) ? UseKind.PassWritable : UseKind.Measure, target, call.Operation);
        if (!Pins(call))
            return new(Unpinned, target);
        heap.Forget(target);
        target.Region.Pins++;
        return new(Pinned, target);
    }
}
