using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

/// <summary>Computes conversions and operators.</summary>
internal sealed class OperatorEvaluator(Interpreter interpreter, ModelSet models)
{
    private readonly Machine _machine = models.Machine;
    private readonly Sizes _sizes = models.Sizes;
    private readonly Recorder _recorder = models.Recorder;
    private readonly Heap _heap = models.Heap;
    private readonly Comparisons _comparisons = models.Comparisons;
    private readonly Allocations _allocations = models.Allocations;
    private readonly Slices _slices = models.Slices;
    private readonly QueryModel _answers = models.Queries;
    private readonly MemoryModel _memory = models.Memory;

    public Value Convert(IConversionOperation conversion)
    {
        IOperation operand = conversion.Operand;
        ITypeSymbol? type = _machine.Real(conversion.Type);

        // A lambda that becomes an expression tree is only described.
        if (operand is IFlowAnonymousFunctionOperation && type.IsExpressionTree())
            return Value.Unknown;
        if (
            type.IsView()
            && conversion.OperatorMethod is null
            && operand.Type is { TypeKind: TypeKind.Struct } inline
            && !inline.IsView()
            && operand.Kind != OperationKind.DefaultValue
            && !operand.IsStackAlloc()
        )
            return interpreter.Inline(operand, type.Element(), type);
        if (
            conversion.OperatorMethod is { } method
            && !conversion.KeepsTarget()
            && !type.IsIndex()
            && method.ContainingType.SpecialType == SpecialType.None
        )
            return Operator(conversion, method, interpreter.Evaluate(operand));

        Value value = interpreter.Evaluate(operand);
        if (
            type is IPointerTypeSymbol
            && !conversion.IsImplicit
            && Site.Recognise(conversion, _machine.Cache.Compilation) is { } site
        )
            return CastPointer(value, site, operand.Type);
        return value is GuardedValues choice ? ConvertEach(choice, type, conversion) : Convert(value, type, conversion);
    }

    private Value ConvertEach(GuardedValues choice, ITypeSymbol? type, IConversionOperation conversion) =>
        _machine.Each(choice, one => Convert(one, type, conversion));

    private Value CastPointer(Value pointer, Site site, ITypeSymbol? type) =>
        _machine.Each(pointer, one =>
            one == Value.Null ? one : _memory.Cast(site, one as View ?? (View)_machine.Fresh(type), null)!
        );

    /// <summary>The result of a conversion that has no model. It is the same each time for one value.</summary>
    private Value Opaque(Value value, ITypeSymbol type) =>
        _comparisons.Remember(type, [value], () => _machine.Fresh(type, new ValueOrigin(new Loss([value]))));

    public Value Convert(Value value, ITypeSymbol? type, IConversionOperation conversion)
    {
        ITypeSymbol? from = conversion.Operand.Type;
        if (from.IsNullable() && type is { IsValueType: true } && !type.IsNullable())
            value = _answers.Unwrap(value, type);
        switch (value)
        {
            case Number number when type.IsWhole():
                return from.IsScalar() && !from.IsWhole()
                    ? Opaque(number, type!)
                    : _machine.Arithmetic.Convert(number, type!);
            case Number when type is IPointerTypeSymbol:
                return Opaque(value, type);
            case Constant when type.IsScalar() && value != Value.Null:
                return Value.Unknown;
            case View view when type is null:
                return view;
            case View { Element: not null } view when type.IsScalar() && !type.CanHoldAddress():
                _recorder.RecordUse(UseKind.Measure, view, conversion);
                return Value.Unknown;
            case View { Element: not null } view when type.IsScalar():
                return view with { Type = type };
            case View view when type is IPointerTypeSymbol { PointedAtType: var pointee }:
                return view with
                {
                    Type = type,
                    Element = pointee.SpecialType == SpecialType.System_Void ? view.Element : pointee,
                    Count = null,
                    BytesLeft = _sizes.Room(view),
                    Bounds = _sizes.BoundsOf(view),
                    Cursor = from.IsScalar() ? _machine.Now(conversion) : view.Cursor,
                    AccessPath =
                        view.Element.SameAs(pointee) || pointee.SpecialType == SpecialType.System_Void
                            ? view.AccessPath
                            : null,
                };
            case View view when type.IsView():
                return _slices.Slice(view with { Element = type.Element() }, null, null, type, conversion);
            case View { Type: { } known } view when !conversion.Conversion.IsImplicit && type.IsReferenceType:
                return !RuntimeCasts.CanBeBoth(known, type) && conversion.IsTryCast ? Value.Null
                    : _machine.Cache.Compilation.HasImplicitConversion(known, type) ? view
                    : view with { Type = type, Element = view.Element ?? type.Element() };

            // A box keeps its type, which a number does not know.
            case Number
            or Truth
                when type is { IsReferenceType: true }
                    && _machine.Watches(WatchedEvents.Memory)
                    && conversion.Parent is ISimpleAssignmentOperation:
                View box = _allocations.Object(_machine.Real(from), conversion);
                box.Region.Answers = new() { [value is Number ? nameof(Number) : nameof(Truth)] = value };
                return box;
            // A conversion that makes a struct of some other value, as that to a union does, is not modelled.
            case not Constant when IsUnmodelled(conversion, from, type):
                return _machine.Fresh(type, new ValueOrigin(new Loss([value])));
            default:
                return value;
        }
    }

