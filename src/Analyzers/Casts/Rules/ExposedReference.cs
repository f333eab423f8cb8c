using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1002: a GC reference is read or written as plain data.</summary>
internal sealed class ExposedReference() : CastRule(ForgedReference.Descriptor)
{
    protected override Exemption<Reinterpretation>[] Exemptions { get; } =
    [
        new(
            "opaque-slot",
            "A slot may be passed around as a ref to bytes, for code that knows what it is",
            IsOnlyPassedOn
        ),
        new(
            "null-test",
            "A reference may be compared with zero, since the collector never moves an object to or from there",
            IsOnlyTestedForNull
        ),
    ];

    protected override Finding? Check(Reinterpretation cast)
    {
        if (ReferenceSlots.Of(cast) is not { } slots || !cast.IsAccessed)
            return null;
        if (
            slots.Held.FirstOrDefault(slot => !slots.Seen.ContainsKey(slot.Key))
            is not { Value: { } exposed, Key: var offset }
        )
            return null;

        return new Finding(
            Reports,
            $"{Wording.Reference(slots.HeldName, exposed)} at offset {offset}, which '{cast.ToName}' reads "
                + "as a number that goes stale when the object moves. Use a GCHandle instead"
        ).About(exposed);
    }

    private static bool IsOnlyPassedOn(Reinterpretation cast)
    {
        bool HitsSlot(long moved) =>
            ReferenceSlots.Of(cast)!.Held.Keys.Any(slot => moved >= slot && moved < slot + (int)cast.Trace.Width);
        bool IsElsewhere(MemoryUse use) =>
            use.Passed(Route.Part) && !(cast.Distance(use) is long moved && HitsSlot(moved));
        return cast.ToLayout.IsOpaque()
            && cast.Site.IsView
            && cast.OwnUses.All(use =>
                use.Kind is UseKind.Measure or UseKind.PassReadOnly or UseKind.PassWritable or UseKind.Escape
                || IsElsewhere(use)
            );
    }

    private static bool IsOnlyTestedForNull(Reinterpretation cast) =>
        cast.Uses.Exists(use => use.Kind != UseKind.Measure)
        && cast.Uses.TrueForAll(use =>
            use.Kind == UseKind.Measure
            || (
                cast.SizeOf(use.View.Element) == (int)cast.Trace.Width && (use.TestsForZero || use.Kind == UseKind.Sink)
            )
        );
}
