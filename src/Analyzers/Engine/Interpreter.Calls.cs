using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

// Calls: a known one is modelled, one of this compilation may be inlined, and any other is unknown.
internal sealed partial class Interpreter
{
    /// <summary>The operands of a known call that are each taken one value at a time.</summary>
    private const int Forks = 2;

    /// <summary>The views that are gathered from the operands of one call.</summary>
    private const int MostViews = 64;

    /// <summary>The expression that the current frame is about to return.</summary>
    private IOperation? _isResult;

    private Value Invoke(IInvocationOperation invocation)
    {
        if (invocation.IsImplicit && Enumerate(invocation) is { } step)
            return step;

        IMethodSymbol method = invocation.TargetMethod;
        IMethodSymbol target = method.InExtensionForm();
        (bool isResult, Member member) = (_isResult == invocation, Cache.Describe(target));
        CellMap? before = member.IsOmittedAt(invocation) ? _machine.Cells : null;
        Value[] operands = Operands(invocation.Instance, method, invocation.Arguments, out bool isVariable);
        Value result = Dispatch(
            new Call(_machine.Now(invocation), target, member, operands)
            {
                ReceiverIsVariable =
                    isVariable
                    || (
                        target.Parameters.Length < method.Parameters.Length
                        && method.Parameters[0].RefKind != RefKind.None
                    ),
            },
            isResult
        );

        if (before is not null)
            Restore(before);
        return result;
    }

    /// <summary>
    /// A conditional call that this build leaves out assigns nothing. What it asserts is still the author's word.
    /// </summary>
    private void Restore(CellMap before) =>
        _machine.Cells = before.Merge(_machine.Cells, (index, old, value) =>
            old is null && _machine.AllCells[index] is { Owner: null, Symbol: ILocalSymbol } ? value : old
        );

    /// <summary>A struct is handed to its own methods as a variable, since they may change it.</summary>
    private Value[] Operands(
        IOperation? instance,
        IMethodSymbol method,
        ImmutableArray<IArgumentOperation> arguments,
        out bool isVariable
    )
    {
        int first = instance is null ? 0 : 1;
        var operands = new Value[first + method.Parameters.Length];
        isVariable = _machine.Real(instance?.Type) is { IsValueType: true } type && TakesVariable(method, type);
        if (instance is not null)
            operands[0] = isVariable ? AsVariable(Locate(instance), instance) : Identified(instance);

        // The source of a BitCast is read in place.
        bool isPun = method.IsGenericMethod && Cache.Describe(method).Api?.MemoryOp == MemoryOp.ValueCast;
        foreach (IArgumentOperation argument in arguments)
        {
            int ordinal = argument.Parameter?.Ordinal ?? int.MaxValue;
            Value value =
                argument.Parameter?.RefKind is not (null or RefKind.None) || (isPun && ordinal == 0)
                    ? AsVariable(Locate(argument.Value), argument.Value)
                    : Identified(argument.Value);
            if (ordinal < method.Parameters.Length)
                operands[first + ordinal] = value;
        }

        for (int index = 0; index < operands.Length; index++)
            operands[index] ??= Value.Unknown;
        return operands;
    }

    private bool TakesVariable(IMethodSymbol method, ITypeSymbol receiver) =>
        NewerRoslyn.ExtensionParameter(method.ContainingType) is { } extended
            ? extended.RefKind != RefKind.None
            : !receiver.IsScalar()
                && !receiver.IsView()
                && (
                    Cache.Sources.Declares(method)
                        ? method.ContainingType.IsValueType
                        : !receiver.IsNullable() && !receiver.IsReadOnly && !receiver.IsIn(~Family.None)
                );

    private Value Identified(IOperation operand) =>
        Evaluate(operand) is var value && ReferenceEquals(value, Value.Unknown) && !operand.Type.IsScalar()
            ? _machine.Fresh(operand.Type)
            : value;

    private Value Create(IObjectCreationOperation creation)
    {
        ITypeSymbol? type = _machine.Real(creation.Type);
        if (creation.Constructor is not { } constructor || type is null)
            return Unbound(creation);
        if (type.IsValueType && constructor is { IsImplicitlyDeclared: true, Parameters.IsEmpty: true })
            return _heap.Default(type);

        Value[] arguments = Operands(null, constructor, creation.Arguments, out _);
        var call = new Call(_machine.Now(creation), constructor, Cache.Describe(constructor), arguments);
        if (type.SpecialType == SpecialType.System_String)
        {
            _unknownCalls.Skip(call);
            Number? length = constructor.Parameters is [{ Type.SpecialType: SpecialType.System_Char }, _]
                ? _machine.AsNumber(arguments[1])
                : null;
            return _allocations.WithFacts(
                _allocations.Buffer(MemorySpace.Unknown, type, length, creation),
                new AllocationFacts(type) { IsFull = true, Length = length?.Known },
                null
            );
        }

        if (call.Api is not null)
            return Dispatch(call);

        // If the constructor is not inlined, the new object may hold any of its arguments.
        ISymbol? readable = call.Member.Code is null ? null : call.Member.Symbol;
        Value made = type.IsValueType
            ? _heap.Temporary(Value.Null, type)
            : _allocations.Object(type, creation, new ValueOrigin(new Loss(arguments) { Callee = readable }, readable));
        Dispatch(call with { Operands = [made, .. arguments], ReceiverIsVariable = type.IsValueType });
        return type.IsValueType ? _heap.Load(made, creation) : made;
    }