    private static bool IsUnmodelled(IConversionOperation conversion, ITypeSymbol? from, ITypeSymbol? type) =>
        conversion.Conversion is { IsImplicit: true, IsIdentity: false, IsReference: false }
        && conversion.Type is { TypeKind: TypeKind.Struct or TypeKind.Class, SpecialType: SpecialType.None }
        && from is not null
        && type is { IsTupleType: false }
        && !type.IsNullable()
        && !type.IsIndex()
        && conversion.GetConversion()
            is { IsBoxing: false, IsConditionalExpression: false, IsSwitchExpression: false, IsDefaultLiteral: false }
        && !from.SameAs(conversion.Type);

    public Value Unary(IUnaryOperation unary)
    {
        Value operand = interpreter.Evaluate(unary.Operand);
        if (unary.OperatorKind == UnaryOperatorKind.Hat)
            return new Aggregate(Aggregate.FromEnd, operand);
        if (unary.OperatorMethod is { } method)
            return Operator(unary, method, operand);
        if (unary is { OperatorKind: UnaryOperatorKind.Not, Type.SpecialType: SpecialType.System_Boolean })
            return new Truth(_machine.Logic.Not(_machine.AsCondition(operand)));

        Number? number = unary.Type.IsWhole() ? _machine.AsNumber(operand) : null;
        return unary.OperatorKind switch
        {
            UnaryOperatorKind.Plus => number,
            UnaryOperatorKind.Minus => number * -1,
            UnaryOperatorKind.BitwiseNegation when Arithmetic.RangeOf(unary.Type).Min < 0 => (number * -1) - Number.One,
            _ => null,
        } ?? Value.Unknown;
    }

    public Value Binary(IBinaryOperation binary)
    {
        // A long sum nests to the left, and is walked without recursion.
        IBinaryOperation inner = binary;
        while (inner.LeftOperand is IBinaryOperation { ConstantValue.HasValue: false } left)
            inner = left;

        for (Value value = interpreter.Evaluate(inner.LeftOperand); ; inner = (IBinaryOperation)inner.Parent!)
        {
            Value right = interpreter.Evaluate(inner.RightOperand);
            if (
                inner.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
                && !_machine.Frame.Types.IsEmpty
            )
                NoteTag(inner.LeftOperand, value, right);
            value = Operate(
                inner,
                inner.OperatorKind,
                value,
                right,
                inner.LeftOperand.Type ?? inner.RightOperand.Type,
                inner.OperatorMethod
            );
            if (inner == binary)
                return value;
        }
    }

    /// <summary>
    /// A parameter that is compared with a constant, as in <c>if (kind == 2)</c>, may be the caller's way to say what T
    /// is.
    /// </summary>
    private static void NoteTag(IOperation operand, Value value, Value other)
    {
        if (operand.Unconverted() is IParameterReferenceOperation && other is Number { Known: > 0 })
            (value as Number)?.TieToTypes();
    }

    /// <param name="at">The operation.</param>
    /// <param name="kind">The operator.</param>
    /// <param name="left">One operand.</param>
    /// <param name="right">The other.</param>
    /// <param name="operands">Their type.</param>
    /// <param name="method">The method behind the operator, if there is one.</param>
    public Value Operate(
        IOperation at,
        BinaryOperatorKind kind,
        Value left,
        Value right,
        ITypeSymbol? operands,
        IMethodSymbol? method
    )
    {
        ITypeSymbol? type = _machine.Real(at.Type);
        bool isComparison =
            kind is >= BinaryOperatorKind.Equals and <= BinaryOperatorKind.GreaterThan
            && type?.SpecialType == SpecialType.System_Boolean;
        if (
            isComparison
            && (method is null || left == Value.Null || right == Value.Null || !_machine.Cache.Sources.Declares(method))
        )
        {
            PathCondition holds = _comparisons.Compare(kind, left, right, _machine.Real(operands), at);
            if (kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals)
                _recorder.Matches(
                    kind == BinaryOperatorKind.Equals ? holds : _machine.Logic.Not(holds),
                    at,
                    [left, right]
                );
            return new Truth(holds);
        }

        if (
            method is not null
            && method.ContainingType.SpecialType is not (SpecialType.System_IntPtr or SpecialType.System_UIntPtr)
        )
        {
            Value result = _machine.Cache.Sources.Declares(method) ? Operator(at, method, left, right) : Value.Unknown;
            if (result is Truth equal && kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals)
                _recorder.Matches(
                    kind == BinaryOperatorKind.Equals ? equal.Holds : _machine.Logic.Not(equal.Holds),
                    at,
                    [left, right]
                );
            return result;
        }

        if (type?.SpecialType == SpecialType.System_Boolean)
        {
            (PathCondition first, PathCondition second) = (_machine.AsCondition(left), _machine.AsCondition(right));
            return new Truth(
                kind switch
                {
                    BinaryOperatorKind.And or BinaryOperatorKind.ConditionalAnd => _machine.Logic.And(first, second),
                    BinaryOperatorKind.ExclusiveOr => _machine.Logic.And(
                        _machine.Logic.Or(first, second),
                        _machine.Logic.Not(_machine.Logic.And(first, second))
                    ),
                    _ => _machine.Logic.Or(first, second),
                }
            );
        }

        right = type is IPointerTypeSymbol ? _machine.Unmarked(right) : right;
        if (type.IsWhole() || type is IPointerTypeSymbol)
            return left is GuardedValues || right is GuardedValues
                ? ComputeEach(at, kind, left, right, type!)
                : Compute(at, kind, left, right, type!);
        interpreter.Defer(left);
        interpreter.Defer(right);
        return Value.Unknown;
    }

