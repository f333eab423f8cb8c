using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Models;

/// <summary>Turns the comparison of two values into a condition.</summary>
internal sealed class Comparisons(Machine machine, Recorder recorder, TypeTests types)
{
    /// <summary>The field of the aggregate that stands for an object's type.</summary>
    public const string TypeOf = "GetType";

    private readonly Dictionary<Question, Value> _answers = [];

    private PathLogic Logic => machine.Logic;

    /// <param name="kind">The operator.</param>
    /// <param name="left">One side.</param>
    /// <param name="right">The other.</param>
    /// <param name="type">The type that they are compared as.</param>
    /// <param name="at">The code.</param>
    public PathCondition Compare(BinaryOperatorKind kind, Value left, Value right, ITypeSymbol? type, IOperation at) =>
        left is GuardedValues || right is GuardedValues
            ? CompareEach(kind, left, right, type, at)
            : kind switch
            {
                BinaryOperatorKind.NotEquals => Logic.Not(Compare(BinaryOperatorKind.Equals, left, right, type, at)),
                BinaryOperatorKind.GreaterThan => Compare(BinaryOperatorKind.LessThan, right, left, type, at),
                BinaryOperatorKind.GreaterThanOrEqual => Logic.Not(
                    Compare(BinaryOperatorKind.LessThan, left, right, type, at)
                ),
                BinaryOperatorKind.LessThanOrEqual => Logic.Not(
                    Compare(BinaryOperatorKind.LessThan, right, left, type, at)
                ),
                _ when left is Number first && right is Number second && (type.IsWhole() || type?.IsScalar() != true) =>
                    Numbers(kind, first, second, type, at),
                _ when left is View { Element: not null, Count: null } one
                        && right is View { Element: not null, Count: null } other
                        && Distance(one, other, at) is { } distance => kind == BinaryOperatorKind.Equals
                    ? Logic.Is(distance, 0)
                    : Logic.AtMost(distance, -1),
                BinaryOperatorKind.Equals => Equal(left, right, type, at),
                _ => Opaque("<", left, right, at),
            };

    private PathCondition CompareEach(
        BinaryOperatorKind kind,
        Value left,
        Value right,
        ITypeSymbol? type,
        IOperation at
    ) =>
        machine.AsCondition(
            left is GuardedValues
                ? machine.Each(left, one => new Truth(Compare(kind, one, right, type, at)))
                : machine.Each(right, one => new Truth(Compare(kind, left, one, type, at)))
        );

    /// <summary>
    /// The same answer each time that a question is asked of the same values, on one iteration of a loop.
    /// </summary>
    public Value Remember(object question, Value[] operands, Func<Value> answer, bool perIteration = false)
    {
        if (operands.Length > 3 || Array.Exists(operands, operand => ReferenceEquals(operand, Value.Unknown)))
            return answer();

        Value? At(int index) => index < operands.Length ? operands[index] : null;
        var key = new Question(question, At(0), At(1), At(2), perIteration ? machine.Iteration : null);
        return _answers.TryGetValue(key, out Value? known) ? known : _answers[key] = answer();
    }

    /// <summary>How many bytes one address lies after another of the same region.</summary>
    public Number? Distance(View first, View second, IOperation at)
    {
        if (first.Region != second.Region || first.Offset - second.Offset is not { } distance)
            return null;
        recorder.RecordUse(UseKind.Measure, first, at);
        recorder.RecordUse(UseKind.Measure, second, at);
        return distance;
    }

    private PathCondition Numbers(BinaryOperatorKind kind, Number left, Number right, ITypeSymbol? type, IOperation at)
    {
        Notice(left, right, kind, at);
        Notice(right, left, kind, at);
        if (left - right is not { } difference)
            return Opaque(kind, left, right, at);
        if (kind == BinaryOperatorKind.Equals)
            return Logic.Is(difference, 0);

        // As an unsigned number, a negative one is larger than any other.
        PathCondition less = Logic.AtMost(difference, -1);
        if (Arithmetic.RangeOf(type).Min < 0)
            return less;
        NoteLimit(left, at);
        NoteLimit(right, at);
        return Logic.And(Logic.AtLeast(left, 0), Logic.Or(less, Logic.AtMost(right, -1)));
    }

    private void NoteLimit(Number limit, IOperation at)
    {
        if (
            limit is { Constant: < 0, Terms: [{ Measures: not null }], Factors: [> 0] }
            && machine.Watches(WatchedEvents.Memory)
        )
            machine.Trace.UnsignedLimits.Add(new(machine.Now(at), limit));
    }

