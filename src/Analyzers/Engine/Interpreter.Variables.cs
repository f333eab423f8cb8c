using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

// Variables: where each expression that can be assigned lies, and the assignments to them.
internal sealed partial class Interpreter
{
    private static readonly object[] Ordinals = [.. Enumerable.Range(0, 16).Cast<object>()];

    private static object KeyOf(int ordinal) => ordinal < Ordinals.Length ? Ordinals[ordinal] : ordinal;

    public static bool IsRef(IOperation variable) =>
        variable
            is ILocalReferenceOperation { Local.IsRef: true }
                or IParameterReferenceOperation { Parameter.RefKind: not RefKind.None };

    /// <summary>
    /// The cell of a local or a parameter. That of a ref holds a view of its variable. Null for anything else.
    /// </summary>
    [MethodImpl(Hot.Path)]
    public Cell? CellOf(IOperation variable)
    {
        var parameter = (variable as IParameterReferenceOperation)?.Parameter;
        if (((ISymbol?)parameter ?? (variable as ILocalReferenceOperation)?.Local) is not { } symbol)
            return null;

        FrameState frame = Frame;
        bool isCaptured = false;
        for (
            ;
            frame.Lexical is not null && !frame.StackFrame.Member.SameAs(symbol.ContainingSymbol);
            frame = frame.Lexical
        )
            isCaptured |= frame.StackFrame.Member is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction };

        // A member uses a primary constructor's parameter as a field, and an extension block's as its receiver.
        if (
            parameter is { ContainingSymbol: INamedTypeSymbol or IMethodSymbol { MethodKind: MethodKind.Constructor } }
            && frame.StackFrame.Member is IMethodSymbol user
            && !user.SameAs(symbol.ContainingSymbol)
        )
            return null;

        object key = parameter is null ? symbol : KeyOf(parameter.Ordinal);
        if (!frame.Variables.TryGetValue(key, out Cell? cell))
        {
            frame.Variables[key] = cell = _machine.Local(
                symbol,
                variable.Type is null ? null : frame.StackFrame.Types.Apply(variable.Type),
                frame.StackFrame
            );
            if (IsRef(variable) && (parameter is not null || frame != Frame))
                cell.Initial = _heap.Address(
                    _machine.Foreign(
                        symbol,
                        variable.Type,
                        new MemoryRegion(0, MemorySpace.Unknown, null)
                        {
                            Root = ExternalRoot.Parameter,
                            Holder = symbol,
                            Origin = ValueOrigin.Input,
                        }
                    )
                );
        }

