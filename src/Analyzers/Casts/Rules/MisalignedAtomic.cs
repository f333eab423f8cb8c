using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1011: an atomic operation works on a value at a known offset that is no multiple of its size.</summary>
internal sealed class MisalignedAtomic() : CastRule(MisalignedFloat.Descriptor)
{
    protected override Finding? Check(Reinterpretation cast)
    {
        if (
            cast is not { ChangesType: true, Site.IsView: true, NeededAlignment: > 1 and var needed }
            || cast.Place.Alignment < needed
        )
            return null;
        long? OffsetOf(MemoryUse use) => cast.Known(use.View.Offset);
        return
            cast.OwnUses.FirstOrDefault(use => OffsetOf(use) % needed > 0 && use.At.Operation.Callee().IsAtomic())
                is { } atomic
            ? new(
                Reports,
                $"'{atomic.At.Operation.Name()}'{Finding.Where} works on '{cast.ToName}' at offset "
                    + $"{OffsetOf(atomic)} of {cast.Place.Name}, "
                    + $"which can end the process on ARM. Use an offset that is a multiple of {cast.ToSize}"
            )
            {
                Witness = atomic.At,
            }
            : null;
    }
}
