using System.Runtime.InteropServices;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1105: bytes from outside are read as a struct with a hole that its author may not know of.</summary>
internal sealed class UnstatedHole() : CastRule(OpenPadding.Descriptor)
{
    public static Finding? Find(Reinterpretation cast) =>
        !cast.ChangesType || cast is not { FromLayout: { } from, ToLayout: { } to } ? null
        : from.IsRaw() && HoleIn(to) is { } read ? Found(Provenance.OfTarget(cast), cast.ToName, read)
        : to.IsRaw() && HoleIn(from) is { } filled ? Found(Provenance.OfSource(cast), cast.FromName, filled)
        : null;

    protected override Finding? Check(Reinterpretation cast) => Find(cast);

    /// <summary>
    /// Padding between two fields. Whoever states a Pack, a Size or offsets has thought about the bytes.
    /// </summary>
    private static Gap? HoleIn(Layout layout) =>
        layout is { FreeOrder: null, HasReferences: false, Type: INamedTypeSymbol type }
        && layout.Padding is [{ After: not null } gap, ..]
        && gap.Offset + gap.Size < layout.Size
        && !type.IsFramework()
        && DeclaredStruct.Read(type)?.Directive is { Kind: LayoutKind.Sequential, Pack: 0, Size: 0 }
            ? gap
            : null;

    private static Finding? Found(Provenance bits, string type, Gap hole) =>
        bits.Source == BitSource.Outside
            ? new Finding(
                OpenPadding.Descriptor,
                $"Bytes from outside{Finding.Where} are read as '{type}', which has {Wording.Describe(hole)}. "
                    + "If the format has none, set Pack = 1. If it has, declare it as a field"
            )
            {
                Witness = bits.Arrival,
            }
                .About(hole.After)
                .SuggestedIf(true)
            : null;
}
