using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Capacity.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Capacity.Rules;

/// <summary>SNUG2005: a buffer that outlives every call is emptied for reuse, and nothing limits its size.</summary>
internal sealed class UncappedReuse() : Rule<Change>(Descriptor)
{
    public static readonly DiagnosticDescriptor Descriptor = Descriptors.Create(
        "SNUG2005",
        "A reused buffer has no cap on its size",
        Descriptors.Capacity,
        DiagnosticSeverity.Info,
        "A buffer that is static, thread-static or pooled, or whose owner is, or that an endless loop uses, lives as long as the process or the thread. One large use sets its size for all that time, since emptying it frees nothing. Empty it with ClearAndShrink, or replace it when its capacity has passed a limit."
    );

    protected override Fault? Check(Change emptying, Trace trace)
    {
        if (!Cuts.Empties(trace, emptying))
            return null;

        (Storage buffer, ITypeSymbol? type) = (emptying.Collection.Storage, emptying.Collection.Type);
        Family family = KnownApis.KindOf(type);
        // A stream over an array can neither grow nor shrink.
        if ((family & Family.Reusable) == 0 || buffer.IsBuffer || buffer.Stock?.IsFull == true || Reuse.Of(trace, emptying) is not { } reuse)
            return null;
        if (IsCapped(trace, buffer, reuse.Holder, family) || !IsToReport(trace, emptying, reuse))
            return null;

        bool isDrained = emptying.Effect == Effect.RemoveOne;
        string name = reuse.Holder?.Shown() ?? (buffer.Holder is ILocalSymbol local ? local.Name : "");
        string named = $"'{(name.Length > 0 ? name : type!.Display())}'";
        string subject = (reuse.Tenure, reuse.Owner) switch
        {
            (_, { } owner) => $"{named} of the {Word(reuse.Tenure)} '{owner.Display()}'",
            (Tenure.Pooled, _) => $"The pooled '{type!.Display()}'{(reuse.Holder is null ? "" : $" in {named}")}",
            (Tenure.Worker, _) => $"{named} in this endless loop",
            _ => $"The {Word(reuse.Tenure)} {named}",
        };
        string cure = isDrained || (family & Family.Growable) == 0 ? "Trim or replace it when it has grown large" : "Cap it with ClearAndShrink";
        return new(Descriptor, $"{subject} is emptied for reuse but never shrinks, so it stays as large as its largest use. {cure}")
        {
            At = isDrained && !reuse.IsInPlace ? reuse.At : emptying.At,
            Related = [reuse.Holder?.Locations.FirstOrDefault(declared => declared.IsInSource) ?? reuse.At.Outermost.Syntax.GetLocation()],
            Premises = family == Family.MemoryStream ? [buffer.Lineage] : [],
        };
    }

    private static string Word(Tenure tenure) => tenure == Tenure.ThreadStatic ? "thread-static" : tenure.ToString().ToLowerInvariant();

    /// <summary>A field is reported at the first member that empties it for reuse. One that is only reset is a registry, and no buffer.</summary>
    private static bool IsToReport(Trace trace, Change emptying, Reuse reuse)
    {
        bool isBuffer = Reuse.IsInMember(trace, emptying.Collection);
        if (!reuse.IsInPlace || reuse.Tenure == Tenure.Worker || !trace.Codebase.Sources.Declares(reuse.Holder!))
            return isBuffer || reuse.Tenure != Tenure.Static || reuse.Holder is null;

        FieldLife life = FieldLife.Of(trace, reuse.Holder!);
        bool growsBetweenUses =
            life.IsShared || life.LaterAdds.Exists(add => add.IsBulk || !life.Steps.Exists(step => step.Empties && step.Member.SameAs(add.Member)));
        bool isAny = reuse.Tenure != Tenure.Static && (reuse.Owner is null || growsBetweenUses);

        // A helper that empties what it is handed does so for every member that calls it.
        ISymbol? helper = emptying.At.Frame.IsOwn ? null : emptying.At.Outermost.Member()?.OriginalDefinition;
        bool Counts(Step step) =>
            step.Empties
                ? (reuse.Tenure != Tenure.Static || !step.Member.IsDisposal()) && (isAny || step.IsReuse || Released.IsShutBy(trace, life, step))
                : helper is not null && helper.SameAs(step.Callee) && (isAny || isBuffer);
        SyntaxNode code = emptying.At.Outermost.Syntax;
        return life.Steps.Find(Counts) is { } first ? first.Code == code : !life.Steps.Exists(step => step.Code == code) && (isAny || isBuffer);
    }

    private static bool IsCapped(Trace trace, Storage buffer, ISymbol? holder, Family family) =>
        trace
            .Of<Change>(buffer)
            .Exists(change => change.Effect.Tends() || (change.Effect == Effect.CheckLength && change.Amount is { Known: >= DeadCap.SmallestCap }))
        || FieldSummary.UpkeepIn(trace, holder).Concat(holder is null ? [] : FieldSummary.UpkeepOf(trace, holder)).Any(upkeep => IsCap(upkeep, family));

    /// <summary>A trim, a test of the capacity, or a test of the length of the buffer or of what goes into it.</summary>
    private static bool IsCap(Upkeep upkeep, Family family) =>
        upkeep.Effect.Tends()
            ? upkeep.Family == family
            : upkeep is { Effect: Effect.CheckLength, Amount: null or >= DeadCap.SmallestCap }
                && (upkeep.Family == family || (upkeep.Family & Family.Mutable) == 0);
}
