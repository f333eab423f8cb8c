using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Engine;

/// <summary>What one member of a type does to a collection that may be in a field.</summary>
/// <param name="Effect">What it does.</param>
/// <param name="Family">The kind of collection.</param>
/// <param name="Amount">The constant that it asks for or compares with. Null for any other number.</param>
/// <param name="Lowers">Whether it may give capacity back.</param>
/// <param name="Assigns">Whether the member assigns the field too, and so works on a value of its own.</param>
internal sealed record CapacityOperation(Effect Effect, Family Family, long? Amount, bool Lowers, bool Assigns);

/// <summary>Summarises a field from all the members of its type, by running them.</summary>
internal static class FieldSummary
{
    /// <summary>
    /// The one value that a private or read-only field is ever given. Unknown if there are several, and null if the
    /// budget ended first.
    /// </summary>
    public static Value? ValueOf(CompilationCache cache, ISymbol field, Width width, CancellationToken cancellation) =>
        cache.Remember(new Question(field, width), () =>
        {
            bool isFixed = cache.Describe(field).IsFixed;
            bool Assigns(SyntaxNode code) =>
                Initializes(code, field)
                || (
                    (
                        !isFixed
                        || code is ConstructorDeclarationSyntax
                        || code.IsKind(SyntaxKind.InitAccessorDeclaration)
                    ) && cache.SyntaxSummaries.Of(code).Assigned.Contains(field.Name)
                );

            Value? only = null;
            bool isAddress = MayBeBlock(cache, field);
            foreach ((Trace? trace, _) in Run(cache, field, width, Assigns, cancellation))
            {
                if (trace is { IsComplete: false })
                    return null;

                // A member that names the field as a target and stores nothing has handed out a ref to it.
                var stores = trace?.Stores.FindAll(store => field.SameAs(store.Field.OriginalDefinition));
                if (stores is null || (stores.Count == 0 && !isFixed))
                    return Value.Unknown;
                foreach ((_, Value stored) in stores)
                {
                    // No access goes through a null address, which is how a block is marked as freed.
                    if (isAddress && (stored == Value.Null || stored == Number.Zero))
                        continue;
                    if (
                        (WithLength(stored, field, trace!) ?? Portable(stored, trace!)) is not { } value
                        || (only is not null && !AreAlike(only, value))
                    )
                        return Value.Unknown;
                    only = value;
                }
            }

            return only is null || (isAddress && only is Number) ? Value.Unknown : only;
        });

    /// <summary>The cheap test of whether a field may be given native memory.</summary>
    public static bool MayBeBlock(CompilationCache cache, ISymbol field) =>
        field.ValueType().IsNativeAddress()
        && cache.Describe(field).IsPrivate
        && cache.Remember((cache.Describe(field), SyntaxHint.Allocates), () =>
            cache
                .CodeAround(field)
                .Exists(code =>
                    (Initializes(code, field) || cache.SyntaxSummaries.Of(code).Assigned.Contains(field.Name))
                    && cache.SyntaxSummaries.May(code, SyntaxHint.Allocates, depth: 1)
                )
        );

    /// <summary>
    /// The cheap test of whether a field may be given a number that is computed from the size of a type.
    /// </summary>
    public static bool MayBeSize(CompilationCache cache, ISymbol field) =>
        cache
            .CodeAround(field)
            .Exists(code =>
                cache.SyntaxSummaries.Of(code) is var summary
                && (summary.Hints & SyntaxHint.Sizes) != 0
                && (Initializes(code, field) || summary.Assigned.Contains(field.Name))
            );

    /// <summary>
    /// Whether a member of a field's type pins anything with a handle, which may be the field's array or its owner.
    /// </summary>
    public static bool MayBePinned(CompilationCache cache, ISymbol field, CancellationToken cancellation) =>
        cache
            .CodeAround(field)
            .Exists(code =>
                (cache.SyntaxSummaries.Of(code).Hints & SyntaxHint.Pins) != 0
                && cache
                    .Sources.Written(code, cancellation)
                    .Descendants()
                    .Any(operation => KnownApis.Of(operation.Member())?.MemoryOp == MemoryOp.Pin)
            );

