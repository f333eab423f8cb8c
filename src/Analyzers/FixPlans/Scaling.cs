using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Finds the written number that is in the wrong unit.</summary>
internal static class Scaling
{
    /// <summary>A loop's counter is right, and its bound or its step is not, so that is left to a person.</summary>
    private static FixPlan? Of(Trace trace, SizeUse size, FixKind kind, ITypeSymbol element) =>
        (kind == FixKind.Scale || size.IsCount || !size.Number.Mentions(term => term.Induction is not null))
        && trace.OwnCode(size.At) is { } written
        && NumberOf(written, size)?.AsWritten() is { IsImplicit: false } number
            ? FixPlan.Of(kind, element, number.Syntax)
            : null;

    /// <summary>
    /// The count of a span is the bytes that its memory holds, or a whole multiple of its element's size that fits once
    /// divided.
    /// </summary>
    public static FixPlan?[] RightCount(Reinterpretation cast, Site site) =>
        site.MemoryOp == MemoryOp.MakeSpan
        && cast.Known(cast.Count) is long count
        && cast.ToSize is > 1 and long size
        && cast.Place.Extent - cast.Place.Offset is long room
        && count % size == 0
        && (count == room || (count < room && cast.Count!.Unit is { IsBytes: true }))
            ? EitherEnd(
                cast.Trace,
                cast.Count!,
                cast.Event.Source.Region,
                site.To,
                FixPlan.Of(FixKind.Unscale, site.To, site.Operation.Argument(1)!.AsWritten().Syntax)
            )
            : [];

    /// <summary>
    /// One fix plan for all the numbers of a call, since half a cure would hide the rest. None if any of them is in
    /// doubt.
    /// </summary>
    /// <param name="trace">The run.</param>
    /// <param name="use">One of its numbers.</param>
    /// <param name="mismatchOf">Tells whether a number is in the wrong unit.</param>
    public static List<FixPlan> ForCall(Trace trace, SizeUse use, Func<SizeUse, UnitMismatch?> mismatchOf)
    {
        List<SizeUse> numbers = trace.SizeUses.FindAll(other =>
            other.At.Operation == use.At.Operation && other.At.Frame == use.At.Frame
        );
        var wrong = new Dictionary<SizeUse, List<FixPlan>>();
        foreach (SizeUse number in numbers)
        {
            if (mismatchOf(number) is not var (used, element, isTooFew))
                continue;
            FixPlan? scaled = Of(trace, used, isTooFew ? FixKind.Scale : FixKind.Unscale, element);
            wrong[number] =
            [
                .. (
                    isTooFew ? [scaled] : EitherEnd(trace, used.Number, used.Memory.Region, element, scaled)
                ).OfType<FixPlan>(),
            ];
        }

        // The fix plans of a fault with two ends are choices, and not parts of one cure.
        if (
            wrong.Values.FirstOrDefault(choices => choices.Exists(plan => plan.Steps[0].Has(FixOptions.OptIn))) is
            { } ends
        )
            return wrong.Keys.Select(each => each.Number).Distinct().Count() == 1 ? ends : [];

        List<FixPlan?> plans = [.. wrong.Values.Select(choices => choices.FirstOrDefault())];
        foreach (
            SizeUse offset in numbers.Where(other =>
                other is { Ordinal: not null, Element: null, IsCount: false } && !wrong.ContainsKey(other)
            )
        )
        {
            bool FollowsCount(Number number) =>
                number.Unit is not { IsBytes: true }
                && wrong.Keys.Any(count => count.Number.Mentions(number.Terms.Contains));

            // An offset with no known unit into wider elements may count them too. So may one that moves on by the
            // wrong count.
            if (
                offset is { Number.Unit: null, Memory.Element: { } element }
                && trace.LayoutOf(element)?.Size is not 1 and var size
                && offset.Number.Multiple % size != 0
            )
                plans.Add(FollowsCount(offset.Number) ? Of(trace, offset, FixKind.Scale, element) : null);
            else if (
                UnitMismatch.CountsElements(trace, offset.Number)
                || offset.Number.Mentions(term =>
                    term.Induction?.Steps?.Any(step => FollowsCount(step) || UnitMismatch.CountsElements(trace, step))
                    == true
                )
            )
                plans.Add(null);
        }

        // A longer copy needs a longer target, and has to be told that it has one.
        foreach (SizeUse count in wrong.Keys.Where(each => each is { IsCount: true, Element: null }))
        {
            if (count.Memory.Element is not { } element)
                continue;
            if (count.Other is { Bounds.Size: var size } other && size == count.Number)
                plans.Add(Grow(trace, other.Region, element));
            if (count.Room is { } room && (room == count.Number || UnitMismatch.CountsElements(trace, room)))
                plans.Add(
                    Of(
                        trace,
                        count with
                        {
                            Ordinal = KnownApis.Of(count.At.Operation.Member())!.Room,
                        },
                        FixKind.Scale,
                        element
                    )
                );
        }

        return plans.Contains(null)
            ? []
            : [new([.. plans.GroupBy(plan => plan!.Steps[0].Spans[0]).Select(same => same.First()!.Steps[0])])];
    }

