using Snugcast.Analyzers.Compiler;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Engine.Values;

/// <summary>
/// Computes with the numbers of one run. What is not linear becomes a term of its own, the same one each time.
/// </summary>
internal sealed class Arithmetic
{
    public const string Remainder = "%",
        Quotient = "/",
        Product = "*",
        Masked = "&",
        Least = "Min",
        Greatest = "Max";

    private readonly Dictionary<Formula, Number> _derived = [];

    /// <summary>The clock of the run. Each term, region and event takes a tick.</summary>
    public int Time { get; private set; }

    /// <summary>
    /// The range of a type. That of an <c>int</c> or wider counts as endless, since such numbers are taken not to wrap.
    /// </summary>
    public static (double Min, double Max) RangeOf(ITypeSymbol? type) =>
        type?.Underlying().SpecialType switch
        {
            SpecialType.System_Boolean => (0, 1),
            SpecialType.System_Byte => (0, byte.MaxValue),
            SpecialType.System_SByte => (sbyte.MinValue, sbyte.MaxValue),
            SpecialType.System_UInt16 or SpecialType.System_Char => (0, ushort.MaxValue),
            SpecialType.System_Int16 => (short.MinValue, short.MaxValue),
            SpecialType.System_UInt32 or SpecialType.System_UInt64 or SpecialType.System_UIntPtr => (
                0,
                double.PositiveInfinity
            ),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };

    /// <summary>
    /// What a derived term is, for these values of its operands. NaN where the code would wrap or throw.
    /// </summary>
    public static double Evaluate(Term derived, long left, long right) =>
        derived.Operator switch
        {
            Quotient or nameof(BinaryOperatorKind.Divide) => right == 0 ? double.NaN : left / right,
            Remainder or nameof(BinaryOperatorKind.Remainder) => right == 0 ? double.NaN : left % right,
            Product => (double)left * right,
            Masked => left & right,
            Least => Math.Min(left, right),
            Greatest => Math.Max(left, right),
            nameof(BinaryOperatorKind.Or) => left | right,
            nameof(BinaryOperatorKind.ExclusiveOr) => left ^ right,
            nameof(BinaryOperatorKind.LeftShift) when right is >= 0 and < 31 => left << (int)right,
            nameof(BinaryOperatorKind.RightShift) when right is >= 0 and < 31 => left >> (int)right,
            ['(', ..] when left >= derived.Min && left <= derived.Max => left,
            _ => double.NaN,
        };

    public int Tick() => ++Time;

    /// <summary>A lost number.</summary>
    public Number Any(string name = "?") => Number.Of(new Term(Tick(), name) { Loss = Loss.Total });

    /// <summary>A lost number of elements.</summary>
    public Number AnyLength(Loss? loss = null) =>
        Number.Of(new Term(Tick(), "Length") { Min = 0, Loss = loss ?? Loss.Total });

    public Number Convert(Number number, ITypeSymbol type)
    {
        (double min, double max) = RangeOf(type);
        if (
            type.Underlying().SpecialType is SpecialType.System_Int32 or SpecialType.System_UInt32
            && number.Known is not null
        )
            (min, max) = min == 0 ? (0, uint.MaxValue) : ((double)int.MinValue, (double)int.MaxValue);
        return (number.Min >= min && number.Max <= max) || (double.IsInfinity(max) && !(number.Max < min))
            ? number
            : Derived($"({type.Name})", number, Number.Zero, min, max);
    }

