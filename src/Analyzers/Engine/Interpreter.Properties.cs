using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

// Properties and indexers, and the members that a foreach calls.
internal sealed partial class Interpreter
{
    private Value Property(IPropertyReferenceOperation reference)
    {
        if (reference.Arguments.Length == 1 && reference.AsAccess() is not null)
            return Element(reference);
        if (reference.IsImplicit && Current(reference, asVariable: false) is { } element)
            return element;

        IPropertySymbol property = reference.Property;
        Member member = Cache.Describe(property);
        if (
            property.ContainingType is
            { IsValueType: false, IsAnonymousType: false, SpecialType: not SpecialType.System_String }
        )
            MutableReads += member.IsFieldLike && property.SetMethod is not { IsInitOnly: false } ? 0 : 1;
        Value value = member.IsFieldLike ? Stored(reference) : Load(Access(reference), reference);
        if (_unknownCalls.SeesTypes(reference, property, member))
            (value is Truth { Holds.Depth: 1 } flag ? flag.Holds.Atom.Form : value as Number)?.TieToTypes();
        return value;
    }

    /// <summary>A property as a variable: what it gives a ref to, or else its accessors.</summary>
    private Value Access(IPropertyReferenceOperation reference)
    {
        IPropertySymbol property = reference.Property;
        if ((property.GetMethod ?? property.SetMethod) is not { } accessor)
            return _heap.Temporary(Unbound(reference), reference.Type);

        Value[] operands = Operands(reference.Instance, accessor, reference.Arguments, out bool isVariable);
        var access = new Accessor(
            reference,
            property.GetMethod is null ? [.. operands.Take(operands.Length - 1)] : operands,
            isVariable
        );
        return property.RefKind == RefKind.None ? access : Get(access);
    }

    private Call CallOf(Accessor access, IMethodSymbol method, Value[] operands, IOperation at) =>
        new(_machine.Now(at), method, Cache.Describe(method), operands)
        {
            Api = Cache.Describe(access.Property.Property).Api,
            ReceiverIsVariable = access.ReceiverIsVariable,
        };

    private Value Get(Accessor access)
    {
        IPropertySymbol property = access.Property.Property;
        if (property.GetMethod is not { } getter || _machine.IsDead)
            return Value.Unknown;

        Call call = CallOf(access, getter, access.Operands, access.Property);
        if (call.Api is not null || property.RefKind != RefKind.None)
            return Dispatch(call);
        if (Inline(call, isResult: false) is { } result)
            return result;

        // A getter may assign, as `int Next => _at++` does. It then has the effects of a method.
        if (call.Member.Code is { } code && Cache.SyntaxSummaries.Of(code).Assigned.Count > 0)
        {
            Value given = _unknownCalls.Skip(call);
            if (access.ReceiverIsVariable)
            {
                ValueOrigin origin = _unknownCalls.OriginOf(call);
                _machine.EachView(call[0], variable => _heap.Forget(variable, origin), depth: 0);
                return given;
            }
        }

        // A property is taken to give the same value until something may have changed it.
        Value owner =
            property.IsStatic ? new View(_heap.Statics)
            : access.ReceiverIsVariable ? _heap.Load(call[0], call.Operation)
            : call[0];
        return owner is GuardedValues ? ReadEach(owner, call, property) : Read(owner, call, property);
    }

    private Value ReadEach(Value owner, Call call, IPropertySymbol property) =>
        _machine.Each(owner, one => Read(one, call, property));

    private Value Read(Value owner, Call call, IPropertySymbol property)
    {
        // A property of the framework is as good as a field. The user's own may compute anything.
        bool isComputed = call.Member.Code is not null || !call.Member.IsFramework;
        return owner switch
        {
            View view when property.IsIndexer => Indexed(
                view,
                call,
                call.Member.Code is null ? null : _unknownCalls.OriginOf(call)
            ),
            View { Region: var region } when !(property.IsStatic && !call.Member.IsOwn && property.Type.IsWhole()) =>
                _heap.Read(
                    Heap.Known(region, property)
                        ?? _heap.Member(
                            region,
                            property,
                            property.Type,
                            isComputed ? _unknownCalls.OriginOf(call) : null
                        )
                ),
            Aggregate fields when !call.Member.IsOwn && fields[property.Name] is { } held => held,
            _ => Result(call, _unknownCalls.OriginOf(call)),
        };
    }

    private Value Indexed(View collection, Call call, ValueOrigin? unread)
    {
        _recorder.RecordUse(UseKind.Read, collection.Via(Route.Part), call.Operation);
        _recorder.Reads(collection, call.Operation);
        if (unread is not null || call.Operands.Length != 2 || (_heap.Rereads && call.Type.IsScalar()))
            return Result(call, unread);
        if (
            call[1] is Number { Known: >= 0 and long index }
            && collection is { Query: null, Region.Items: { } items }
            && index < items.Count
            && collection.Type.IsIn(Family.List)
        )
            return items[(int)index];
        return !call.Type.IsScalar() && _heap.CellOf(collection.Region, call[1], call.Type) is { } cell
            ? _heap.Read(cell)
            : _heap.AnyElement(collection.Region, call.Type);
    }

