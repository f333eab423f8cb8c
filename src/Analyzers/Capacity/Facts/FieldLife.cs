using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Capacity.Facts;

/// <summary>One change that a member makes to the collection in a field.</summary>
/// <param name="Member">The member.</param>
/// <param name="Code">The change.</param>
/// <param name="Effect">What it does.</param>
internal sealed record FieldUse(ISymbol Member, SyntaxNode Code, Effect Effect)
{
    /// <summary>Whether it adds or removes any number of elements.</summary>
    public bool IsBulk { get; init; }

    public bool Empties { get; init; }

    /// <summary>
    /// Whether the collection is a new one that the member itself stores, and not what the field held.
    /// </summary>
    public bool IsOnNewValue { get; init; }

    /// <summary>The method that it is handed to.</summary>
    public ISymbol? Callee { get; init; }

    /// <summary>Whether the member also uses the collection as a buffer.</summary>
    public bool IsReuse { get; init; }

    /// <summary>
    /// For an add, the values that flags of the type must have. For any other step, the values that its member gives
    /// them.
    /// </summary>
    public List<(ISymbol Field, bool Value)> Flags { get; init; } = [];

    /// <summary>Whether its member is a constructor, or a private method that only constructors call.</summary>
    public bool IsInConstruction { get; init; }
}

/// <summary>All that the members of a type do to the collection in one of its fields.</summary>
internal sealed class FieldLife
{
    /// <summary>Whether some member that uses the field was not run to its end.</summary>
    private bool _hasGaps;

    /// <summary>In the order of the source.</summary>
    public List<FieldUse> Uses { get; } = [];

    /// <summary>Whether code that is out of sight may change it.</summary>
    public bool IsShared { get; private set; }

    /// <summary>Whether some member trims it or watches its capacity.</summary>
    public bool IsTended => Uses.Exists(step => step.Effect.Tends());

    /// <summary>Whether construction gives it a whole source.</summary>
    public bool StartsFull { get; private set; }

    /// <summary>Whether it is ever given a capacity.</summary>
    public bool IsPresized { get; private set; }

    /// <summary>Whether it is given another collection after construction.</summary>
    public bool IsReplaced { get; private set; }

    /// <summary>The changes that add to it after construction.</summary>
    public List<FieldUse> LaterAdds => Uses.FindAll(step => step.Effect.Grows() && !step.IsInConstruction);

    public static FieldLife Of(Trace trace, ISymbol field)
    {
        FieldLife life = trace.Cache.Remember((typeof(FieldLife), trace.Cache.Describe(field)), () =>
            Read(trace.Cache, field.OriginalDefinition, trace.Cancellation)
        );
        if (life._hasGaps)
            trace.NoteGap();
        return life;
    }

    /// <summary>The cheap test: whether a member that names a field may do one of these things.</summary>
    public static bool May(CompilationCache cache, ISymbol field, SyntaxHint hints) =>
        cache.Sources.Declares(field)
        && cache
            .CodeAround(field)
            .Exists(code =>
                cache.SyntaxSummaries.Of(code) is var summary
                && (summary.Hints & hints) != 0
                && summary.Names.Contains(field.Shown())
            );

    /// <summary>
    /// The field or automatic property of <c>this</c>, or the static one, that a collection was read from.
    /// </summary>
    public static ISymbol? FieldOf(MemoryRegion collection) =>
        collection.Home is { IsElement: false, Symbol: IFieldSymbol or IPropertySymbol } home
        && home.Owner?.Root is ExternalRoot.This or ExternalRoot.Statics
            ? home.Symbol.OriginalDefinition
            : null;

    private static FieldLife Read(CompilationCache cache, ISymbol field, CancellationToken cancellation)
    {
        var life = new FieldLife
        {
            IsShared = field.DeclaredAccessibility != Accessibility.Private || !cache.Describe(field).IsFieldLike,
        };
        bool Uses(SyntaxNode code) =>
            FieldSummary.Initializes(code, field) || cache.SyntaxSummaries.Of(code).Names.Contains(field.Shown());
        foreach ((Trace? trace, _) in FieldSummary.Run(cache, field, Width.Bits64, Uses, cancellation))
        {
            life._hasGaps |= trace is not { IsComplete: true };
            if (trace is not null)
                life.Add(trace, field);
        }

        return life;
    }

