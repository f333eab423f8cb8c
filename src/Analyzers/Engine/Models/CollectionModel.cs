using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>
/// What the known members do with collections: the ones that they make, and the changes that they raise.
/// </summary>
internal sealed class CollectionModel(
    Machine machine,
    Recorder recorder,
    Heap heap,
    Allocations allocations,
    Slices slices,
    Sequences sequences
)
{
    private readonly List<MemoryRegion> _listSpans = [];

    /// <summary>The result of a call, or null if it is unknown.</summary>
    /// <param name="call">The call. Each lambda among its operands has been run.</param>
    /// <param name="made">What the call gives as far as memory goes.</param>
    public Value? Apply(Call call, Value? made)
    {
        CollectionOp op = call.Api!.CollectionOp;
        ITypeSymbol type = machine.Real(call.Type);
        IOperation at = call.Operation;
        var self = call[0] as View;
        switch (op)
        {
            case CollectionOp.Create:
                return Create(call, type);
            case CollectionOp.Allocate or CollectionOp.Load:
                return Allocate(call, type, made);
            case CollectionOp.Rent
                when machine.Watches(WatchedEvents.Collections) && !machine.Watches(WatchedEvents.Memory):
                return Rent(call, type);
            case CollectionOp.CollectAsync:
                ITypeSymbol collected = Awaited(type);
                return new Aggregate(
                    Aggregate.Result,
                    allocations.WithFacts(
                        allocations.Object(collected, at),
                        new AllocationFacts(collected, op) { IsFull = true, Doubler = $"'{call.Name}'" },
                        null
                    )
                );
            case CollectionOp.Generate:
                var length = call[1] as Number;
                return sequences.Lazy(type, new(op, Shape.Sized) { Ceiling = length?.Known }, length);
            case CollectionOp.Stream:
                return sequences.Lazy(type, new(op, Shape.Streamed));
            case CollectionOp.Resize when call.Operands.Length == 2:
                heap.Load(call[0], at);
                View longer = allocations.Buffer(
                    MemorySpace.Unknown,
                    machine.Real(call.Method.Parameters[0].Type),
                    machine.AsNumber(call[1]),
                    at
                );
                heap.Store(call[0], allocations.WithFacts(longer, new AllocationFacts(longer.Type, op), null), at);
                return null;
            case CollectionOp.CopyTo or CollectionOp.Recycle when call[1] is View other:
                recorder.Raise(
                    recorder.Prepare(op == CollectionOp.CopyTo ? Effect.AddMany : Effect.Recycle, other, at, op)
                );
                return null;
            case >= CollectionOp.ToList and <= CollectionOp.Copy:
                return Collect(call, type, self, made as View);
            case var _ when self is null:
                return made;
            case CollectionOp.Inner:
                return heap.Read(heap.Member(self.Region, call.Method, type));
            case CollectionOp.Written:
                return Written(call, self, type);
            case CollectionOp.ExposeBuffer
                when type is IArrayTypeSymbol
                    && self.Region.Allocation?.Size is { Max: >= AllocationFacts.LargeSource }:
                Change(call, self);
                return Written(call, self, type) with { Retainer = new(call.At, call.At, IsNarrow: false) };
            case CollectionOp.Slice when made is null && self.Element is not null:
                bool hasRange = call.ParameterOf(2)?.Type.IsWhole() == true;
                return slices.Slice(self, hasRange ? call[1] : null, hasRange ? call[2] : null, type, at) with
                {
                    Element = null,
                };
            case CollectionOp.Slice:
                return made;
            case CollectionOp.Match when !call.Api.Has(ApiTrait.ShowsArgument):
            case CollectionOp.PickOne when type.IsIn(Family.Lookup) || call.Method.ContainingType.IsIn(Family.Lookup):
                return sequences.Pick(call, self);
            case CollectionOp.Match:
                return call[call.First] is View input ? sequences.Pick(call, input) : null;
            case CollectionOp.PickOne:
                return call.Api.Has(ApiTrait.MayGiveDefault) ? null : sequences.ElementOf(self, type);
            case var _ when op.IsLazyOperator():
                return sequences.Operate(call, self);
            case CollectionOp.Length or CollectionOp.Capacity or CollectionOp.Position when call.Operands.Length == 1:
                return Measure(call, self);
            case CollectionOp.Contains or CollectionOp.Fetch:
                return Fetch(call, self, type);
            default:
                Change(call, self);

                // A builder's methods, and the helpers that shrink, give their receiver back.
                return type.IsIn(Family.StringBuilder) || (op == CollectionOp.Trim && type.IsIn(Family.Growable))
                    ? self
                    : made;
        }
    }

    /// <summary>
    /// A collection gains or loses elements, so what was known of them and of their number no longer holds.
    /// </summary>
    public void Resized(View collection, Effect effect, Value? added = null)
    {
        MemoryRegion region = collection.Region;
        bool isSingle = effect == Effect.Add && !(machine.Iteration?.Start > region.Born);
        // A removal by a predicate can leave any number. After any other change the count is tied to what it was.
        (region.Readings, region.IsWritten) = (null, effect != Effect.RemoveMany);
        region.ClearedAt =
            effect == Effect.Clear ? machine.Arithmetic.Tick()
            : effect is Effect.Trim or Effect.SetCapacity ? region.ClearedAt
            : 0;
        region.Ceiling =
            isSingle ? region.Ceiling + 1
            : effect is Effect.Add or Effect.AddMany or Effect.SetLength or Effect.Unknown ? null
            : region.Ceiling;
        if (region.Allocation is { Length: not null } allocation && region.Ceiling == allocation.Length)
            region.Ceiling++;
        if (
            isSingle
            && added is not null
            && region.Items is { Count: < Limits.Items } items
            && region.Made?.When == machine.Path
        )
            items.Add(added);
        else
            region.Items = null;
    }

    /// <summary>
    /// A list or a table from a call that cannot be read. Whoever made it, it has room for all that it holds. Null for
    /// any other result.
    /// </summary>
    public Value? Fetched(Call call, ValueOrigin origin)
    {
        if (
            !machine.Watches(WatchedEvents.Collections)
            || call.Member.IsShort
            || call.Method
                is not { MethodKind: MethodKind.Ordinary or MethodKind.DelegateInvoke, RefKind: RefKind.None }
        )
            return null;
        ITypeSymbol type = machine.Real(call.Type),
            result = Awaited(type);
        if (!result.IsIn(Family.List | Family.Hashed) || machine.Fresh(result, origin) is not View fetched)
            return null;
        fetched.Region.Fetched = call.At;
        fetched = allocations.WithFacts(
            fetched,
            new AllocationFacts(result, CollectionOp.Fetch) { IsFull = true },
            null
        );
        return type.IsIn(Family.Task) ? new Aggregate(Aggregate.Result, fetched) : fetched;
    }

    /// <summary>Notes that a span shows the array inside a list.</summary>
    public void Expose(MemoryRegion list, MemoryRegion span)
    {
        span.List = list;
        _listSpans.Add(span);
    }

    /// <summary>What a task gives. Any other type is itself.</summary>
    public static ITypeSymbol Awaited(ITypeSymbol type) =>
        type is INamedTypeSymbol { TypeArguments: [var result] } && type.IsIn(Family.Task) ? result : type;

    /// <summary>Code that was not inlined gets a collection.</summary>
    public void PassToUnknown(Call call, int index, View view)
    {
        if (call.ParameterOf(index) is not { } parameter || (KnownApis.KindOf(view.Type) & Family.Mutable) == 0)
            return;

        bool mayChange =
            parameter.RefKind is RefKind.Ref or RefKind.Out
            || ((KnownApis.KindOf(parameter.Type) & Family.Mutable) != 0 && !parameter.Type.IsReadOnlyCollection())
            || parameter.Type.IsBufferWriter();
        if (mayChange)
            Resized(view, Effect.Unknown);
        else
            recorder.Reads(view, call.Operation);
        if (mayChange && recorder.Prepare(Effect.Unknown, view, call.Operation) is { } change)
            recorder.Raise(change with { Callee = call.Member.Code is null ? null : call.Method });
    }

    private static Effect EffectOf(Call call, Number? amount) =>
        call.Api!.CollectionOp switch
        {
            CollectionOp.Add
                when call.Type.IsIn(Family.StringBuilder)
                    && call[1] is View { Region.Space: not MemorySpace.Literal, Type: { } text }
                    && text.SpecialType is SpecialType.System_String or SpecialType.None => Effect.AddMany,
            CollectionOp.Add => Effect.Add,
            CollectionOp.AddMany => Effect.AddMany,
            CollectionOp.RemoveOne => Effect.RemoveOne,
            CollectionOp.RemoveRange
                when call[1] is Number { Known: 0 }
                    && amount?.Term is { IsCapacity: false, Measures: { } all }
                    && all == (call[0] as View)?.Region => Effect.Clear,
            CollectionOp.RemoveWhere or CollectionOp.RemoveAllOf or CollectionOp.RemoveRange => Effect.RemoveMany,
            CollectionOp.Position
            or CollectionOp.Seek when call.Operands.Skip(1).All(operand => operand is Number { Known: 0 }) =>
                Effect.Rewind,
            CollectionOp.Clear => Effect.Clear,
            CollectionOp.SetLength or CollectionOp.Length when amount is not null => amount.Known == 0
                ? Effect.Clear
                : Effect.SetLength,
            CollectionOp.Trim or CollectionOp.DemandFull => Effect.Trim,
            CollectionOp.Reserve or CollectionOp.ReserveExact => Effect.Reserve,
            CollectionOp.Capacity => Effect.SetCapacity,
            _ => Effect.Read,
        };

    /// <summary>A pool gives at least what is asked for.</summary>
    private Value Rent(Call call, ITypeSymbol type)
    {
        Number size = machine.AsNumber(call[1]);
        ITypeSymbol block =
            type as IArrayTypeSymbol
            ?? machine.Cache.Compilation.CreateArrayTypeSymbol(((INamedTypeSymbol)type).TypeArguments[0]);
        var allocation = new AllocationFacts(block, CollectionOp.Rent)
        {
            IsFull = size.Known is not (>= 0 and <= AllocationFacts.FewElements),
            Length = size.Known > 0 ? size.Known : null,
            Size = size,
        };
        View rented = allocations.WithFacts(
            allocations.Buffer(MemorySpace.Unknown, block, null, call.Operation),
            allocation,
            null
        );
        return type is IArrayTypeSymbol ? rented : new Aggregate("Memory", rented);
    }

    /// <summary>The part of a writer's buffer that has been filled, which keeps all of it alive.</summary>
    private View Written(Call call, View writer, ITypeSymbol type) =>
        machine.Fresh(type) is View part && writer.Region.Allocation is not null
            ? part with
            {
                Region = writer.Region,
                Retainer = new(call.At, call.At, IsNarrow: true),
            }
            : (View)machine.Fresh(type);

    private View Create(Call call, ITypeSymbol type)
    {
        View made = allocations.Object(type, call.Operation);
        var allocation = new AllocationFacts(type, CollectionOp.Create);
        if (call.ParameterOf(0)?.Type is not { } first || first.IsWhole() || first.ItemType() is null)
        {
            made.Region.Items = [];
            return allocations.WithFacts(
                made,
                allocation with
                {
                    Size = call.ParameterOf(0)?.Type.IsWhole() == true ? machine.AsNumber(call[0]) : null,
                },
                0
            );
        }

        var source = call[0] as View;
        bool hasInitializer = call.Operation.Syntax is BaseObjectCreationExpressionSyntax { Initializer: not null };
        return sequences.Collect(
            made,
            source,
            allocation with
            {
                Doubler = !hasInitializer && Shapes.IsQuery(source) ? "its constructor" : null,
            },
            call.Operation,
            !type.IsIn(Family.Hashed)
        );
    }

    private Value Allocate(Call call, ITypeSymbol type, Value? made)
    {
        bool isAwaited = type.IsIn(Family.Task);
        type = Awaited(type);
        Number? size =
            call.Api!.CollectionOp == CollectionOp.Allocate && call.ParameterOf(call.First)?.Type.IsWhole() == true
                ? machine.AsNumber(call[call.First])
                : null;
        if (type.IsIn(Family.Growable))
            return allocations.WithFacts(
                allocations.Object(type, call.Operation),
                new AllocationFacts(type, CollectionOp.Create) { Size = size },
                0
            );

        View buffer =
            ((made as Aggregate)?.Field ?? made) as View
            ?? allocations.Buffer(MemorySpace.Unknown, type, size, call.Operation);
        buffer.Region.CanMove &= call.ParameterOf(1).Role() != ParameterRole.Pinned || call[1] == Truth.False;
        buffer = allocations.WithFacts(
            buffer,
            new AllocationFacts(type, call.Api.CollectionOp)
            {
                IsFull = !(size?.Max <= AllocationFacts.FewElements),
                Length = size?.Known,
            },
            size?.Known
        );
        return isAwaited ? new Aggregate(Aggregate.Result, buffer) : buffer;
    }

    private View Collect(Call call, ITypeSymbol type, View? source, View? made)
    {
        CollectionOp op = call.Api!.CollectionOp;
        bool isExact = op is CollectionOp.ToList or CollectionOp.ToArray;
        if (made is null && type is IArrayTypeSymbol)
            made = source is { Element: not null, Query: null }
                ? slices.Copy(source, type, call.Operation)
                : allocations.Buffer(MemorySpace.Unknown, type, source?.Count, call.Operation);

        // ToDictionary asks a query for its count on newer frameworks.
        string? doubler = op switch
        {
            CollectionOp.ToList when Shapes.Of(source) == Shape.Streamed => "'ToList'",
            CollectionOp.ToTable
                when Shapes.IsQuery(source)
                    && (
                        type.IsIn(Family.HashSet)
                        || (Shapes.Of(source) != Shape.Counted && source!.Query?.CollectionOp != CollectionOp.Sort)
                    ) => $"'{call.Name}'",
            CollectionOp.FindAll => "'FindAll'",
            _ => null,
        };
        View result = sequences.Collect(
            made ?? allocations.Object(type, call.Operation),
            source,
            new AllocationFacts(type, op) { Doubler = doubler },
            call.Operation,
            isExact
        );
        for (int index = 1; index < call.Operands.Length; index++)
        {
            if (call[index] is Yield projection && call.ParameterOf(index).Role() != ParameterRole.KeySelector)
                recorder.RecordStore(projection.Value, result.Region, call.Operation);
        }

        return result;
    }

    /// <summary>A count is the same number until the collection changes, or the loop goes round.</summary>
    private Number Measure(Call call, View collection)
    {
        MemoryRegion region = collection.Region;
        CollectionOp op = call.Api!.CollectionOp;
        if (collection.Count is { } known && op == CollectionOp.Length)
            return known;

        recorder.RecordUse(UseKind.Measure, collection, call.Operation);
        var key = new Measurement(op, machine.Iteration);
        bool isOwn = collection.Query is null or { Narrows: false, Widens: false };
        if (isOwn && !heap.Rereads && region.Readings is not null && region.Readings.TryGetValue(key, out Value? read))
            return (Number)read;

        // A loop that began after the collection was made may add to it further down.
        double most =
            op == CollectionOp.Length && region.Made is not null && !(machine.Iteration?.Start > region.Born)
                ? Allocations.AtMost(collection) ?? double.PositiveInfinity
                : double.PositiveInfinity;
        var count = Number.Of(
            new Term(machine.Arithmetic.Tick(), call.Name)
            {
                Min = 0,
                Max = most,
                Measures = isOwn ? region : null,
                IsCapacity = op == CollectionOp.Capacity,
                FollowsClear =
                    op != CollectionOp.Capacity && region.ClearedAt > (region.Home is null ? 0 : machine.LastCallOut),
                Origin = region.Origin,
                Loss =
                    isOwn
                    && region
                        is { IsWritten: false }
                            and ({ Origin.IsInput: true } or { Made: not null, Ceiling: null })
                        ? null
                        : new([collection]),
            }
        );
        if (isOwn)
            (region.Readings ??= [])[key] = count;
        return count with { Unit = Unit.Elements(collection.Type.ItemType()) };
    }

    private Value Fetch(Call call, View collection, ITypeSymbol type)
    {
        int last = call.Operands.Length - 1;
        if (call.ParameterOf(last) is { RefKind: RefKind.Out } output)
            heap.Store(call[last], heap.AnyElement(collection.Region, machine.Real(output.Type)), call.Operation);
        if (type.SpecialType != SpecialType.System_Boolean)
            return heap.AnyElement(collection.Region, type);

        var key = new Lookup(call[1], machine.Iteration);
        if (
            !heap.Rereads
            && call[1] is Number or View
            && collection.Region.Readings?.TryGetValue(key, out Value? known) == true
        )
            return known!;
        var found = new Term(machine.Arithmetic.Tick(), call.Name)
        {
            Min = 0,
            Max = 1,
            Loss = new(call.Operands),
            Table = collection.Type.IsIn(Family.List) ? null : collection.Region,
        };
        return (collection.Region.Readings ??= [])[key] = new Truth(machine.Logic.IsSet(found));
    }

    private void Change(Call call, View collection)
    {
        CollectionOp op = call.Api!.CollectionOp;
        int last = call.Operands.Length - 1;
        Number? amount =
            op != CollectionOp.Add && last > 0 && call.ParameterOf(last)?.Type.IsWhole() == true
                ? machine.AsNumber(call[last])
                : null;
        Effect effect = EffectOf(call, amount);
        var items =
            op
                is CollectionOp.AddMany
                    or CollectionOp.RemoveAllOf
                    or CollectionOp.RemoveWhere
                    or CollectionOp.RemoveRange
            || effect == Effect.AddMany
                ? call.Operands.Skip(1).OfType<View>().FirstOrDefault()
                : null;
        if (recorder.Prepare(effect, collection, call.Operation, op) is { } change)
        {
            recorder.Raise(
                change with
                {
                    Amount = amount,
                    Start = op == CollectionOp.RemoveRange && last == 2 ? machine.AsNumber(call[1]) : null,
                    Key = op == CollectionOp.RemoveOne && call.Api.Has(ApiTrait.TakesElement) ? call[1] : null,
                    Items = items,
                    ItemsAtMost =
                        call.Api.Has(ApiTrait.Formats) || op == CollectionOp.Add ? null : Allocations.AtMost(items),
                    Test =
                        call[1] is Yield test && op == CollectionOp.RemoveWhere
                            ? machine.AsCondition(test.Value)
                            : null,
                    Since = (call[1] as Yield)?.Start ?? 0,
                }
            );
            if (machine.Iteration is not null && ResizeOf(call, collection, amount) is { } resize)
                machine.Trace.Resizes.Add(resize);
        }

        if (effect is Effect.Read or Effect.Rewind)
            return;
        if (!effect.Removes() || effect == Effect.SetLength)
        {
            foreach (MemoryRegion span in _listSpans.Where(span => span.List == collection.Region))
                machine.Trace.Others.Add(new Reallocation(machine.Now(call.Operation), span));
        }
        collection.Region.IsReserved |= effect is Effect.Reserve or Effect.SetCapacity;
        Resized(
            collection,
            effect,
            op == CollectionOp.Add && last == 1 && call.Api.Has(ApiTrait.TakesElement) ? call[1] : null
        );
        if (op == CollectionOp.AddMany && items is not null)
            sequences.Pour(items, collection.Region, call.Operation);
    }

    private Resize? ResizeOf(Call call, View collection, Number? amount) =>
        call.Api!.CollectionOp switch
        {
            CollectionOp.Capacity => new(machine.Now(call.Operation), collection, call.Name)
            {
                Total = amount,
                IsTrim = amount?.Term is { IsCapacity: false } count && count.Measures == collection.Region,
            },
            CollectionOp.ReserveExact when call.Api.Has(ApiTrait.TakesTotal) => new(
                machine.Now(call.Operation),
                collection,
                call.Name
            )
            {
                Total = amount,
            },

            // A hash table's legal sizes are geometric by themselves.
            _ when collection.Type.IsIn(Family.Hashed | Family.OrderedTable) => null,
            CollectionOp.ReserveExact => new(machine.Now(call.Operation), collection, call.Name)
            {
                Total =
                    Number.Of(
                        new Term(machine.Arithmetic.Tick(), "Count") { Measures = collection.Region, Loss = Loss.Total }
                    ) + amount,
            },
            CollectionOp.Trim when call.Api.Has(ApiTrait.FitsExactly) && amount is null => new(
                machine.Now(call.Operation),
                collection,
                call.Name
            )
            {
                IsTrim = true,
            },
            _ => null,
        };

    private sealed record Measurement(CollectionOp CollectionOp, Iteration? Iteration);

    private sealed record Lookup(Value Key, Iteration? Iteration);
}
