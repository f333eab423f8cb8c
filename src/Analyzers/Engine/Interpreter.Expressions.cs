using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

// The value of each kind of operation.
internal sealed partial class Interpreter
{
    private CellMap? _afterGivingUp;

    public Value Evaluate(IOperation? operation)
    {
        if (operation is null)
            return Value.Unknown;
        if (operation.ConstantValue.HasValue)
            return ConstantOf(operation);
        if (Nesting >= Limits.Nesting)
            return GiveUp(operation);
        Budget.Spend();
        Nesting++;
        Value value = Compute(operation);
        Nesting--;
        return value;
    }

    /// <summary>Code that is not run may have done anything.</summary>
    public Value GiveUp(IOperation code)
    {
        // A deep expression gives up once for each of its branches. The variables are lost the first time, and need not
        // be again.
        if (_machine.Cells != _afterGivingUp)
        {
            LoseVariables(Frame, onlyCaptured: false);
            _trace.LostTests.Add(new(_machine.Now(code), Loss.Total));
        }

        _afterGivingUp = _machine.Cells;
        _trace.MarkIncomplete();
        return Value.Unknown;
    }

    [MethodImpl(Hot.Path)]
    private Value Compute(IOperation operation)
    {
        switch (operation.Kind)
        {
            case OperationKind.LocalReference or OperationKind.ParameterReference:
                return Named(
                    CellOf(operation) is { Variable: null or { Region.IsRetyped: false } } cell && !IsRef(operation)
                        ? _heap.Read(cell)
                        : Load(Locate(operation), operation),
                    operation
                );
            case OperationKind.FieldReference:
                return Named(Field((IFieldReferenceOperation)operation), operation);
            case OperationKind.PropertyReference:
                return Named(Property((IPropertyReferenceOperation)operation), operation);
            case OperationKind.ArrayElementReference:
                return Element(operation);
            case OperationKind.InstanceReference:
                return ((IInstanceReferenceOperation)operation).ReferenceKind == InstanceReferenceKind.PatternInput
                        ? _patterns.Input
                    : operation.Type is { IsValueType: true } ? _heap.Load(This(), operation)
                    : This();
            case OperationKind.FlowCapture:
                return Capture((IFlowCaptureOperation)operation);
            case OperationKind.FlowCaptureReference:
                CaptureId id = ((IFlowCaptureReferenceOperation)operation).Id;
                return Frame.Body.CapturesVariable(id)
                    ? Load(Locate(operation), operation)
                    : _machine.Get(CaptureOf(id, operation.Type));
            case OperationKind.ExpressionStatement:
                return Evaluate(((IExpressionStatementOperation)operation).Operation);
            case OperationKind.SimpleAssignment:
                return Assign((ISimpleAssignmentOperation)operation);
            case OperationKind.CompoundAssignment:
                return Compound((ICompoundAssignmentOperation)operation);
            case OperationKind.Increment or OperationKind.Decrement:
                return Increment((IIncrementOrDecrementOperation)operation);
            case OperationKind.DeconstructionAssignment:
                return _patterns.Deconstruct((IDeconstructionAssignmentOperation)operation);
            case OperationKind.Conversion:
                return _operators.Convert((IConversionOperation)operation);
            case OperationKind.Binary:
                return _operators.Binary((IBinaryOperation)operation);
            case OperationKind.Unary:
                return _operators.Unary((IUnaryOperation)operation);
            case OperationKind.Invocation:
                var call = (IInvocationOperation)operation;
                return Named(
                    call.TargetMethod.RefKind == RefKind.None ? Invoke(call) : _heap.Load(Invoke(call), call),
                    call
                );
            case OperationKind.ObjectCreation:
                return Create((IObjectCreationOperation)operation);
            case OperationKind.IsNull:
                return new Truth(_types.IsNull(Evaluate(((IIsNullOperation)operation).Operand)));
            case OperationKind.IsType:
                var test = (IIsTypeOperation)operation;
                return new Truth(
                    _types.IsInstance(
                        Evaluate(test.ValueOperand),
                        test.ValueOperand.Unconverted().Type,
                        test.TypeOperand
                    )
                );
            case OperationKind.IsPattern:
                var match = (IIsPatternOperation)operation;
                return new Truth(_patterns.Match(Evaluate(match.Value), match.Value.Unconverted().Type, match.Pattern));
            default:
                return ComputeRare(operation);
        }
    }

