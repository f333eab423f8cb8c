using System.Collections.Concurrent;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Solver;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts;

/// <summary>What a caller could tell the sites of a method and of its callees. It knows no rule.</summary>
/// <param name="Operands">The parameters that the memory and the numbers of those sites depend on.</param>
/// <param name="OpenTypes">Their types that depend on the method's type parameters.</param>
/// <param name="ExposesBytes">
/// Whether one of them gives bytes whose further use matters, such as those of a padded struct or a literal.
/// </param>
internal sealed record MethodSummary(OperandSet Operands, List<TypePair> OpenTypes, bool ExposesBytes)
{
    public static readonly MethodSummary None = new(default, [], false);

    /// <summary>
    /// Whether the type arguments of one call settle a type that was open. Only that caller answers for it.
    /// </summary>
    public bool SettlesType { get; init; }

    /// <summary>Whether the call is worth inlining whatever its arguments are.</summary>
    public bool IsAlwaysNeeded => ExposesBytes || SettlesType;
}

/// <summary>The types of one site: that of the memory, and what it is used as.</summary>
internal sealed record TypePair(ITypeSymbol? From, ITypeSymbol? To)
{
    public bool IsOpen => Substitution.IsOpen(From) || Substitution.IsOpen(To);
}

/// <summary>Some of a method's parameters. The receiver has the ordinal -1.</summary>
internal readonly record struct OperandSet(long Bits)
{
    public bool IsEmpty => Bits == 0;

    public static OperandSet operator |(OperandSet left, OperandSet right) => new(left.Bits | right.Bits);

    public static OperandSet Of(int ordinal) => new(1L << Math.Min(ordinal + 1, 62));

    public bool Has(int ordinal) => (Bits & Of(ordinal).Bits) != 0;
}

/// <summary>
/// Runs each callee once on unknown arguments, with no call followed, and joins the results along its calls.
/// </summary>
internal sealed class MethodSummaries(CompilationCache cache)
{
    private const int MostOpenTypes = 64;

    private readonly ConcurrentDictionary<Member, MethodSummary?[]> _byDepth = new();
    private readonly ConcurrentDictionary<Member, List<IMethodSymbol>> _callees = new();
    private readonly ConcurrentDictionary<Member, OwnCode> _ownCode = new();

    /// <summary>The summary of one call, with its type arguments filled in.</summary>
    /// <param name="method">The callee, as the caller writes it.</param>
    /// <param name="outer">The caller's own type arguments.</param>
    /// <param name="cancellation">Ends the work.</param>
    /// <param name="depth">How many further calls are looked through.</param>
    public MethodSummary Of(
        IMethodSymbol method,
        Substitution outer,
        CancellationToken cancellation,
        int depth = Limits.SummaryDepth
    )
    {
        Member callee = cache.Describe(method);
        if (callee.Code is null)
            return MethodSummary.None;

        MethodSummary generic = _byDepth.GetOrAdd(callee, static _ => new MethodSummary?[Limits.SummaryDepth + 1])[
            depth
        ] ??= Join(callee, depth, cancellation);
        if (generic.OpenTypes.Count == 0 || generic.ExposesBytes || (method.IsDefinition && outer.IsEmpty))
            return generic;

        Substitution arguments = outer.Inside(method);
        ITypeSymbol? Real(ITypeSymbol? type) => type is null ? null : arguments.Apply(type);
        List<TypePair> sites = generic.OpenTypes.ConvertAll(site => new TypePair(Real(site.From), Real(site.To)));
        List<Layout?> layouts =
        [
            .. from site in sites
            where !site.From.SameAs(site.To)
            from type in new[] { site.From, site.To }
            select type is null ? null : cache.Layouts(Width.Bits64).Of(type, cancellation),
        ];

        // A type that holds references misfits nearly any other, so the other type need not be known yet.
        return new(generic.Operands, sites.FindAll(site => site.IsOpen), layouts.Exists(MemoryModel.IsSensitive))
        {
            SettlesType =
                sites.Exists(site => !site.IsOpen) || layouts.Exists(layout => layout is { HasReferences: true }),
        };
    }

