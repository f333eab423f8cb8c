using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2006: a size cap tests the length of a collection that has just been emptied.</summary>
internal sealed class DeadCap() : Rule<Change>(Descriptor)
{
    /// <summary>A length that is compared with a constant of this size or more is being capped.</summary>
    public const int SmallestCap = 8;

    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2006",
        "A size cap can never fire",
        Descriptors.Capacity,
        DiagnosticSeverity.Warning,
        "The length of a collection that has just been emptied is zero, however much room it has. "
            + "A cap has to test the capacity, or the length before the clear."
    );

    protected override Finding? Check(Change test, Trace trace)
    {
        bool isCap = test is { Effect: Effect.CheckLength, IsOrdering: true, Amount.Max: >= SmallestCap };
        if (!isCap || test is not { Tested: { Constant: 0, Terms: [_] } tested, Amount: { } limit })
            return null;
        MemoryRegion region = test.Collection.Region;
        Term? length = null;
        tested.Visit(term => length ??= term is { FollowsClear: true } && term.Measures == region ? term : null);
        List<Change> changes = trace.Of<Change>(region);
        if (
            length is null
            || changes.FindLast(change => change.Effect == Effect.Clear && change.Time < length.Born) is not { } clear
        )
            return null;

        // A loop that fills up to a limit starts from zero on purpose.
        bool Depends(Event later) => later.Time > test.Time && later.When.Mentions(term => term == length);
        bool isInLoop = test.At.IterationsAfter(clear.Time).Count > 0;
        if (
            (KnownApis.KindOf(clear.Collection.Type) & Family.Reusable) == 0
            || !trace.Dominates(clear.At, test.At)
            || changes.Exists(change =>
                (change.Effect.Grows() || change.Effect == Effect.Unknown)
                && change.Time > clear.Time
                && (isInLoop || change.Time < length.Born)
            )
        )
            return null;

        // A cap decides whether the buffer is trimmed, let go or kept.
        bool decides =
            trace
                .Of(region)
                .Exists(each =>
                    each
                        is Replacement
                            or Change { Effect: Effect.Trim or Effect.SetCapacity or Effect.Recycle or Effect.Unknown }
                    && Depends(each)
                )
            || trace.HeapStores.Exists(store =>
                Depends(store) && (store.Value.Region == region || store.Value.Type.SameAs(clear.Collection.Type))
            )
            || (
                trace.Member is IMethodSymbol { ReturnType.SpecialType: SpecialType.System_Boolean }
                && region.Root == ExternalRoot.Parameter
                && limit.Known is not null
            );
        return decides
            ? new(
                Descriptor,
                $"'{length.Name}' is read after '{clear.At.Operation.Name()}'{Finding.Where}, so it is "
                    + $"always 0 and this cap never fires. Check the capacity, or read '{length.Name}' first"
            )
            {
                At = test.At,
                Related = [clear.At.Outermost.Syntax.GetLocation()],
                Main = clear.At.Outermost.Syntax.GetLocation(),
                Detail = clear,
            }
            : null;
    }
}
