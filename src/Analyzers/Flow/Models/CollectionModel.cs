using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>What the known members do with collections: the ones that they make, and the changes that they raise.</summary>
internal sealed class CollectionModel(Machine machine, Recorder recorder, Heap heap, Allocations allocations, Slices slices, Sequences sequences)
{
    /// <summary>The result of a call, or null if it is unknown.</summary>
    /// <param name="call">The call. Each lambda among its operands has been run.</param>
    /// <param name="made">What the call gives as far as memory goes.</param>
    public Value? Apply(Call call, Value? made)
    {
        Verb verb = call.Api!.Verb;
        ITypeSymbol type = machine.Real(call.Type);
        IOperation at = call.Operation;
        var self = call[0] as View;
        switch (verb)
        {
            case Verb.Create:
                return Create(call, type);
            case Verb.Allocate or Verb.Load:
                return Allocate(call, type, made);
            case Verb.Rent when machine.Watches(Watch.Collections) && !machine.Watches(Watch.Memory):
                return Rent(call, type);
            case Verb.CollectAsync:
                ITypeSymbol collected = Awaited(type);
                return new Aggregate(
                    Aggregate.Result,
                    allocations.Stocked(allocations.Object(collected, at), new Stock(collected, verb) { IsFull = true, Doubler = $"'{call.Name}'" }, null)
                );
            case Verb.Generate:
                var length = call[1] as Number;
                return sequences.Lazy(type, new(verb, Shape.Sized) { Ceiling = length?.Known }, length);
            case Verb.Stream:
                return sequences.Lazy(type, new(verb, Shape.Streamed));
            case Verb.Resize when call.Operands.Length == 2:
                heap.Load(call[0], at);
                View longer = allocations.Buffer(Root.Unknown, machine.Real(call.Method.Parameters[0].Type), machine.AsNumber(call[1]), at);
                heap.Store(call[0], allocations.Stocked(longer, new Stock(longer.Type, verb), null), at);
                return null;
            case Verb.CopyTo or Verb.Recycle when call[1] is View other:
                recorder.Raise(recorder.Prepare(verb == Verb.CopyTo ? Effect.AddMany : Effect.Recycle, other, at, verb));
                return null;
            case >= Verb.ToList and <= Verb.Copy:
                return Collect(call, type, self, made as View);
            case var _ when self is null:
                return made;
            case Verb.Inner:
                return heap.Read(heap.Member(self.Storage, call.Method, type));
            case Verb.Written:
                return Written(call, self, type);
            case Verb.ExposeBuffer when type is IArrayTypeSymbol && self.Storage.Stock?.Size is { Max: >= Stock.LargeSource }:
                Change(call, self);
                return Written(call, self, type) with { Window = new(call.At, call.At, IsNarrow: false) };
            case Verb.Slice when made is null && self.Element is not null:
                bool hasRange = call.ParameterOf(2)?.Type.IsWhole() == true;
                return slices.Slice(self, hasRange ? call[1] : null, hasRange ? call[2] : null, type, at) with { Element = null };
            case Verb.Slice:
                return made;
            case Verb.Match when call.Name != "Match":
            case Verb.PickOne when type.IsIn(Family.Lookup) || call.Method.ContainingType.IsIn(Family.Lookup):
                return sequences.Pick(call, self);
            case Verb.Match:
                return call[call.First] is View input ? sequences.Pick(call, input) : null;
            case Verb.PickOne:
                return call.Name.EndsWith("OrDefault", StringComparison.Ordinal) ? null : sequences.ElementOf(self, type);
            case var _ when verb.IsLazyOperator():
                return sequences.Operate(call, self);
            case Verb.Length or Verb.Capacity or Verb.Position when call.Operands.Length == 1:
                return Measure(call, self);
            case Verb.Contains or Verb.Fetch:
                return Fetch(call, self, type);
            default:
                Change(call, self);

                // A builder's methods, and the helpers that shrink, give their receiver back.
                return type.IsIn(Family.StringBuilder) || (verb == Verb.Trim && type.IsIn(Family.Growable)) ? self : made;
        }
    }

