namespace Snugcast.Analyzers.Capacity;

/// <summary>Runs the rules that depend on how long a value lives, on a creation or on a call of a helper that makes one.</summary>
internal static class KeptValues
{
    /// <summary>The gravest first. One value gets one diagnostic.</summary>
    private static readonly Func<Scope, Stock, Trail, Escape, Waste?>[] Rules = [PinnedSource.Check, RetainedCapacity.Check, DoublingCollect.Check];

    private const int MaxEscapes = 16;

    public static IEnumerable<Diagnostic> Check(Scope scope, IOperation site, IMethodSymbol? helper)
    {
        if (Examine(scope, site, helper, escape => escape.IsKept) is not var (stock, trail))
            return [];

        var found = trail.Escapes.Where(escape => escape.IsKept).Take(MaxEscapes).Select(escape => (Escape: escape, Waste: Judge(scope, stock, trail, escape))).Where(kept => kept.Waste is not null);
        return found.GroupBy(kept => kept.Waste!.At).Select(same => Report(stock, helper, [.. same.OrderByDescending(kept => kept.Waste!.Severity)]));
    }

    /// <summary>Whether a result of this type can be, or hold, something that the rules judge.</summary>
    public static bool MayCarry(Scope scope, ITypeSymbol? type, int depth = 2) => type switch
    {
        IArrayTypeSymbol => true,
        not INamedTypeSymbol or { SpecialType: > SpecialType.System_Object and <= SpecialType.System_UIntPtr } or { TypeKind: TypeKind.Enum or TypeKind.Delegate } => false,
        INamedTypeSymbol generic when generic.IsTupleType || generic.IsIn(Family.Task | Family.Holder) || generic.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T =>
            generic.Name.StartsWith("ReadOnly", StringComparison.Ordinal) || (depth > 0 && generic.TypeArguments.Any(argument => MayCarry(scope, argument, depth - 1))),
        _ when type.IsIn(Family.Mutable | Family.Memory | Family.Lookup | Family.Regex | Family.Immutable) => true,
        _ => depth > 0 && !type.DeclaringSyntaxReferences.IsEmpty && scope.Remember("carries", type.OriginalDefinition, depth, own => type.OriginalDefinition.GetMembers()
            .Any(member => member is IFieldSymbol { IsStatic: false, Type: not IArrayTypeSymbol } field && MayCarry(own, field.Type, depth - 1))),
    };

    /// <summary>Binds other methods only once a look at this one has shown that they can matter.</summary>
    private static (Stock, Trail)? Examine(Scope scope, IOperation site, IMethodSymbol? helper, Predicate<Escape> wanted)
    {
        Wrapping guess = helper is null ? Origins.WrappingOf(site) : Guess(site, helper);
        Trail trail = Tracer.Follow(scope, site, guess, entersCallees: false);
        if (trail.GaveUp || !(trail.SkippedCallee || trail.Escapes.Exists(wanted)))
            return null;

        Stock? stock = helper is null ? Origins.Describe(scope, site) : Returned(scope, helper.OriginalDefinition) is { } made ? Called(site, made) : null;
        if (stock is null || (trail.SkippedCallee && !MayWaste(stock, trail, wanted)))
            return null;
        if (trail.SkippedCallee || stock.Wrapping != guess)
            trail = Tracer.Follow(scope, site, stock.Wrapping);
        return trail.GaveUp || site.IsInExpressionTree() ? null : (stock, trail);
    }

    private static bool MayWaste(Stock stock, Trail trail, Predicate<Escape> wanted) =>
        stock.Inherited is not null || stock.Doubling is not null || stock.Size is not null || trail.PassedView || trail.Escapes.Exists(wanted)
        || trail.Uses.Exists(use => use.Effect.Removes() || use.Effect is Effect.Reserve or Effect.SetCapacity);

    /// <summary>The wrapping that a helper's return type suggests. A sequence of collections may be lazy, which only its code tells.</summary>
    private static Wrapping Guess(IOperation site, IMethodSymbol helper)
    {
        bool isTask = helper.ReturnType.IsIn(Family.Task);
        ITypeSymbol? result = isTask ? (helper.ReturnType as INamedTypeSymbol)?.TypeArguments.FirstOrDefault() : helper.ReturnType;
        return default(Wrapping)
            .Push(result is { TypeKind: TypeKind.Interface } && result.ElementType().IsIn(Family.Mutable) ? Layer.Element : Layer.None)
            .Push(isTask ? Layer.Task : Layer.None)
            .Push(site is IMethodReferenceOperation ? Layer.Factory : Layer.None);
    }

    private static Stock Called(IOperation site, Stock made) => made with { Origin = site, Wrapping = made.Wrapping.Push(site is IMethodReferenceOperation ? Layer.Factory : Layer.None) };

