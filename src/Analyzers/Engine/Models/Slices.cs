using System.Collections.Immutable;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>Takes parts of buffers.</summary>
internal sealed class Slices(Machine machine, Sizes sizes, Recorder recorder, Allocations allocations)
{
    /// <summary>The position that an <c>int</c> or an <c>Index</c> stands for.</summary>
    public Number Position(Value index, View buffer) =>
        (
            index is Aggregate { Name: Aggregate.FromEnd } back
                ? buffer.Count - machine.AsNumber(back.Field)
                : machine.AsNumber(index)
        ) ?? machine.Arithmetic.Any();

    /// <summary>The part of a buffer from a start, an index or a range, and of an optional length.</summary>
    public View Slice(View whole, Value? start, Value? length, ITypeSymbol? type, IOperation at)
    {
        if (start is null && length is null)
            return whole with { Type = type, Retainer = Shown(whole, type, at, isNarrow: false) };

        Number from = start is Aggregate { Name: not Aggregate.FromEnd } range
            ? Position(range[Aggregate.Start]!, whole)
            : Position(start ?? Number.Zero, whole);
        Value? end = (start as Aggregate)?[Aggregate.End];
        bool isOpenRange = (start as View)?.Type.IsRange() == true;
        Number count = (
            length is not null ? machine.AsNumber(length)
            : isOpenRange ? null
            : end is not null ? Position(end, whole) - from
            : whole.Count - from
        ) ?? machine.Arithmetic.AnyLength();

        recorder.Counts(from, whole, whole.Element, at, isChecked: true);
        recorder.Counts(
            length is null && end is Number last ? last : count,
            whole,
            whole.Element,
            at,
            isCount: true,
            isChecked: true
        );

        // The slice would have thrown if it did not fit.
        recorder.ChecksRange(whole.Count, length is null && end is null ? from : from + count, at);
        if (
            whole.Count?.Known is long total
            && from + count is { Known: null } reach
            && machine.Logic.AtMost(reach, total) is var fits
            && machine.Logic.Meet(fits, machine.Path)
        )
            machine.Assume(fits);

        // A length such as `buffer.Length - 4` is most of the buffer, so that slice is not a small view.
        bool hasOwnEnd =
            length is not null
            || end is not (null or Aggregate)
            || start is Aggregate { Name: Aggregate.FromEnd }
            || (start as Aggregate)?[Aggregate.Start] is Aggregate;
        bool isNarrow =
            count.Known is not null || (hasOwnEnd && !(whole.Count is { } all && count.Mentions(all.Terms.Contains)));
        return whole.Via(Route.Part) with
        {
            Type = type,
            Offset = whole.Offset + sizes.Bytes(from, whole.Element),
            Count = count,
            SlicedAt = length is null && end is null ? whole.SlicedAt : at.Syntax,
            BytesLeft = null,
            AccessPath = null,
            FieldType = from.Known == 0 ? whole.FieldType : null,
            Retainer = Shown(whole, type, at, isNarrow),
        };
    }

    /// <summary>
    /// A new array or text with the contents of a view. If it leaves, so do the bytes that it was made of.
    /// </summary>
    public View Copy(View source, ITypeSymbol? type, IOperation at, MemoryOp op = MemoryOp.None)
    {
        recorder.Raise(
            recorder.Prepare(UseKind.Read, source, at, isVariable: false) is { } read
                ? read with
                {
                    MemoryOp = op,
                }
                : null
        );
        View copy = allocations.Buffer(
            MemorySpace.Unknown,
            type,
            type is IArrayTypeSymbol ? source.Count : null,
            at,
            original: source.Region.Original ?? source.Region
        );
        recorder.RecordStore(source, copy.Region, at, takesElements: true);
        View route = source.Via(Route.Copy);
        return copy with { Route = route.Route, CastChain = route.CastChain };
    }

    /// <summary>
    /// The view that keeps the whole buffer alive, if this is one. A span never is, since it cannot be stored.
    /// </summary>
    private RetainingView? Shown(View whole, ITypeSymbol? type, IOperation at, bool isNarrow) =>
        type is null or { IsRefLikeType: true } or IArrayTypeSymbol
        || whole.Region.Allocation is null
        || !machine.Watches(WatchedEvents.Collections)
            ? whole.Retainer
        : machine.Now(at) is var now && whole.Retainer is { } outer
            ? (
                isNarrow || at is not IConversionOperation
                    ? outer with
                    {
                        Last = now,
                        IsNarrow = outer.IsNarrow || isNarrow,
                    }
                    : outer
            )
        : new RetainingView(now, now, isNarrow);
}