    public Number Apply(BinaryOperatorKind kind, Number left, Number right, ITypeSymbol? type)
    {
        bool isUnsigned = RangeOf(type).Min == 0;
        Number result = kind switch
        {
            BinaryOperatorKind.Add => left + right,
            BinaryOperatorKind.Subtract
                when right.Term is { Operator: Remainder, Operands: [var whole, { Known: long by }] }
                    && whole == left => Divide(left, by) * by,
            BinaryOperatorKind.Subtract => left - right,
            // A factor this large is there to wrap, as in a hash.
            BinaryOperatorKind.Multiply
                when left.Known is null != right.Known is null
                    && Math.Abs(left.Known ?? right.Known!.Value) > 1 << 24 => Derived(
                Product,
                left,
                right,
                RangeOf(type).Min,
                double.PositiveInfinity
            ),
            BinaryOperatorKind.Multiply => Multiply(left, right),
            BinaryOperatorKind.LeftShift when right.Known is >= 0 and < 31 and long bits => left * (1L << (int)bits),
            BinaryOperatorKind.Divide when right.Known is > 0 and long by => Divide(left, by),
            BinaryOperatorKind.RightShift when right.Known is >= 0 and < 31 and long bits && left.Min >= 0 => Divide(
                left,
                1L << (int)bits
            ),
            BinaryOperatorKind.RightShift
                when isUnsigned && right.Known == (type!.SpecialType == SpecialType.System_UInt32 ? 31 : 63) => Derived(
                ">>",
                left,
                right,
                0,
                1
            ),
            BinaryOperatorKind.Remainder when right.Known is > 0 and long by => Rest(left, by, isUnsigned),
            BinaryOperatorKind.And => right.Known is null ? And(right, left) : And(left, right),
            BinaryOperatorKind.Or
            or BinaryOperatorKind.ExclusiveOr when left.Known is long first && right.Known is long second => Number.Of(
                kind == BinaryOperatorKind.Or ? first | second : first ^ second
            ),
            BinaryOperatorKind.Or
            or BinaryOperatorKind.ExclusiveOr
                when Math.Min(left.Min, right.Min) >= 0 && Math.Max(left.Max, right.Max) <= 1 => Derived(
                $"{kind}",
                left,
                right,
                0,
                1
            ),
            _ => null,
        } ?? Derived(kind.ToString(), left, right, double.NegativeInfinity, double.PositiveInfinity);
        if (kind == BinaryOperatorKind.Add && right.Known is not null)
            left.Meets(right);
        Unit? unit = UnitOf(kind, left, right);
        result = unit == result.Unit ? result : result with { Unit = unit };
        return type is null ? result : Convert(result, type);
    }

    public Number? Multiply(Number? left, Number? right) =>
        left?.Known is long first ? (first == 0 ? left : right * first)
        : right?.Known is long second ? left * second
        : left is null || right is null ? null
        : left.GetHashCode() > right.GetHashCode() ? Multiply(right, left)
        : Derived(
            Product,
            left,
            right,
            Math.Min(left.Min, right.Min) >= 0 ? 0 : double.NegativeInfinity,
            double.PositiveInfinity,
            Math.Max(left.Multiple, right.Multiple) <= short.MaxValue ? left.Multiple * right.Multiple : 1
        );

    public Number Divide(Number number, long by) =>
        number.Known is long known ? Number.Of(known / by)
        : number.Constant % by == 0 && Array.TrueForAll(number.Factors, factor => factor % by == 0)
            ? (number.Scaled(by) + Number.Of(number.Constant / by))!
        : Derived(Quotient, number, Number.Of(by), Math.Truncate(number.Min / by), Math.Truncate(number.Max / by));

    public Number Rest(Number number, long by, bool isUnsigned = false) =>
        number.Known is not null
        || (number.Stride % by == 0 && (number.Constant % by == 0 || (number.Min >= 0 && number.Constant >= 0)))
            ? Number.Of(number.Constant % by)
            : Derived(Remainder, number, Number.Of(by), isUnsigned || number.Min >= 0 ? 0 : 1 - by, by - 1);

    /// <summary>The lesser or the greater of two numbers.</summary>
    public Number Extreme(Number left, Number right, bool isLeast) =>
        left.Max <= right.Min ? (isLeast ? left : right)
        : right.Max <= left.Min ? (isLeast ? right : left)
        : isLeast
            ? Derived(
                Least,
                left,
                right,
                Math.Min(left.Min, right.Min),
                Math.Min(left.Max, right.Max),
                Tiling.Divisor(left.Multiple, right.Multiple)
            )
        : Derived(
            Greatest,
            left,
            right,
            Math.Max(left.Min, right.Min),
            Math.Max(left.Max, right.Max),
            Tiling.Divisor(left.Multiple, right.Multiple)
        );