    /// <summary>Multiplies the size of a block of bytes that the member allocates itself.</summary>
    private static FixPlan? Grow(Trace trace, MemoryRegion memory, ITypeSymbol element)
    {
        IOperation? size = trace.OwnCode(memory.Made) switch
        {
            IArrayCreationOperation { DimensionSizes: [var length], Initializer: null } => length,
            { } call
                when KnownApis.Of(call.Member())
                    is { MemoryOp: MemoryOp.Allocate }
                        or { CollectionOp: CollectionOp.Rent }
                    && call.Arguments() is [var only] => only.Value,
            { } stack when stack.IsStackAlloc() && stack.Children.ToList() is [var length] => length,
            _ => null,
        };
        return size is not null && IsRaw(trace, memory)
            ? FixPlan.Of(FixKind.GrowAllocation, element, size.AsWritten().Syntax)
            : null;
    }

    /// <summary>
    /// Either the count is too large or the allocation too small. A shorter count where the allocation is the mistake
    /// would drop data in silence, so with no evidence both are left to a person.
    /// </summary>
    private static FixPlan?[] EitherEnd(
        Trace trace,
        Number number,
        MemoryRegion memory,
        ITypeSymbol element,
        FixPlan? shorten
    )
    {
        // The length of `new byte[samples.Length]` still counts samples.
        ITypeSymbol? counted = number
            .Terms.Select(term => term.Measures?.Type)
            .FirstOrDefault(type => type is not null);
        counted = UnitMismatch.CountsElements(trace, number) ? number.Unit!.Type : counted?.ItemType() ?? counted;
        bool isBytes =
            number.Unit is { IsBytes: true }
            || (number.Known is null && number.Multiple % trace.LayoutOf(element)?.Size == 0)
            || (counted is not null && trace.LayoutOf(counted)?.Size == 1)
            || (
                counted is null
                && (
                    memory.IsFilled
                    || memory.IsFromOutside
                    || !IsRaw(trace, memory)
                    || memory is { Made: null, Home: null }
                )
            );
        FixPlan? grow = Grow(trace, memory, element);
        return isBytes ? [shorten]
            : counted is not null ? [grow]
            : [grow?.With(FixOptions.OptIn), shorten?.With(FixOptions.OptIn)];
    }

    /// <summary>Whether memory was allocated by the byte. Native memory has the type of its pointer.</summary>
    private static bool IsRaw(Trace trace, MemoryRegion memory) =>
        memory is { Space: not MemorySpace.Variable }
        && (
            KnownApis.Of(memory.Made?.Operation.Member())?.MemoryOp == MemoryOp.Allocate
            || trace.LayoutOf(memory.Type)?.Size is null or 1
        );

    private static IOperation? NumberOf(IOperation written, SizeUse size)
    {
        if (size.Ordinal is int ordinal)
            return written.Argument(ordinal);
        List<IOperation> numbers =
        [
            .. written
                .Arguments()
                .Where(argument => argument.Parameter!.Type.IsWhole())
                .OrderBy(argument => argument.Parameter!.Ordinal)
                .Select(argument => argument.Value),
        ];
        return (KnownApis.Of(written.Member())?.MemoryOp, written) switch
        {
            (MemoryOp.Slice, _) => numbers.ElementAtOrDefault(size.IsCount ? 1 : 0),
            (MemoryOp.MakeSpan or (>= MemoryOp.AddElements and <= MemoryOp.SubtractBytes), _) => written.Argument(1),
            (_, IBinaryOperation { Type: IPointerTypeSymbol } step) => step.RightOperand.Type is IPointerTypeSymbol
                ? step.LeftOperand
                : step.RightOperand,
            _ => written.AsAccess()?.Index switch
            {
                IRangeOperation { LeftOperand: null } range when size.IsCount => range.RightOperand,
                { Type: var type } index when type.IsWhole() => index,
                _ => null,
            },
        };
    }
}
