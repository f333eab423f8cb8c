using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2005: a buffer that outlives every call is emptied for reuse, and nothing limits its size.</summary>
internal sealed class UncappedReuse() : Rule<Change>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2005",
        "A reused buffer has no cap on its size",
        Descriptors.Capacity,
        DiagnosticSeverity.Info,
        "A buffer that is static, thread-static or pooled, or whose owner is, or that an endless loop uses, "
            + "lives as long as the process or the thread. One large use sets its size for all that time, "
            + "since emptying it frees nothing. Empty it with ClearAndShrink, "
            + "or replace it when its capacity has passed a limit."
    );

    protected override Finding? Check(Change emptying, Trace trace)
    {
        if (!Removals.Empties(trace, emptying))
            return null;

        (MemoryRegion buffer, ITypeSymbol? type) = (emptying.Collection.Region, emptying.Collection.Type);
        Family family = KnownApis.KindOf(type);
        // A stream over an array can neither grow nor shrink.
        if (
            (family & Family.Reusable) == 0
            || buffer.IsBuffer
            || buffer.Allocation?.IsFull == true
            || Reuse.Of(trace, emptying) is not { } reuse
        )
            return null;
        if (IsCapped(trace, buffer, reuse.Holder, family) || !IsToReport(trace, emptying, reuse))
            return null;

        bool isDrained = emptying.Effect == Effect.RemoveOne;
        string name = reuse.Holder?.Shown() ?? (buffer.Holder is ILocalSymbol local ? local.Name : "");
        string named = $"'{(name.Length > 0 ? name : type!.Display())}'";
        string subject = (reuse.Kind, reuse.Owner) switch
        {
            (_, { } owner) => $"{named} of the {Word(reuse.Kind)} '{owner.Display()}'",
            (ReuseKind.Pooled, _) => $"The pooled '{type!.Display()}'{(reuse.Holder is null ? "" : $" in {named}")}",
            (ReuseKind.Worker, _) => $"{named} in this endless loop",
            _ => $"The {Word(reuse.Kind)} {named}",
        };
        string cure =
            isDrained || (family & Family.Growable) == 0
                ? "Trim or replace it when it has grown large"
                : "Cap it with ClearAndShrink";
        return new(
            Descriptor,
            $"{subject} is emptied for reuse but never shrinks, so it stays as large as its largest use. {cure}"
        )
        {
            At = isDrained && !reuse.IsInPlace ? reuse.At : emptying.At,
            Related =
            [
                reuse.Holder?.Locations.FirstOrDefault(declared => declared.IsInSource)
                    ?? reuse.At.Outermost.Syntax.GetLocation(),
            ],
            Premises = family == Family.MemoryStream ? [buffer.Origin] : [],
        };
    }

    private static string Word(ReuseKind kind) =>
        kind == ReuseKind.ThreadStatic ? "thread-static" : kind.ToString().ToLowerInvariant();

    /// <summary>
    /// Whether this is the first member that empties the field for reuse. A field that is only reset, as a registry is,
    /// is never reported.
    /// </summary>
    private static bool IsToReport(Trace trace, Change emptying, Reuse reuse)
    {
        bool isBuffer = Reuse.IsInMember(trace, emptying.Collection);
        if (!reuse.IsInPlace || reuse.Kind == ReuseKind.Worker || !trace.Cache.Sources.Declares(reuse.Holder!))
            return isBuffer || reuse.Kind != ReuseKind.Static || reuse.Holder is null;

        FieldLife life = FieldLife.Of(trace, reuse.Holder!);
        bool growsBetweenUses =
            life.IsShared
            || life.LaterAdds.Exists(add =>
                add.IsBulk || !life.Uses.Exists(step => step.Empties && step.Member.SameAs(add.Member))
            );
        bool isAny = reuse.Kind != ReuseKind.Static && (reuse.Owner is null || growsBetweenUses);

        // A helper that empties what it is handed does so for every member that calls it.
        ISymbol? helper = emptying.At.Frame.IsOwn ? null : emptying.At.Outermost.Member()?.OriginalDefinition;
        bool Counts(FieldUse step) =>
            step.Empties
                ? (reuse.Kind != ReuseKind.Static || !step.Member.IsDisposal())
                    && (isAny || step.IsReuse || ClearedField.IsShutBy(trace, life, step))
                : helper is not null && helper.SameAs(step.Callee) && (isAny || isBuffer);
        SyntaxNode code = emptying.At.Outermost.Syntax;
        return life.Uses.Find(Counts) is { } first
            ? first.Code == code
            : !life.Uses.Exists(step => step.Code == code) && (isAny || isBuffer);
    }

    private static bool IsCapped(Trace trace, MemoryRegion buffer, ISymbol? holder, Family family) =>
        trace
            .Of<Change>(buffer)
            .Exists(change =>
                change.Effect.Tends()
                || (change.Effect == Effect.CheckLength && change.Amount is { Known: >= DeadCap.SmallestCap })
            )
        || FieldSummary
            .CapacityOperationsIn(trace, holder)
            .Concat(holder is null ? [] : FieldSummary.CapacityOperationsOf(trace, holder))
            .Any(operation => IsCap(operation, family));

    /// <summary>
    /// A trim, a test of the capacity, or a test of the length of the buffer or of what goes into it.
    /// </summary>
    private static bool IsCap(CapacityOperation operation, Family family) =>
        operation.Effect.Tends()
            ? operation.Family == family
            : operation is { Effect: Effect.CheckLength, Amount: null or >= DeadCap.SmallestCap }
                && (operation.Family == family || (operation.Family & Family.Mutable) == 0);
}
