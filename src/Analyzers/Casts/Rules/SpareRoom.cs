using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1101: an array that is longer than its data is cast whole, and all of the result is read.</summary>
internal sealed class SpareRoom() : CastRule(OpenLength.Descriptor)
{
    protected override Finding? Check(Reinterpretation cast) =>
        cast.MemoryOp == MemoryOp.SpanCast
        && cast.Event.Source is { Region: { HasSpareRoom: true } array, Count.Term.Measures: { } measured }
        && measured == array
        && cast.OwnUses.FirstOrDefault(use =>
            use is { IsVariable: false, Kind: UseKind.Read or UseKind.CopyOut or UseKind.Sink }
            && !use.Passed(Route.Part)
        )
            is { } read
            ? new Finding(
                Reports,
                $"All of {cast.Place.Name} is read{Finding.Where}, but it is longer than its data, so the last "
                    + "elements are stale. Slice it first"
            )
                .Because(read.At.Location())
                .SuggestedIf(true)
            : null;
}