    /// <summary>Notes what the code shows by comparing a number.</summary>
    private void Notice(Number number, Number other, BinaryOperatorKind kind, IOperation at)
    {
        if (number.Known is not null)
            return;

        recorder.Decides(number);
        number.Meets(other);
        if (kind == BinaryOperatorKind.Equals)
            recorder.Leaves(number, KnownApis.Compared, at);
        if (other is { Known: not null, Unit.IsBytes: true } && !machine.Frame.Types.IsEmpty)
            NoteSizeTest(number);
        if (machine.Watches(WatchedEvents.Collections))
            NoteLengthTest(number, other, kind, at);
    }

    /// <summary>
    /// Notes a test of a property such as <c>value.Size</c>, which may go with another that tells the value's type.
    /// </summary>
    private void NoteSizeTest(Number number)
    {
        (machine.Frame.SizeTests ??= []).Add(number);
        if (number.Mentions(term => term is { Measures: null, Origin.About: not null }))
            number.TieToTypes();
    }

    private void NoteLengthTest(Number number, Number other, BinaryOperatorKind kind, IOperation at)
    {
        number.Visit(term =>
        {
            if (term.Measures is { } measured && (term.IsCapacity || term.FollowsClear || number.Term == term))
            {
                Change? check = recorder.Prepare(
                    term.IsCapacity ? Effect.CheckCapacity : Effect.CheckLength,
                    new View(measured),
                    at
                );
                recorder.Raise(
                    check is null
                        ? null
                        : check with
                        {
                            Amount = other,
                            Tested = number,
                            IsOrdering = kind != BinaryOperatorKind.Equals,
                        }
                );
            }
        });
    }

    private PathCondition Equal(Value left, Value right, ITypeSymbol? type, IOperation at) =>
        (left, right) switch
        {
            (Truth first, Truth second) => Logic.Or(
                Logic.And(first.Holds, second.Holds),
                Logic.Not(Logic.Or(first.Holds, second.Holds))
            ),
            (TypeValue first, TypeValue second) => types.AreSame(first.Type, second.Type),
            (Aggregate { Name: TypeOf, Field: View instance }, TypeValue named) => types.IsExactly(
                instance,
                named.Type
            ),
            (TypeValue named, Aggregate { Name: TypeOf, Field: View instance }) => types.IsExactly(
                instance,
                named.Type
            ),
            _ when (left == Value.Null || right == Value.Null) && (type?.IsValueType != true || type.IsNullable()) =>
                types.IsNull(left == Value.Null ? right : left),
            (
                View { Region.Space: MemorySpace.Literal, Route: Route.Direct } first,
                View { Region.Space: MemorySpace.Literal, Route: Route.Direct } second
            ) => Truth.Of(first.Region == second.Region).Holds,
            (
                View { Region.Space: not MemorySpace.Literal, Route: Route.Direct } text,
                View { Region.Space: MemorySpace.Literal } literal
            ) => Spells(text, literal),
            (View { Region.Space: MemorySpace.Literal } literal, View { Route: Route.Direct } text) => Spells(
                text,
                literal
            ),
            (Constant first, Constant second)
                when first != Value.Unknown && second != Value.Unknown && first.Is.GetType() == second.Is.GetType() =>
                Truth.Of(first == second).Holds,
            _ => Opaque("==", left, right, at),
        };

    /// <summary>
    /// Models <c>text == "abc"</c>. An unknown text is a number and each literal has a code, so it equals at most one
    /// literal.
    /// </summary>
    private PathCondition Spells(View text, View literal) =>
        Logic.Is((Number)Machine.Answer(text.Region, nameof(Spells), () => Code(text)), literal.Region.Born);

    private Number Code(View text) =>
        Number.Of(
            new Term(machine.Arithmetic.Tick(), $"{text.Region}")
            {
                Loss = (text.Region.Origin ?? ValueOrigin.Unknown).Loss,
            }
        );

    private PathCondition Opaque(object question, Value left, Value right, IOperation at)
    {
        Dependence dependence = left is TypeValue || right is TypeValue ? Dependence.Types : Dependence.None;
        foreach (Value side in new[] { left, right })
        {
            if (side is View view)
                recorder.RecordUse(UseKind.Measure, view, at);
            else if (side is Number number)
                recorder.Decides(number);
        }

        return (
            (Truth)Remember(question, [left, right], () =>
                new Truth(machine.Either($"? {question} ?", new Loss([left, right], dependence)))
            )
        ).Holds;
    }

    private sealed record Question(object Asked, Value? First, Value? Second, Value? Third, Iteration? Iteration);
}