    private Value ComputeRare(IOperation operation)
    {
        switch (operation)
        {
            case IDefaultValueOperation:
                return _heap.Default(operation.Type);
            case ISizeOfOperation size:
                return _sizes.Asked(_machine.Real(size.TypeOperand));
            case ITypeOfOperation type:
                return new TypeValue(_machine.Real(type.TypeOperand));
            case IAddressOfOperation address:
                return AddressOf(address);
            case IAwaitOperation awaited:
                Value task = Evaluate(awaited.Operation);
                Suspend();
                MayThrow();
                return Named(_heap.FieldIn(task, Aggregate.Result, awaited.Type), awaited);
            case IArrayCreationOperation array:
                return NewArray(array);
            case ITupleOperation tuple:
                return Fields(tuple.Elements.Select((element, index) => ($"Item{index + 1}", element)));
            case IAnonymousObjectCreationOperation anonymous:
                return Fields(
                    anonymous
                        .Initializers.OfType<ISimpleAssignmentOperation>()
                        .Select(member => (member.Target.Member()?.Name ?? "", member.Value))
                );
            case IRangeOperation range:
                Value start = range.LeftOperand is null ? Number.Zero : Evaluate(range.LeftOperand);
                return new Aggregate(
                    Aggregate.Start,
                    start,
                    new Aggregate(
                        Aggregate.End,
                        range.RightOperand is null
                            ? new Aggregate(Aggregate.FromEnd, Number.Zero)
                            : Evaluate(range.RightOperand)
                    )
                );
            case IDelegateCreationOperation creation:
                return Evaluate(creation.Target);
            case IFlowAnonymousFunctionOperation or IMethodReferenceOperation:
                return Close(operation);
            case ITranslatedQueryOperation query:
                return Evaluate(query.Operation);
            case IDeclarationExpressionOperation declaration:
                return Evaluate(declaration.Expression);
            case IReturnOperation { Kind: OperationKind.YieldReturn, ReturnedValue: { } yielded }:
                Frame.Yields = true;
                Give(Evaluate(yielded), yielded, byRef: false);
                Suspend();
                return Value.Unknown;
            case IInvalidOperation
            or IDynamicInvocationOperation
            or IDynamicObjectCreationOperation
            or IDynamicMemberReferenceOperation
            or IDynamicIndexerAccessOperation:
            case { Kind: OperationKind.None, Syntax: InvocationExpressionSyntax } when !operation.IsPinning():
            case var _ when operation.Kind == NewerRoslyn.FunctionPointerInvocation:
                return Unbound(operation);
        }

        if (operation.AsAccess() is not null)
            return Element(operation);
        if (
            operation.Kind == NewerRoslyn.ImplicitIndexerReference
            && operation.Type?.SpecialType == SpecialType.System_Char
            && operation.Children.ToList() is [{ Type.SpecialType: SpecialType.System_String } whole, var index]
        )
            return Character(whole, index, operation);
        if (operation.IsPinning())
            return Pin(operation);
        if (operation.IsStackAlloc())
            return StackAlloc(operation);
        if (operation.Kind == NewerRoslyn.CollectionExpression)
            return Collection(operation);
        if (NewerRoslyn.Utf8Text(operation) is { } text)
            return _allocations.Literal(operation.Type, SpecialType.System_Byte, Encoding.UTF8.GetByteCount(text));

        if (!OnlyReads(operation.Kind))
            return Unbound(operation, mayAssign: true);
        foreach (IOperation child in operation.Children)
            Defer(Evaluate(child));
        return Value.Unknown;
    }

    private void Suspend()
    {
        foreach (Cell cell in Frame.Variables.Values)
            cell.IsSuspended = cell.Symbol is IParameterSymbol || _machine.IsSet(cell);
    }