    public Value Dispatch(Call call, bool isResult = false)
    {
        Value result = Perform(call, isResult);
        if (result is not Truth found || _machine.Iteration is null)
            return result;
        bool isMembership = call.Method.TestsMembership();
        if (isMembership || call.Method.TestsEquality())
            _recorder.Matches(
                found.Holds,
                call.Operation,
                Array.ConvertAll(call.Operands, operand =>
                    operand is View { Type: null, AccessPath: { } accessPath } ? _heap.Peek(accessPath) : operand
                ),
                isMembership
            );
        return result;
    }

    private Value Perform(Call call, bool isResult)
    {
        if (_machine.IsDead)
            return Value.Unknown;
        if (Policy.KeepsArguments(call.Method, call.Operation.Syntax.SyntaxTree))
        {
            for (
                int index = call.First + (call.Method.IsExtensionMethod ? 1 : 0);
                index < call.Operands.Length;
                index++
            )
                _recorder.RecordStore(
                    call[index] is Closure make ? Callback(make, call, null) : call[index],
                    _heap.Statics,
                    call.Operation,
                    call.Method
                );
            return _machine.Fresh(call.Type);
        }

        if (call.Api is not null)
            return Fork(
                call.Api.IsStep && Array.Exists(call.Operands, operand => operand is GuardedValues)
                    ? Unmarked(call)
                    : call,
                0,
                Forks
            );
        if (call.Method.MethodKind == MethodKind.DelegateInvoke)
            return CallDelegate(call);
        if (call.Method.MethodKind == MethodKind.LocalFunction)
            return LocalFunction(call);
        return Inline(call, isResult) ?? _unknownCalls.Skip(call);
    }

    private Call Unmarked(Call call) => call with { Operands = Array.ConvertAll(call.Operands, _machine.Unmarked) };

    private Value CallDelegate(Call call) =>
        _machine.Each(call[0], target =>
            target is Closure closure
                ? Invoke(closure, [.. call.Operands.Skip(1)], call.Operation)
                : _unknownCalls.Skip(call)
        );

    /// <summary>Models a known call once for each value that its first few operands may have.</summary>
    private Value Fork(Call call, int from, int forks)
    {
        int index = forks == 0 ? -1 : Array.FindIndex(call.Operands, from, operand => operand is GuardedValues);
        return index < 0 ? Model(call) : ForkOn(call, index, forks);
    }

    private Value ForkOn(Call call, int index, int forks) => _machine.Each(call[index], one =>
        {
            Value[] operands = [.. call.Operands];
            operands[index] = one;
            return Fork(call with { At = _machine.Now(call.Operation), Operands = operands }, index + 1, forks - 1);
        });

    private Value Model(Call call)
    {
        Api api = call.Api!;
        if (api.Demand != TypeDemand.None)
            TypeDemands.Note(call, _machine);
        if (api.QueryOp != QueryOp.None && _answers.Apply(call) is { } answer)
            return answer;
        if (api is { MemoryOp: MemoryOp.None, CollectionOp: CollectionOp.None })
            return _unknownCalls.Skip(call);
        if (
            api.MemoryOp
                is MemoryOp.UseRange
                    or MemoryOp.Sink
                    or MemoryOp.Source
                    or MemoryOp.CopyTo
                    or MemoryOp.CopyBlock
            || (
                api.CollectionOp
                    is not (
                        CollectionOp.None
                        or CollectionOp.Slice
                        or CollectionOp.Length
                        or CollectionOp.Capacity
                        or CollectionOp.Trim
                    )
                && !api.CollectionOp.IsLazyOperator()
            )
        )
            MayThrow();

        Value? result = api.MemoryOp == MemoryOp.None ? null : _memory.Apply(call);
        if (api.CollectionOp != CollectionOp.None)
        {
            for (
                int index = 0;
                api.MemoryOp == MemoryOp.None
                    && api.CollectionOp
                        is not (
                            CollectionOp.Length
                            or CollectionOp.Exchange
                            or CollectionOp.Resize
                            or CollectionOp.Slice
                            or CollectionOp.ToArray
                            or CollectionOp.ToTask
                        )
                    && index < call.Operands.Length;
                index++
            )
            {
                if (call[index] is View view && call.ParameterOf(index)?.RefKind is null or RefKind.None or RefKind.Out)
                    _memory.PassToUnknown(call, index, view, null);
            }

            call = RunCallbacks(call);
            result = _collections.Apply(call, result);
            result = _carriers.Apply(call) ?? result;
        }

        return result ?? Result(call, call.Method.ReturnsVoid ? null : _unknownCalls.OriginOf(call));
    }

