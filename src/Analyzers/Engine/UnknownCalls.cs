using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

/// <summary>
/// Calls that are not inlined: what they may do to their operands, and what little is known of their results.
/// </summary>
internal sealed class UnknownCalls(Interpreter interpreter, ModelSet models)
{
    private readonly Machine _machine = models.Machine;
    private readonly Recorder _recorder = models.Recorder;
    private readonly Heap _heap = models.Heap;
    private readonly Comparisons _comparisons = models.Comparisons;
    private readonly Sequences _sequences = models.Sequences;
    private readonly MemoryModel _memory = models.Memory;
    private readonly CollectionModel _collections = models.Collections;

    public Value Skip(Call call)
    {
        IMethodSymbol method = call.Method;
        bool isReadable = call.Member.Code is not null;
        if (isReadable)
            _machine.Trace.Skipped.Add(call);
        ValueOrigin origin = OriginOf(call);
        if (!call.Member.IsFramework && !method.IsExtern && _machine.Watches(WatchedEvents.Memory))
            _machine.Trace.LostTests.Add(new(call.At, ChecksOf(call, origin.Loss!)));
        if (call.Member.MayRunAnyCode)
            _machine.LastUnknownCall = call.Time;
        interpreter.MutableReads += call.Member.IsOwn ? 1 : 0;
        if (call.Member.IsOwn || method.MethodKind == MethodKind.DelegateInvoke || method.IsAbstract)
            _machine.LastCallOut = call.Time;
        if (method.ReturnsVoid || isReadable)
            Check(call);
        if (method.MethodKind is not (MethodKind.PropertyGet or MethodKind.Conversion))
            interpreter.MayThrow(call.Member.IsFramework && !IsArithmetic(call) ? null : origin.Loss);
        for (int index = 0; index < call.Operands.Length; index++)
            PassToUnknown(call, index, origin);
        if (method.HashesReceiver())
            _recorder.Leaves(call[0], KnownApis.Hashed, call.Operation);
        if (
            isReadable
            && method.ReturnType.TypeKind == TypeKind.Interface
            && _machine.Cache.SyntaxSummaries.Of(call.Member.Code!).Yields
        )
            return _sequences.Lazy(_machine.Real(call.Type), new(CollectionOp.Stream, Shape.Streamed), origin: origin);

        // A static test of the same values is taken to give the same answer.
        bool isPure =
            call.Api?.QueryOp == QueryOp.Pure
            || (
                method
                    is { IsStatic: true, ReturnType.SpecialType: SpecialType.System_Boolean, Parameters.IsEmpty: false }
                && !_heap.Rereads
                && method.Parameters.All(parameter =>
                    parameter.RefKind == RefKind.None
                    && (parameter.Type.IsScalar() || parameter.Type.SpecialType == SpecialType.System_String)
                )
            );
        return isPure ? Remembered(call, origin) : Computed(call, origin);
    }

    /// <summary>
    /// Where the results of a call come from. They are lost, unless the framework gets them from outside the program.
    /// </summary>
    public ValueOrigin OriginOf(Call call)
    {
        Member member = call.Member;
        Dependence dependence = ReachOf(call);
        Loss? loss =
            member.IsFramework && GivesInput(call)
                ? Loss.Widen(null, dependence & ~Dependence.Arguments)
                : new Loss(SourcesOf(call), dependence) { Callee = member.Code is null ? null : member.Symbol };
        bool isUnread =
            member.Code is not null && !interpreter.Refinements.Contains(member.Symbol) && MayDependOnCaller(call);
        return new(loss, isUnread ? member.Symbol : null)
        {
            About = About(call),
            IsOwn = member.IsOwn,
            IsPromising = isUnread ? Promise(call) : null,
        };
    }

    private Func<bool> Promise(Call call) => () => interpreter.Policy.MayRefineResult(call);