    /// <summary>
    /// The kinds that have no model, and are known to do no more than read their operands. A later C# may add any
    /// other.
    /// </summary>
    private static bool OnlyReads(OperationKind kind) =>
        kind
            is OperationKind.InterpolatedString
                or OperationKind.InterpolatedStringText
                or OperationKind.Interpolation
                or OperationKind.NameOf
                or OperationKind.ArrayInitializer
                or OperationKind.TypeParameterObjectCreation
                or OperationKind.CaughtException
                or OperationKind.StaticLocalInitializationSemaphore
                or OperationKind.EventAssignment
                or OperationKind.EventReference
                or OperationKind.TupleBinary
                or OperationKind.Discard
                or OperationKind.Literal
                or OperationKind.Parenthesized
                or OperationKind.Empty
                or OperationKind.YieldBreak;

    private Value ConstantOf(IOperation operation) =>
        operation.ConstantValue.Value switch
        {
            null => operation.Type?.IsValueType == true ? _heap.Default(operation.Type) : Value.Null,
            int number => operation.Kind == OperationKind.SizeOf
                ? _sizes.Asked(((ISizeOfOperation)operation).TypeOperand)
                : Number.Of(number),
            bool truth => Truth.Of(truth),
            string text => _allocations.Literal(text, operation),
            char letter => Number.Of(letter),
            sbyte
            or byte
            or short
            or ushort
            or uint
            or (long and >= -Limits.Magnitude and <= Limits.Magnitude)
            or (ulong and <= Limits.Magnitude) => Number.Of(
                System.Convert.ToInt64(operation.ConstantValue.Value, null)
            ),
            var other => new Constant(other),
        };

    private Value Named(Value value, IOperation at) =>
        value is View { Region.Allocation: not null } or GuardedValues ? _recorder.Name(value, at) : value;

    private Value Fields(IEnumerable<(string Name, IOperation Value)> fields)
    {
        Value whole = Value.Unknown;
        foreach ((string name, IOperation value) in fields)
            whole = Aggregate.With(whole, name, Evaluate(value));
        return whole;
    }

    private Value AddressOf(IAddressOfOperation address) =>
        _machine.Each(Locate(address.Reference), variable =>
            variable is View view
                ? view with
                {
                    Type = _machine.Real(address.Type),
                    Address = address.IsFixedInitializer() ? new(_machine.Now(address), IsFixed: true) : null,
                }
                : Value.Unknown
        );

    private Value Pin(IOperation pinning) =>
        _machine.Each(Evaluate(pinning.Children.FirstOrDefault()), buffer => Pinned(buffer, pinning));

    private Value Pinned(Value buffer, IOperation at) =>
        buffer is View { Element: { } element } view
            ? view with
            {
                Type = Cache.Compilation.CreatePointerTypeSymbol(element),
                Count = null,
                BytesLeft = _sizes.Room(view),
                Retainer = null,
                Bounds = _sizes.BoundsOf(view),
                Address = new(_machine.Now(at), IsFixed: true),
            }
            : Value.Unknown;

    private List<Value> Items(IEnumerable<IOperation> items)
    {
        var values = new List<Value>();
        foreach (IOperation item in items)
        {
            values.Add(Evaluate(item));
            Defer(values[values.Count - 1]);
        }

        return values;
    }

    /// <summary>
    /// The compiler makes no array of constant numbers that go straight into a read-only span. They stay in the
    /// assembly.
    /// </summary>
    private static bool IsAssemblyData(ITypeSymbol? span, IEnumerable<IOperation>? items) =>
        span is { IsRefLikeType: true }
        && span.IsReadOnlyView()
        && span.Element().IsScalar()
        && items?.All(item => item.ConstantValue.HasValue) == true;

