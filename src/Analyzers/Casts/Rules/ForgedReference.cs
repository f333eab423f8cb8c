using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1002: plain data is read or written as a GC reference.</summary>
internal sealed class ForgedReference() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1002",
        "A reference is used as plain data, or the reverse",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "The garbage collector does not update a reference that is held as a number, and can crash on a "
            + "number that is held as a reference. Keep references in fields of their own, or use a GCHandle."
    );

    protected override Finding? Check(Reinterpretation cast)
    {
        if (ReferenceSlots.Of(cast) is not { } slots || !cast.IsAccessed)
            return null;
        if (
            slots.Seen.FirstOrDefault(slot => !slots.Held.ContainsKey(slot.Key))
            is not { Value: { } forged, Key: var at }
        )
            return null;

        return new Finding(
            Descriptor,
            $"{Wording.Reference(cast.ToName, forged)} at offset {at}, where '{slots.HeldName}' holds plain "
                + "data, which can crash the garbage collector. Use a GCHandle to hold an object as a number"
        ).About(forged);
    }
}
