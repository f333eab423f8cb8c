using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1015: a number of elements is used as bytes, or the reverse.</summary>
internal sealed class WrongUnit() : Rule<Quantity>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG1015",
        "Bytes and elements are mixed up",
        Descriptors.Casts,
        DiagnosticSeverity.Warning,
        "A number of elements that is used as bytes covers only part of the memory. A number of bytes that is used as elements is scaled twice, and reaches past it. Multiply or divide by the size of an element, or use spans, which count elements."
    );

    protected override Exemption<Quantity>[] Exemptions { get; } =
    [
        new("type-test", "Under a test of its type, an element may be one byte", IsUnderTypeTest),
        new("narrowing-loop", "A loop over the first bytes of wider elements narrows them in place", IsNarrowingLoop),
        new("narrowing-slice", "So does a slice of as many bytes as there are elements, unless it is sent or copied as it is", IsNarrowingSlice),
    ];

    protected override Fault? Check(Quantity quantity, Trace trace) =>
        (quantity.Element is null ? ElementsAsBytes(trace, quantity) : BytesAsElements(trace, quantity, quantity.Element)) is { } fault
            ? fault with
            {
                Memory = quantity.Memory.Storage,
            }
            : null;

    private static bool IsUnderTypeTest(Quantity quantity, Trace trace) =>
        Substitution.IsOpen(quantity.Element ?? quantity.Memory.Storage.Type)
        && trace
            .Accesses.Where(copy => copy.IsBlock && copy.View.Storage == quantity.Memory.Storage && quantity.Element is not null)
            .Append<Event>(quantity)
            .Any(use => use.When.Subjects().Exists(TestsType));

    private static bool IsNarrowingLoop(Quantity quantity) =>
        quantity is { Element: null, IsCount: false }
        && KnownApis.Of(quantity.At.Operation.Member()) is not ({ CountsBytes: true } or { Role: Role.AddBytes or Role.SubtractBytes })
        && quantity.Number.Mentions(term => term.Counter is not null);

    private static bool IsNarrowingSlice(Quantity quantity, Trace trace) =>
        quantity is { Element: null, IsChecked: true }
        && trace.After(quantity.Memory.Storage, quantity.At).FirstOrDefault(touch => touch.Act != Act.Measure) is not { Act: Act.Leave or Act.CopyOut };

    private static Fault? ElementsAsBytes(Trace trace, Quantity quantity)
    {
        // The other side of a copy may be as many bytes long.
        return
            Counted(trace, quantity, quantity.Memory) is { } element
            && IsWide(trace, element)
            && !(quantity.Other is { } other && Counted(trace, quantity, other) is { } theirs && !IsWide(trace, theirs))
            ? TooFew(trace, quantity, element)
            : null;
    }

    private static Fault? BytesAsElements(Trace trace, Quantity quantity, ITypeSymbol element)
    {
        Number number = quantity.Number;
        Unit? unit = number.Unit ?? Array.Find(number.Terms, term => term.Counter?.Unit is not null && number.FactorOf(term) == 1)?.Counter!.Unit;
        if (unit is { IsBytes: true, Type: { } sized } && RuntimeCasts.AreIdentical(sized, element) == true)
            return IsWide(trace, element) ? TooMany(trace, quantity, element) : null;
        if ((quantity.IsCount ? number : EndOf(number)) is not { Known: null } end || !IsWide(trace, element))
            return null;

        Storage storage = quantity.Memory.Storage;
        bool holdsBytes = storage.Type is null or { SpecialType: SpecialType.System_Byte or SpecialType.System_SByte or SpecialType.System_Void };
        if (
            (quantity.Memory.Count is null && end == quantity.Memory.Fence?.Size)
            || (holdsBytes && quantity.Memory.Element is not null && (end == storage.Count || end.Term?.Measures == storage) && end != quantity.Memory.Count)
        )
            return TooMany(trace, quantity, element);

        // One number is the byte count of a block, and bounds the elements of the same memory. Its factor tells which is meant.
        if (
            trace.Accesses.Find(block => block is { IsBlock: true, Act: not Act.Measure } && block.Length == end && block.View.Storage == storage)
            is not { } copy
        )
            return null;
        return end.Multiple % trace.LayoutOf(element)?.Size == 0
            ? TooMany(trace, quantity, element)
            : TooFew(
                trace,
                quantity with
                {
                    At = copy.At,
                    IsCount = true,
                    Ordinal = KnownApis.Of(copy.At.Operation.Member())?.Extents.FirstOrDefault()?.Count,
                },
                element
            );
    }

    /// <summary>The type that a number is shown to count in some memory, if any.</summary>
    private static ITypeSymbol? Counted(Trace trace, Quantity quantity, View memory)
    {
        Number number = quantity.Number;
        View? buffer = memory.Count is null ? memory.Fence?.Buffer : memory;
        if (number.Unit is { IsBytes: true })
            return null;
        if (
            number.Unit is { Type: { } type }
            && new[] { memory.Element, buffer?.Element, memory.Storage.Type }.Any(own => own is not null && RuntimeCasts.AreIdentical(own, type) == true)
        )
            return type;
        if (buffer is not { Count: { Known: null } count })
            return null;
        if (number == count || (number.Term is { Operator: Arithmetic.Least } least && least.Operands.Contains(count)))
            return buffer.Element;

        // The code tests the number against the length, as it would an index.
        long size = trace.LayoutOf(buffer.Element)?.Size ?? 0;
        bool IsUnscaled(Term term) => Math.Abs(number.FactorOf(term)) == 1 && (size <= 1 || (term.Counter?.Steps?[0].Multiple ?? term.Multiple) % size != 0);
        return
            count.Term is { } length
            && Array.TrueForAll(number.Terms, IsUnscaled)
            && quantity
                .When.Subjects()
                .Exists(test =>
                    Math.Abs(test.Form.FactorOf(length)) == 1 && Array.Exists(number.Terms, term => test.Form.FactorOf(term) == -test.Form.FactorOf(length))
                )
            ? buffer.Element
            : null;
    }

    /// <summary>The number that a loop keeps an index below, if it has no other bound.</summary>
    private static Number? EndOf(Number index) =>
        Array.FindLast(index.Terms, term => term.Counter is not null) is { } counter
        && index.FactorOf(counter) == 1
        && counter.Counter!.Turn.Bounds.FindAll(bound => bound.Term == counter && bound.IsUpper) is [var only]
            ? index - Number.Of(counter) + only.Limit + Number.One
            : null;

    private static bool TestsType(Subject test) =>
        test.Form.Term is { Operator: null } term && (term.IsTypeCode || term.SizeOf is not null || (term.Loss?.Reach & Reach.Types) == Reach.Types);

    private static bool IsWide(Trace trace, ITypeSymbol element) => element is ITypeParameterSymbol || trace.LayoutOf(element)?.Size > 1;

    private static Fault TooFew(Trace trace, Quantity quantity, ITypeSymbol element) =>
        new(
            Descriptor,
            $"This {(quantity.IsCount ? "count" : "offset")} is in bytes, but is given a number of '{element.Display()}' elements"
                + $"{(trace.LayoutOf(element) is { } layout ? $", which have {layout.Size} bytes each" : "")}. Multiply it by their size"
        )
        {
            At = quantity.At,
            Detail = new UnitMismatch(quantity, element, IsTooFew: true),
        };

    private static Fault TooMany(Trace trace, Quantity quantity, ITypeSymbol element)
    {
        string number = quantity.IsCount ? "length" : "index";
        Storage memory = quantity.Memory.Storage;
        string message = UnitMismatch.CountsElements(trace, quantity.Number)
            ? $"This {number} counts '{element.Display()}' elements, but the allocation{Fault.Where} has only as many bytes. Multiply its size by that of an element"
            : $"This {number} counts '{element.Display()}' elements, but is given a number of bytes, so it is scaled twice. Use the number of elements";
        return new Fault(Descriptor, message) { At = quantity.At, Detail = new UnitMismatch(quantity, element, IsTooFew: false) }.Because(
            memory.SizedAt?.GetLocation()
        );
    }
}
