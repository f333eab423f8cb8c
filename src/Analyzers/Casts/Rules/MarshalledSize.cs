using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Repairs;
using Snugcast.Analyzers.Reports;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1016: <c>Marshal.SizeOf</c> sizes or steps through managed memory, and is not the managed size.</summary>
internal static class MarshalledSize
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1016",
        "Marshal.SizeOf is used as the size in memory",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "Marshal.SizeOf gives the size of a marshalled copy, in which a bool has 4 bytes and a char has 1. Use Unsafe.SizeOf or sizeof for the size in memory."
    );

    /// <summary>The place or the length of a site's source was computed from it.</summary>
    public static Fault? Check(Reinterpretation cast)
    {
        if (cast.Role is Role.ObjectCast or Role.Unlock or Role.Unbox || !cast.IsAccessed)
            return null;
        if ((Measured(cast.Event.Source.Offset, cast.To) ?? Measured(cast.Count, cast.To) ?? Measured(cast.Count, cast.From)) is { } stepped)
            return Found(cast.Trace, cast.Real(stepped), onlyIfSmaller: false);

        // More room than one value needs does no harm.
        return Measured(cast.Event.Room, cast.To) is { } sized
            ? Found(cast.Trace, cast.Real(sized), onlyIfSmaller: cast.Role != Role.SpanCast || !DroppedTail.IsUsedWhole(cast))
            : null;
    }

    /// <summary>It is a number of bytes in memory that holds its type.</summary>
    public static Fault? Check(Trace trace, Quantity quantity) =>
        quantity is { Element: null, Number: var number, Memory: var memory }
        && (Measured(number, memory.Element) ?? Measured(number, memory.Storage.Type)) is { } type
        && Found(trace, type, onlyIfSmaller: false) is { } fault
            ? fault with
            {
                At = quantity.At,
            }
            : null;

    /// <summary>The given type, if a number or the step of a counter in it is computed from its marshalled size.</summary>
    private static ITypeSymbol? Measured(Number? number, ITypeSymbol? type) =>
        number is { Known: null } && type is not null && Measures(number, type) ? type : null;

    private static bool Measures(Number number, ITypeSymbol type)
    {
        bool IsSize(Term term) => term.Marshals is { } measured && RuntimeCasts.AreIdentical(measured, type) == true;
        return number.Mentions(term => IsSize(term) || term.Counter?.Steps?.Any(step => step.Mentions(IsSize)) == true);
    }

    private static Fault? Found(Trace trace, ITypeSymbol type, bool onlyIfSmaller)
    {
        // Most type arguments have one size, and a call with one that does not is judged by itself.
        if (type is ITypeParameterSymbol)
            return new Fault(OpenTypes.Rule, $"Marshal.SizeOf is not the size in memory if '{type.Name}' holds a bool or a char. Use Unsafe.SizeOf")
            {
                Repairs = Repair.Of(RepairKind.ManagedSize, type).Properties,
            }.SuggestedIf(true);

        return
            trace.LayoutOf(type) is { Size: var managed } layout
            && Marshalled.SizeOf(layout, trace.Width) is long size
            && (size < managed || (size > managed && !onlyIfSmaller))
            ? new(Rule, $"Marshal.SizeOf gives {size} for '{type.Display()}', which has {Wording.Bytes(managed)} in memory. Use Unsafe.SizeOf")
            {
                Repairs = Repair.Of(RepairKind.ManagedSize, type).Properties,
            }
            : null;
    }
}
