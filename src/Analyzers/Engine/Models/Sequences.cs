using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>What a lambda that was handed to a known method gives, in the place of that operand.</summary>
/// <param name="Value">Its result.</param>
/// <param name="ReadsMutableState">Whether it may give another the next time.</param>
/// <param name="Start">When it began to run.</param>
internal sealed record Yield(Value Value, bool ReadsMutableState, int Start) : Value;

/// <summary>What a run takes for granted of queries.</summary>
internal interface IQueryFacts
{
    /// <summary>Whether the program runs with size-optimised LINQ.</summary>
    bool HasSmallLinq { get; }

    /// <summary>Whether a filter is taken to let nearly every element through.</summary>
    bool KeepsMost(PathLogic logic, PathCondition filter);
}

/// <summary>Lazy queries, and the collects that read them.</summary>
internal sealed class Sequences(
    Machine machine,
    Recorder recorder,
    Heap heap,
    Allocations allocations,
    IQueryFacts facts
)
{
    /// <summary>One element of a sequence, on an iteration that stands for all.</summary>
    public Value ElementOf(View sequence, ITypeSymbol? type, Number? position = null)
    {
        if (sequence.Query?.Element is { } made)
            return made;
        if (
            sequence is not { Region.Items: { Count: > 0 } items }
            || sequence is not { Query: null or { Narrows: false, Widens: false }, Route: Route.Direct }
        )
            return heap.AnyElement(sequence.Region, type);

        // Only a loop's own index tells which element it is at. An example may not choose that.
        Number which = (sequence.Query is null ? position : null)
            ?? Number.Of(
                new Term(machine.Arithmetic.Tick(), "item")
                {
                    Loss = sequence.Query is null && machine.Iteration is null ? null : Loss.Total,
                }
            );
        return machine.Choose([
            .. items.Select(
                (item, index) =>
                    new Alternative(
                        machine.Logic.And(
                            index == 0 ? PathCondition.Always : machine.Logic.AtLeast(which, index),
                            index == items.Count - 1 ? PathCondition.Always : machine.Logic.AtMost(which, index)
                        ),
                        item
                    )
            ),
        ]);
    }

    /// <summary>A sequence that is made as it is read.</summary>
    public View Lazy(ITypeSymbol type, Query query, Number? count = null, ValueOrigin? origin = null) =>
        new(new MemoryRegion(machine.Arithmetic.Tick(), MemorySpace.Unknown, type) { Origin = origin })
        {
            Type = type,
            Query = query,
            Count = count,
        };

    public View Operate(Call call, View source)
    {
        CollectionOp op = call.Api!.CollectionOp;
        ITypeSymbol type = machine.Real(call.Type);
        Shape shape = Shapes.After(call, source, machine.Cache.Compilation, facts.HasSmallLinq);
        long? taken = op == CollectionOp.Take ? (call[1] as Number)?.Known : null;
        bool widens =
                op is CollectionOp.Flatten or CollectionOp.Doubling
                || (op == CollectionOp.Concat && call.Operands.Length > 1)
                || call.Api.Has(ApiTrait.JoinsSequence),
            narrows = op switch
            {
                CollectionOp.Filter when call.Operands.Length > 1 => call[1] is not Yield { Value: var test }
                    || !facts.KeepsMost(machine.Logic, machine.AsCondition(test)),
                CollectionOp.Filter => !IsOwnType(source.Type.ItemType(), type.ItemType()),
                CollectionOp.Skip => call[1] is not Number { Known: not null },
                _ => op is CollectionOp.Take or CollectionOp.Narrow,
            };
        Yield? projection =
            op == CollectionOp.Select
                ? call[1] as Yield
                : call.Operands.Where((_, index) => call.ParameterOf(index).Role() == ParameterRole.ResultSelector)
                    .FirstOrDefault() as Yield;
        bool keepsElements =
            op is not (CollectionOp.Select or CollectionOp.Flatten or CollectionOp.Group or CollectionOp.Doubling);
        var query = new Query(op == CollectionOp.AsEnumerable ? source.Query?.CollectionOp ?? op : op, shape)
        {
            Source = source.Query?.Source ?? source,
            Ceiling = widens ? null : taken ?? Allocations.AtMost(source),
            Narrows = narrows || source.Query?.Narrows == true,
            Widens = widens || source.Query?.Widens == true,
            Element = projection?.Value ?? (keepsElements ? source.Query?.Element : machine.Fresh(type.ItemType())),
            Pieces =
                op == CollectionOp.Concat && widens
                    ? [.. PiecesOf(source), .. call.Api.Has(ApiTrait.JoinsSequence) ? PiecesOf(call[1]) : [null]]
                    : null,
        };
        if (
            op == CollectionOp.Group
            && (source.Region.Allocation is null || source.Retainer is null)
            && !(query.Ceiling <= AllocationFacts.FewElements)
        )
        {
            // The groups are a store of their own, which any one of them keeps alive.
            View groups = allocations.WithFacts(
                allocations.Object(type, call.Operation),
                new AllocationFacts(type, op) { IsFull = true },
                null
            );
            recorder.RecordStore(
                source with
                {
                    Retainer = Open(call, source, false),
                },
                groups.Region,
                call.Operation,
                call.Method
            );
            return groups with { Query = query with { Source = null, Widens = true } };
        }

        bool readsState = Array.Exists(call.Operands, operand =>
            operand is Yield { ReadsMutableState: true } or View { Type.TypeKind: TypeKind.Delegate }
        );
        RetainingView? retainer = Open(call, source, narrows);
        long? exact = Allocations.Exactly(source);
        return source with
        {
            Type = type,
            Query = query,
            Count = op switch
            {
                CollectionOp.Select
                or CollectionOp.Sort
                or CollectionOp.Cast
                or CollectionOp.AsEnumerable when exact is not null => Number.Of(exact.Value),
                CollectionOp.Take when exact is not null && taken is not null => Number.Of(
                    Math.Min(exact.Value, taken.Value)
                ),
                CollectionOp.Skip when exact - (call[1] as Number)?.Known is >= 0 and long rest => Number.Of(rest),
                _ => null,
            },
            Retainer = retainer is null
                ? null
                : retainer with
                {
                    IsNarrow = !widens && (retainer.IsNarrow || (op == CollectionOp.Skip && exact is not null)),
                    ReadsMutableState = retainer.ReadsMutableState || readsState,
                    IsSnapshot =
                        retainer.IsSnapshot
                        || (
                            source.Retainer is null
                            && op == CollectionOp.Filter
                            && readsState
                            && source.Region.Holder is null
                        ),
                },
        };
    }

    /// <summary>One group or match, which keeps all of its source alive.</summary>
    public View Pick(Call call, View source) =>
        new(source.Region)
        {
            Type = machine.Real(call.Type),
            Offset = null,
            Query = new(call.Api!.CollectionOp, Shape.Unknown) { Widens = true },
            Retainer = Open(call, source, isNarrow: true) is { } retainer
                ? retainer with
                {
                    PicksGroup = call.Api.CollectionOp == CollectionOp.PickOne,
                }
                : null,
        };

    /// <summary>A new collection with the elements of a sequence.</summary>
    /// <param name="made">The collection.</param>
    /// <param name="source">The sequence.</param>
    /// <param name="allocation">What is known of the collection besides.</param>
    /// <param name="at">The collect.</param>
    /// <param name="isExact">Whether every element is kept.</param>
    public View Collect(View made, View? source, AllocationFacts allocation, IOperation at, bool isExact)
    {
        long? ceiling = Allocations.AtMost(source);
        bool isSmall = ceiling <= AllocationFacts.FewElements;
        if (source is not null)
            Pour(source, made.Region, at);
        if (source is { IsWhole: true, Region.Items: { } items } && isExact)
            made.Region.Items = [.. items];
        return allocations.WithFacts(
            made,
            allocation with
            {
                IsFull = !isSmall,
                Length = isExact ? Allocations.Exactly(source) : null,
                Doubler = isSmall ? null : allocation.Doubler,
                Pieces = source?.Query?.Pieces ?? [source],
            },
            ceiling
        );
    }

    /// <summary>The elements of a sequence are now in a collection too.</summary>
    public void Pour(View source, MemoryRegion target, IOperation at)
    {
        recorder.Reads(source, at);
        if (source.Query?.Element is { } element)
            recorder.RecordStore(element, target, at);
        else if (!source.Element.IsScalar())
            recorder.RecordStore(source, target, at, takesElements: true);
    }

    /// <summary>A collection expression, from its single elements and its spreads.</summary>
    public View Literal(ITypeSymbol? type, List<Value> singles, List<Value> spreads, Number? capacity, IOperation at)
    {
        Number? count = Number.Of(singles.Count);
        long? ceiling = singles.Count;
        foreach (Value spread in spreads)
            (count, ceiling) = (count + (spread as View)?.Count, ceiling + Allocations.AtMost(spread));

        // A list is made as ToList makes it. Any other target is filled one element at a time.
        bool isList =
                type is INamedTypeSymbol { Arity: 1 }
                && (type.IsIn(Family.List) || type.TypeKind == TypeKind.Interface),
            isMutable =
                isList
                && (
                    type.IsIn(Family.List)
                    || type.Implementation(SpecialType.System_Collections_Generic_ICollection_T) is not null
                ),
            doubles = isMutable && singles.Count == 0 && spreads is [var only]
                ? Shapes.Of(only as View) == Shape.Streamed
                : isList && spreads.Exists(spread => Shapes.IsQuery(spread as View));
        View made = type.Element() is null
            ? allocations.Object(type, at)
            : allocations.Buffer(MemorySpace.Allocation, type, count, at, spreads.Count == 0 ? singles : null);
        if (made.Element is null || spreads.Count > 0)
            singles.ForEach(single => recorder.RecordStore(single, made.Region, at));
        if (made.Element is null && spreads.Count == 0 && singles.Count <= Limits.Items)
            made.Region.Items = singles;
        spreads.ForEach(spread => machine.EachView(spread, source => Pour(source, made.Region, at), depth: 0));

        bool isFull = spreads.Count > 0 && !(ceiling <= AllocationFacts.FewElements);
        var allocation = new AllocationFacts(
            isList
                ? machine
                    .Cache.Compilation.GetTypeByMetadataName("System.Collections.Generic.List`1")
                    ?.Construct(((INamedTypeSymbol)type!).TypeArguments[0])
                : type
        )
        {
            IsFull = isFull,
            Length = count?.Known,
            Size = capacity,
            Doubler = doubles && isFull && capacity is null ? "the collection expression" : null,
            Pieces = [.. spreads.SelectMany(PiecesOf), .. singles.Count == 0 ? [] : new View?[1]],
        };
        return allocations.WithFacts(made, allocation, ceiling);
    }

    /// <summary>The sequences that are joined into one, less those that are plainly empty.</summary>
    private static View?[] PiecesOf(Value sequence) =>
        sequence is not View view ? [null]
        : Allocations.AtMost(view) == 0 ? []
        : view.Query?.Pieces is { Length: <= Limits.Items } pieces ? pieces
        : [view];

    private static bool IsOwnType(ITypeSymbol? input, ITypeSymbol? tested) =>
        input.AndBases().Any(tested.SameAs)
        || (input.IsNullable() && ((INamedTypeSymbol)input!).TypeArguments[0].SameAs(tested));

    private static RetainingView? Open(Call call, View source, bool isNarrow) =>
        source.Region.Allocation is null ? null
        : source.Retainer is { } outer ? outer with { Last = call.At, IsNarrow = outer.IsNarrow || isNarrow }
        : new RetainingView(call.At, call.At, isNarrow);
}
