using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow;

// Calls that are not followed: what they may do to their operands, and what little is known of their results.
internal sealed partial class Interpreter
{
    private Value Skip(Call call)
    {
        IMethodSymbol method = call.Method;
        bool isReadable = call.Member.Code is not null;
        if (isReadable)
            _trace.Skipped.Add(call);
        if (
            method.ReturnType.SpecialType is SpecialType.System_Void or SpecialType.System_Boolean
            && !method.IsExtern
            && _machine.Watches(Watch.Memory)
            && (call.Member.IsOwn || !method.IsFramework())
        )
            _trace.Handovers.Add(new(call.At, call.Operands, isReadable ? call.Member.Symbol : null));
        _mutableReads += call.Member.IsOwn ? 1 : 0;
        if (call.Member.IsOwn || method.MethodKind == MethodKind.DelegateInvoke || method.IsAbstract)
            _machine.LastCallOut = call.Time;
        if (method.ReturnsVoid || isReadable)
            Check(call);
        if (method.MethodKind is not (MethodKind.PropertyGet or MethodKind.Conversion))
            MayThrow();

        var lineage = LineageOf(call) with { Doubt = DoubtOf(call), About = About(call) };
        for (int index = 0; index < call.Operands.Length; index++)
            Lend(call, index, lineage);
        if (method.Name == nameof(GetHashCode))
            _recorder.Leaves(call[0], KnownApis.Hashed, call.Operation);
        if (isReadable && method.ReturnType.TypeKind == TypeKind.Interface && Codebase.Outlines.Of(call.Member.Code!).Yields)
            return _sequences.Lazy(_machine.Real(call.Type), new(Verb.Stream, Shape.Streamed), lineage: lineage);

        // A static test of the same values is taken to give the same answer.
        bool isPure =
            call.Api?.Answer == Answer.Pure
            || (
                method is { IsStatic: true, ReturnType.SpecialType: SpecialType.System_Boolean, Parameters.IsEmpty: false }
                && !_heap.Rereads
                && method.Parameters.All(parameter =>
                    parameter.RefKind == RefKind.None && (parameter.Type.IsScalar() || parameter.Type.SpecialType == SpecialType.System_String)
                )
            );
        return isPure ? _comparisons.Remember(method, call.Operands, () => Computed(call, lineage)) : Computed(call, lineage);
    }

    private Lineage LineageOf(Call call) =>
        call.Member.Code is null || _wanted.Contains(call.Member.Symbol) || !MayDependOnCaller(call)
            ? new() { IsOwn = call.Member.IsOwn }
            : new(call.Member.Symbol) { IsOwn = true, IsPromising = () => _focus.MayTell(call) };

    /// <summary>What a callee asks of others with none of its caller's values, it asks in its own run too.</summary>
    private bool MayDependOnCaller(Call call) =>
        _frame.Activation.IsOwn
        || _frame.Lexical is not null
        || _frame.IsAsked
        || call.Type.IsScalar()
        || call.Views.Exists(view => view.Storage.Root != Root.Unknown && view.Storage.Cell is null);

    /// <summary>What a call's result tells something of: its first object.</summary>
    private static object? About(Call call) =>
        Array.Find(call.Operands, operand => operand is View { Element: null, Storage.Anchor: not Anchor.This }) is View { Storage: var storage }
            ? storage.Lineage?.About ?? storage
            : null;

    private Value Computed(Call call, Lineage lineage)
    {
        if (_collections.Fetched(call, lineage) is { } fetched)
            return fetched;
        Value result = Result(call, lineage);
        if ((result is Truth { Holds.Depth: 1 } flag ? flag.Holds.Subject.Form : result as Number)?.Term is { } term)
            term.Operands = [.. call.Operands.OfType<Number>()];
        return result;
    }

    private Doubt DoubtOf(Call call)
    {
        Doubt doubt = call.Operands.Length == 0 ? Heap.DoubtOf(call.Method) : Doubt.None;
        foreach (Value operand in call.Operands)
            doubt |= operand is TypeValue or Aggregate { Name: Comparisons.TypeOf }
                ? Doubt.Types
                : (operand as View)?.Storage.Lineage?.Doubt & Doubt.Types ?? Doubt.None;
        return doubt | (SeesTypes(call.Operation, call.Method, call.Member) ? Doubt.Types : Doubt.None);
    }

    /// <summary>Whether a member of the user's has a type parameter or a value of one, and so may tell its real type, as <c>shape.Kind</c> does.</summary>
    private bool SeesTypes(IOperation use, ISymbol symbol, Member member)
    {
        if (_machine.Frame.Types.IsEmpty || (!member.IsOwn && symbol.IsFramework()))
            return false;

        IOperation? instance = (use as IInvocationOperation)?.Instance ?? (use as IMemberReferenceOperation)?.Instance;
        return (instance is null or IInstanceReferenceOperation && Substitution.HasArgument(symbol, Substitution.IsOpen))
            || instance?.Unconverted().Type is ITypeParameterSymbol
            || use.Arguments().Any(argument => argument.Value is IConversionOperation { Operand.Type: ITypeParameterSymbol });
    }

    /// <summary>A method that only throws ends its path. One that may check the machine or the type arguments puts what follows in doubt.</summary>
    private void Check(Call call)
    {
        if (call.Member.NeverReturns)
        {
            Throw();
        }
        else if (call.Member.Demand is var (ordinal, fatal))
        {
            Condition holds = _machine.AsCondition(call[call.First + ordinal]);
            _machine.Assume(fatal ? Logic.Not(holds) : holds);
        }
        else if (
            call
                is
            {
                Method: { ReturnsVoid: true, MethodKind: MethodKind.Ordinary },
                Operation: IInvocationOperation { Instance: null or IInstanceReferenceOperation } invocation
            }
            && _machine.Watches(Watch.Memory)
        )
        {
            // Such as RequireInt<T>(), Require64Bit() or Guard.IsEqualTo(nint.Size, 8).
            bool isOfConstants = call
                .Operands.Skip(call.First)
                .All(operand =>
                    operand is Number { Known: not null } or Truth { Holds.Depth: 0 } or TypeValue or View { Storage.Root: Root.Literal } or Constant
                );
            if (isOfConstants && (invocation.Arguments.IsEmpty || invocation.Arguments.Any(argument => !argument.Value.ConstantValue.HasValue)))
                _machine.Assume(
                    _machine.Either($"{call.Name} passes", doubt: invocation.Arguments.IsEmpty ? Heap.DoubtOf(call.Method) : Doubt.Machine | Doubt.Types)
                );
        }
    }

    private void Lend(Call call, int index, Lineage lineage)
    {
        Value operand = call[index];
        if (operand is Number or Truth or Constant)
            return;

        Defer(operand);
        bool mayChange = call.Member.Code is null && call.Method.MethodKind != MethodKind.PropertyGet && call.Api?.Answer != Answer.Pure;
        void Hand(View view)
        {
            _memory.Lend(call, index, view, lineage);
            _collections.Lend(call, index, view);
            if (mayChange || (index == 0 && call.Method.MethodKind == MethodKind.PropertySet))
                view.Storage.ChangedAt = Arithmetic.Tick();
        }

        _machine.EachView(operand, view =>
        {
            if (
                (call.IsByRef(index) || view.Type is IPointerTypeSymbol)
                && view.Slot is { } slot
                && call.ParameterOf(index)?.RefKind != RefKind.Out
                && _machine.Assigned(slot.Cell) is not (null or Number or Truth)
            )
                _machine.EachView(_heap.Peek(slot), Hand);
            Hand(view);
        });
    }
}
