using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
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
        List<Change> changes = trace.Of<Change>(region);
        Term? length = null;
        tested.Visit(term => length ??= term is { IsCapacity: false } && term.Measures == region ? term : null);
        Change? clear = length is null
            ? null
            : changes.FindLast(change =>
                change.Time < length.Born
                && (length.FollowsClear ? change.Effect == Effect.Clear : IsFinishedDrain(trace, change, test))
            );
        if (length is null || clear is null)
            return null;

        // A loop that fills up to a limit starts from zero on purpose.
        bool Depends(Event later) => later.Time > test.Time && later.When.Mentions(term => term == length);
        bool isInLoop = test.At.IterationsAfter(clear.Time).Count > 0;
        if (
            (KnownApis.KindOf(clear.Collection.Type) & Family.Reusable) == 0
            || (length.FollowsClear && !trace.Dominates(clear.At, test.At))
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

    /// <summary>Whether every way to a test has run a loop that takes elements until there are none.</summary>
    private static bool IsFinishedDrain(Trace trace, Change removal, Change test) =>
        removal is { Effect: Effect.RemoveOne, At.Iteration: { } loop }
        && loop.End < test.Time
        && Removals.Empties(trace, removal)
        && loop.Breaks == PathCondition.Never
        && OtherTests(loop, removal) <= 0
        && removal.At.Frame == test.At.Frame
        && loop.Syntax.AncestorsAndSelf().FirstOrDefault(Operations.IsLoop)?.Parent is BlockSyntax block
        && block.Contains(test.At.Operation.Syntax)
        && (removal.Collection.Region.Home is null || !Trace.Between(trace.Skipped, loop.End, test.Time).Any());

    /// <summary>The tests that may end a loop, besides those of the count and of the removal's own result.</summary>
    private static int OtherTests(Iteration loop, Change removal) =>
        loop.Completes.Atoms()
            .Except(loop.Entry.Atoms())
            .Count(test => test.Form.Term?.Measures != removal.Collection.Region)
        - (removal.At.Operation.Parent is null ? 1 : 0);
}
