namespace Snugcast.Analyzers.Capacity;

/// <summary>SNUG2001: a collection has room for a whole source, holds a part of it, and is kept.</summary>
internal static class RetainedCapacity
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2001",
        "A kept collection has room for its whole source",
        "{0} {1}, and is kept in '{2}': it keeps room for the whole source however little it holds, so the waste has no bound",
        Descriptor.Capacity,
        DiagnosticSeverity.Warning,
        "A collection never gives capacity back by itself. One that is collected from a source or sized for it, and then filtered, cut or emptied, "
            + "holds memory for every element of that source for as long as it is kept."
    );

    public static Waste? Check(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        if (!stock.IsGrowable)
            return null;

        var uses = trail.Uses.FindAll(use =>
            use.Effect != Effect.Read && !escape.IsSpared(use) && (use.At.SharesPathWith(escape.At) || IsDeferred(stock, use))
        );
        (string? reason, Use? cause) = Cut(scope, stock, uses, escape)
            ?? Filter(scope, stock, uses)
            ?? (stock.Inherited?.Rule == Rule ? stock.Inherited.Reason : null, null);
        return reason is null || uses.Exists(use => Undoes(scope, stock, cause, use)) || Upkeep.TrimsLater(scope, stock, escape)
            ? null
            : new Waste(Rule, stock.Origin, stock.Type, reason, Shrinking.Plan(scope, stock, trail, escape));
    }

    private static (string?, Use?)? Cut(Scope scope, Stock stock, List<Use> uses, Escape escape)
    {
        Use? cut = uses.OrderBy(use => use.At.End()).LastOrDefault(use => !IsDeferred(stock, use) && Cuts.IsUnbounded(scope, use, stock.Origin));
        if (cut is null || (cut.Effect == Effect.Clear && IsReused(scope, stock, cut, escape)))
            return null;

        bool Overfills(Use use) => use.Effect == Effect.SetLength || (Refills(scope, stock, use) && !Cuts.StopsWhereFillDoes(scope, cut, use));
        if (!stock.IsFull && !uses.Exists(use => use != cut && use.At.MayPrecede(cut.At) && Overfills(use)))
            return null;

        // A collection that one loop both feeds and drains is a working set. It never held the whole source.
        ILoopOperation? loop = cut.At.Loops().LastOrDefault(outer => !outer.Repeats(stock.Origin));
        return uses.Exists(use => use.Effect.Grows() && loop.Contains(use.At))
            ? null
            : ($"is filled from a source, then {(cut.Effect == Effect.Clear ? "emptied" : "cut")} by '{cut.At.Name()}'", cut);
    }

    /// <summary>A spare buffer that is made only when none is at hand, or that goes to a static or a pool, is SNUG2005's.</summary>
    private static bool IsReused(Scope scope, Stock stock, Use clear, Escape escape) =>
        !stock.IsFull && (scope.Resolve(clear.Reference) != stock.Origin || escape.Fate != Fate.InThis || escape.Value.Wrapping.Has(Layer.Element));

    private static (string?, Use?)? Filter(Scope scope, Stock stock, List<Use> uses)
    {
        var adds = uses.FindAll(use => use.Effect.Grows());
        if (stock.IsFull || adds.Count == 0)
            return null;

        IOperation? size = uses.Find(use => use.Effect is Effect.Reserve or Effect.SetCapacity && use.At.Dominates(adds[adds.Count - 1].At))
            is { } sizing
            ? Effects.Amount(sizing.At)
            : stock.Size;
        return size is not null && Fills.FilteredSource(scope, stock.Origin, size, adds) is { } source
            ? ($"is sized for {source}, then filled through a filter", adds.OrderBy(add => add.At.End()).Last())
            : null;
    }

    private static bool Undoes(Scope scope, Stock stock, Use? cause, Use use)
    {
        if (use.Effect == Effect.CheckCapacity)
            return true;
        bool isLater = cause is null || IsDeferred(stock, use) || (use != cause && cause.At.MayPrecede(use.At));
        return (isLater && (use.Effect.Tends() || use.Effect is Effect.Unknown or Effect.Recycle || Refills(scope, stock, use)))
            || (use.Effect == Effect.Unknown && cause!.Effect.Grows());
    }

    private static bool Refills(Scope scope, Stock stock, Use use) =>
        Cuts.IsBulkAdd(scope, use, stock.Origin) || (use.Effect.Grows() && IsDeferred(stock, use));

    /// <summary>A use in a lambda or local function may run at any time, any number of times.</summary>
    private static bool IsDeferred(Stock stock, Use use) => use.At.Function() is { } function && !function.Contains(stock.Origin);
}
