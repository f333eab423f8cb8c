namespace Snugcast.Analyzers.Casts;

/// <summary>One walk of <see cref="Flow"/>. What it has no steps left for counts as lent to unknown code.</summary>
internal sealed partial class FlowWalk(Body body, int steps)
{
    private readonly List<Touch> _touches = [];
    private readonly Queue<Cursor> _pending = new();
    private readonly HashSet<ISymbol> _followed = new(SymbolEqualityComparer.Default);

    public Touch[] Run(IEnumerable<IOperation> starts, bool isVariable)
    {
        foreach (IOperation start in starts)
            _pending.Enqueue(new Cursor(start, isVariable, Route.Direct));
        while (_pending.Count > 0)
        {
            Cursor at = _pending.Dequeue();
            if (--steps < 0)
                Add(Act.Lend, at);
            else if (at.IsVariable)
                StepFromVariable(at);
            else
                StepFromBuffer(at);
        }

        return [.. _touches.OrderBy(touch => touch.Position)];
    }

    private static bool IsLocalStorage(IOperation? target) =>
        target switch
        {
            ILocalReferenceOperation { Local.IsRef: false } or IParameterReferenceOperation { Parameter.RefKind: RefKind.None } => true,
            IMemberReferenceOperation { Instance: { Type.IsValueType: true } owner } => IsLocalStorage(owner),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } => true,
            _ => false,
        };

    private void Add(Act act, Cursor at, IOperation? other = null, string fate = "")
    {
        // Of what happens to a copy, only its leaving says something of the original.
        if ((at.Route & Route.Copy) == 0 || act is Act.Leave or Act.CopyOut)
            _touches.Add(new Touch(act, at.Operation, at.IsVariable, at.Route) { Other = other, Fate = fate });
    }

    private void Go(Cursor at, IOperation next, bool isVariable, Route step = Route.Direct) =>
        _pending.Enqueue(new Cursor(next, isVariable, at.Route | step));

    private void Assign(Cursor at, ISymbol variable)
    {
        if (!_followed.Add(variable))
            return;

        // The uses up to the next assignment. Later ones may or may not see this value.
        var references = body.References(variable);
        var writes = body.Writes(variable);
        int position = at.Operation.Syntax.Span.End;
        int next = Positions.CountBefore(writes, write => write.At.Syntax.SpanStart, position);
        IOperation? overwrite = writes.Skip(next).Take(Flow.MaxTouches).FirstOrDefault(write => Paths.CanFollow(at.Operation, write.At))?.Value;
        for (int index = Positions.CountBefore(references, use => use.Syntax.SpanStart, position); index < references.Count; index++)
        {
            if (references[index].Syntax.SpanStart >= overwrite?.Syntax.Span.End || _pending.Count > steps)
            {
                Add(Act.Lend, at with { Route = at.Route | Route.Local | Route.Part });
                return;
            }

            if (Paths.CanFollow(at.Operation, references[index]))
                Go(at, references[index], at.IsVariable, Route.Local);
        }
    }

    /// <summary>The cursor is the memory itself: a ref, an element or a field.</summary>
    private void StepFromVariable(Cursor at)
    {
        IOperation variable = at.Operation;
        switch (variable.Parent)
        {
            case IVariableInitializerOperation { Parent: IVariableDeclaratorOperation { Symbol: { IsRef: true } local } }:
                Assign(at, local);
                break;
            case ISimpleAssignmentOperation { IsRef: true } repointed:
                if (repointed.Target.Variable() is ILocalSymbol alias && variable == repointed.Value)
                    Assign(at, alias);
                else if (variable == repointed.Value)
                    Add(IsLocalStorage(repointed.Target) ? Act.Lend : Act.Escape, at);
                break;
            case IAssignmentOperation assignment when assignment.Target == variable:
                if (assignment is not ISimpleAssignmentOperation)
                    Add(Act.Read, at);
                Add(Act.Write, at, (assignment as ISimpleAssignmentOperation)?.Value);
                break;
            case IIncrementOrDecrementOperation or ITupleOperation { Parent: IDeconstructionAssignmentOperation }:
                Add(Act.Read, at);
                Add(Act.Write, at);
                break;
            case IFieldReferenceOperation field when variable.Type?.IsValueType != false:
                Go(at, field, !field.Field.IsFixedSizeBuffer, Route.Field);
                break;
            case IConditionalOperation { IsRef: true } choice when variable != choice.Condition:
                Go(at, choice, true);
                break;
            case IAddressOfOperation
            or IConversionOperation { OperatorMethod: null } when variable.Parent.Type.Element() is not null && variable.Type.Element() is null:
                Go(at, variable.Parent, false);
                break;
            case IAddressOfOperation address:
                Go(at, address, false);
                break;
            case IReturnOperation when variable.Syntax.Parent is Microsoft.CodeAnalysis.CSharp.Syntax.RefExpressionSyntax:
                Add(Act.Escape, at);
                break;
            case IArgumentOperation { Parameter.RefKind: not RefKind.None } argument:
                StepIntoCall(at, argument.Parent!, argument.Parameter);
                break;
            case IInvocationOperation { TargetMethod.IsReadOnly: false }
            or IPropertyReferenceOperation { Parent: IAssignmentOperation } when IsMutableReceiver(variable):
                Add(Act.Read, at);
                Add(Act.Lend, at with { Route = at.Route | Route.Field });
                break;
            case { } access when access.Kind == NewerRoslyn.InlineArrayAccess && access.AsAccess() is var (buffer, index) && buffer == variable:
                Go(at, access, !index.IsRange(), Route.Part);
                break;
            default:
                Add(Act.Read, at);
                FollowValue(at, variable);
                break;
        }
    }

    private static bool IsMutableReceiver(IOperation variable) =>
        variable.Type is { TypeKind: TypeKind.Struct, IsReadOnly: false, SpecialType: SpecialType.None }
        && (variable.Parent is IInvocationOperation || ((IAssignmentOperation)variable.Parent!.Parent!).Target == variable.Parent);

    /// <summary>A value that was read leaves when it is compared, hashed or sent on the spot.</summary>
    private void FollowValue(Cursor at, IOperation value)
    {
        string? fate = value.Parent switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } => KnownApis.Compared,
            IInvocationOperation { TargetMethod.Name: nameof(GetHashCode) } => KnownApis.Hashed,
            IArgumentOperation argument when KnownApis.Of(argument.Parent) is { Role: Role.Leave } api => api.Fate,
            _ => null,
        };

        // A struct compares by its own rules, and a field holds no padding.
        if (fate is not null && (at.Route & Route.Field) == 0 && value.Type?.SpecialType is not (null or SpecialType.None))
            Add(Act.Leave, at with { Route = at.Route | Route.Copy }, fate: fate);
    }

    /// <summary>The cursor is an array, a view or a pointer.</summary>
    private void StepFromBuffer(Cursor at)
    {
        IOperation buffer = at.Operation;
        switch (buffer.Parent)
        {
            case IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator }:
                Assign(at, declarator.Symbol);
                break;
            case IAssignmentOperation assignment when assignment.Target == buffer:
            case IIncrementOrDecrementOperation or IExpressionStatementOperation or ISimpleAssignmentOperation { Target: IDiscardOperation }:
                break;
            case ISimpleAssignmentOperation { Target: var target }:
                if (target is ILocalReferenceOperation or IParameterReferenceOperation && IsLocalStorage(target))
                    Assign(at, target.Variable()!);
                else
                    Add(IsLocalStorage(target) ? Act.Lend : Act.Escape, at);
                break;
            case IConversionOperation { Type: IPointerTypeSymbol { PointedAtType: var pointee } } cast:
                Go(
                    at,
                    cast,
                    false,
                    pointee.SpecialType == SpecialType.System_Void || pointee.SameAs(buffer.Type.Element()) ? Route.Direct : Route.Recast
                );
                break;
            case IConversionOperation { Type.SpecialType: >= SpecialType.System_SByte and <= SpecialType.System_UInt64 }:
                Add(Act.Measure, at);
                break;
            case IConversionOperation conversion when conversion.OperatorMethod is null || conversion.KeepsTarget():
            case IConditionalOperation or ISwitchExpressionOperation or ICoalesceOperation:
                Go(at, buffer.Parent, false);
                break;
            case ISwitchExpressionArmOperation arm:
                Go(at, arm, false);
                break;
            case IBinaryOperation { Type: IPointerTypeSymbol } moved:
                Go(at, moved, false, Route.Part);
                break;
            case IBinaryOperation or IPropertyReferenceOperation { Property.Name: "Length" or "LongLength" or "Count" or "IsEmpty" }:
                Add(Act.Measure, at);
                break;
            case IPropertyReferenceOperation { Property.Name: "Span" } span when buffer.Type.IsView():
                Go(at, span, false);
                break;
            case IReturnOperation:
                Add(Act.Escape, at);
                break;
            case IForEachLoopOperation loop:
                StepIntoLoop(at, loop);
                break;
            case IArgumentOperation argument:
                StepIntoCall(at, argument.Parent!, argument.Parameter);
                break;
            case IInvocationOperation call:
                StepIntoCall(at, call, null);
                break;
            case { } pinning when pinning.IsPinning():
                Go(at, pinning, false);
                break;
            case { } access when access.AsAccess() is var (indexed, index) && indexed == buffer:
                Go(
                    at,
                    access,
                    !index.IsRange(),
                    index is null ? Route.Direct
                        : index.IsRange() && buffer.Type is IArrayTypeSymbol ? Route.Part | Route.Copy
                        : Route.Part
                );
                break;
            case IPropertyReferenceOperation member:
                Add(
                    member.Parent is IAssignmentOperation changed && changed.Target == member || member.Parent is IIncrementOrDecrementOperation
                        ? Act.Write
                        : Act.Read,
                    at with
                    {
                        Route = at.Route | Route.Part,
                    }
                );
                break;
            default:
                Add(buffer.Type.IsReadOnlyView() || buffer.Parent?.Kind == NewerRoslyn.Spread ? Act.Show : Act.Lend, at);
                break;
        }
    }

    private void StepIntoLoop(Cursor at, IForEachLoopOperation loop)
    {
        ILocalSymbol? element = (loop.LoopControlVariable as IVariableDeclaratorOperation)?.Symbol;
        Add(element is { RefKind: RefKind.Ref } ? Act.Lend : Act.Read, at);

        // A loop that mixes each element into a number, as in hash = hash * 31 + element, hashes them.
        static bool Mixes(IOperation use) =>
            use.Ancestors()
                .TakeWhile(step => step is IConversionOperation or IBinaryOperation or IAssignmentOperation)
                .Any(step =>
                    step
                        is ICompoundAssignmentOperation
                    {
                        OperatorKind: BinaryOperatorKind.ExclusiveOr or BinaryOperatorKind.Add,
                        Target: ILocalReferenceOperation
                    }
                    || (
                        step is ISimpleAssignmentOperation { Target: ILocalReferenceOperation { Local: var total }, Value: var value }
                        && value.Descendants().Any(part => total.SameAs(part.Variable()))
                    )
                );
        if (element is { Type.SpecialType: not SpecialType.None } && body.References(element).Take(8).Any(Mixes))
            Add(Act.Leave, at, fate: KnownApis.Hashed);
    }

    /// <summary>A place in the walk.</summary>
    private sealed record Cursor(IOperation Operation, bool IsVariable, Route Route);
}