    /// <summary>
    /// Whether only constructors call a method. One that is named but not called may be kept as a delegate, and run
    /// later.
    /// </summary>
    private static bool OnlyConstructs(CompilationCache cache, ISymbol member) =>
        member is IMethodSymbol { MethodKind: MethodKind.Ordinary, DeclaredAccessibility: Accessibility.Private }
        && cache.CodeAround(member).FindAll(code => cache.SyntaxSummaries.Of(code).Names.Contains(member.Name))
            is { Count: > 0 } users
        && users.TrueForAll(code =>
            code is ConstructorDeclarationSyntax
            && code.DescendantNodes()
                .OfType<SimpleNameSyntax>()
                .Where(name => name.Identifier.ValueText == member.Name)
                .All(name =>
                    name.Parent is InvocationExpressionSyntax
                    && name.FirstAncestorOrSelf<AnonymousFunctionExpressionSyntax>() is null
                )
        );

    private static List<(ISymbol, bool)> FlagsOf(Trace trace, Change change) =>
        change.Effect.Grows()
            ?
            [
                .. from test in change.When.Atoms()
                where test.Form.Term is { Field: not null, Min: 0, Max: 1 }
                let range = trace.Logic.Range(change.When, test)
                where range.Min == range.Max
                select (test.Form.Term!.Field!, range.Min == 1),
            ]
            :
            [
                .. trace
                    .Stores.Where(store => store.Value is Truth { Holds.Depth: 0 })
                    .Select(store => (store.Field, store.Value == Truth.True)),
            ];

    private void Add(Trace trace, ISymbol field)
    {
        bool IsField(ISymbol? symbol) => field.SameAs(symbol?.OriginalDefinition);
        var stored = trace
            .HeapStores.FindAll(heapStore => IsField(heapStore.Member))
            .ConvertAll(heapStore => heapStore.Value.Region);
        bool IsOurs(MemoryRegion region) => IsField(region.Home?.Symbol) || stored.Contains(region);
        bool isConstruction = trace.Member.IsConstruction() || OnlyConstructs(trace.Cache, trace.Member);

        StartsFull |= isConstruction && stored.Exists(region => region.Allocation is { IsFull: true });
        IsPresized |=
            stored.Exists(region => region.Allocation?.Size is not null)
            || trace.Changes.Exists(change => change.Effect == Effect.Reserve && IsOurs(change.Collection.Region));
        IsReplaced |= !isConstruction && trace.Stores.Exists(store => IsField(store.Field));
        IsShared |=
            stored.Exists(region => region.FirstSeen is null)
            || trace.HeapStores.Exists(heapStore =>
                IsOurs(heapStore.Value.Region) && !IsField(heapStore.Member) && CanChange(trace, heapStore)
            );
        foreach (Change change in trace.Changes.Where(change => IsOurs(change.Collection.Region)))
        {
            IsShared |= change.Effect is Effect.Unknown or Effect.Recycle;
            bool empties = Removals.Empties(trace, change);
            var step = new FieldUse(trace.Member, change.At.Operation.Syntax, change.Effect)
            {
                IsBulk = Removals.IsBulkAdd(trace, change) || Removals.IsUnbounded(trace, change),
                IsInConstruction = isConstruction && !change.At.IsDeferredAfter(0),
                Empties = empties,
                IsOnNewValue = stored.Contains(change.Collection.Region),
                Callee = change.Callee?.OriginalDefinition,
                IsReuse = empties && Reuse.IsInMember(trace, change.Collection),
                Flags = empties || change.Effect.Grows() ? FlagsOf(trace, change) : [],
            };
            StartsFull |= step is { IsInConstruction: true, IsBulk: true } && step.Effect.Grows();
            Uses.Add(step);
        }
    }

    /// <summary>
    /// Whether a store or a return gives other code the collection itself, as a type that can change it.
    /// </summary>
    private static bool CanChange(Trace trace, HeapStore store) =>
        store is { TakesElements: false, Value.IsWhole: true }
        && !(
            store.Owner.Root == ExternalRoot.Result ? (trace.Member as IMethodSymbol)?.ReturnType : store.Cell?.Type
        ).IsReadOnlyCollection();
}