    /// <summary>
    /// A framework member gives outside data if it decodes bytes, or if no value of the program's decides its result.
    /// </summary>
    private static bool GivesInput(Call call)
    {
        if (call.Api?.QueryOp == QueryOp.Decode)
            return call[0] is View { Region.HoldsInput: true };
        if (call.Method.MethodKind == MethodKind.DelegateInvoke)
            return false;
        for (int index = 0; index < call.Operands.Length; index++)
        {
            Value operand = call.ParameterOf(index)?.RefKind == RefKind.Out ? Value.Null : call[index];

            // A number that is computed from a buffer or a collection, such as an index or whether it has any, is bound
            // to its length.
            bool isOutside = operand switch
            {
                View { Element: not null } => !call.Type.IsScalar(),
                View items
                    when call.Operands.Length == 1 && call.Type.IsScalar() && items.Type.ItemType() is not null =>
                    false,
                View other => other.Region.Origin?.IsInput ?? true,
                _ => false,
            };
            if (!isOutside && operand != Value.Null)
                return false;
        }

        return true;
    }

    /// <summary>A function of numbers throws for some of them, and never for a reason outside the program.</summary>
    private static bool IsArithmetic(Call call) =>
        call.Method.IsStatic
        && call.Operands.Length > 0
        && Array.TrueForAll(call.Operands, operand => operand is Number or GuardedValues);

    /// <summary>The operands of a call, with what the variables among them hold.</summary>
    private Value[] SourcesOf(Call call)
    {
        Value[] sources = call.Operands;
        for (int index = 0; index < call.Operands.Length; index++)
        {
            if (
                call[index] is View { AccessPath.Cell: var variable }
                && call.ParameterOf(index)?.RefKind != RefKind.Out
                && (_machine.Assigned(variable) ?? variable.Initial) is { } content
            )
                sources = [.. sources, content];
        }

        return sources;
    }

    /// <summary>What a callee asks of others with none of its caller's values, it asks in its own run too.</summary>
    private bool MayDependOnCaller(Call call) =>
        interpreter.Frame.StackFrame.IsOwn
        || interpreter.Frame.Lexical is not null
        || interpreter.Frame.IsAsked
        || call.Type.IsScalar()
        || call.Views.Exists(view => view.Region.Space != MemorySpace.Unknown && view.Region.Cell is null);

    /// <summary>What a call's result tells something of: its first object.</summary>
    private static MemoryRegion? About(Call call) =>
        Array.Find(call.Operands, operand => operand is View { Element: null, Region.Root: not ExternalRoot.This })
            is View { Region: var region }
            ? region.Origin?.About ?? region
            : null;

    private Value Remembered(Call call, ValueOrigin origin) =>
        _comparisons.Remember(call.Method, call.Operands, () => Computed(call, origin));

    private Value Computed(Call call, ValueOrigin origin)
    {
        if (_collections.Fetched(call, origin) is { } fetched)
            return fetched;
        Value result = interpreter.Result(call, origin);
        if ((result is Truth { Holds.Depth: 1 } flag ? flag.Holds.Atom.Form : result as Number)?.Term is { } term)
            term.Operands = [.. call.Operands.OfType<Number>()];
        return result;
    }

    private Dependence ReachOf(Call call)
    {
        Dependence dependence = call.Operands.Length == 0 ? Heap.ReachOf(call.Method) : Dependence.None;
        dependence |= call.Member.IsOwn ? Dependence.Statics : Dependence.None;
        for (int index = 0; index < call.Operands.Length; index++)
        {
            dependence |= call[index] switch
            {
                TypeValue or Aggregate { Name: Comparisons.TypeOf } => Dependence.Types,
                View view => view.Region.Origin?.Loss?.Dependence & Dependence.Types ?? Dependence.None,

                // In a callee, a constant that is not written there may be the caller's.
                Number { Known: not null }
                or Truth { Holds.Depth: 0 }
                    when !interpreter.Frame.StackFrame.IsOwn && MayBeCallers(call.Operation.Operand(index)) =>
                    Dependence.Arguments,
                _ => Dependence.None,
            };
        }

        return dependence | (SeesTypes(call.Operation, call.Method, call.Member) ? Dependence.Types : Dependence.None);
    }

