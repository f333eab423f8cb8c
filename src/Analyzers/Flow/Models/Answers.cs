using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Flow.Models;

/// <summary>The known members that tell sizes, types and numbers, or that insist on something.</summary>
internal sealed class Answers(Machine machine, Sizes sizes, Recorder recorder, Heap heap, TypeTests types, Comparisons comparisons, Allocations allocations)
{
    /// <summary>How many members an enum or a type is taken to have.</summary>
    private const int TypicalMembers = 16;

    /// <summary>Null if the call is to be taken for an unknown one.</summary>
    public Value? Apply(Call call)
    {
        ITypeSymbol? generic = machine.Real(call.Method.TypeArguments.FirstOrDefault());
        switch (call.Api!.Answer)
        {
            case Answer.SizeOf:
                return sizes.Asked(generic!);
            case Answer.MarshalledSize:
                return ((call[0] as TypeValue)?.Type ?? generic) is { IsReferenceType: false } measured && measured.HasBoundedName()
                    ? sizes.Marshalled(measured)
                    : null;
            case Answer.ByteLength when call[0] is View { Element: not null } array && sizes.Room(array) is { } bytes:
                return bytes with { Unit = Unit.Bytes(array.Element) };
            case Answer.Decode when call[0] is View source:
                recorder.ChecksRange(source.Count, (call.Operands is [_, Number start] ? start : Number.Zero) + sizes.Of(call.Type), call.Operation);
                return null;
            case Answer.CompareAddresses:
                return new Truth(comparisons.Compare(ComparisonOf(call.Name.Replace("IsAddress", "")), call[0], call[1], null, call.Operation));
            case Answer.PointerSize or Answer.Is64Bit:
                machine.Trace.SawWidth = true;
                return call.Api.Answer == Answer.Is64Bit
                    ? Truth.Of(machine.Trace.Width == Width.Bits64)
                    : Number.Of((long)machine.Trace.Width) with
                    {
                        Unit = Unit.Bytes(),
                    };
            case Answer.Lanes when machine.Real(call.Method.ContainingType) is INamedTypeSymbol { TypeArguments: [var lane] } vector:
                return sizes.Asked(lane).Known is long size
                    ? machine.Arithmetic.Divide(sizes.Asked(vector), size)
                    : comparisons.Remember(vector, [], () => Number.Of(
                            new Term(machine.Arithmetic.Tick(), "Count")
                            {
                                Born = 0,
                                Min = 1,
                                Loss = Loss.Widen(null, Heap.ReachOf(vector)),
                            }
                        ));
            case Answer.HoldsReferences when machine.Trace.LayoutOf(generic) is { } layout:
                return Truth.Of(layout.HasReferences);
            case Answer.CanReinterpret:
                return CanReinterpret(call);
            case Answer.TypeOf:
                return
                    machine.Real((call.Operation as IInvocationOperation)?.Instance?.Unconverted().Type) is { IsValueType: true } exact && !exact.IsNullable()
                    ? new TypeValue(exact)
                    : new Aggregate(Comparisons.TypeOf, call[0]);
            case Answer.Reflect:
                return call[0] is TypeValue { Type: not ITypeParameterSymbol and var type } ? Reflect(call.Name, type) : null;
            case Answer.Members:
                var members = (View)machine.Fresh(call.Type);
                members.Storage.Ceiling = TypicalMembers;
                return members;
            case Answer.Length or Answer.IsEmpty:
                Number length = Length(call);
                return call.Api.Answer == Answer.Length
                    ? length
                    : new Truth(comparisons.Compare(BinaryOperatorKind.Equals, length, Number.Zero, null, call.Operation));
            case Answer.Empty:
                return allocations.Buffer(Root.Unknown, machine.Real(call.Type), Number.Zero, call.Operation);
            case Answer.Equal when call.Operands.Length == 2:
                return new Truth(comparisons.Compare(BinaryOperatorKind.Equals, call[0], call[1], null, call.Operation));
            case Answer.Zero:
                return Number.Zero;
            case Answer.Min or Answer.Max when call.Type.IsWhole():
                return machine.Arithmetic.Extreme(machine.AsNumber(call[0]), machine.AsNumber(call[1]), call.Api.Answer == Answer.Min);
            case Answer.Clamp when call.Type.IsWhole():
                Number floored = machine.Arithmetic.Extreme(machine.AsNumber(call[0]), machine.AsNumber(call[1]), isLeast: false);
                return machine.Arithmetic.Extreme(floored, machine.AsNumber(call[2]), isLeast: true);
            case Answer.Abs when call.Type.IsWhole():
                return machine.Arithmetic.Absolute(machine.AsNumber(call[0]));
            case Answer.Bit:
                Condition isSet = machine.AsCondition(call[0]);
                return machine.Choose([new(isSet, Number.One), new(machine.Logic.Not(isSet), Number.Zero)]);
            case Answer.HasValue:
                return new Truth(machine.Logic.Not(types.IsNull(call[0])));
            case Answer.Unwrap when call.IsByRef(0):
                return heap.Load(call[0], call.Operation);
            case Answer.Unwrap when call.Operands.Length == 1:
                return Unwrap(call[0], call.Type);
            case Answer.Waits when call.Type.IsIn(Family.Task):
                return new Aggregate(Aggregate.Result, new Truth(machine.Logic.Not(machine.Stopped())));
            case Answer.Waits:
                var work = (View)machine.Fresh(call.Type);
                work.Storage.IsEndless = true;
                return work;
            case Answer.Rarely or Answer.IsStopped:
                Truth Rare() =>
                    new(call.Api!.Answer == Answer.IsStopped ? machine.Stopped() : machine.Either(call.Name, new Loss(call.Operands), usual: false));
                return heap.Rereads ? Rare() : comparisons.Remember(call.Method, call.Operands, Rare, perTurn: !call.Method.IsStatic);
            case Answer.IsLittleEndian:
                machine.Trace.MindsByteOrder = true;
                return null;
            case Answer.Assert when call[0] is Truth or Choice:
                // A release build goes on, with a size that the caller's own test has shown to be wrong.
                Condition asserted = machine.AsCondition(call[0]);
                if (machine.Logic.Meet(asserted, machine.Path) || !asserted.Mentions(term => term.SizeOf is not null))
                    machine.Assume(asserted, call.Operation);
                return Value.Unknown;
            case Answer.ThrowIf:
                machine.Assume(machine.Logic.Not(Throws(call)), call.Operation);
                return Value.Unknown;
            default:
                return null;
        }
    }