    private static Waste? Judge(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        Waste? waste = Rules.Select(rule => rule(scope, stock, trail, escape)).FirstOrDefault(found => found is not null);

        // What a helper returns inside another object can be shrunk only in the helper.
        return waste is { Repair.Steps.Length: 0 } && stock.Inherited is { } inherited && inherited.Rule == waste.Rule && inherited.At.Syntax.SyntaxTree == stock.Origin.Syntax.SyntaxTree
            && !stock.Wrapping.IsBare ? waste with { Repair = inherited.Repair } : waste;
    }

    /// <summary>The summary of a helper: the worst of the new values that it returns and does not keep itself.</summary>
    private static Stock? Returned(Scope scope, IMethodSymbol helper) => scope.Remember("returns", helper, scope.Depth, outer =>
    {
        if (outer.CodeOf(helper) is not { } code)
            return null;

        Scope inner = outer.Deeper;
        bool IsResult(Escape escape) => escape.Fate == Fate.Returned && escape.Holder.SameAs(code.IsFunction() ? helper : null);
        var results = new List<(Stock Stock, IOperation Return)>();
        foreach (IOperation site in code.Descendants())
        {
            if (IsSite(inner, site, site.RoleOf(), out IMethodSymbol? callee) && Examine(inner, site, callee, IsResult) is var (stock, trail) && !trail.Escapes.Exists(escape => escape.IsKept))
                results.AddRange(trail.Escapes.Where(IsResult).Take(MaxEscapes).Select(escape => (AsReturned(inner, stock, trail, escape), escape.At)));
        }

        Stock? worst = results.Select(result => result.Stock).Where(stock => stock.Inherited is not null || stock.IsFull).OrderByDescending(stock => stock.Inherited?.Severity).FirstOrDefault();
        return worst is null ? null : worst with { MayBeOther = worst.MayBeOther || MayReturnOther(inner, code, worst) };
    });

    public static bool IsSite(Scope scope, IOperation site, Role role, out IMethodSymbol? helper)
    {
        helper = role == Role.None && site is IInvocationOperation or IMethodReferenceOperation && site.Parent is not IExpressionStatementOperation
            && site.Member() is IMethodSymbol { ReturnsVoid: false } method && scope.Sources.CanRead(method) && MayCarry(scope, method.ReturnType) ? method : null;
        return helper is not null || Origins.IsOrigin(site, role);
    }

    private static Stock AsReturned(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        Waste? waste = Judge(scope, stock, trail, escape);
        bool isFull = escape.Value.Views.IsEmpty && (stock.IsFull || trail.Uses.Exists(use => use.Effect == Effect.AddMany || (use.Effect == Effect.Add && Cuts.IsRepeated(scope, use, stock.Origin))));
        return new Stock(stock.Origin, stock.Type)
        {
            Wrapping = escape.Value.Wrapping,
            IsFull = isFull && stock.Origin.RoleOf() != Role.Group,
            Length = trail.Uses.TrueForAll(use => use.Effect == Effect.Read) ? stock.Length : null,
            Doubling = waste?.Rule == DoublingCollect.Rule ? waste.Reason : null,
            Inherited = waste,
            MayBeOther = stock.MayBeOther,
        };
    }

    private static bool MayReturnOther(Scope scope, IOperation code, Stock worst) => code.Descendants().Any(part =>
        part is IReturnOperation { ReturnedValue: { } value } && part.Function() == worst.Origin.Function() && !Shrinking.IsMade(scope, value, worst));

    private static Diagnostic Report(Stock stock, IMethodSymbol? helper, List<(Escape Escape, Waste? Waste)> kept)
    {
        (Escape first, Waste waste) = (kept[0].Escape, kept[0].Waste!);
        kept.RemoveAll(other => other.Waste!.Rule != waste.Rule);

        // One shrink serves every later store that it comes before.
        var needed = kept.Where(later => !kept.Exists(earlier => earlier.Escape.At != later.Escape.At && earlier.Escape.At.Dominates(later.Escape.At) && earlier.Escape.At.End() < later.Escape.At.End())).ToList();
        Repair repair = needed.Exists(other => other.Waste!.Repair.Steps.Length == 0) ? Repair.None : new([.. needed.SelectMany(other => other.Waste!.Repair.Steps)]);
        string type = $"'{waste.Type?.Display()}'";
        return Diagnostic.Create(
            waste.Rule,
            waste.At.Syntax.GetLocation(),
            waste.Severity,
            kept.Select(other => other.Escape.At.Syntax.GetLocation()).Distinct(),
            repair.Properties,
            helper is not null && waste.At == stock.Origin ? $"The {type} from '{helper.Name}'" : $"This {type}",
            waste.Reason,
            first.Holder?.Name);
    }
}