    private MethodSummary Join(Member callee, int depth, CancellationToken cancellation)
    {
        if (!MayReachSite(callee, depth))
            return MethodSummary.None;

        // Matching by name takes many calls for ones that lead to a site. Binding the calls to check that is far
        // cheaper than a run.
        bool LeadsToSite(IMethodSymbol method) =>
            depth > 0 && Of(method, cache.NoTypes, cancellation, depth - 1) is var inner && Matters(inner, callee);
        if (
            !MayReachSite(callee, depth: 0)
            && !_callees.GetOrAdd(callee, member => CalleesOf(member, cancellation)).Exists(LeadsToSite)
        )
            return MethodSummary.None;

        OwnCode own = _ownCode.GetOrAdd(callee, member => Run(member, cancellation));
        (OperandSet operands, List<TypePair> open, bool exposesBytes) = own.Sites;
        foreach ((IMethodSymbol method, OperandSet[] arguments) in depth == 0 ? [] : own.Calls)
        {
            MethodSummary inner = Of(method, cache.NoTypes, cancellation, depth - 1);
            exposesBytes |=
                inner.ExposesBytes
                && (
                    Signatures.GivesMemory((IMethodSymbol)callee.Symbol)
                    || Array.Exists(arguments, argument => !argument.IsEmpty)
                );
            open = inner.OpenTypes.Count == 0 ? open : [.. open.Union(inner.OpenTypes).Take(MostOpenTypes)];
            int first = arguments.Length - method.Parameters.Length;
            for (int index = 0; index < arguments.Length; index++)
                operands |= inner.Operands.Has(index - first) ? arguments[index] : default;
        }

        return new(operands, open, exposesBytes && Signatures.PassesMemory((IMethodSymbol)callee.Symbol));
    }

    private static bool Matters(MethodSummary inner, Member caller) =>
        inner.OpenTypes.Count > 0
        || (
            caller.IsShort
            && (
                !inner.Operands.IsEmpty || (inner.ExposesBytes && Signatures.PassesMemory((IMethodSymbol)caller.Symbol))
            )
        );

    private List<IMethodSymbol> CalleesOf(Member caller, CancellationToken cancellation) =>
        [
            .. cache
                .Sources.Written(caller.Code!, cancellation)
                .Descendants()
                .Select(Signatures.MethodOf)
                .OfType<IMethodSymbol>()
                .Where(method => cache.Sources.Declares(method) && IsSeenThrough(caller, method)),
        ];

    /// <summary>
    /// No value is followed into a long method, so only its calls with its own type parameters matter.
    /// </summary>
    private static bool IsSeenThrough(Member caller, IMethodSymbol method) =>
        caller.IsShort || Substitution.HasArgument(method, Substitution.IsOpen);

    private bool MayReachSite(Member callee, int depth) =>
        cache.SyntaxSummaries.May(callee, SyntaxHint.Casts, depth)
        || cache.SyntaxSummaries.May(callee, SyntaxHint.OpenSites, depth);