    /// <summary>
    /// What the members that use a field do to its capacity, or to that of a collection that may be the one in it.
    /// </summary>
    public static List<CapacityOperation> CapacityOperationsOf(Trace asker, ISymbol field)
    {
        List<CapacityOperation>? operation = CapacityOperationsOf(asker.Cache, field, asker.Cancellation);
        if (operation is null)
            asker.NoteGap();
        return operation ?? [];
    }

    private static List<CapacityOperation>? CapacityOperationsOf(
        CompilationCache cache,
        ISymbol field,
        CancellationToken cancellation
    ) => cache.Remember(new Question(field, null), () =>
        {
            bool MayTend(SyntaxNode code) =>
                cache.SyntaxSummaries.Of(code) is var summary
                && summary.Names.Contains(field.Name)
                && (
                    (summary.Hints & SyntaxHint.Resizes) != 0
                    || (
                        (field.IsStatic || (summary.Hints & SyntaxHint.Fills) != 0)
                        && (summary.Names.Contains("Count") || summary.Names.Contains("Length"))
                    )
                );
            var found = new List<CapacityOperation>();
            foreach ((Trace? trace, SyntaxNode code) in Run(cache, field, Width.Bits64, MayTend, cancellation))
            {
                if (trace is not { IsComplete: true })
                    return null;
                found.AddRange(
                    CapacityOperationsIn(trace, field, cache.SyntaxSummaries.Of(code).Assigned.Contains(field.Name))
                );
            }

            return found;
        });

    /// <summary>
    /// The same of one run. With no field, of the collections that it has fetched from anywhere but a field.
    /// </summary>
    public static IEnumerable<CapacityOperation> CapacityOperationsIn(
        Trace trace,
        ISymbol? field,
        bool assigns = false
    ) =>
        trace
            .Changes.Where(change =>
                change.Effect >= Effect.SetCapacity
                && MayBeIn(change.Collection.Region, field)
                && !IsSlots(change.Collection.Region)
            )
            .Select(change => Describe(change, assigns));

    /// <summary>
    /// Whether a collection is the one in a field, or may be: anything but another field's, or one made on the spot.
    /// </summary>
    public static bool MayBeIn(MemoryRegion collection, ISymbol? field) =>
        collection.Home is { IsElement: false, Owner.Root: ExternalRoot.This or ExternalRoot.Statics } home
            ? home.Symbol!.OriginalDefinition.SameAs(field)
            : collection.Made is null;

    /// <summary>
    /// Whether an array is the slots of a pool. Its length limits how many buffers the pool keeps, and not their size.
    /// </summary>
    private static bool IsSlots(MemoryRegion collection) =>
        collection is { IsBuffer: true, Home: not null } && (KnownApis.KindOf(collection.Type) & Family.Reusable) != 0;

    private static CapacityOperation Describe(Change change, bool assigns) =>
        new(
            change.Effect,
            KnownApis.KindOf(
                change.Collection.Type ?? change.Collection.Region.Allocation?.Type ?? change.Collection.Region.Type
            ),
            change.Amount is { } amount && amount.Mentions(term => term.Measures is not null || term.Born > 0)
                ? 0
                : change.Amount?.Known,
            change.Effect == Effect.Trim
                || (change.Effect == Effect.SetCapacity && change.Amount is { Known: not null } or { Term: not null }),
            assigns
        );

    public static bool Initializes(SyntaxNode code, ISymbol field) =>
        code is EqualsValueClauseSyntax
        && (
            (code.Parent as VariableDeclaratorSyntax)?.Identifier
            ?? (code.Parent as PropertyDeclarationSyntax)?.Identifier
        )?.ValueText == field.Name;

    /// <summary>
    /// The runs of the members that pass a test. Null for one that cannot be run, or is one too many.
    /// </summary>
    public static IEnumerable<(Trace? Trace, SyntaxNode Code)> Run(
        CompilationCache cache,
        ISymbol field,
        Width width,
        Func<SyntaxNode, bool> matters,
        CancellationToken cancellation
    )
    {
        int count = 0;
        foreach (SyntaxNode code in cache.CodeAround(field).Where(matters))
        {
            MethodGraph? graph = count++ < Limits.FieldUsers ? cache.GraphOf(code, cancellation) : null;
            ISymbol? member = graph is null ? null : cache.Sources.MemberOf(code, cancellation);
            if (member is null)
            {
                yield return (null, code);
                yield break;
            }

            // Every fault that involves the field rests on these runs, so each has the large budget.
            Budget budget = cache.NewBudget(cancellation);
            budget.Raise();
            Trace trace = new MemberRunner(new StoredValuePolicy(cache, field), member, graph!, budget).Run(width);
            cache.Close(budget);
            yield return (trace, code);
        }
    }