    /// <summary>
    /// A constant of type T is as wrong as any other value of T, so it does not count as the caller's choice.
    /// </summary>
    private static bool MayBeCallers(IOperation? operand) =>
        operand?.Unconverted()
            is not ({ ConstantValue.HasValue: true } or IDefaultValueOperation or { Type: ITypeParameterSymbol });

    /// <summary>
    /// Whether a member of the user's has a type parameter or a value of one, and so may tell its real type, as
    /// <c>shape.Kind</c> does.
    /// </summary>
    public bool SeesTypes(IOperation use, ISymbol symbol, Member member)
    {
        if (_machine.Frame.Types.IsEmpty || member.IsFramework)
            return false;

        IOperation? instance = (use as IInvocationOperation)?.Instance ?? (use as IMemberReferenceOperation)?.Instance;
        return (
                instance is null or IInstanceReferenceOperation && Substitution.HasArgument(symbol, Substitution.IsOpen)
            )
            || instance?.Unconverted().Type is ITypeParameterSymbol
            || use.Arguments()
                .Any(argument => argument.Value is IConversionOperation { Operand.Type: ITypeParameterSymbol });
    }

    /// <summary>A method that only throws ends its path, and so does one that demands what does not hold.</summary>
    private void Check(Call call)
    {
        if (call.Member.NeverReturns)
        {
            interpreter.Throw();
        }
        else if (call.Member.Demand is var (ordinal, fatal))
        {
            PathCondition holds = _machine.AsCondition(call[call.First + ordinal]);
            _machine.Assume(fatal ? _machine.Logic.Not(holds) : holds, call.Operation);
        }
    }

    /// <summary>
    /// What a call may be checking, and throw for. Only one that is made for nothing else checks the machine or the
    /// types.
    /// </summary>
    private static Loss ChecksOf(Call call, Loss loss)
    {
        // Such as RequireInt<T>(), Require64Bit() or Guard.IsEqualTo(nint.Size, 8).
        Dependence dependence = loss.Dependence & (Dependence.Arguments | Dependence.Statics);
        if (
            call.Method is { ReturnsVoid: true, MethodKind: MethodKind.Ordinary }
            && call.Operation is IInvocationOperation { Instance: null or IInstanceReferenceOperation } invocation
            && call.Operands.Skip(call.First).All(IsConstant)
        )
        {
            dependence |=
                invocation.Arguments.IsEmpty ? Heap.ReachOf(call.Method)
                : invocation.Arguments.Any(argument => !argument.Value.ConstantValue.HasValue)
                    ? Dependence.Machine | Dependence.Types
                : Dependence.None;
        }

        return dependence == loss.Dependence ? loss : new Loss(loss.Sources, dependence) { Callee = loss.Callee };

        static bool IsConstant(Value operand) =>
            operand
                is Number { Known: not null }
                    or Truth { Holds.Depth: 0 }
                    or TypeValue
                    or View { Region.Space: MemorySpace.Literal }
                    or Constant;
    }

    private void PassToUnknown(Call call, int index, ValueOrigin origin)
    {
        Value operand = call[index];
        if (operand is not (Number or Truth or Constant))
            PassToUnknown(call, index, operand, origin);
    }

    private void PassToUnknown(Call call, int index, Value operand, ValueOrigin origin)
    {
        interpreter.Defer(operand);
        bool mayChange =
            call.Member.Code is null
            && call.Method.MethodKind != MethodKind.PropertyGet
            && call.Api?.QueryOp != QueryOp.Pure;
        void Hand(View view)
        {
            _memory.PassToUnknown(call, index, view, origin);
            _collections.PassToUnknown(call, index, view);
            if (mayChange || (index == 0 && call.Method.MethodKind == MethodKind.PropertySet))
                view.Region.ChangedAt = _machine.Arithmetic.Tick();
        }

        _machine.EachView(operand, view =>
        {
            if (
                (call.IsByRef(index) || view.Type is IPointerTypeSymbol)
                && view.AccessPath is { } accessPath
                && call.ParameterOf(index)?.RefKind != RefKind.Out
                && _machine.Assigned(accessPath.Cell) is not (null or Number or Truth)
            )
                _machine.EachView(_heap.Peek(accessPath), Hand);
            Hand(view);
        });
    }
}