    /// <summary>A collection gains or loses elements, so what was known of them and of their number no longer holds.</summary>
    public void Resized(View collection, Effect effect, Value? added = null)
    {
        Storage storage = collection.Storage;
        bool isSingle = effect == Effect.Add && !(machine.Turn?.Start > storage.Born);
        // A removal by a predicate can leave any number. After any other change the count is tied to what it was.
        (storage.Readings, storage.IsWritten) = (null, effect != Effect.RemoveMany);
        storage.ClearedAt =
            effect == Effect.Clear ? machine.Arithmetic.Tick()
            : effect is Effect.Trim or Effect.SetCapacity ? storage.ClearedAt
            : 0;
        storage.Ceiling =
            isSingle ? storage.Ceiling + 1
            : effect is Effect.Add or Effect.AddMany or Effect.SetLength or Effect.Unknown ? null
            : storage.Ceiling;
        if (storage.Stock is { Length: not null } stock && storage.Ceiling == stock.Length)
            storage.Ceiling++;
        if (isSingle && added is not null && storage.Items is { Count: < Limits.Items } items && storage.Made?.When == machine.Path)
            items.Add(added);
        else
            storage.Items = null;
    }

    /// <summary>A list or a table from a call that cannot be read. Whoever made it, it has room for all that it holds. Null for any other result.</summary>
    public Value? Fetched(Call call, Lineage lineage)
    {
        if (
            !machine.Watches(Watch.Collections)
            || call.Member.IsShort
            || call.Method is not { MethodKind: MethodKind.Ordinary or MethodKind.DelegateInvoke, RefKind: RefKind.None }
        )
            return null;
        ITypeSymbol type = machine.Real(call.Type),
            result = Awaited(type);
        if (!result.IsIn(Family.List | Family.Hashed) || machine.Fresh(result, lineage) is not View fetched)
            return null;
        fetched.Storage.Fetched = call.At;
        fetched = allocations.Stocked(fetched, new Stock(result, Verb.Fetch) { IsFull = true }, null);
        return type.IsIn(Family.Task) ? new Aggregate(Aggregate.Result, fetched) : fetched;
    }

    /// <summary>What a task gives. Any other type is itself.</summary>
    public static ITypeSymbol Awaited(ITypeSymbol type) => type is INamedTypeSymbol { TypeArguments: [var result] } && type.IsIn(Family.Task) ? result : type;

    /// <summary>Code that was not followed gets a collection.</summary>
    public void Lend(Call call, int index, View view)
    {
        if (call.ParameterOf(index) is not { } parameter || (KnownApis.KindOf(view.Type) & Family.Mutable) == 0)
            return;

        bool mayChange =
            parameter.RefKind is RefKind.Ref or RefKind.Out
            || ((KnownApis.KindOf(parameter.Type) & Family.Mutable) != 0 && !parameter.Type.IsReadOnlyCollection())
            || parameter.Type.Is("System.Buffers.IBufferWriter`1");
        if (mayChange)
            Resized(view, Effect.Unknown);
        else
            recorder.Reads(view, call.Operation);
        if (mayChange && recorder.Prepare(Effect.Unknown, view, call.Operation) is { } change)
            recorder.Raise(change with { Callee = call.Member.Code is null ? null : call.Method });
    }

    private static Effect EffectOf(Call call, Number? amount) =>
        call.Api!.Verb switch
        {
            Verb.Add
                when call.Type.IsIn(Family.StringBuilder)
                    && call[1] is View { Storage.Root: not Root.Literal, Type.SpecialType: SpecialType.System_String or SpecialType.None } => Effect.AddMany,
            Verb.Add => Effect.Add,
            Verb.AddMany => Effect.AddMany,
            Verb.RemoveOne => Effect.RemoveOne,
            Verb.RemoveRange
                when call[1] is Number { Known: 0 } && amount?.Term is { IsCapacity: false, Measures: { } all } && all == (call[0] as View)?.Storage =>
                Effect.Clear,
            Verb.RemoveWhere or Verb.RemoveAllOf or Verb.RemoveRange => Effect.RemoveMany,
            Verb.Position or Verb.Seek when call.Operands.Skip(1).All(operand => operand is Number { Known: 0 }) => Effect.Rewind,
            Verb.Clear => Effect.Clear,
            Verb.SetLength or Verb.Length when amount is not null => amount.Known == 0 ? Effect.Clear : Effect.SetLength,
            Verb.Trim or Verb.DemandFull => Effect.Trim,
            Verb.Reserve or Verb.ReserveExact => Effect.Reserve,
            Verb.Capacity => Effect.SetCapacity,
            _ => Effect.Read,
        };

    /// <summary>A pool gives at least what is asked for.</summary>
    private Value Rent(Call call, ITypeSymbol type)
    {
        Number size = machine.AsNumber(call[1]);
        ITypeSymbol block = type as IArrayTypeSymbol ?? machine.Codebase.Compilation.CreateArrayTypeSymbol(((INamedTypeSymbol)type).TypeArguments[0]);
        var stock = new Stock(block, Verb.Rent)
        {
            IsFull = size.Known is not (>= 0 and <= Stock.FewElements),
            Length = size.Known > 0 ? size.Known : null,
            Size = size,
        };
        View rented = allocations.Stocked(allocations.Buffer(Root.Unknown, block, null, call.Operation), stock, null);
        return type is IArrayTypeSymbol ? rented : new Aggregate("Memory", rented);
    }