    private Value NewArray(IArrayCreationOperation array)
    {
        Value size = Evaluate(array.DimensionSizes.FirstOrDefault());
        foreach (IOperation more in array.DimensionSizes.Skip(1))
            size = Arithmetic.Multiply(_machine.AsNumber(size), _machine.AsNumber(Evaluate(more))) ?? Value.Unknown;

        List<Value> items = array.Initializer is { } initializer ? Items(initializer.ElementValues) : [];
        return _machine.Each(size, one =>
        {
            Number count = _machine.AsNumber(one);
            View made = _allocations.Buffer(MemorySpace.Allocation, _machine.Real(array.Type), count, array, items);
            made.Region.IsConstant = IsAssemblyData(array.Parent?.Type, array.Initializer?.ElementValues);
            made.Region.CanMove = !made.Region.IsConstant;
            for (int index = 0; made.Region.Items is not null && index < items.Count; index++)
                _machine.Set(_heap.CellOf(made.Region, Number.Of(index), made.Element)!, items[index]);
            return _allocations.WithFacts(
                made,
                new AllocationFacts(made.Type, CollectionOp.Allocate)
                {
                    IsFull = items.Count == 0 && !(count.Max <= AllocationFacts.FewElements),
                    Length = count.Known,
                },
                count.Known
            );
        });
    }

    private Value StackAlloc(IOperation operation)
    {
        List<Value> children = Items(operation.Children);
        ITypeSymbol? type = _machine.Real(operation.Type ?? operation.Parent?.Type);
        return _machine.Each(children.Count == 0 ? Value.Unknown : children[0], count =>
        {
            View made = _allocations.Buffer(
                MemorySpace.StackAlloc,
                type,
                _machine.AsNumber(count),
                operation,
                [.. children.Skip(1)]
            );
            return type is IPointerTypeSymbol ? Pinned(made, operation) : made;
        });
    }

    private View Collection(IOperation operation)
    {
        (List<Value> singles, List<Value> spreads) = ([], []);
        Number? capacity = null;
        foreach (IOperation element in operation.Children)
        {
            // The arguments of with(...) go to the constructor, and are no elements.
            if (element is IArgumentOperation argument)
                capacity =
                    Items([argument.Value]) is [var size] && argument.Value.Type.IsWhole()
                        ? _machine.AsNumber(size)
                        : capacity;
            else if (element.Kind == NewerRoslyn.Spread)
                spreads.AddRange(Items(element.Children));
            else
                singles.AddRange(Items([element]));
        }

        var sources = spreads.ConvertAll(spread => _machine.Alternatives(spread) is [var only] ? only.Value : spread);
        foreach (Value source in sources)
            _machine.EachView(source, view => _recorder.RecordUse(UseKind.PassReadOnly, view, operation), depth: 0);
        View made = _sequences.Literal(
            _machine.Real(operation.Type ?? operation.Parent?.Type),
            singles,
            sources,
            capacity,
            operation
        );
        made.Region.IsConstant = IsAssemblyData(made.Type, operation.Children);
        for (
            int index = 0;
            made is { Type: IArrayTypeSymbol, Region.Items: not null } && index < singles.Count;
            index++
        )
            _machine.Set(_heap.CellOf(made.Region, Number.Of(index), made.Element)!, singles[index]);
        return made;
    }

    /// <summary>
    /// A call that is dynamic or does not compile, or an operation that is not known, may do anything with what it is
    /// given.
    /// </summary>
    private Value Unbound(IOperation operation, bool mayAssign = false)
    {
        var operands = new List<Value>();
        foreach (IOperation child in operation.Children)
        {
            IOperation operand = (child as IArgumentOperation)?.Value ?? child;
            bool isRef =
                operand.Syntax.Parent is ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
                || (mayAssign && operand.Variable() is not null);
            Value value = isRef ? Locate(operand) : Evaluate(operand);
            Value content = isRef && value is View { AccessPath: { } accessPath } ? _heap.Peek(accessPath) : Value.Null;
            operands.AddRange([value, content]);
            Defer(value);
            _machine.EachView(new Aggregate("", value, new Aggregate("", content)), view =>
            {
                _recorder.RecordUse(UseKind.PassWritable, view, operation, isRef);
                _recorder.Follows(view, operation);
                _recorder.Raise(_recorder.Prepare(Effect.Unknown, view, operation));
                view.Region.ChangedAt = Arithmetic.Tick();
                _heap.Forget(view);
            });
        }

        var loss = new Loss([.. operands]);
        _trace.LostTests.Add(new(_machine.Now(operation), loss));
        _machine.LastCallOut = _machine.LastUnknownCall = Arithmetic.Tick();
        MayThrow(loss);
        return Value.Unknown;
    }
}