    private OwnCode Run(Member callee, CancellationToken cancellation)
    {
        if (cache.GraphOf(callee.Code, cancellation) is not { } graph)
            return new(MethodSummary.None, []);

        Budget budget = cache.NewBudget(cancellation);
        Trace trace = new MemberRunner(new NoCalls(cache), callee.Symbol, graph, budget).Run(Width.Bits64);
        OperandSet Behind(IEnumerable<Value?> values) =>
            callee.IsShort ? Parameters(Influence.Of(values.OfType<Value>(), budget), callee.Symbol) : default;

        IEnumerable<Value?> used = trace
            .Casts.SelectMany(cast =>
                cast.Operands.Append(cast.Source)
                    .Append(cast.Cast.IsSensitive || !cast.Source.Region.Type.IsScalar() ? cast.Content : null)
            )
            .Concat(
                trace
                    .Accesses.Where(access => access.IsBlock)
                    .SelectMany(access => new Value[] { access.View, access.Length })
            )
            .Concat(
                trace
                    .SizeUses.Where(use => use.Memory.Region.Origin?.Loss is { Sources: [Number] })
                    .Select(use => use.Memory)
            )
            .Concat(trace.PointerUses.Where(use => !use.View.Address!.IsFixed).Select(use => use.View));
        IEnumerable<TypePair> types = trace
            .Casts.Select(cast => new TypePair(
                cast.Site.IsUntyped ? cast.Source.Region.Type : cast.Site.From,
                cast.Site.To
            ))
            .Concat(trace.Casts.Select(cast => new TypePair(cast.Source.Region.Type, cast.Site.To)))
            .Concat(
                trace.Accesses.Where(access => access.IsBlock).Select(access => new TypePair(access.View.Element, null))
            )
            .Concat(trace.Others.OfType<TypeUse>().Select(use => new TypePair(use.Type, null)))
            .Concat(
                trace.SizeUses.SelectMany(use => use.Number.Terms).Select(term => new TypePair(term.Marshals, null))
            );
        var sites = new MethodSummary(
            Behind(used),
            [.. types.Where(pair => pair.IsOpen).Distinct()],
            trace.Casts.Exists(cast => Exposes(trace, cast))
        );
        List<CallSite> calls =
        [
            .. from call in trace.Skipped
            where IsSeenThrough(callee, call.Method) && MayReachSite(call.Member, Limits.SummaryDepth - 1)
            select new CallSite(call.Method, Array.ConvertAll(call.Operands, operand => Behind([operand]))),
        ];
        cache.Close(budget);
        return new(sites, calls);
    }

    /// <summary>Whether a cast gives bytes whose use matters, and its caller may come to see them.</summary>
    private static bool Exposes(Trace trace, CastEvent cast)
    {
        MemoryRegion source = cast.Source.Region;
        if (!cast.Cast.IsSensitive || (source.Space != MemorySpace.Literal && cast.Site.From.SameAs(cast.Site.To)))
            return false;
        bool Leaves(MemoryUse use) =>
            use.Kind == UseKind.Escape
            || (source.Space != MemorySpace.Literal && (use.Kind == UseKind.CopyOut || use.Callee is not null));
        return (source.Space != MemorySpace.Literal && source.Lifetime != Lifetime.Frame)
            || trace.Of<MemoryUse>(cast.Cast).Exists(Leaves);
    }

    /// <summary>The parameters of a method that some terms and regions come from.</summary>
    private static OperandSet Parameters(Influence influence, ISymbol method)
    {
        OperandSet OfSymbol(ISymbol? symbol) =>
            symbol is IParameterSymbol parameter && parameter.ContainingSymbol.SameAs(method)
                ? OperandSet.Of(parameter.Ordinal)
                : default;
        OperandSet OfCell(Cell? cell) => cell is null ? default : OfSymbol(cell.Symbol) | OfRegion(cell.Owner);
        OperandSet OfRegion(MemoryRegion? region) =>
            region switch
            {
                null => default,
                { Root: ExternalRoot.This } => OperandSet.Of(-1),
                { Root: ExternalRoot.Parameter } => OfSymbol(region.Holder),

                // The value of a number does not matter to a cast of its variable.
                { Space: MemorySpace.Variable, Type: var type } when type.IsScalar() => default,
                _ => OfCell(region.Cell) | OfCell(region.Home) | OfRegion(region.Original),
            };
        return influence.Parts.Aggregate(default(OperandSet), (all, part) =>
            all
            | (
                part is Term term
                    ? OfCell(term.Home) | OfRegion(term.Measures) | OfRegion(term.ReadFrom)
                    : OfRegion(part as MemoryRegion)
            )
        );
    }

    /// <summary>A call that a method makes, with the parameters of that method that each operand depends on.</summary>
    private sealed record CallSite(IMethodSymbol Method, OperandSet[] Arguments);

    private sealed record OwnCode(MethodSummary Sites, List<CallSite> Calls);

    private sealed class NoCalls(CompilationCache cache) : InliningPolicy(cache, WatchedEvents.Memory)
    {
        public override bool ShouldInline(Call call, CancellationToken cancellation) => false;

        public override bool MayRefineResult(Call call) => false;

        public override void FindRefinements(Trace trace, HashSet<ISymbol> refinements) { }
    }
}