    /// <summary>The part of a writer's buffer that has been filled, which keeps all of it alive.</summary>
    private View Written(Call call, View writer, ITypeSymbol type) =>
        machine.Fresh(type) is View part && writer.Storage.Stock is not null
            ? part with
            {
                Storage = writer.Storage,
                Window = new(call.At, call.At, IsNarrow: true),
            }
            : (View)machine.Fresh(type);

    private View Create(Call call, ITypeSymbol type)
    {
        View made = allocations.Object(type, call.Operation);
        var stock = new Stock(type, Verb.Create);
        if (call.ParameterOf(0)?.Type is not { } first || first.IsWhole() || first.ItemType() is null)
        {
            made.Storage.Items = [];
            return allocations.Stocked(made, stock with { Size = call.ParameterOf(0)?.Type.IsWhole() == true ? machine.AsNumber(call[0]) : null }, 0);
        }

        var source = call[0] as View;
        bool hasInitializer = call.Operation.Syntax is BaseObjectCreationExpressionSyntax { Initializer: not null };
        return sequences.Collect(
            made,
            source,
            stock with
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
        Number? size = call.Api!.Verb == Verb.Allocate && call.ParameterOf(call.First)?.Type.IsWhole() == true ? machine.AsNumber(call[call.First]) : null;
        if (type.IsIn(Family.Growable))
            return allocations.Stocked(allocations.Object(type, call.Operation), new Stock(type, Verb.Create) { Size = size }, 0);

        View buffer = ((made as Aggregate)?.Field ?? made) as View ?? allocations.Buffer(Root.Unknown, type, size, call.Operation);
        buffer.Storage.CanMove &= call.ParameterOf(1)?.Name != "pinned" || call[1] == Truth.False;
        buffer = allocations.Stocked(buffer, new Stock(type, call.Api.Verb) { IsFull = !(size?.Max <= Stock.FewElements), Length = size?.Known }, size?.Known);
        return isAwaited ? new Aggregate(Aggregate.Result, buffer) : buffer;
    }

    private View Collect(Call call, ITypeSymbol type, View? source, View? made)
    {
        Verb verb = call.Api!.Verb;
        bool isExact = verb is Verb.ToList or Verb.ToArray;
        if (made is null && type is IArrayTypeSymbol)
            made = source is { Element: not null, Query: null }
                ? slices.Copy(source, type, call.Operation)
                : allocations.Buffer(Root.Unknown, type, source?.Count, call.Operation);

        // ToDictionary asks a query for its count on newer frameworks.
        string? doubler = verb switch
        {
            Verb.ToList when Shapes.Of(source) == Shape.Streamed => "'ToList'",
            Verb.ToTable
                when Shapes.IsQuery(source) && (type.IsIn(Family.HashSet) || (Shapes.Of(source) != Shape.Counted && source!.Query?.Verb != Verb.Sort)) =>
                $"'{call.Name}'",
            Verb.FindAll => "'FindAll'",
            _ => null,
        };
        View result = sequences.Collect(
            made ?? allocations.Object(type, call.Operation),
            source,
            new Stock(type, verb) { Doubler = doubler },
            call.Operation,
            isExact
        );
        for (int index = 1; index < call.Operands.Length; index++)
        {
            if (call[index] is Yield projection && call.ParameterOf(index)?.Name != "keySelector")
                recorder.Hold(projection.Value, result.Storage, call.Operation);
        }

        return result;
    }

    /// <summary>A count is the same number until the collection changes, or the loop goes round.</summary>
    private Number Measure(Call call, View collection)
    {
        Storage storage = collection.Storage;
        Verb verb = call.Api!.Verb;
        if (collection.Count is { } known && verb == Verb.Length)
            return known;

        recorder.Touch(Act.Measure, collection, call.Operation);
        var key = new Measurement(verb, machine.Turn);
        bool isOwn = collection.Query is null or { Narrows: false, Widens: false };
        if (isOwn && !heap.Rereads && storage.Readings is not null && storage.Readings.TryGetValue(key, out Value? read))
            return (Number)read;

        // A loop that began after the collection was made may add to it further down.
        double most =
            verb == Verb.Length && storage.Made is not null && !(machine.Turn?.Start > storage.Born)
                ? Allocations.AtMost(collection) ?? double.PositiveInfinity
                : double.PositiveInfinity;
        var count = Number.Of(
            new Term(machine.Arithmetic.Tick(), call.Name)
            {
                Min = 0,
                Max = most,
                Measures = isOwn ? storage : null,
                IsCapacity = verb == Verb.Capacity,
                FollowsClear = verb != Verb.Capacity && storage.ClearedAt > (storage.Home is null ? 0 : machine.LastCallOut),
                Lineage = storage.Lineage,
                Loss = isOwn && storage is { IsWritten: false } and ({ Lineage.IsInput: true } or { Made: not null, Ceiling: null }) ? null : new([collection]),
            }
        );
        if (isOwn)
            (storage.Readings ??= [])[key] = count;
        return count with { Unit = Unit.Elements(collection.Type.ItemType()) };
    }

    private Value Fetch(Call call, View collection, ITypeSymbol type)
    {
        int last = call.Operands.Length - 1;
        if (call.ParameterOf(last) is { RefKind: RefKind.Out } output)
            heap.Store(call[last], heap.AnyElement(collection.Storage, machine.Real(output.Type)), call.Operation);
        if (type.SpecialType != SpecialType.System_Boolean)
            return heap.AnyElement(collection.Storage, type);

        var key = new Lookup(call[1], machine.Turn);
        if (!heap.Rereads && call[1] is Number or View && collection.Storage.Readings?.TryGetValue(key, out Value? known) == true)
            return known!;
        var found = new Term(machine.Arithmetic.Tick(), call.Name)
        {
            Min = 0,
            Max = 1,
            Loss = new(call.Operands),
            Table = collection.Type.IsIn(Family.List) ? null : collection.Storage,
        };
        return (collection.Storage.Readings ??= [])[key] = new Truth(machine.Logic.IsSet(found));
    }

    private void Change(Call call, View collection)
    {
        Verb verb = call.Api!.Verb;
        int last = call.Operands.Length - 1;
        Number? amount = verb != Verb.Add && last > 0 && call.ParameterOf(last)?.Type.IsWhole() == true ? machine.AsNumber(call[last]) : null;
        Effect effect = EffectOf(call, amount);
        var items =
            verb is Verb.AddMany or Verb.RemoveAllOf or Verb.RemoveWhere or Verb.RemoveRange || effect == Effect.AddMany
                ? call.Operands.Skip(1).OfType<View>().FirstOrDefault()
                : null;
        if (recorder.Prepare(effect, collection, call.Operation, verb) is { } change)
        {
            recorder.Raise(
                change with
                {
                    Amount = amount,
                    Start = verb == Verb.RemoveRange && last == 2 ? machine.AsNumber(call[1]) : null,
                    Key = verb == Verb.RemoveOne && call.Name == "Remove" ? call[1] : null,
                    Items = items,
                    ItemsAtMost = call.Name == "AppendFormat" || verb == Verb.Add ? null : Allocations.AtMost(items),
                    Test = call[1] is Yield test && verb == Verb.RemoveWhere ? machine.AsCondition(test.Value) : null,
                    Since = (call[1] as Yield)?.Start ?? 0,
                }
            );
            if (machine.Turn is not null && ResizeOf(call, collection, amount) is { } resize)
                machine.Trace.Resizes.Add(resize);
        }

        if (effect is Effect.Read or Effect.Rewind)
            return;
        Resized(collection, effect, verb == Verb.Add && last == 1 && call.Name == "Add" ? call[1] : null);
        if (verb == Verb.AddMany && items is not null)
            sequences.Pour(items, collection.Storage, call.Operation);
    }

    private Resize? ResizeOf(Call call, View collection, Number? amount) =>
        (call.Api!.Verb, call.Name) switch
        {
            (Verb.Capacity, _) => new(machine.Now(call.Operation), collection, call.Name)
            {
                Total = amount,
                IsTrim = amount?.Term is { IsCapacity: false } count && count.Measures == collection.Storage,
            },
            (Verb.ReserveExact, "EnsureCapacity") => new(machine.Now(call.Operation), collection, call.Name) { Total = amount },

            // A hash table's legal sizes are geometric by themselves.
            _ when collection.Type.IsIn(Family.Hashed | Family.OrderedTable) => null,
            (Verb.ReserveExact, _) => new(machine.Now(call.Operation), collection, call.Name)
            {
                Total = Number.Of(new Term(machine.Arithmetic.Tick(), "Count") { Measures = collection.Storage, Loss = Loss.Total }) + amount,
            },
            (Verb.Trim, "TrimExcess" or "ShrinkToFit") when amount is null => new(machine.Now(call.Operation), collection, call.Name) { IsTrim = true },
            _ => null,
        };

    private sealed record Measurement(Verb Verb, Turn? Turn);

    private sealed record Lookup(Value Key, Turn? Turn);
}
