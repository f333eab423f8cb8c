using System.Collections.Immutable;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

// Lambdas, method groups and local functions.
internal sealed partial class Interpreter
{
    /// <summary>How often the run has read something that may be different the next time.</summary>
    public int MutableReads { get; set; }

    /// <summary>The member's own lambdas that have had their one free run.</summary>
    private readonly HashSet<MethodGraph> _lambdasRun = [];

    private Value Close(IOperation function)
    {
        Closure closure;
        if (function is IMethodReferenceOperation group)
            closure = new(
                group.Method,
                null,
                Frame,
                group,
                group.Instance is null ? null
                    : group.Instance.Type is { IsValueType: true }
                        ? _heap.Temporary(Evaluate(group.Instance), group.Instance.Type)
                    : Evaluate(group.Instance)
            );
        else if (Frame.Body.Lambda((IFlowAnonymousFunctionOperation)function) is { } lambda)
            closure = new(((IFlowAnonymousFunctionOperation)function).Symbol, lambda, Frame, function, null);
        else
            return Value.Unknown;

        if (Frame.StackFrame.IsOwn)
        {
            if (closure.Lambda is { } code)
                Budget.Cover(code);
            _closures.Add((closure, _machine.State));
        }

        return closure;
    }

    private Value Invoke(Closure closure, Value[] arguments, IOperation at)
    {
        closure.HasRun = true;
        IMethodSymbol method = closure.Method;
        Value[] operands = closure.Receiver is null ? arguments : [closure.Receiver, .. arguments];
        if (operands.Length < method.Parameters.Length || operands.Length > method.Parameters.Length + 1)
            return Value.Unknown;

        if (closure.Lambda is { } lambda)
        {
            var call = new Call(_machine.Now(at), method, Cache.Describe(method), operands);
            if (CanEnter(lambda) && ((closure.Frame.StackFrame.IsOwn && _lambdasRun.Add(lambda)) || CanAfford()))
                return Enter(
                    call,
                    lambda,
                    closure.Frame,
                    closure.Frame.StackFrame.Types,
                    closure.Frame.StackFrame.IsOwn
                );
            LoseVariables(closure.Frame, onlyCaptured: true);
            return _unknownCalls.Skip(call);
        }

        // A method group is called where it is written.
        FrameState current = Frame;
        Switch(closure.Frame);
        Nesting++;
        Value result =
            Nesting > Limits.Nesting
                ? Value.Unknown
                : Dispatch(
                    new Call(_machine.Now(closure.At), method, Cache.Describe(method), operands)
                    {
                        ReceiverIsVariable = closure.Receiver is View { Type: null },
                    }
                );
        Nesting--;
        Switch(current);
        return Named(result, closure.At);
    }

    private Value LocalFunction(Call call)
    {
        IMethodSymbol function = call.Method.OriginalDefinition;
        FrameState? declarer = Frame;
        while (
            declarer is not null
            && !declarer.Body.Graph.LocalFunctions.Contains(function, SymbolEqualityComparer.Default)
        )
            declarer = declarer.Lexical;

        if (
            Frame.StackFrame.Depth < Limits.CallDepth
            && declarer?.Body.LocalFunction(function) is { } graph
            && CanEnter(graph)
            && CanAfford()
        )
            return Enter(call, graph, declarer, _machine.Frame.Types.Inside(call.Method), isOwn: false);
        if (!function.IsStatic)
            LoseVariables(declarer, onlyCaptured: true);
        return _unknownCalls.Skip(call);
    }

