using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>
/// SNUG1016: <c>Marshal.SizeOf</c> sizes or steps through managed memory, and is not the managed size.
/// </summary>
internal sealed class MarshalledSize() : CastRule(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1016",
        "Marshal.SizeOf is used as the size in memory",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "Marshal.SizeOf gives the size of a marshalled copy, in which a bool has 4 bytes and a char has 1. "
            + "Use Unsafe.SizeOf or sizeof for the size in memory."
    );

    /// <summary>The place or the length of a site's source was computed from it.</summary>
    protected override Finding? Check(Reinterpretation cast)
    {
        if (cast.MemoryOp is MemoryOp.ObjectCast or MemoryOp.Unlock or MemoryOp.Unbox || !cast.IsAccessed)
            return null;
        if (
            (
                Measured(cast.Event.Source.Offset, cast.To)
                ?? Measured(cast.Count, cast.To)
                ?? Measured(cast.Count, cast.From)
            ) is
            { } stepped
        )
            return Found(cast.Trace, cast.Real(stepped), onlyIfSmaller: false);

        // More room than one value needs does no harm.
        return (Measured(cast.Event.BytesLeft, cast.To) ?? Requested(cast)) is { } sized
            ? Found(
                cast.Trace,
                cast.Real(sized),
                onlyIfSmaller: cast.MemoryOp != MemoryOp.SpanCast || !DroppedTail.IsUsedWhole(cast)
            )
            : null;
    }

    /// <summary>
    /// The given type, if a number or the step of a counter in it is computed from its marshalled size.
    /// </summary>
    public static ITypeSymbol? Measured(Number? number, ITypeSymbol? type) =>
        number is { Known: null } && type is not null && Measures(number, type) ? type : null;

    /// <summary>An open target, if the span comes from a call that was given its marshalled size.</summary>
    private static ITypeSymbol? Requested(Reinterpretation cast) =>
        cast.To is ITypeParameterSymbol
        && cast.Event.Source.Region is { IsBuffer: true, Origin.Loss.Sources: var operands }
            ? operands.Select(operand => Measured(operand as Number, cast.To)).FirstOrDefault(type => type is not null)
            : null;

    private static bool Measures(Number number, ITypeSymbol type)
    {
        bool IsSize(Term term) => term.Marshals is { } measured && RuntimeCasts.AreIdentical(measured, type) == true;
        return number.Mentions(term =>
            IsSize(term) || term.Induction?.Steps?.Any(step => step.Mentions(IsSize)) == true
        );
    }

    public static Finding? Found(Trace trace, ITypeSymbol type, bool onlyIfSmaller)
    {
        // Most type arguments have one size, and a call with one that does not is judged by itself.
        if (type is ITypeParameterSymbol)
        {
            string doubt =
                $"Marshal.SizeOf is not the size in memory if '{type.Name}' holds a bool or a char. Use Unsafe.SizeOf";
            return new Finding(Descriptor, doubt) { Detail = type, IsObligation = true }.SuggestedIf(true);
        }

        if (
            trace.LayoutOf(type) is not { Size: var managed } layout
            || trace.Cache.Layouts(trace.Width).Marshalled.SizeOf(layout) is not long size
        )
            return null;
        return size < managed || (size > managed && !onlyIfSmaller)
            ? new(
                Descriptor,
                $"Marshal.SizeOf gives {size} for '{type.Display()}', "
                    + $"which has {Wording.Bytes(managed)} in memory. Use Unsafe.SizeOf"
            )
            {
                Detail = type,
            }
            : null;
    }
}
