using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1002: a GC reference is read or written as plain data.</summary>
internal sealed class ExposedReference() : CastRule(ForgedReference.Descriptor)
{
    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new("opaque-slot", "A slot may be passed around as a ref to bytes, for code that knows what it is", IsOnlyPassedOn),
        new("null-test", "A reference may be compared with zero, since the collector never moves an object to or from there", IsOnlyTestedForNull),
    ];

    protected override Fault? Check(Reinterpretation cast)
    {
        if (Slots.Of(cast) is not { } slots || !cast.IsAccessed)
            return null;
        if (slots.Held.FirstOrDefault(slot => !slots.Seen.ContainsKey(slot.Key)) is not { Value: { } exposed, Key: var offset })
            return null;

        return new Fault(
            Reports,
            $"{Wording.Reference(slots.HeldName, exposed)} at offset {offset}, which '{cast.ToName}' reads as a number that goes stale when the object moves. Use a GCHandle instead"
        ).About(exposed);
    }

    private static bool IsOnlyPassedOn(Reinterpretation cast)
    {
        bool HitsSlot(long moved) => Slots.Of(cast)!.Held.Keys.Any(slot => moved >= slot && moved < slot + (int)cast.Trace.Width);
        bool IsElsewhere(Touch touch) => touch.Passed(Route.Part) && !(cast.Distance(touch) is long moved && HitsSlot(moved));
        return cast.ToLayout.IsOpaque()
            && cast.Site.IsView
            && cast.OwnTouches.All(touch => touch.Act is Act.Measure or Act.Show or Act.Lend or Act.Escape || IsElsewhere(touch));
    }

    private static bool IsOnlyTestedForNull(Reinterpretation cast) =>
        cast.Touches.Exists(touch => touch.Act != Act.Measure)
        && cast.Touches.TrueForAll(touch =>
            touch.Act == Act.Measure || (cast.SizeOf(touch.View.Element) == (int)cast.Trace.Width && (touch.TestsForZero || touch.Act == Act.Leave))
        );
}
