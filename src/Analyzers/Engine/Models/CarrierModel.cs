using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>
/// The known members that a value passes through or is put in: tasks, holders, caches and other collections.
/// </summary>
internal sealed class CarrierModel(
    Machine machine,
    Recorder recorder,
    Heap heap,
    Allocations allocations,
    Sequences sequences
)
{
    public static Value Produced(Value operand) => operand is Yield result ? result.Value : operand;

    /// <summary>The result of a call, or null if it is unknown. Each lambda among its operands has been run.</summary>
    public Value? Apply(Call call)
    {
        IOperation at = call.Operation;
        ITypeSymbol type = machine.Real(call.Type);
        switch (call.Api!.CollectionOp)
        {
            case CollectionOp.Store when call.Method.ContainingType.IsIn(Family.Cache):
                int stored = Array.FindIndex([.. call.Method.Parameters], parameter =>
                    parameter.Role() == ParameterRole.Stored
                );
                if (stored >= 0)
                    recorder.RecordStore(
                        Produced(call[call.First + stored]),
                        heap.Statics,
                        at,
                        (call[0] as View)?.Region.Home?.Symbol
                            ?? (call[0] as View)?.Type
                            ?? (ISymbol)call.Method.ContainingType
                    );
                return null;
            case CollectionOp.Add
            or CollectionOp.Store when call[0] is View collection && !type.IsIn(Family.StringBuilder):
                for (int index = 1; index < call.Operands.Length; index++)
                {
                    if (IsElement(call.ParameterOf(index)!))
                        recorder.RecordStore(Produced(call[index]), collection.Region, at);
                }

                return call.Api.CollectionOp == CollectionOp.Store && !type.IsScalar()
                    ? heap.AnyElement(collection.Region, type)
                    : null;
            case CollectionOp.Exchange:
                return Exchange(call);
            case CollectionOp.Hold:
                return Hold(call, type);
            case CollectionOp.ToTask
                when call[call.First] is Yield or not View { Type.TypeKind: TypeKind.Delegate }
                    && type is INamedTypeSymbol { TypeArguments: [var result] }:
                // Run unwraps the task of an async lambda.
                Value value = Produced(call[call.First]);
                return value is Aggregate { Name: Aggregate.Result } && !result.IsIn(Family.Task)
                    ? value
                    : new Aggregate(Aggregate.Result, value);
            case CollectionOp.SameTask:
                return call[0];
            case CollectionOp.Result:
                return heap.FieldIn(call[0], Aggregate.Result, type);
            case CollectionOp.WhenAll
                when call[0] is View tasks && type is INamedTypeSymbol { TypeArguments: [IArrayTypeSymbol results] }:
                View all = allocations.Buffer(MemorySpace.Unknown, results, null, at);
                recorder.RecordStore(
                    heap.FieldIn(sequences.ElementOf(tasks, null), Aggregate.Result, null),
                    all.Region,
                    at
                );
                return new Aggregate(Aggregate.Result, all);
            default:
                return null;
        }
    }

    /// <summary>
    /// Whether a parameter takes an element or a factory of one, rather than a state or a value to compare.
    /// </summary>
    private static bool IsElement(IParameterSymbol parameter) =>
        parameter.Role() != ParameterRole.NotStored
        && parameter.OriginalDefinition.Type
            is { TypeKind: TypeKind.TypeParameter or TypeKind.Delegate }
                or { SpecialType: SpecialType.System_Object };

    private Value? Exchange(Call call)
    {
        Value old = heap.Load(call[0], call.Operation);
        for (int index = 1; index < call.Operands.Length; index++)
        {
            if (call.ParameterOf(index).Role() is ParameterRole.NotStored or ParameterRole.Key || call.IsByRef(index))
                continue;
            Value value = Produced(call[index]);
            if (call.Api!.Has(ApiTrait.AddsToTable))
                machine.EachView(old, table => recorder.RecordStore(value, table.Region, call.Operation));
            else if (call.Api.Has(ApiTrait.AlwaysAssigns))
                heap.Store(call[0], value, call.Operation);
            else if (machine.Either("is set", loss: null) is var isSet)
                heap.Store(
                    call[0],
                    machine.Choose([new(isSet, old), new(machine.Logic.Not(isSet), value)]),
                    call.Operation
                );
        }

        return call.Api!.Has(ApiTrait.GivesOldValue) ? old : null;
    }

    private Value? Hold(Call call, ITypeSymbol type)
    {
        if (type.IsIn(Family.Holder) && !type.IsReadOnlyCollection())
        {
            // A tuple or a pair names its fields as its parameters, and a lazy value has only one.
            Aggregate? fields = null;
            for (int index = 0; index < call.Operands.Length; index++)
            {
                string name = call[index] is Yield ? "Value" : call.ParameterOf(index)?.Name ?? "Value";
                fields = new(char.ToUpperInvariant(name[0]) + name.Substring(1), Produced(call[index]), fields);
            }

            return type.IsThreadLocal() ? Around(fields, type, call) : fields;
        }

        if (!type.IsIn(Family.Immutable))
            return call[0] is View whole
                ? whole with
                {
                    Type = type,
                    Query = new(CollectionOp.Hold, Shape.Sized) { Source = whole, Ceiling = Allocations.AtMost(whole) },
                }
                : null;

        View made = Around(null, type, call);
        for (int index = 0; index < call.Operands.Length; index++)
        {
            if (call.ParameterOf(index)?.OriginalDefinition.Type is ITypeParameterSymbol)
                recorder.RecordStore(call[index], made.Region, call.Operation);
            else if (call[index] is View others)
                sequences.Pour(others, made.Region, call.Operation);
        }

        return call.Api!.Has(ApiTrait.Extends)
            ? allocations.WithFacts(
                made,
                new AllocationFacts(type, CollectionOp.Hold) { Pieces = [call[0] as View, null] },
                null
            )
            : made;
    }

    private View Around(Value? contents, ITypeSymbol type, Call call)
    {
        View holder = allocations.Object(type, call.Operation);
        recorder.RecordStore(contents ?? Value.Unknown, holder.Region, call.Operation, call.Method);
        return holder;
    }
}