    public Number Absolute(Number number) =>
        number.Min >= 0 ? number
        : number * -1 is not { } negated ? Any()
        : number.Max <= 0 ? negated
        : Derived(Greatest, number, negated, 0, Math.Max(number.Max, negated.Max), number.Multiple);

    /// <summary>One number for several, each of which holds on its own paths.</summary>
    public Number Select(Alternative[] cases)
    {
        (double min, double max, long multiple) = (double.PositiveInfinity, double.NegativeInfinity, 0);
        foreach (Alternative option in cases)
        {
            foreach (Number number in NumbersOf(option.Value))
                (min, max, multiple) = (
                    Math.Min(min, number.Min),
                    Math.Max(max, number.Max),
                    Tiling.Divisor(multiple, number.Multiple)
                );
        }

        return Number.Of(
            new Term(Tick(), "?")
            {
                Min = min,
                Max = max,
                Multiple = Math.Max(1, multiple),
                Operands = [NumbersOf(cases[0].Value)[0], NumbersOf(cases[cases.Length - 1].Value).Last()],
                Cases = cases,
            }
        );

        static Number[] NumbersOf(Value value) =>
            value is GuardedValues choice
                ? Array.ConvertAll(choice.Alternatives, one => (Number)one.Value)
                : [(Number)value];
    }

    public Number Derived(string name, Number left, Number right, double min, double max, long multiple = 1)
    {
        var formula = new Formula(name, left, right);
        if (_derived.TryGetValue(formula, out Number? known))
            return known;

        int born = 0;
        foreach (Term term in left.Terms)
            born = Math.Max(born, term.Born);
        foreach (Term term in right.Terms)
            born = Math.Max(born, term.Born);
        return _derived[formula] = Number.Of(
            new Term(Tick(), name)
            {
                Born = born,
                Operator = name,
                Operands = [left, right],
                Min = min,
                Max = max,
                Multiple = Math.Max(1, multiple),
            }
        );
    }

    private static Unit? UnitOf(BinaryOperatorKind kind, Number left, Number right) =>
        kind switch
        {
            _ when left.Unit is null && right.Unit is null => null,
            BinaryOperatorKind.Add or BinaryOperatorKind.Subtract => left.Unit == right.Unit || right.Unit is null
                ? left.Unit
            : left.Unit is null ? right.Unit
            : left.Unit.IsBytes && right.Unit.IsBytes ? Unit.Bytes()
            : null,

            // A count times a size is a size. Any other factor may be a stride or a number of channels.
            BinaryOperatorKind.Multiply when left.Unit is { IsBytes: true } != right.Unit is { IsBytes: true } =>
                left.Unit is { IsBytes: true } ? left.Unit : right.Unit,
            _ => null,
        };

    private Number And(Number left, Number right) =>
        right.Known switch
        {
            long mask when left.Known is long bits => Number.Of(bits & mask),
            0 => Number.Zero,
            > 0 and long mask when (mask & (mask + 1)) == 0 && left.Min >= 0 => Rest(left, mask + 1),
            long mask => Derived(
                Masked,
                left,
                right,
                mask > 0 || left.Min >= 0 ? 0 : left.Min + mask,
                mask > 0 ? mask : Math.Max(0, left.Max),
                Math.Min(mask & -mask, short.MaxValue + 1)
            ),
            _ when Math.Max(left.Min, right.Min) >= 0 => Derived(
                Masked,
                left,
                right,
                0,
                Math.Min(
                    left.Min >= 0 ? left.Max : double.PositiveInfinity,
                    right.Min >= 0 ? right.Max : double.PositiveInfinity
                )
            ),
            _ => Derived(Masked, left, right, double.NegativeInfinity, double.PositiveInfinity),
        };

    private sealed record Formula(string Name, Number Left, Number Right);
}
