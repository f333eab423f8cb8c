using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1014: a struct is not what <c>[Plain]</c> or <c>[SameLayoutAs]</c> declares.</summary>
internal static class BrokenContract
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1014",
        "A declared layout contract is broken",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "[Plain] and [SameLayoutAs] promise a layout that other code relies on. Change the fields so that the promise holds, or remove the attribute."
    );

    public static Fault? NotPlain(ITypeSymbol type, Layout layout, string promise) =>
        WhyNotPlain(type.Display(), layout) is var (reason, culprit)
            ? new(
                Rule,
                $"{promise}, but {reason}. {(layout.Padding.Count > 0 && !layout.HasReferences && layout.FreeOrder is null ? "Declare the padding as fields" : "Change that field, or drop [Plain]")}",
                culprit
            )
            : null;

    public static Fault? NotSameLayout(ITypeSymbol type, Layout layout, ITypeSymbol other, Layout otherLayout) =>
        Difference(type.Display(), layout, other.Display(), otherLayout) is var (reason, culprit)
            ? new(Rule, $"'{type.Display()}' does not have the layout of '{other.Display()}'. {reason}. Make the fields match", culprit)
            : null;

    private static (string, Part?)? WhyNotPlain(string name, Layout layout)
    {
        if (layout.Scalars.FirstOrDefault(part => part.Layout.HasReferences) is { } reference)
            return (Wording.Reference(name, reference), reference);
        if (FreeOrder.FreeParts(layout) is [var free, ..])
            return ($"the runtime may reorder the fields of {Wording.Name(name, free)}", free);
        if (layout.Padding is [var gap, ..])
            return ($"'{name}' has {Wording.Describe(gap)}", gap.After);
        return layout.Parts(part => part.IsRestricted) is [var restricted, ..] ? ($"it holds {InvalidBits.Describe(name, restricted)}", restricted) : null;
    }

    private static (string, Part?)? Difference(string name, Layout layout, string otherName, Layout other)
    {
        if (layout.Size != other.Size)
            return ($"It has {Wording.Bytes(layout.Size)}, not {other.Size}", null);
        if (!Overlay.AreCongruent(layout, other))
            return ($"The runtime may reorder the fields of '{(layout.FreeOrder is null ? otherName : name)}'", null);
        if (FieldConflict.Compare(name, layout, otherName, other, layout.Size) is var (conflict, culprit))
            return (conflict, culprit);
        return Tiling.ExposedPadding(layout, other, layout.Size) is { } own ? ($"It has {Wording.Describe(own)}, where '{otherName}' has data", own.After)
            : Tiling.ExposedPadding(other, layout, layout.Size) is { } theirs
                ? ($"'{otherName}' has {Wording.Describe(theirs)}, where it has data", theirs.After)
            : null;
    }
}
