using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>The known members that tell sizes, types and numbers, or that insist on something.</summary>
internal sealed class QueryModel(
    Machine machine,
    Sizes sizes,
    Recorder recorder,
    Heap heap,
    TypeTests types,
    Comparisons comparisons,
    Allocations allocations
)
{
    /// <summary>How many members an enum or a type is taken to have.</summary>
    private const int TypicalMembers = 16;

    /// <summary>Null if the call is to be taken for an unknown one.</summary>
    public Value? Apply(Call call)
    {
        ITypeSymbol? generic = machine.Real(call.Method.TypeArguments.FirstOrDefault());
        switch (call.Api!.QueryOp)
        {
            case QueryOp.SizeOf:
                return sizes.Asked(generic!);
            case QueryOp.MarshalledSize:
                return
                    ((call[0] as TypeValue)?.Type ?? generic) is { IsReferenceType: false } measured
                    && measured.HasBoundedName()
                    ? sizes.Marshalled(measured)
                    : null;
            case QueryOp.ByteLength when call[0] is View { Element: not null } array && sizes.Room(array) is { } bytes:
                return bytes with { Unit = Unit.Bytes(array.Element) };

            case QueryOp.CompareAddresses:
                return new Truth(comparisons.Compare(call.Api.Comparison, call[0], call[1], null, call.Operation));
            case QueryOp.PointerSize or QueryOp.Is64Bit:
                machine.Trace.SawWidth = true;
                return call.Api.QueryOp == QueryOp.Is64Bit
                    ? Truth.Of(machine.Trace.Width == Width.Bits64)
                    : Number.Of((long)machine.Trace.Width) with
                    {
                        Unit = Unit.Bytes(),
                    };
            case QueryOp.Lanes
                when machine.Real(call.Method.ContainingType) is INamedTypeSymbol { TypeArguments: [var lane] } vector:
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
            case QueryOp.HoldsReferences when machine.Trace.LayoutOf(generic) is { } layout:
                return Truth.Of(layout.HasReferences);
            case QueryOp.CanReinterpret:
                return CanReinterpret(call);
            case QueryOp.TypeOf:
                return
                    machine.Real((call.Operation as IInvocationOperation)?.Instance?.Unconverted().Type)
                        is { IsValueType: true } exact
                    && !exact.IsNullable()
                    ? new TypeValue(exact)
                    : new Aggregate(Comparisons.TypeOf, call[0]);
            case >= QueryOp.IsValueType and <= QueryOp.UnderlyingType:
                return call[0] is TypeValue { Type: not ITypeParameterSymbol and var type }
                    ? Reflect(call.Api.QueryOp, type)
                    : null;
            case QueryOp.Members:
                var members = (View)machine.Fresh(call.Type);
                members.Region.Ceiling = TypicalMembers;
                return members;
            case QueryOp.Length or QueryOp.IsEmpty:
                Number length = Length(call);
                return call.Api.QueryOp == QueryOp.Length
                    ? length
                    : new Truth(
                        comparisons.Compare(BinaryOperatorKind.Equals, length, Number.Zero, null, call.Operation)
                    );
            case QueryOp.Empty:
                return allocations.Buffer(MemorySpace.Unknown, machine.Real(call.Type), Number.Zero, call.Operation);
            case QueryOp.Equal when call.Operands.Length == 2:
                return new Truth(
                    comparisons.Compare(BinaryOperatorKind.Equals, call[0], call[1], null, call.Operation)
                );
            case QueryOp.Zero:
                return Number.Zero;
            case QueryOp.Min or QueryOp.Max when machine.Real(call.Type).IsWhole():
                return machine.Arithmetic.Extreme(
                    machine.AsNumber(call[0]),
                    machine.AsNumber(call[1]),
                    call.Api.QueryOp == QueryOp.Min
                );
            case QueryOp.Clamp when machine.Real(call.Type).IsWhole():
                Number floored = machine.Arithmetic.Extreme(
                    machine.AsNumber(call[0]),
                    machine.AsNumber(call[1]),
                    isLeast: false
                );
                return machine.Arithmetic.Extreme(floored, machine.AsNumber(call[2]), isLeast: true);
            case QueryOp.Abs when machine.Real(call.Type).IsWhole():
                return machine.Arithmetic.Absolute(machine.AsNumber(call[0]));
            case QueryOp.Bit:
                PathCondition isSet = machine.AsCondition(call[0]);
                return machine.Choose([new(isSet, Number.One), new(machine.Logic.Not(isSet), Number.Zero)]);
            case QueryOp.HasValue:
                return new Truth(machine.Logic.Not(types.IsNull(call[0])));
            case QueryOp.Unwrap when call.IsByRef(0):
                return heap.Load(call[0], call.Operation);
            case QueryOp.Unwrap when call.Operands.Length == 1:
                return Unwrap(call[0], call.Type);
            case QueryOp.Waits when call.Type.IsIn(Family.Task):
                return new Aggregate(Aggregate.Result, new Truth(machine.Logic.Not(machine.Stopped())));
            case QueryOp.Waits:
                var work = (View)machine.Fresh(call.Type);
                work.Region.IsEndless = true;
                return work;
            case QueryOp.IsEmptyText or QueryOp.IsStopped:
                Truth Rare() =>
                    new(
                        call.Api!.QueryOp == QueryOp.IsStopped
                            ? machine.Stopped()
                            : machine.Either(call.Name, new Loss(call.Operands), TestKind.IsEmptyText)
                    );
                return heap.Rereads
                    ? Rare()
                    : comparisons.Remember(call.Method, call.Operands, Rare, perIteration: !call.Method.IsStatic);
            case QueryOp.IsLittleEndian:
                machine.Trace.MindsByteOrder = true;
                return null;
            case QueryOp.Assert when call[0] is Truth or GuardedValues:
                // An assertion that a size test has shown to be false ends no path: a release build goes on past it.
                PathCondition asserted = machine.AsCondition(call[0]);
                if (machine.Logic.Meet(asserted, machine.Path) || !asserted.Mentions(term => term.SizeOf is not null))
                    machine.Assume(asserted, call.Operation);
                return Value.Unknown;
            case QueryOp.ThrowIf or QueryOp.ThrowIfNull:
                machine.Assume(machine.Logic.Not(Throws(call)), call.Operation);
                return Value.Unknown;
            default:
                return null;
        }
    }

    /// <summary>The value of a nullable that has one.</summary>
    public Value Unwrap(Value nullable, ITypeSymbol? type) => machine.Each(nullable, one => one
                is View { Type: var own }
            && own.IsNullable()
                ? heap.FieldIn(one, "Value", type)
            : one == Value.Null ? heap.Default(type)
            : one);

    private static Value Reflect(QueryOp question, ITypeSymbol type) =>
        question switch
        {
            QueryOp.IsValueType => Truth.Of(type.IsValueType),
            QueryOp.IsEnum => Truth.Of(type.TypeKind == TypeKind.Enum),
            QueryOp.IsPrimitive => Truth.Of(
                type.IsScalar() && type is { TypeKind: TypeKind.Struct, SpecialType: not SpecialType.System_Decimal }
            ),
            QueryOp.TypeCode => Number.Of(
                (long)(
                    type.Underlying() is { SpecialType: not SpecialType.None } special
                    && Enum.TryParse(special.MetadataName, out TypeCode code)
                        ? code
                        : TypeCode.Object
                )
            ),
            _ => new TypeValue(type.Underlying()),
        };

    private Number Length(Call call)
    {
        if (call[0] is not View view)
            return call[0] == Value.Null && call.Method.ContainingType.IsValueType
                ? Number.Zero
                : machine.Arithmetic.AnyLength();

        recorder.RecordUse(UseKind.Measure, view, call.Operation);
        Number count = view.Count ?? (Number)Machine.Answer(view.Region, QueryOp.Length, () => Number.Of(
                        new Term(machine.Arithmetic.Tick(), "Length")
                        {
                            Born = view.Region.Born,
                            Min = 0,
                            Measures = view.Region,
                            Loss = (view.Region.Origin ?? ValueOrigin.Unknown).Loss,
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

    private PathCondition Throws(Call call)
    {
        if (call.Api!.QueryOp == QueryOp.ThrowIfNull)
            return types.IsNull(call[0]);

        // The last parameter is the argument's name.
        return comparisons.Compare(
            call.Api.Comparison,
            call[0],
            call.Operands.Length > 2 ? call[1] : Number.Zero,
            machine.Real(call.Method.Parameters[0].Type),
            call.Operation
        );
    }
}