    /// <summary>Runs the lambdas that a known method is given, and puts their results in their places.</summary>
    private Call RunCallbacks(Call call)
    {
        if (!Array.Exists(call.Operands, operand => operand is Closure or GuardedValues))
            return call;

        Value[] operands = [.. call.Operands];
        for (int index = 0; index < operands.Length; index++)
        {
            // A delegate that is an element is stored, and not called.
            if (
                operands[index] is not Closure closure
                || call.ParameterOf(index)?.OriginalDefinition.Type.TypeKind != TypeKind.Delegate
            )
            {
                Defer(operands[index]);
                continue;
            }

            (int reads, int start) = (MutableReads, Arithmetic.Tick());
            bool isOnce =
                call.Api!.CollectionOp
                is CollectionOp.Store
                    or CollectionOp.Exchange
                    or CollectionOp.Hold
                    or CollectionOp.ToTask;
            Value result = Callback(closure, call, isOnce ? null : call[0] as View ?? new View(_result));
            operands[index] = new Yield(result, MutableReads != reads || closure.Lambda is null, start);
        }

        return call with
        {
            At = _machine.Now(call.Operation),
            Operands = operands,
        };
    }

    /// <summary>Runs a lambda for a known method: once, or for each element of a sequence.</summary>
    private Value Callback(Closure closure, Call call, View? sequence)
    {
        Iteration? iteration = sequence is null
            ? _machine.Iteration
            : new Iteration(IterationKind.Callback, _machine.Iteration, Arithmetic.Tick(), call.Operation.Syntax)
            {
                Source = sequence,
                IsFinal = true,
                MaxTrips = Allocations.AtMost(sequence) ?? double.PositiveInfinity,
            };
        return RunApart(
            closure,
            iteration,
            sequence,
            hasEffect: call.Api?.CollectionOp is CollectionOp.Each or CollectionOp.ToTask
        );
    }

    /// <summary>Other code now holds the delegates in a value, and may call them at any time.</summary>
    public void Defer(Value value)
    {
        if (value is GuardedValues choice)
            Array.ForEach(choice.Alternatives, one => Defer(one.Value));
        for (var fields = value as Aggregate; fields is not null; fields = fields.Rest as Aggregate)
            Defer(fields.Field as Closure ?? Value.Unknown);
        if (value is not Closure { IsDeferred: false } closure || _machine.IsDead)
            return;

        closure.IsDeferred = true;
        RunApart(
            closure,
            new Iteration(IterationKind.Deferred, null, Arithmetic.Tick(), closure.At.Syntax),
            null,
            hasEffect: false
        );
    }

    /// <summary>
    /// Runs a delegate that may not run at all, so the paths go on as they were. What it assigns is no longer known,
    /// unless it surely runs.
    /// </summary>
    private Value RunApart(Closure closure, Iteration? iteration, View? sequence, bool hasEffect)
    {
        (State before, Iteration? outer, int start) = (_machine.State, _machine.Iteration, Arithmetic.Tick());
        _machine.Iteration = iteration;
        ImmutableArray<IParameterSymbol> parameters = closure.Method.Parameters;
        Value[] arguments =
        [
            .. parameters
                .Skip(
                    closure is { Method.IsExtensionMethod: true, Receiver: not null } && closure.Method.IsStatic ? 1 : 0
                )
                .Select(parameter =>
                    parameter.RefKind != RefKind.None ? _heap.Elsewhere(parameter.Type)
                    : parameter.Ordinal == 0
                    && sequence is not null
                    && _machine.Real(parameter.Type).SameAs(sequence.Type.ItemType())
                        ? _sequences.ElementOf(sequence, parameter.Type)
                    : _machine.Fresh(
                        parameter.Type,
                        parameter.Type.IsScalar() ? ValueOrigin.Unknown : ValueOrigin.Input
                    )
                ),
        ];
        Value result = Invoke(closure, arguments, closure.At);
        if (iteration != outer)
            (iteration!.Repeats, iteration.End) = (_machine.Path, Arithmetic.Time);

        CellMap after = _machine.IsDead ? before.Cells : _machine.Cells;
        (_machine.Path, _machine.Iteration) = (before.Path, outer);
        _machine.Cells = before.Cells.Merge(after, (index, _, value) =>
        {
            Cell cell = _machine.AllCells[index];
            if (cell.Born >= start || (hasEffect && !(cell.Type.IsScalar() && iteration != outer)))
                return value;
            cell.IsVolatile |= cell.Owner is null && iteration != outer && iteration!.Kind == IterationKind.Deferred;
            return _machine.Lost(cell.Type, cell.Owner is null ? null : cell);
        });
        return result;
    }
}