        cell.IsCaptured |= isCaptured;
        return cell;
    }

    private Cell CaptureOf(CaptureId id, ITypeSymbol? type) =>
        Frame.Captures.TryGetValue(id.GetHashCode(), out Cell? cell)
            ? cell
            : Frame.Captures[id.GetHashCode()] = _machine.Local(null, type, Frame.StackFrame);

    private Value This()
    {
        FrameState frame = Frame;
        while (frame.Lexical is not null)
            frame = frame.Lexical;
        if (frame.This is not null)
            return frame.This;

        ITypeSymbol? type = frame.StackFrame.Member.ContainingType;
        return frame.This = type is { IsValueType: true } ? CallersStruct(type) : new View(Self(type)) { Type = type };
    }

    private static MemoryRegion Self(ITypeSymbol? type) =>
        new(0, MemorySpace.Unknown, type) { Root = ExternalRoot.This, Origin = ValueOrigin.Input };

    private View CallersStruct(ITypeSymbol type) => _heap.Address(_machine.Foreign(null, type, Self(type)));

    private Value Capture(IFlowCaptureOperation capture)
    {
        // A with-expression changes a copy.
        bool isCopy =
            capture.Value.Syntax.Parent is WithExpressionSyntax with && with.Expression == capture.Value.Syntax;
        Value value =
            !Frame.Body.CapturesVariable(capture.Id) ? Evaluate(capture.Value)
            : isCopy ? _heap.Temporary(Evaluate(capture.Value), capture.Value.Type)
            : Locate(capture.Value);
        _machine.Set(
            CaptureOf(capture.Id, capture.Value.Type),
            ReferenceEquals(value, Value.Unknown) ? _machine.Fresh(capture.Value.Type) : value
        );
        return value;
    }

    /// <summary>
    /// A view of the variable that an expression is, or an accessor. Any other value is put in a temporary.
    /// </summary>
    public Value Locate(IOperation operation)
    {
        if (Nesting >= Limits.Nesting)
            return GiveUp(operation);
        Budget.Spend();
        Nesting++;
        Value variable = Find(operation) ?? _heap.Temporary(Evaluate(operation), operation.Type);
        Nesting--;
        return variable;
    }

    private Value? Find(IOperation operation)
    {
        switch (operation)
        {
            case ILocalReferenceOperation or IParameterReferenceOperation when CellOf(operation) is { } cell:
                cell.IsHoisted |= cell.IsSuspended;
                return !IsRef(operation) ? _heap.Address(cell)
                    : _machine.Assigned(cell) is null && cell.Initial is null ? _heap.Elsewhere(operation.Type)
                    : _heap.Read(cell);
            case IParameterReferenceOperation { Parameter: var parameter }:
                return parameter.ContainingSymbol is INamedTypeSymbol ? Receiver(parameter)
                    : parameter.CapturingField() is { } captured ? MemberOf(This(), captured, captured.Type)
                    : _heap.Elsewhere(operation.Type);
            case IInstanceReferenceOperation
            {
                ReferenceKind: InstanceReferenceKind.ContainingTypeInstance,
                Type.IsValueType: true
            }:
                return This();
            case IFlowCaptureReferenceOperation capture when Frame.Body.CapturesVariable(capture.Id):
                return _machine.Assigned(CaptureOf(capture.Id, capture.Type)) ?? _heap.Elsewhere(capture.Type);
            case IFieldReferenceOperation { Field: var field } when !operation.ConstantValue.HasValue:
                return NewerRoslyn.IsRefField(field)
                    ? TargetOf((IFieldReferenceOperation)operation)
                    : Owned((IMemberReferenceOperation)operation);
            case IPropertyReferenceOperation property when property.AsAccess() is null:
                return Current(property, asVariable: true)
                    ?? (Cache.Describe(property.Property).IsFieldLike ? Owned(property) : Access(property));
            case IInvocationOperation { TargetMethod.RefKind: not RefKind.None } call:
                return Invoke(call);
            case IDeclarationExpressionOperation declaration:
                return Locate(declaration.Expression);
            case ISimpleAssignmentOperation { IsRef: true } assignment:
                return Repoint(assignment);
            case IDiscardOperation:
                return _heap.Temporary(Value.Unknown, operation.Type);
            case IArrayElementReferenceOperation { Indices.Length: > 1 } element:
                return GridElement(element);
            default:
                return operation.AsAccess() is var (buffer, index) && !(index?.Type).IsRange()
                    ? ElementAt(operation, buffer, index)
                    : null;
        }
    }

    /// <summary>
    /// What a ref field points at. The length that goes with it is in another field, and may have changed.
    /// </summary>
    private Value TargetOf(IFieldReferenceOperation field) =>
        _machine.Each(_heap.Load(Owned(field), field), target =>
            target is View { Type: null, Element: not null } view
                ? view with
                {
                    Bounds = view.Region.Cell is null ? null : view.Bounds,
                }
                : _heap.Elsewhere(field.Field.Type)
        );

    /// <summary>The elements of an array of several dimensions are not told apart.</summary>
    private Value GridElement(IArrayElementReferenceOperation element)
    {
        Value grid = Evaluate(element.ArrayReference);
        Items(element.Indices);
        return _machine.Each(grid, one =>
            one is View view
                ? _heap.ElementOf(view, Arithmetic.Any(), _machine.Real(element.Type))
                : _heap.Elsewhere(element.Type)
        );
    }

    /// <summary>The receiver of an extension block, which is a parameter of each of its members.</summary>
    private Value Receiver(IParameterSymbol parameter)
    {
        FrameState frame = Frame;
        while (frame.Lexical is not null)
            frame = frame.Lexical;
        if (parameter.RefKind != RefKind.None)
            return frame.This is View { Type: null, Element: not null }
                ? frame.This
                : frame.This = frame.IsEntry ? CallersStruct(parameter.Type) : _heap.Elsewhere(parameter.Type);
        if (!frame.Variables.TryGetValue(parameter, out Cell? cell))
        {
            frame.Variables[parameter] = cell = _machine.Local(
                parameter,
                frame.StackFrame.Types.Apply(parameter.Type),
                frame.StackFrame
            );
            cell.Initial = frame.This == Value.Unknown ? null : frame.This;
        }
        return _heap.Address(cell);
    }

    /// <summary>A field, or a property that stands for one.</summary>
    private Value Owned(IMemberReferenceOperation reference) =>
        MemberOf(
            reference.Instance is null ? new View(_heap.Statics)
                : reference.Member.ContainingType.IsValueType
                    ? AsVariable(Locate(reference.Instance), reference.Instance)
                : Evaluate(reference.Instance),
            reference.Member,
            reference.Type!
        );

    private Value MemberOf(Value owner, ISymbol member, ITypeSymbol type) =>
        owner switch
        {
            GuardedValues => _machine.Each(owner, (self: this, member, type), static (one, the) =>
                the.self.MemberOf(one, the.member, the.type)
            ),
            View variable when member is { IsStatic: false, ContainingType.IsValueType: true } => _heap.FieldOf(
                variable,
                member,
                type
            ),
            View { Region: var region } => _heap.Address(_heap.Member(region, member, type)),
            _ => _heap.Temporary(_heap.FieldIn(owner, Heap.NameOf(member), type), type),
        };

    /// <summary>A property that is no variable gives a copy.</summary>
    private Value AsVariable(Value place, IOperation at) =>
        place switch
        {
            GuardedValues => _machine.Each(place, (self: this, at), static (one, the) =>
                the.self.AsVariable(one, the.at)
            ),
            Accessor => _heap.Temporary(Load(place, at), at.Type),
            _ => place,
        };

    private Value Field(IFieldReferenceOperation reference)
    {
        IFieldSymbol field = reference.Field;
        if (field.IsFixedSizeBuffer)
            return _machine.Each(Owned(reference), one =>
                one is View view ? view with { Type = reference.Type } : Value.Unknown
            );
        if (field.IsStatic && Cache.Describe(field).Api is { } api)
        {
            _trace.MindsByteOrder |= api.QueryOp == QueryOp.IsLittleEndian;
            if (api.QueryOp == QueryOp.Zero)
                return Number.Zero;
        }

        MutableReads += field.IsReadOnly || field.ContainingType.IsValueType ? 0 : 1;
        return Stored(reference);
    }

    /// <summary>The value of a field. Most need no view of their memory.</summary>
    private Value Stored(IMemberReferenceOperation reference)
    {
        if (reference.Instance is not null && reference.Member.ContainingType.IsValueType)
        {
            return
                CellOf(reference.Instance) is { Variable: null } cell
                && !IsRef(reference.Instance)
                && !reference.Member.ContainingType.IsRefLikeType
                && !Cache.Describe(reference.Member).SharesBytes
                ? _heap.FieldIn(_heap.Read(cell), Heap.NameOf(reference.Member), reference.Type, reference.Member)
                : _heap.Load(Locate(reference), reference);
        }

        Value owner = reference.Instance is null ? new View(_heap.Statics) : Evaluate(reference.Instance);
        return
            owner is View one && _heap.Member(one.Region, reference.Member, reference.Type!) is { Variable: null } own
            ? _heap.Read(own)
            : _heap.Load(MemberOf(owner, reference.Member, reference.Type!), reference);
    }

    /// <summary>The value of <c>x[i]</c>, <c>x[a..b]</c> or <c>*p</c>.</summary>
    private Value Element(IOperation access)
    {
        if (access.AsAccess() is not (var buffer, { } range) || !range.Type.IsRange())
            return _heap.Load(Locate(access), access);

        Value whole = Buffer(access, buffer),
            part = Evaluate(range);
        ITypeSymbol? type = _machine.Real(access.Type);
        return _machine.Each(whole, one => one is not View view ? Value.Unknown
            : type is IArrayTypeSymbol ? _slices.Copy(_slices.Slice(view, part, null, null, access), type, access)
            : Named(_slices.Slice(view, part, null, type, access), access));
    }

    private Value ElementAt(IOperation access, IOperation buffer, IOperation? index)
    {
        Value whole = Buffer(access, buffer);
        Value? position = index is null ? null : _machine.Unmarked(Evaluate(index));
        ITypeSymbol? type = _machine.Real(buffer.Type.Element() ?? access.Type);
        return _machine.Each(whole, one => one is not View view ? _heap.Elsewhere(type)
            : position is null ? ElementAt(view, null, type, access)
            : _machine.Each(position, at => ElementAt(view, _slices.Position(at, view), type, access)));
    }

    private View ElementAt(View buffer, Number? index, ITypeSymbol? type, IOperation at)
    {
        bool isPointer = buffer.Type is IPointerTypeSymbol;
        _recorder.Follows(buffer, at);
        if (index is not null)
            _recorder.Counts(index, buffer, type, at, isChecked: !isPointer);
        if (!isPointer)
            _recorder.Indexes(buffer, index, at);
        if (!isPointer || index is null or { Known: 0 })
            return _heap.ElementOf(buffer, index, type);

        buffer.Region.IsStepped |= type.SameAs(buffer.Region.Type);
        return _heap.ElementOf(buffer with { Cursor = _machine.Now(at) }, index, type);
    }

    /// <summary>The value of <c>text[^n]</c>.</summary>
    private Value Character(IOperation text, IOperation index, IOperation access)
    {
        Value whole = Evaluate(text);
        Evaluate(index);
        _machine.EachView(whole, view => _recorder.RecordUse(UseKind.Read, view.Via(Route.Part), access));
        return _machine.Fresh(access.Type);
    }

    private Value Buffer(IOperation access, IOperation buffer) =>
        access.Kind == NewerRoslyn.InlineArrayAccess
            ? Inline(buffer, _machine.Real(access.Type.IsView() ? access.Type.Element() : access.Type), null)
        : Evaluate(buffer) is var value && ReferenceEquals(value, Value.Unknown) ? _machine.Fresh(buffer.Type)
        : value;

    /// <summary>The elements of an inline array.</summary>
    public Value Inline(IOperation array, ITypeSymbol? element, ITypeSymbol? type) =>
        _machine.Each(AsVariable(Locate(array), array), one =>
            one is View view
                ? view with
                {
                    Type = type,
                    Element = element,
                    Count = _sizes.Count(_sizes.Of(view.Element), element),
                    BytesLeft = null,
                    AccessPath = null,
                }
                : Value.Unknown
        );

    private Value Load(Value place, IOperation at) =>
        place switch
        {
            Accessor accessor => Get(accessor),
            GuardedValues => _machine.Each(place, one => Load(one, at)),
            _ => _heap.Load(place, at),
        };

    public void Store(Value place, Value value, IOperation at)
    {
        // Other code may call a delegate that is no longer just in a local.
        if (place is not View { AccessPath.Cell.Owner: null })
            Defer(value);
        if (place is View)
            _heap.Store(place, value, at);
        else
            StoreInEach(place, value, at);
    }

    private void StoreInEach(Value places, Value value, IOperation at)
    {
        _machine.Each(places, one =>
        {
            if (one is Accessor accessor)
                Set(accessor, value, at);
            else
                _heap.Store(one, value, at);
            return Value.Unknown;
        });
    }

    /// <summary>The cell of a local or a parameter that can be assigned with no event.</summary>
    private Cell? Plain(IOperation target) => !IsRef(target) && CellOf(target) is { Variable: null } cell ? cell : null;

    private Value Assign(ISimpleAssignmentOperation assignment)
    {
        // The flow graph does not mark the initializer of a ref field as a ref assignment.
        if (
            assignment.IsRef
            || (
                assignment is { IsImplicit: true, Target: IFieldReferenceOperation initialized }
                && NewerRoslyn.IsRefField(initialized.Field)
            )
        )
            return Repoint(assignment) is var variable && assignment.Parent is null or IExpressionStatementOperation
                ? Value.Unknown
                : _heap.Load(variable, assignment);

        Value? place = Plain(assignment.Target) is null ? Locate(assignment.Target) : null;
        Value value = Evaluate(assignment.Value);
        if (place is null && Plain(assignment.Target) is { } cell)
            _heap.Write(cell, value, assignment);
        else
            Store(place ?? Locate(assignment.Target), value, assignment);
        return value;
    }

    private Value Repoint(ISimpleAssignmentOperation assignment)
    {
        Value variable = AsVariable(Locate(assignment.Value), assignment.Value);
        if (CellOf(assignment.Target) is { } cell)
            _machine.Set(cell, _machine.Each(variable, one => one is View view ? view.Via(Route.Local) : one));
        else if (assignment.Target is IFieldReferenceOperation field)
            _heap.Store(Owned(field), variable, assignment);
        return variable;
    }

    private Value Compound(ICompoundAssignmentOperation assignment)
    {
        if (assignment.OperatorMethod is { IsStatic: false } method)
            return InPlace(assignment, method, assignment.Target, assignment.Value);
        (Value? place, Value old) = ReadTarget(assignment.Target);
        Value value = _operators.Operate(
            assignment,
            assignment.OperatorKind,
            old,
            Evaluate(assignment.Value),
            assignment.Target.Type,
            assignment.OperatorMethod
        );
        WriteTarget(assignment.Target, place, value, assignment);
        return value;
    }

    private Value Increment(IIncrementOrDecrementOperation step)
    {
        if (step.OperatorMethod is { IsStatic: false } method)
            return InPlace(step, method, step.Target, null);
        (Value? place, Value old) = ReadTarget(step.Target);
        BinaryOperatorKind kind =
            step.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        Value value = step.OperatorMethod is { ContainingType.SpecialType: SpecialType.None } own
            ? _operators.Operator(step, own, old)
            : _operators.Operate(step, kind, old, Number.One, step.Type, null);
        WriteTarget(step.Target, place, value, step);
        return step.IsPostfix ? old : value;
    }

    /// <summary>An instance operator of C# 14 is a call that changes its target.</summary>
    private Value InPlace(IOperation at, IMethodSymbol method, IOperation target, IOperation? operand)
    {
        bool isVariable = _machine.Real(target.Type) is { IsValueType: true } type && TakesVariable(method, type);
        Value receiver = isVariable ? AsVariable(Locate(target), target) : Identified(target);
        Value[] operands = operand is null
            ? [receiver]
            : [receiver, _operators.AsArgument(Evaluate(operand), method.Parameters[0])];
        Dispatch(
            new Call(_machine.Now(at), method, Cache.Describe(method), operands) { ReceiverIsVariable = isVariable }
        );
        return isVariable ? _heap.Load(receiver, at) : receiver;
    }

    /// <summary>The place of a target, which is null for a plain local, and its value.</summary>
    private (Value? Place, Value Value) ReadTarget(IOperation target)
    {
        if (Plain(target) is { } cell)
            return (null, _heap.Read(cell));
        Value place = Locate(target);
        return (place, Load(place, target));
    }

    private void WriteTarget(IOperation target, Value? place, Value value, IOperation at)
    {
        if (place is null)
            _heap.Write(CellOf(target)!, value, at);
        else
            Store(place, value, at);
    }

    /// <summary>Code that was not run may have used and assigned the variables that a frame sees.</summary>
    private void LoseVariables(FrameState? frame, bool onlyCaptured)
    {
        for (; frame is not null; frame = frame.Lexical)
        {
            foreach (Cell cell in frame.Variables.Values.ToList())
            {
                if (
                    _machine.Assigned(cell) is not { } value
                    || cell.Symbol is ILocalSymbol { IsRef: true } or IParameterSymbol { RefKind: not RefKind.None }
                )
                    continue;
                if (
                    onlyCaptured
                    && !Cache.SyntaxSummaries.MayCapture(frame.Body.Graph.OriginalOperation.Syntax, cell.Symbol!)
                )
                    continue;
                _machine.EachView(value, view => view.Region.LostAt = 0);
                _heap.Forget(cell);
            }
        }
    }
}
