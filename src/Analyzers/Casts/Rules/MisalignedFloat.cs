using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1011: <c>float</c> or <c>double</c> at a constant offset that is no multiple of 4.</summary>
internal static class MisalignedFloat
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1011",
        "A floating-point value is accessed at a misaligned address",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "On ARM32 a float or double at an address that is no multiple of 4 throws."
    );

    public static Fault? Check(Reinterpretation cast)
    {
        if (!cast.ChangesType || cast.NeededAlignment < 4 || cast.Misalignment(4) is not > 0 || !cast.IsAccessed || cast.FromLayout is not { Alignment: < 4 })
            return null;

        // Vectors are loaded whole, and a block copy minds no alignment.
        if (
            cast.ToLayout!.Parts(part => part.IsVector() || part.Scalar == Scalar.Float).Find(part => part.Layout.Scalar == Scalar.Float) is not { } number
            || (cast.Site.IsView && cast.OwnTouches.All(IsBlockCopy))
        )
        {
            return null;
        }

        return new(
            Rule,
            $"{Wording.Name(cast.ToName, number)} is accessed at offset {cast.Place.Offset + number.Offset} of {cast.Place.Name}, which is no multiple of 4 and throws on ARM32",
            number
        );
    }

    private static bool IsBlockCopy(Touch touch) => touch.Act is Act.Measure or Act.CopyOut || touch.Role is Role.CopyTo or Role.Duplicate;
}
