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
        Lineage lineage = LineageOf(call);
        if (!call.Member.IsFramework && !method.IsExtern && _machine.Watches(Watch.Memory))
            _trace.LostTests.Add(new(call.At, ChecksOf(call, lineage.Loss!)));
        if (call.Member.MayRunAnyCode)
            _machine.LastUnknownCall = call.Time;
        _mutableReads += call.Member.IsOwn ? 1 : 0;
        if (call.Member.IsOwn || method.MethodKind == MethodKind.DelegateInvoke || method.IsAbstract)
            _machine.LastCallOut = call.Time;
        if (method.ReturnsVoid || isReadable)
            Check(call);
        if (method.MethodKind is not (MethodKind.PropertyGet or MethodKind.Conversion))
            MayThrow(call.Member.IsFramework && !IsArithmetic(call) ? null : lineage.Loss);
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
        return isPure ? Remembered(call, lineage) : Computed(call, lineage);
    }

    /// <summary>Where the results of a call come from. They are lost, unless the framework gets them from outside the program.</summary>
    private Lineage LineageOf(Call call)
    {
        Member member = call.Member;
        Reach reach = ReachOf(call);
        Loss? loss =
            member.IsFramework && GivesInput(call)
                ? Loss.Widen(null, reach & ~Reach.Arguments)
                : new Loss(SourcesOf(call), reach) { Callee = member.Code is null ? null : member.Symbol };
        bool isUnread = member.Code is not null && !_wanted.Contains(member.Symbol) && MayDependOnCaller(call);
        return new(loss, isUnread ? member.Symbol : null)
        {
            About = About(call),
            IsOwn = member.IsOwn,
            IsPromising = isUnread ? Promise(call) : null,
        };
    }

    private Func<bool> Promise(Call call) => () => _focus.MayTell(call);

    /// <summary>A framework member gives outside data if it decodes bytes, or if no value of the program's decides its result.</summary>
    private static bool GivesInput(Call call)
    {
        if (call.Api?.Answer == Answer.Decode)
            return call[0] is View { Storage.HoldsInput: true };
        if (call.Method.MethodKind == MethodKind.DelegateInvoke)
            return false;
        for (int index = 0; index < call.Operands.Length; index++)
        {
            Value operand = call.ParameterOf(index)?.RefKind == RefKind.Out ? Value.Null : call[index];

            // A number that is computed from a buffer or a collection, such as an index or whether it has any, is bound to its length.
            bool isOutside = operand switch
            {
                View { Element: not null } => !call.Type.IsScalar(),
                View items when call.Operands.Length == 1 && call.Type.IsScalar() && items.Type.ItemType() is not null => false,
                View other => other.Storage.Lineage?.IsInput ?? true,
                _ => false,
            };
            if (!isOutside && operand != Value.Null)
                return false;
        }

        return true;
    }

    /// <summary>A function of numbers throws for some of them, and never for a reason outside the program.</summary>
    private static bool IsArithmetic(Call call) =>
        call.Method.IsStatic && call.Operands.Length > 0 && Array.TrueForAll(call.Operands, operand => operand is Number or Choice);

    /// <summary>The operands of a call, with what the variables among them hold.</summary>
    private Value[] SourcesOf(Call call)
    {
        Value[] sources = call.Operands;
        for (int index = 0; index < call.Operands.Length; index++)
        {
            if (
                call[index] is View { Slot.Cell: var variable }
                && call.ParameterOf(index)?.RefKind != RefKind.Out
                && (_machine.Assigned(variable) ?? variable.Initial) is { } content
            )
                sources = [.. sources, content];
        }

        return sources;
    }

    /// <summary>What a callee asks of others with none of its caller's values, it asks in its own run too.</summary>
    private bool MayDependOnCaller(Call call) =>
        _frame.Activation.IsOwn
        || _frame.Lexical is not null
        || _frame.IsAsked
        || call.Type.IsScalar()
        || call.Views.Exists(view => view.Storage.Root != Root.Unknown && view.Storage.Cell is null);

    /// <summary>What a call's result tells something of: its first object.</summary>
    private static Storage? About(Call call) =>
        Array.Find(call.Operands, operand => operand is View { Element: null, Storage.Anchor: not Anchor.This }) is View { Storage: var storage }
            ? storage.Lineage?.About ?? storage
            : null;

    private Value Remembered(Call call, Lineage lineage) => _comparisons.Remember(call.Method, call.Operands, () => Computed(call, lineage));

    private Value Computed(Call call, Lineage lineage)
    {
        if (_collections.Fetched(call, lineage) is { } fetched)
            return fetched;
        Value result = Result(call, lineage);
        if ((result is Truth { Holds.Depth: 1 } flag ? flag.Holds.Subject.Form : result as Number)?.Term is { } term)
            term.Operands = [.. call.Operands.OfType<Number>()];
        return result;
    }

    private Reach ReachOf(Call call)
    {
        Reach reach = call.Operands.Length == 0 ? Heap.ReachOf(call.Method) : Reach.None;
        reach |= call.Member.IsOwn ? Reach.Statics : Reach.None;
        for (int index = 0; index < call.Operands.Length; index++)
        {
            reach |= call[index] switch
            {
                TypeValue or Aggregate { Name: Comparisons.TypeOf } => Reach.Types,
                View view => view.Storage.Lineage?.Loss?.Reach & Reach.Types ?? Reach.None,

                // In a callee, a constant that is not written there may be the caller's.
                Number { Known: not null } or Truth { Holds.Depth: 0 } when !_frame.Activation.IsOwn && MayBeCallers(call.Operation.Operand(index)) =>
                    Reach.Arguments,
                _ => Reach.None,
            };
        }

        return reach | (SeesTypes(call.Operation, call.Method, call.Member) ? Reach.Types : Reach.None);
    }

    /// <summary>A value of a type parameter is wrong for its type, whichever value it is.</summary>
    private static bool MayBeCallers(IOperation? operand) =>
        operand?.Unconverted() is not ({ ConstantValue.HasValue: true } or IDefaultValueOperation or { Type: ITypeParameterSymbol });

    /// <summary>Whether a member of the user's has a type parameter or a value of one, and so may tell its real type, as <c>shape.Kind</c> does.</summary>
    private bool SeesTypes(IOperation use, ISymbol symbol, Member member)
    {
        if (_machine.Frame.Types.IsEmpty || member.IsFramework)
            return false;

        IOperation? instance = (use as IInvocationOperation)?.Instance ?? (use as IMemberReferenceOperation)?.Instance;
        return (instance is null or IInstanceReferenceOperation && Substitution.HasArgument(symbol, Substitution.IsOpen))
            || instance?.Unconverted().Type is ITypeParameterSymbol
            || use.Arguments().Any(argument => argument.Value is IConversionOperation { Operand.Type: ITypeParameterSymbol });
    }

    /// <summary>A method that only throws ends its path, and so does one that demands what does not hold.</summary>
    private void Check(Call call)
    {
        if (call.Member.NeverReturns)
        {
            Throw();
        }
        else if (call.Member.Demand is var (ordinal, fatal))
        {
            Condition holds = _machine.AsCondition(call[call.First + ordinal]);
            _machine.Assume(fatal ? Logic.Not(holds) : holds, call.Operation);
        }
    }

    /// <summary>What a call may be checking, and throw for. Only one that is made for nothing else checks the machine or the types.</summary>
    private static Loss ChecksOf(Call call, Loss loss)
    {
        // Such as RequireInt<T>(), Require64Bit() or Guard.IsEqualTo(nint.Size, 8).
        Reach reach = loss.Reach & (Reach.Arguments | Reach.Statics);
        if (
            call.Method is { ReturnsVoid: true, MethodKind: MethodKind.Ordinary }
            && call.Operation is IInvocationOperation { Instance: null or IInstanceReferenceOperation } invocation
            && call.Operands.Skip(call.First).All(IsConstant)
        )
        {
            reach |=
                invocation.Arguments.IsEmpty ? Heap.ReachOf(call.Method)
                : invocation.Arguments.Any(argument => !argument.Value.ConstantValue.HasValue) ? Reach.Machine | Reach.Types
                : Reach.None;
        }

        return reach == loss.Reach ? loss : new Loss(loss.Sources, reach) { Callee = loss.Callee };

        static bool IsConstant(Value operand) =>
            operand is Number { Known: not null } or Truth { Holds.Depth: 0 } or TypeValue or View { Storage.Root: Root.Literal } or Constant;
    }

    private void Lend(Call call, int index, Lineage lineage)
    {
        Value operand = call[index];
        if (operand is not (Number or Truth or Constant))
            Lend(call, index, operand, lineage);
    }

    private void Lend(Call call, int index, Value operand, Lineage lineage)
    {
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