    /// <summary>Null unless a block's size is a multiple of a field that is only ever assigned along with it.</summary>
    private static SizedBlock? WithLength(Value value, ISymbol holder, Trace trace)
    {
        if (
            value
            is not View
            {
                Count: null,
                Offset.Known: 0,
                Region.Made: not null,
                Bounds: { Buffer: null, Size.Terms: [var term] } bounds
            } block
        )
            return null;
        CompilationCache cache = trace.Cache;
        foreach ((ISymbol field, Value stored) in trace.Stores)
        {
            if (
                stored is Number length
                && length.FactorOf(term) > 0
                && bounds.Size.FactorOf(term) / length.FactorOf(term) is > 0 and long scale
                && length * scale == bounds.Size
                && cache.Describe(field).IsPrivate
                && field.IsStatic == holder.IsStatic
                && field.ContainingType.OriginalDefinition.SameAs(holder.ContainingType)
                && trace.Stores.Count(other => other.Field.SameAs(field)) == 1
                && cache
                    .CodeAround(field)
                    .Select(code => cache.SyntaxSummaries.Of(code).Assigned)
                    .All(names => !names.Contains(field.Name) || names.Contains(holder.Name))
            )
                return new(block, field.OriginalDefinition, scale);
        }
        return null;
    }

    /// <summary>Null for a value that means nothing outside its own run.</summary>
    private static Value? Portable(Value value, Trace trace) =>
        value switch
        {
            Number { Known: not null } or Truth { Holds.Depth: 0 } => value,
            Number number when number.Unit?.Type is not null || number.Mentions(term => term.Marshals is not null) =>
                value,

            // Bytes that were tested or mended before they were stored are no longer as they arrived.
            View { Region: { IsFromOutside: true } region }
                when trace.Of<MemoryUse>(region).Exists(use => use.Decides || use.MayWrite) => null,
            View
            {
                Region: { Made: not null } or { Space: MemorySpace.Literal } or { Ceiling: not null },
                Query: null
            } => value,
            _ => null,
        };

    private static bool AreAlike(Value first, Value second) =>
        first is SizedBlock sized
            ? second is SizedBlock twin && sized.Length.SameAs(twin.Length) && sized.Scale == twin.Scale
        : first is View one && second is View other
            ? one.Type.SameAs(other.Type)
                && (one.Count?.Known, one.Offset?.Known, one.Region.Count?.Known)
                    == (other.Count?.Known, other.Offset?.Known, other.Region.Count?.Known)
                && (one.Region.Space, one.Region.IsFromOutside, one.Region.CanMove, one.Region.Ceiling)
                    == (other.Region.Space, other.Region.IsFromOutside, other.Region.CanMove, other.Region.Ceiling)
        : first == second
            || (
                first is Number { Known: null, Unit: { } unit }
                && second is Number { Known: null } number
                && unit == number.Unit
            );

    private sealed record Question(ISymbol Field, Width? Width);

    /// <summary>Inlines the calls whose results are stored in one field.</summary>
    private sealed class StoredValuePolicy(CompilationCache cache, ISymbol field)
        : InliningPolicy(cache, WatchedEvents.Memory | WatchedEvents.Collections | WatchedEvents.Stores)
    {
        public override bool ShouldInline(Call call, CancellationToken cancellation) => false;

        public override void FindRefinements(Trace trace, HashSet<ISymbol> refinements)
        {
            foreach ((ISymbol stored, Value value) in trace.Stores)
            {
                if (
                    field.SameAs(stored.OriginalDefinition)
                    && ((value as View)?.Region.Origin ?? (value as Number)?.Term?.Origin)
                        is { Unread: IMethodSymbol maker } origin
                    && (value is View || maker.ReturnType.IsNativeAddress())
                    && May(maker, SyntaxHint.Makes | SyntaxHint.Moves)
                )
                    Refine(refinements, origin);
            }
        }
    }
}