    private Value ComputeEach(IOperation at, BinaryOperatorKind kind, Value left, Value right, ITypeSymbol type) =>
        _machine.Each(left, one => _machine.Each(right, other => Compute(at, kind, one, other, type)));

    private void Measured(Value pointer, IOperation at) =>
        _machine.EachView(pointer, view => _recorder.RecordUse(UseKind.Measure, view, at));

    private Value Compute(IOperation at, BinaryOperatorKind kind, Value left, Value right, ITypeSymbol type)
    {
        if (right is View { Element: not null } && kind == BinaryOperatorKind.Add)
            (left, right) = (right, left);
        if (left is not View { Element: not null } pointer)
            return type is IPointerTypeSymbol
                ? Value.Unknown
                : Compute(at, kind, _machine.AsNumber(left), _machine.AsNumber(right), type);
        // The memory may move between the taking of two addresses.
        if (
            kind == BinaryOperatorKind.Subtract
            && right is View other
            && other.Region == pointer.Region
            && other.Address != pointer.Address
        )
            _recorder.Follows(other, at);
        if (
            kind == BinaryOperatorKind.Subtract
            && right is View { Element: not null } start
            && _sizes.Of(pointer.Type.Element() ?? _machine.Cache.Byte)?.Known is long size
            && _comparisons.Distance(pointer, start, at) is { } distance
        )
            return _machine.Arithmetic.Divide(distance, size);
        // An address that is rounded down to a power of two stays near where it was.
        if (kind == BinaryOperatorKind.And && right is Number { Known: < 0 and long mask } && (~mask & -mask) == 0)
            return _heap.Moved(
                pointer,
                Number.Of(
                    new Term(_machine.Arithmetic.Tick(), "alignment")
                    {
                        Min = mask + 1,
                        Max = 0,
                        Loss = Loss.Opaque,
                    }
                ),
                Route.Part
            );
        if (right is View { Element: not null } || kind is not (BinaryOperatorKind.Add or BinaryOperatorKind.Subtract))
        {
            _recorder.RecordUse(UseKind.Measure, pointer, at);
            Measured(right, at);
            return Value.Unknown;
        }

        return _heap.Stepped(
            pointer,
            _machine.AsNumber(right),
            type.Element(),
            kind == BinaryOperatorKind.Add ? 1 : -1,
            at
        );
    }

    private Number Compute(IOperation at, BinaryOperatorKind kind, Number left, Number right, ITypeSymbol type)
    {
        // An unsigned number that has wrapped is held as the negative one with the same bits. Only addition and
        // comparison take that into account.
        Number result = _machine.Arithmetic.Apply(kind, left, right, type);
        Number? wrapped = kind switch
        {
            BinaryOperatorKind.Subtract => result,
            BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder or BinaryOperatorKind.RightShift => left,
            _ => null,
        };
        if (wrapped is { Min: < 0 } && Arithmetic.RangeOf(type).Min == 0 && _machine.Watches(WatchedEvents.Memory))
            _machine.Trace.LostTests.Add(new(_machine.Now(at), new Loss([wrapped])) { Unless = wrapped });
        return result;
    }

    public Value AsArgument(Value value, IParameterSymbol parameter) =>
        parameter.RefKind == RefKind.None ? value : _heap.Temporary(value, parameter.Type);

    public Value Operator(IOperation at, IMethodSymbol method, params Value[] operands)
    {
        if (operands.Length != method.Parameters.Length)
            return Value.Unknown;
        for (int index = 0; index < operands.Length; index++)
            operands[index] = AsArgument(operands[index], method.Parameters[index]);
        return interpreter.Dispatch(new Call(_machine.Now(at), method, _machine.Cache.Describe(method), operands));
    }
}
