namespace Snugcast.Analyzers.Capacity;

/// <summary>SNUG2003: a small view is all that is kept of a large source, and it keeps the whole source alive.</summary>
internal static class PinnedSource
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG2003",
        "A small kept view pins a large source",
        "{0} {1}, and is kept in '{2}': the source stays alive for as long as the view does",
        Descriptor.Capacity,
        DiagnosticSeverity.Warning,
        "A slice, a lazy query, one group of a grouping and a regex match each refer to their whole source. "
            + "It is a warning when constants prove a source of 4 kB or more and 8 times the view, and a suggestion otherwise."
    );

    private const int LargeBytes = 4096;
    private const int Ratio = 8;
    private const int ManyViews = 4;

    public static Waste? Check(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        var views = escape.Value.Views;
        if (stock.Inherited?.Rule == Rule)
            return stock.Inherited with { At = stock.Origin, Repair = Copy(stock, trail, escape) };
        if (views.IsEmpty || !(stock.IsFull || trail.Uses.Exists(use => Cuts.IsBulkAdd(scope, use, stock.Origin))))
            return null;

        // A grouping is a source only once one group is picked from it.
        if (stock.Origin.RoleOf() == Role.Group && !views.Exists(view => view.RoleOf() == Role.PickOne))
            return null;

        // "ToArray().Where(x => x.IsOn)" takes a snapshot on purpose, in order to filter it afresh each time.
        if (views[0].Receiver() == stock.Origin && views[0].RoleOf() == Role.Filter && Conditions.ReadsMutableState(views[0]))
            return null;
        if (Shown(scope, stock, trail, escape) is not { IsNarrow: true } shown)
            return null;

        long element = Sizes.ElementBytes(stock.Type.ElementType());
        if (stock.Length * element < LargeBytes || stock.Length < shown.Length * Ratio)
            return null;

        IOperation view = views[views.Count - 1];
        string source = stock.Type?.Display() ?? "source";
        bool isProved = stock.Length is not null && shown.Length is not null;
        string reason = isProved
            ? FormattableString.Invariant(
                $"shows {shown.Length:N0} of the {stock.Length:N0} elements ({stock.Length * element:N0} bytes or more) of a '{source}' that nothing else keeps"
            )
            : $"shows a part of a '{source}' of any size that nothing else keeps";
        return new Waste(
            Rule,
            view.IsImplicit ? view.Ancestors().FirstOrDefault(outer => outer is ITranslatedQueryOperation) ?? view : view,
            view.Type,
            reason,
            Copy(stock, trail, escape)
        )
        {
            Severity = isProved ? DiagnosticSeverity.Warning : DiagnosticSeverity.Info,
        };
    }

    /// <summary>What all the views that leave the method show together. Null when the source itself leaves, or is shared out as a slab.</summary>
    private static Extent? Shown(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        var leaving = trail.Escapes.Where(other => other.At.SharesPathWith(escape.At)).Select(other => other.Value.Views).ToList();
        if (
            leaving.Exists(views =>
                views.IsEmpty
                || views.Exists(view =>
                    view.LoopAfter(stock.Origin) is { } loop && !view.RunsOnceIn(loop) || view.Function() != stock.Origin.Function()
                )
            )
        )
            return null;

        var extents = leaving.GroupBy(views => views[views.Count - 1]).Select(same => Slices.Measure(scope, stock, same.First())).ToList();
        return extents.Count == 1 ? extents[0]
            : extents.Count <= ManyViews && extents.TrueForAll(extent => extent.Length is not null)
                ? new Extent(extents.Sum(extent => extent.Length), true)
            : null;
    }

    /// <summary>A copy would miss a later write to the source, or to what a query reads.</summary>
    private static Repair Copy(Stock stock, Trail trail, Escape escape)
    {
        IOperation? view = escape.Value.Views.IsEmpty
            ? (stock.Wrapping.Top == Layer.View && stock.Wrapping.Popped.IsBare ? stock.Origin : null)
            : escape.Value.Views[escape.Value.Views.Count - 1];
        view = view?.IsImplicit == true ? view.Ancestors().FirstOrDefault(outer => outer is ITranslatedQueryOperation) : view;
        return
            view is not null
            && !trail.Uses.Exists(use => use.At.End() > view.End() && use.Effect != Effect.Read)
            && !IsWrittenAfter(trail, view)
            && !escape.Value.Views.Exists(Conditions.ReadsMutableState)
            ? Repair.Of(RepairKind.CopyView, view)
            : Repair.None;
    }

    private static bool IsWrittenAfter(Trail trail, IOperation view) =>
        trail.LastMention > Math.Max(view.End(), trail.Escapes.Max(escape => escape.Value.Views.IsEmpty ? 0 : escape.Value.Views[0].End()));
}
