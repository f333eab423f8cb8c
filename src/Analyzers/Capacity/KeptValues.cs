namespace Snugcast.Analyzers.Capacity;

/// <summary>Runs the rules that depend on how long a value lives, on a creation or on a call of a helper that makes one.</summary>
internal static class KeptValues
{
    public const int MaxEscapes = 16;

    /// <summary>The gravest first. One value gets one diagnostic.</summary>
    private static readonly Func<Scope, Stock, Trail, Escape, Waste?>[] Rules = [PinnedSource.Check, RetainedCapacity.Check, DoublingCollect.Check];

    public static IEnumerable<Diagnostic> Check(Scope scope, IOperation site, IMethodSymbol? helper) =>
        Examine(scope, site, helper, escape => escape.IsKept) is var (stock, trail) && HasCause(stock, trail)
            ? Diagnose(scope, stock, trail, helper)
            : [];

    private static IEnumerable<Diagnostic> Diagnose(Scope scope, Stock stock, Trail trail, IMethodSymbol? helper)
    {
        var found = trail
            .Escapes.Where(escape => escape.IsKept)
            .Take(MaxEscapes)
            .Select(escape => (Escape: escape, Waste: Judge(scope, stock, trail, escape)))
            .Where(kept => kept.Waste is not null);
        return found.GroupBy(kept => kept.Waste!.At).Select(same => Report(stock, helper, [.. same.OrderByDescending(kept => kept.Waste!.Severity)]));
    }

    /// <summary>Binds other methods only once a look at this one has shown that they can matter.</summary>
    public static (Stock, Trail)? Examine(Scope scope, IOperation site, IMethodSymbol? helper, Predicate<Escape> wanted)
    {
        if (helper is null && IsKeptWhole(site))
            return null;

        Wrapping guess = helper is null ? Origins.WrappingOf(site) : Helpers.Guess(site, helper);
        Trail trail = Tracer.Follow(scope, site, guess, entersCallees: false);
        if (
            trail.GaveUp
            || !(trail.SkippedCallee || trail.Escapes.Exists(wanted))
            || (helper is not null && !IsWorthBinding(scope, helper, trail, wanted))
        )
            return null;

        Stock? stock = helper is null ? Origins.Describe(scope, site) : Helpers.Result(scope, site, helper);
        if (stock is null || (trail.SkippedCallee && !MayWaste(stock, trail, wanted)))
            return null;
        if (trail.SkippedCallee || stock.Wrapping != guess)
            trail = Tracer.Follow(scope, site, stock.Wrapping);
        return trail.GaveUp || site.IsInExpressionTree() ? null : (stock, trail);
    }

    /// <summary>An array wastes nothing while a field of its own holds all of it.</summary>
    private static bool IsKeptWhole(IOperation origin) =>
        origin.Type?.Kind == SymbolKind.ArrayType
        && origin.Consumer()
            is IFieldInitializerOperation
                or IPropertyInitializerOperation
                or ISimpleAssignmentOperation
            {
                Parent: IExpressionStatementOperation,
                Target: IFieldReferenceOperation { Instance: null or IInstanceReferenceOperation { Type.IsRefLikeType: false } }
            };

    /// <summary>Whether anything happens to a value that some rule starts from. To most, nothing does.</summary>
    public static bool HasCause(Stock stock, Trail trail) =>
        MayHaveSlack(stock, trail)
        || trail.Escapes.Exists(escape => !escape.Value.Views.IsEmpty)
        || (stock.Size is not null && trail.Uses.Exists(use => use.Effect.Grows()));

    private static bool MayHaveSlack(Stock stock, Trail trail) =>
        stock.Inherited is not null
        || stock.Doubling is not null
        || trail.Uses.Exists(use => use.Effect.Removes() || use.Effect is Effect.Reserve or Effect.SetCapacity);

    /// <summary>An array wastes nothing until it is sliced. An object that only goes on to another helper is too far to follow.</summary>
    private static bool IsWorthBinding(Scope scope, IMethodSymbol helper, Trail trail, Predicate<Escape> wanted) =>
        Helpers.ResultType(helper) switch
        {
            IArrayTypeSymbol array when !array.ElementType.IsIn(Family.Mutable) => trail.PassedView
                || trail.Escapes.Exists(escape => wanted(escape) && (scope.Depth < Scope.MaxDepth || !escape.Value.Views.IsEmpty)),
            var type => type.IsIn(~Family.None)
                || type?.SpecialType is SpecialType.System_Boolean or SpecialType.System_Void
                || trail.Escapes.Exists(wanted),
        };

    /// <summary>Whether the callees that the trail skipped could give the value a cause.</summary>
    private static bool MayWaste(Stock stock, Trail trail, Predicate<Escape> wanted) =>
        MayHaveSlack(stock, trail)
        || stock.Size is not null
        || trail.PassedView
        || (stock.IsGrowable && stock.IsFull && trail.Escapes.Exists(wanted))
        || trail.Escapes.Exists(escape => wanted(escape) && (!escape.IsKept || !escape.Value.Views.IsEmpty));

    public static Waste? Judge(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        Waste? waste = Rules.Select(rule => rule(scope, stock, trail, escape)).FirstOrDefault(found => found is not null);

        // What a helper returns inside another object can be shrunk only in the helper.
        return
            waste is { Repair.Steps.Length: 0 }
            && stock.Inherited is { } inherited
            && inherited.Rule == waste.Rule
            && inherited.At.Syntax.SyntaxTree == stock.Origin.Syntax.SyntaxTree
            && (!stock.Wrapping.IsBare || escape.Value.Exit is null)
            ? waste with
            {
                Repair = inherited.Repair,
            }
            : waste;
    }

    private static Diagnostic Report(Stock stock, IMethodSymbol? helper, List<(Escape Escape, Waste? Waste)> kept)
    {
        (Escape first, Waste waste) = (kept[0].Escape, kept[0].Waste!);
        kept.RemoveAll(other => other.Waste!.Rule != waste.Rule);

        // One shrink serves every later store that it comes before.
        var needed = kept.Where(later =>
                !kept.Exists(earlier =>
                    earlier.Escape.At != later.Escape.At
                    && earlier.Escape.At.Dominates(later.Escape.At)
                    && earlier.Escape.At.End() < later.Escape.At.End()
                )
            )
            .ToList();
        Repair repair = needed.Exists(other => other.Waste!.Repair.Steps.Length == 0)
            ? Repair.None
            : new([.. needed.SelectMany(other => other.Waste!.Repair.Steps)]);
        string type = $"'{waste.Type?.Display()}'";
        return Diagnostic.Create(
            waste.Rule,
            waste.At.Syntax.GetLocation(),
            waste.Severity,
            kept.Select(other => other.Escape.At.Syntax.GetLocation()).Distinct(),
            repair.Properties,
            helper is not null && waste.At == stock.Origin ? $"The {type} from '{(helper.AssociatedSymbol ?? helper).Name}'" : $"This {type}",
            waste.Reason,
            first.Holder?.Name
        );
    }
}