    private void Set(Accessor access, Value value, IOperation at)
    {
        IPropertySymbol property = access.Property.Property;
        if (property.SetMethod is not { } setter)
            return;

        Call call = CallOf(access, setter, [.. access.Operands, value], at);
        if (
            call.Api is { CollectionOp: CollectionOp.Length or CollectionOp.Capacity or CollectionOp.Position }
            || call.Member.Code is not null
            || access.ReceiverIsVariable
        )
        {
            Dispatch(call.Member.Code is null ? call : call with { Api = null });
            return;
        }

        _machine.EachView(
            property.IsStatic ? new View(_heap.Statics) : call[0],
            owner =>
            {
                _recorder.RecordUse(UseKind.Write, owner.Via(Route.Part), at);
                if (!property.IsIndexer)
                {
                    _heap.Write(_heap.Member(owner.Region, property, property.Type), value, at);
                    return;
                }

                if (property.ContainingType.Arity == 2)
                {
                    _recorder.Raise(_recorder.Prepare(Effect.Add, owner, at, CollectionOp.Add));
                    _collections.Resized(owner, Effect.Add);
                }

                _heap.WriteElement(
                    owner.Region,
                    call.Operands.Length == 3 && !property.Type.IsScalar()
                        ? _heap.CellOf(owner.Region, call[1], property.Type)
                        : null,
                    value,
                    at
                );
            },
            depth: 0
        );
    }

    /// <summary>The calls that a foreach makes, whatever it reads. Null for any other call.</summary>
    private Value? Enumerate(IInvocationOperation call)
    {
        if (
            call.TargetMethod.Name
                is WellKnownMemberNames.GetEnumeratorMethodName
                    or WellKnownMemberNames.GetAsyncEnumeratorMethodName
            && call.Instance is { } collection
        )
        {
            Value source = Identified(collection);
            _machine.EachView(
                source,
                view =>
                {
                    _recorder.RecordUse(UseKind.Read, view, call)?.Decides = true;
                    _recorder.Reads(view, call);
                },
                depth: 0
            );
            return new Enumerator(source);
        }

        if (
            call.TargetMethod.Name
                is not (WellKnownMemberNames.MoveNextMethodName or WellKnownMemberNames.MoveNextAsyncMethodName)
            || EnumeratorOf(call.Instance) is not { } enumerator
            || Frame.LoopState is not { Iteration: { } iteration } loopState
        )
            return null;

        iteration.Source = _machine.Alternatives(enumerator.Source) is [{ Value: View only }] ? only : null;
        iteration.Elements = CountOf(iteration.Source);
        iteration.MaxTrips = _machine
            .Alternatives(enumerator.Source)
            .Max(one => (double?)Allocations.AtMost(one.Value) ?? double.PositiveInfinity as double?)
            ?? iteration.MaxTrips;
        Truth hasMore = loopState.Phase switch
        {
            Phase.Opening when iteration.Source is { Count: { } count, Query: null or { Narrows: false } } => new Truth(
                Logic.AtLeast(count, 1)
            ),
            Phase.Opening when iteration.Source is { IsWhole: true, Region.Items.Count: > 0 } => Truth.True,
            Phase.First => Truth.True,
            _ when iteration.Source is { Region.IsEndless: true, Query: null } => new Truth(
                Logic.Not(_machine.Stopped())
            ),
            _ when iteration.MaxTrips <= 1 && loopState.Phase != Phase.Opening && loopState.Loop.TestsFirst =>
                Truth.False,
            _ => new Truth(
                _machine.Either(
                    "has more",
                    loopState.Phase == Phase.Opening && iteration.Elements is not null
                        ? new Loss([enumerator.Source])
                        : null
                )
            ),
        };
        return call.TargetMethod.Name == WellKnownMemberNames.MoveNextMethodName
            ? hasMore
            : new Aggregate(Aggregate.Result, hasMore);
    }

    /// <summary>The number of elements that a foreach meets. Null if the caller may choose it freely.</summary>
    private Number? CountOf(View? sequence) =>
        sequence switch
        {
            { Count: { } count, Query: null or { Narrows: false } } => count,
            { IsWhole: true, Region.Items: { } items } => Number.Of(items.Count),
            { Region.Origin.IsInput: true } => null,
            _ => Arithmetic.AnyLength(new Loss([sequence ?? Value.Unknown])),
        };

    private Enumerator? EnumeratorOf(IOperation? instance) =>
        instance is IFlowCaptureReferenceOperation capture
        && _machine.Assigned(CaptureOf(capture.Id, capture.Type)) is var held
            ? (held is View { AccessPath.Cell: var temporary } ? _machine.Assigned(temporary) : held) as Enumerator
            : null;

    /// <summary>The element that a foreach is at, or its variable. Null for any other property.</summary>
    private Value? Current(IPropertyReferenceOperation reference, bool asVariable)
    {
        if (!reference.IsImplicit || EnumeratorOf(reference.Instance) is not { } enumerator)
            return null;

        return _machine.Each(enumerator.Source, source =>
        {
            if (source is not View { Element: { } element, Query: null, Region.Items: null } buffer)
            {
                Value item = source is View sequence
                    ? _sequences.ElementOf(
                        sequence,
                        sequence.Query is null && sequence.Element is not null ? sequence.Element : reference.Type,
                        sequence.Region.Items is null ? null : LoopIndex()
                    )
                    : Value.Unknown;
                return asVariable ? _heap.Temporary(item, reference.Type) : item;
            }

            View variable = _heap.ElementOf(buffer, LoopIndex(), element);
            return asVariable ? variable : _heap.Load(variable, reference);
        });
    }

    /// <summary>How many elements the innermost <c>foreach</c> has passed.</summary>
    private Number LoopIndex()
    {
        Iteration? iteration = _machine.Iteration;
        var index = Number.Of(
            new Term(Arithmetic.Tick(), "index")
            {
                Min = 0,
                Induction = iteration is null ? null : new InductionVariable(iteration, Number.Zero),
                Recurrence = iteration is null ? null : new Recurrence(iteration, Number.Of(iteration.Ordinal)),
            }
        );
        index.Term!.Recurrence?.Next = index + Number.One;
        return index;
    }
}
