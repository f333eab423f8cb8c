using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1015: a number of elements is used as bytes, or the reverse.</summary>
internal sealed class WrongUnit() : Rule<SizeUse>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1015",
        "Bytes and elements are mixed up",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A number of elements that is used as bytes covers only part of the memory. "
            + "A number of bytes that is used as elements is scaled twice, and reaches past it. "
            + "Multiply or divide by the size of an element, or use spans, which count elements."
    );

    protected override Exemption<SizeUse>[] Exemptions { get; } =
    [
        new("type-test", "Under a test of its type, an element may be one byte", IsUnderTypeTest),
        new("narrowing-loop", "A loop over the first bytes of wider elements narrows them in place", IsNarrowingLoop),
        new(
            "narrowing-slice",
            "So does a slice of as many bytes as there are elements, unless it is sent or copied as it is",
            IsNarrowingSlice
        ),
    ];

    protected override Finding? Check(SizeUse size, Trace trace) =>
        (size.Element is null ? ElementsAsBytes(trace, size) : BytesAsElements(trace, size, size.Element))
            is { } finding
            ? finding with
            {
                Memory = size.Memory.Region,
            }
            : null;

    private static bool IsUnderTypeTest(SizeUse size, Trace trace) =>
        Substitution.IsOpen(size.Element ?? size.Memory.Region.Type)
        && trace
            .Accesses.Where(copy => copy.IsBlock && copy.View.Region == size.Memory.Region && size.Element is not null)
            .Append<Event>(size)
            .Any(use => use.When.Atoms().Exists(TestsType));

    private static bool IsNarrowingLoop(SizeUse size) =>
        size is { Element: null, IsCount: false }
        && KnownApis.Of(size.At.Operation.Member())
            is not ({ CountsBytes: true } or { MemoryOp: MemoryOp.AddBytes or MemoryOp.SubtractBytes })
        && size.Number.Mentions(term => term.Induction is not null);

    private static bool IsNarrowingSlice(SizeUse size, Trace trace) =>
        size is { Element: null, IsChecked: true }
        && trace.After(size.Memory.Region, size.At).FirstOrDefault(use => use.Kind != UseKind.Measure)
            is not { Kind: UseKind.Sink or UseKind.CopyOut };

    private static Finding? ElementsAsBytes(Trace trace, SizeUse size)
    {
        // The other side of a copy may be as many bytes long, unless it took that length from these elements.
        return
            Counted(trace, size, size.Memory) is { } element
            && IsWide(trace, element)
            && !(
                size.Other is { } other
                && size.Number.Term?.Measures != size.Memory.Region
                && Counted(trace, size, other) is { } theirs
                && !IsWide(trace, theirs)
            )
            ? TooFew(trace, size, element)
            : null;
    }

    private static Finding? BytesAsElements(Trace trace, SizeUse size, ITypeSymbol element)
    {
        Number number = size.Number;
        Unit? unit = number.Unit
            ?? Array
                .Find(number.Terms, term => term.Induction?.Unit is not null && number.FactorOf(term) == 1)
                ?.Induction!.Unit;
        if (unit is { IsBytes: true, Type: { } sized } && RuntimeCasts.AreIdentical(sized, element) == true)
            return IsWide(trace, element) ? TooMany(trace, size, element) : null;
        if ((size.IsCount ? number : EndOf(number)) is not { Known: null } end || !IsWide(trace, element))
            return null;

        MemoryRegion region = size.Memory.Region;
        bool holdsBytes =
            region.Type
            is null
                or { SpecialType: SpecialType.System_Byte or SpecialType.System_SByte or SpecialType.System_Void };
        if (
            (size.Memory.Count is null && (size.Memory.Bounds?.Size - end)?.Known >= 0)
            || (
                holdsBytes
                && size.Memory.Element is not null
                && (end == region.Count || end.Term?.Measures == region)
                && end != size.Memory.Count
            )
        )
            return TooMany(trace, size, element);

        // One number is both the byte count of a copy and an element count of the same memory. If it is a multiple of
        // the element size, it is bytes.
        if (
            trace.SizeUses.Find(block =>
                block is { IsCount: true, Element: null, Ordinal: not null, IsChecked: false }
                && block.Number == end
                && block.Memory.Region == region
            )
            is not { } copy
        )
            return null;
        return end.Multiple % trace.LayoutOf(element)?.Size == 0
            ? TooMany(trace, size, element)
            : TooFew(trace, size with { At = copy.At, IsCount = true, Ordinal = copy.Ordinal }, element);
    }

    /// <summary>The type that a number is shown to count in some memory, if any.</summary>
    private static ITypeSymbol? Counted(Trace trace, SizeUse sizeUse, View memory)
    {
        Number number = sizeUse.Number;
        View? buffer = memory.Count is null ? memory.Bounds?.Buffer : memory;
        if (number.Unit is { IsBytes: true })
            return null;
        if (
            number.Unit is { Type: { } type }
            && new[] { memory.Element, buffer?.Element, memory.Region.Type }.Any(own =>
                own is not null && RuntimeCasts.AreIdentical(own, type) == true
            )
        )
            return type;
        if (sizeUse is { IsCount: true, Ordinal: not null } && FieldUnits.IndexesElements(trace, number, memory.Region))
            return memory.Region.Type;
        if (buffer is not { Count: { Known: null } count })
            return null;
        if (number == count || (number.Term is { Operator: Arithmetic.Least } least && least.Operands.Contains(count)))
            return buffer.Element;

        // The code tests the number against the length, as it would an index.
        long size = trace.LayoutOf(buffer.Element)?.Size ?? 0;
        bool IsUnscaled(Term term) =>
            Math.Abs(number.FactorOf(term)) == 1
            && (size <= 1 || (term.Induction?.Steps?[0].Multiple ?? term.Multiple) % size != 0);
        return
            count.Term is { } length
            && Array.TrueForAll(number.Terms, IsUnscaled)
            && sizeUse
                .When.Atoms()
                .Exists(test =>
                    Math.Abs(test.Form.FactorOf(length)) == 1
                    && Array.Exists(number.Terms, term => test.Form.FactorOf(term) == -test.Form.FactorOf(length))
                )
            ? buffer.Element
            : null;
    }

    /// <summary>The number that a loop keeps an index below, if it has no other bound.</summary>
    private static Number? EndOf(Number index) =>
        Array.FindLast(index.Terms, term => term.Induction is not null) is { } counter
        && index.FactorOf(counter) == 1
        && counter.Induction!.Iteration.LoopBounds.FindAll(bound => bound.Term == counter && bound.IsUpper)
            is [var only]
            ? index - Number.Of(counter) + only.Limit + Number.One
            : null;

    private static bool TestsType(Atom test) =>
        test.Form.Term is { Operator: null } term
        && (
            term.IsTypeCode || term.SizeOf is not null || (term.Loss?.Dependence & Dependence.Types) == Dependence.Types
        );

    private static bool IsWide(Trace trace, ITypeSymbol element) =>
        element is ITypeParameterSymbol || trace.LayoutOf(element)?.Size > 1;

    private static Finding TooFew(Trace trace, SizeUse size, ITypeSymbol element) =>
        new(
            Descriptor,
            $"This {(size.IsCount ? "count" : "offset")} is in bytes, "
                + $"but is given a number of '{element.Display()}' elements"
                + $"{(trace.LayoutOf(element) is { } layout ? $", which have {layout.Size} bytes each" : "")}"
                + ". Multiply it by their size"
        )
        {
            At = size.At,
            Detail = new UnitMismatch(size, element, IsTooFew: true),
        };

    private static Finding TooMany(Trace trace, SizeUse size, ITypeSymbol element)
    {
        string number = size.IsCount ? "length" : "index";
        MemoryRegion memory = size.Memory.Region;
        string message = UnitMismatch.CountsElements(trace, size.Number)
            ? $"This {number} counts '{element.Display()}' elements, but the allocation{Finding.Where} has "
                + "only as many bytes. Multiply its size by that of an element"
            : $"This {number} counts '{element.Display()}' elements, but is given a number of bytes, "
                + "so it is scaled twice. Use the number of elements";
        return new Finding(Descriptor, message)
        {
            At = size.At,
            Detail = new UnitMismatch(size, element, IsTooFew: false),
        }.Because(memory.SizedAt?.GetLocation());
    }
}
