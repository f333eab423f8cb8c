using Snugcast.Analyzers.Casts.Rules;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Declarations;

/// <summary>SNUG1014: a struct is not what <c>[Plain]</c> or <c>[SameLayoutAs]</c> declares.</summary>
internal sealed class BrokenContract() : Rule<INamedTypeSymbol>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1014",
        "A declared layout contract is broken",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "[Plain] and [SameLayoutAs] promise a layout that other code relies on. "
            + "Change the fields so that the promise holds, or remove the attribute."
    );

    public static bool IsPlain(ITypeSymbol type) => type.Attribute(SymbolLayouts.PlainAttribute) is not null;

    /// <summary>The fault of a type that has to be plain.</summary>
    /// <param name="type">The type.</param>
    /// <param name="trace">Gives its layout.</param>
    /// <param name="promise">Who says that it is.</param>
    /// <param name="subject">What the message then calls it.</param>
    public static Finding? NotPlain(ITypeSymbol type, Trace trace, string promise, string subject)
    {
        if (
            trace.LayoutOf(type) is not { } layout
            || WhyNotPlain(type.Display(), layout, subject) is not var (reason, culprit)
        )
            return null;
        bool isOnlyPadded = layout is { Padding.Count: > 0, HasReferences: false, FreeOrder: null };
        string cure = isOnlyPadded ? "Declare the padding as fields" : "Change that field, or drop [Plain]";
        return new Finding(Descriptor, $"{promise}, but {reason}. {cure}") { Detail = type }.About(culprit);
    }

    protected override Finding? Check(INamedTypeSymbol type, Trace trace)
    {
        if (IsPlain(type) && NotPlain(type, trace, $"'{type.Display()}' is declared [Plain]", "it") is { } broken)
            return broken;

        return (
            from attribute in type.GetAttributes()
            where attribute.AttributeClass.Is("Snugcast.SameLayoutAsAttribute")
            let other = attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Type, Value: ITypeSymbol named }]
                ? named
                : null
            select NotSameLayout(type, other, trace)
        ).FirstOrDefault(finding => finding is not null);
    }

    private static Finding? NotSameLayout(ITypeSymbol type, ITypeSymbol? other, Trace trace) =>
        trace.LayoutOf(type) is { } own
        && trace.LayoutOf(other) is { } theirs
        && Difference(type.Display(), own, other!.Display(), theirs) is var (reason, culprit)
            ? new Finding(
                Descriptor,
                $"'{type.Display()}' does not have the layout of '{other!.Display()}'. {reason}. Make the fields match"
            ).About(culprit)
            : null;

    private static (string, Part?)? WhyNotPlain(string name, Layout layout, string subject)
    {
        if (layout.Scalars.FirstOrDefault(part => part.Layout.HasReferences) is { } reference)
            return (Wording.Reference(name, reference), reference);
        if (FreeOrder.FreeParts(layout) is [var free, ..])
            return ($"the runtime may reorder the fields of {Wording.Name(name, free)}", free);
        if (layout.Padding is [var gap, ..])
            return ($"{subject} has {Wording.Describe(gap)}", gap.After);
        return layout.Parts(part => part.IsRestricted) is [var restricted, ..]
            ? ($"it holds {InvalidBits.Describe(name, restricted)}", restricted)
            : null;
    }

    private static (string, Part?)? Difference(string name, Layout layout, string otherName, Layout other)
    {
        if (layout.Size != other.Size)
            return ($"It has {Wording.Bytes(layout.Size)}, not {other.Size}", null);
        if (!Overlay.AreCongruent(layout, other))
            return ($"The runtime may reorder the fields of '{(layout.FreeOrder is null ? otherName : name)}'", null);
        if (FieldConflict.Compare(name, layout, otherName, other, layout.Size) is var (conflict, culprit))
            return (conflict, culprit);
        if (ScalarDifference.Find(name, layout, otherName, other) is { } scalars)
            return scalars;
        return Tiling.ExposedPadding(layout, other, layout.Size) is { } own
                ? ($"It has {Wording.Describe(own)}, where '{otherName}' has data", own.After)
            : Tiling.ExposedPadding(other, layout, layout.Size) is { } theirs
                ? ($"'{otherName}' has {Wording.Describe(theirs)}, where it has data", theirs.After)
            : null;
    }
}