    public Value Result(Call call, ValueOrigin? origin) =>
        call.Method.RefKind != RefKind.None ? _heap.Elsewhere(call.Type, origin)
        : call.Method.MethodKind == MethodKind.Constructor && call.First == 1 ? Value.Unknown
        : Told(call, _machine.Fresh(call.Type, origin));

    private Value Told(Call call, Value result)
    {
        if (result is View { Region: var region })
        {
            region.CanMove |= GivesMovable(call);
            region.HasSpareRoom = call.Api?.Has(ApiTrait.GivesSpareRoom) == true;
            if (call is { Api.CollectionOp: CollectionOp.Read, Operands: [View list] } && call.Type.IsView())
                _collections.Expose(list.Region, region);
        }
        if (_recorder.LastPassed is { } lent && lent.Time > call.Time)
            _recorder.Read(result, lent);
        return result;
    }

    /// <summary>
    /// The framework's own arrays, those of its shared pool and the inside of a list are never pinned.
    /// </summary>
    private static bool GivesMovable(Call call) =>
        call.Api?.CollectionOp switch
        {
            CollectionOp.Rent => call.Type is IArrayTypeSymbol
                && call[0] is View { Region.Home.Symbol: { IsStatic: true } shared }
                && shared.IsFramework(),
            CollectionOp.Read => call.Type.IsView(),
            CollectionOp.ExposeBuffer => false,
            _ => call.Method is { MethodKind: MethodKind.Ordinary, IsAbstract: false }
                && call.Method.OriginalDefinition.ReturnType is IArrayTypeSymbol
                && call.Method.IsFramework(),
        };

    private bool ShouldInline(Call call, bool isResult)
    {
        bool isInCallee = !Frame.StackFrame.IsOwn;
        if (call.Member.Code is null || Frame.StackFrame.Depth >= Limits.CallDepth)
            return false;

        // A method that is inlined for its result needs the calls that it returns inlined too, and the constructors
        // that it chains to.
        if (
            Refinements.Contains(call.Member.Symbol)
            || (
                isInCallee
                && call.Operation is IInvocationOperation
                && (
                    call.Method.MethodKind == MethodKind.Constructor
                    || (isResult && Refinements.Contains(Frame.StackFrame.Member))
                )
            )
        )
            return true;

        foreach (Value operand in call.Operands)
        {
            Gather(operand, call.Views, Limits.OperandDepth);
            call.Ends.Add(call.Views.Count);
        }
        return Policy.ShouldInline(call, _trace.Cancellation);
    }

    /// <summary>
    /// The views that a value is or holds, with those in the variables and the new objects that it leads to.
    /// </summary>
    private void Gather(Value? value, List<View> views, int depth)
    {
        foreach (Alternative one in (value as GuardedValues)?.Alternatives ?? [])
            Gather(one.Value, views, depth);
        for (var fields = value as Aggregate; fields is not null && depth >= 0; fields = fields.Rest as Aggregate)
            Gather(fields.Field, views, depth - 1);
        if (value is not View view || views.Count > MostViews)
            return;

        views.Add(view);
        if (depth > 0 && view.AccessPath is { Cell: var variable })
            Gather(_machine.Assigned(variable), views, depth - 1);
        if (depth > 0 && view.Region.Cells is { Count: <= Limits.Items } cells)
        {
            foreach (Cell cell in cells.Values)
                Gather(_machine.Assigned(cell), views, depth - 1);
        }
    }

    /// <summary>Runs a method on the caller's values. Null if it is not worth it, or cannot be run.</summary>
    public Value? Inline(Call call, bool isResult)
    {
        if (!ShouldInline(call, isResult) || !CanAfford())
            return null;
        Substitution types = _machine.Frame.Types.Inside(call.Method);
        if (call.Member.Code is TypeDeclarationSyntax)
            return Construct(call, types);
        return Cache.GraphOf(call.Member.Code, _trace.Cancellation) is { } graph && CanEnter(graph) && CanAfford(graph)
            ? Enter(call, graph, null, types, isOwn: false)
            : null;
    }

    /// <summary>
    /// Whether the budget allows some optional code to be run. If not, what that would have shown is lost.
    /// </summary>
    public bool CanAfford(MethodGraph? code = null)
    {
        bool isAllowed = code is null ? Budget.Allows() : Budget.AllowsAtMost(code.Size);
        if (!isAllowed)
            _trace.MarkIncomplete();
        return isAllowed;
    }