    /// <summary>The value of a nullable that has one.</summary>
    public Value Unwrap(Value nullable, ITypeSymbol? type) => machine.Each(nullable, one => one is View { Type: var own } && own.IsNullable()
                ? heap.FieldIn(one, "Value", type)
            : one == Value.Null ? heap.Default(type)
            : one);

    private static Value Reflect(string member, ITypeSymbol type) =>
        member switch
        {
            "IsValueType" => Truth.Of(type.IsValueType),
            "IsEnum" => Truth.Of(type.TypeKind == TypeKind.Enum),
            "IsPrimitive" => Truth.Of(type.IsScalar() && type is { TypeKind: TypeKind.Struct, SpecialType: not SpecialType.System_Decimal }),
            "GetTypeCode" => Number.Of(
                (long)(
                    type.Underlying() is { SpecialType: not SpecialType.None } special && Enum.TryParse(special.MetadataName, out TypeCode code)
                        ? code
                        : TypeCode.Object
                )
            ),
            _ => new TypeValue(type.Underlying()),
        };

    private static BinaryOperatorKind ComparisonOf(string name) =>
        name switch
        {
            "Zero" or "Equal" or "AreSame" => BinaryOperatorKind.Equals,
            "NotEqual" => BinaryOperatorKind.NotEquals,
            "Negative" or "LessThan" => BinaryOperatorKind.LessThan,
            "NegativeOrZero" or "LessThanOrEqual" or "LessThanOrEqualTo" => BinaryOperatorKind.LessThanOrEqual,
            "GreaterThan" => BinaryOperatorKind.GreaterThan,
            _ => BinaryOperatorKind.GreaterThanOrEqual,
        };

    private Number Length(Call call)
    {
        if (call[0] is not View view)
            return call[0] == Value.Null && call.Method.ContainingType.IsValueType ? Number.Zero : machine.Arithmetic.AnyLength();

        recorder.Touch(Act.Measure, view, call.Operation);
        Number count = view.Count ?? (Number)Machine.Answer(view.Storage, Answer.Length, () => Number.Of(
                        new Term(machine.Arithmetic.Tick(), "Length")
                        {
                            Born = view.Storage.Born,
                            Min = 0,
                            Measures = view.Storage,
                            Loss = (view.Storage.Lineage ?? Lineage.Unknown).Loss,
                        }
                    ));
        return count with { Unit = Unit.Elements(view.Element) };
    }

    private Truth? CanReinterpret(Call call) =>
        machine.Trace.LayoutOf(machine.Real(call.Method.TypeArguments[0])) is { } from
        && machine.Trace.LayoutOf(machine.Real(call.Method.TypeArguments[1])) is { } to
        && (call.Operands.Length == 0 ? 0 : machine.AsNumber(call[0]).Known) is long waived
            ? Truth.Of(Verdict.Obstacles(from, to, Use.Read).Standing((Waivers)waived) is null)
            : null;

    private Condition Throws(Call call)
    {
        string test = call.Name.Substring("ThrowIf".Length);
        if (test == "Null")
            return types.IsNull(call[0]);

        // The last parameter is the argument's name.
        return comparisons.Compare(
            ComparisonOf(test),
            call[0],
            call.Operands.Length > 2 ? call[1] : Number.Zero,
            machine.Real(call.Method.Parameters[0].Type),
            call.Operation
        );
    }
}