    private bool CanEnter(MethodGraph graph)
    {
        for (FrameState? frame = Frame; frame is not null; frame = frame.Caller)
        {
            if (frame.Body == graph)
                return false;
        }

        return Nesting < Limits.Nesting;
    }

    private FrameState FrameOf(Call call, MethodGraph graph, FrameState? lexical, Substitution types, bool isOwn)
    {
        IMethodSymbol method = call.Method.OriginalDefinition;
        var frame = new FrameState(
            new StackFrame(method, _machine.Frame, call.Operation, types, Arithmetic.Tick())
            {
                IsOwn = isOwn,
                Path = _machine.Path,
            },
            graph,
            lexical
        )
        {
            Caller =
                _machine.Iteration is { Kind: IterationKind.Deferred } held && held.Start > Frame.StackFrame.Start
                    ? null
                    : Frame,
            This = call.First == 1 ? call[0] : null,
            IsAsked = Frame.IsAsked || Refinements.Contains(method),
        };
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            Cell cell = frame.Variables[KeyOf(parameter.Ordinal)] = _machine.Local(
                parameter,
                types.Apply(parameter.Type),
                frame.StackFrame
            );
            Value value = call[call.First + parameter.Ordinal];
            if (parameter.RefKind == RefKind.None)
                _heap.Write(cell, value, call.Operation);
            else
                _machine.Set(cell, value is View or GuardedValues ? value : _heap.Elsewhere(cell.Type));

            // An unknown flag or enum may be the caller's way to say what T is, as in `Read<T>(isWide)`.
            if (!types.IsEmpty && value is Truth truth)
                truth.Holds.Atoms().ForEach(atom => atom.Form.TieToTypes());
            else if (
                !types.IsEmpty
                && (
                    parameter.Type.IsNullable() ? ((INamedTypeSymbol)parameter.Type).TypeArguments[0] : parameter.Type
                ).TypeKind == TypeKind.Enum
            )
                (value as Number)?.TieToTypes();
        }

        return frame;
    }

    private Value Enter(Call call, MethodGraph graph, FrameState? lexical, Substitution types, bool isOwn)
    {
        State before = _machine.State;
        FrameState frame = FrameOf(call, graph, lexical, types, isOwn);
        Run(frame);
        if (frame.Yields)
        {
            // Nothing in an iterator happens until it is read.
            _machine.State = before;
            return _sequences.Lazy(
                _machine.Real(call.Type),
                new(CollectionOp.Stream, Shape.Streamed) { Element = _machine.Choose(frame.Results) }
            );
        }

        // If a generic method throws for these type arguments, the caller's later code is still run, so that its own
        // faults are found.
        if (_machine.IsDead && !types.IsEmpty && !call.Method.ReturnsVoid && !call.Member.NeverReturns)
            _machine.State = before;
        Value result = _machine.Choose(frame.Results);
        return call.Method.IsAsync ? new Aggregate(Aggregate.Result, result)
            : ReferenceEquals(result, Value.Unknown) ? Result(call, null)
            : result;
    }

    /// <summary>
    /// A primary constructor stores its parameters, runs the initializers that use them, and calls its base.
    /// </summary>
    private Value Construct(Call call, Substitution types)
    {
        INamedTypeSymbol type = call.Method.ContainingType;
        foreach (IParameterSymbol parameter in call.Method.Parameters)
        {
            ISymbol? member = (ISymbol?)parameter.CapturingField()
                ?? type.GetMembers(parameter.Name)
                    .FirstOrDefault(other =>
                        other is IPropertySymbol && Cache.Sources.Declaration(other) is ParameterSyntax
                    );
            if (member is not null && parameter.RefKind == RefKind.None)
                Store(MemberOf(call[0], member, parameter.Type), call[call.First + parameter.Ordinal], call.Operation);
        }

        var declaration = (TypeDeclarationSyntax)call.Member.Code!;
        IEnumerable<SyntaxNode> parts = Cache
            .Sources.CodeIn(type)
            .Where(code =>
                code is EqualsValueClauseSyntax
                && call.Method.Parameters.Any(parameter =>
                    Cache.SyntaxSummaries.Of(code).Names.Contains(parameter.Name)
                )
            );
        FrameState? frame = null;
        foreach (
            SyntaxNode code in declaration.BaseList?.Types.FirstOrDefault() is PrimaryConstructorBaseTypeSyntax
                ? parts.Append(declaration)
                : parts
        )
        {
            if (Cache.GraphOf(code, _trace.Cancellation) is not { } graph || !CanEnter(graph))
                continue;
            frame ??= FrameOf(call, graph, null, types, isOwn: false);
            frame.Body = graph;
            frame.Captures.Clear();
            Run(frame);
        }

        return Value.Unknown;
    }
}
