using Snugcast.Analyzers.Compiler;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Engine.Values;

/// <summary>What a number counts.</summary>
/// <param name="IsBytes">Whether it counts bytes, and not elements.</param>
/// <param name="Type">The type of the elements, or that whose size the bytes were computed from.</param>
internal sealed record Unit(bool IsBytes, ITypeSymbol? Type)
{
    public static Unit Bytes(ITypeSymbol? type = null) => new(true, type);

    public static Unit Elements(ITypeSymbol? type) => new(false, type);

    public override string ToString() => IsBytes ? "bytes" : "elements";
}

/// <summary>
/// A linear form such as <c>4 * samples.Length + 1</c>. An operator gives null past the limits, or for a null operand.
/// </summary>
internal sealed record Number : Value
{
    public static readonly Number Zero = new(0, [], []),
        One = new(1, [], []);

    private static readonly long[] Once = [1];
    private static readonly Number[] Small =
    [
        Zero,
        One,
        .. Enumerable.Range(2, 256).Select(constant => new Number(constant, [], [])),
    ];

    private Number(long constant, Term[] terms, long[] factors) =>
        (Constant, Terms, Factors) = (constant, terms, factors);

    public long Constant { get; }

    /// <summary>In the order of their ids.</summary>
    public Term[] Terms { get; }

    public long[] Factors { get; }

    /// <summary>Null if it is not known. Equality ignores it.</summary>
    public Unit? Unit { get; init; }

    public long? Known => Terms.Length == 0 ? Constant : null;

    /// <summary>The term, if the number is nothing else.</summary>
    public Term? Term => Constant == 0 && Factors is [1] ? Terms[0] : null;

    public double Min => Extreme(isLeast: true);

    public double Max => Extreme(isLeast: false);

    /// <summary>What the unknown part is a multiple of. Zero for a constant.</summary>
    public long Stride
    {
        get
        {
            long stride = 0;
            for (int index = 0; index < Terms.Length; index++)
                stride = Tiling.Divisor(stride, Math.Abs(Factors[index] * Terms[index].Multiple));
            return stride;
        }
    }

    /// <summary>What the whole is a multiple of.</summary>
    public long Multiple => Tiling.Divisor(Stride, Math.Abs(Constant));

    public static Number? operator +(Number? left, Number? right) => Sum(left, right, 1);

    public static Number? operator -(Number? left, Number? right) => Sum(left, right, -1);

    public static Number? operator *(Number? left, long right) => Sum(Zero, left, right);

    public static Number Of(long constant) =>
        constant >= 0 && constant < Small.Length ? Small[constant] : new(constant, [], []);

    public static Number Of(Term term) => term.Alone ??= new(0, [term], Once);

    public long FactorOf(Term term) => Array.IndexOf(Terms, term) is >= 0 and var index ? Factors[index] : 0;

    /// <summary>The unknown part, divided by a number that divides each factor.</summary>
    public Number Scaled(long divisor) =>
        Factors is [var only] && only == divisor ? Of(Terms[0])
        : divisor == 1 ? (Constant == 0 ? this : new(0, Terms, Factors))
        : new(0, Terms, Divided(Factors, divisor));

    /// <summary>Whether it is computed from such a term.</summary>
    public bool Mentions(Predicate<Term> wanted, int depth = Limits.TermDepth)
    {
        foreach (Term term in Terms)
        {
            if (wanted(term))
                return true;
            for (int index = 0; depth > 0 && index < term.Operands.Length; index++)
            {
                if (term.Operands[index].Mentions(wanted, depth - 1))
                    return true;
            }
        }

        return false;
    }

    /// <summary>
    /// An induction variable that is compared with a size in bytes, or that goes up by one, counts bytes too.
    /// </summary>
    public void Meets(Number other)
    {
        if (other.Unit is not { IsBytes: true, Type: not null } || Unit is not null)
            return;
        for (int index = 0; index < Terms.Length; index++)
        {
            if (Factors[index] == 1 && Terms[index].Induction is { } counter)
                counter.Unit ??= other.Unit;
        }
    }

    /// <summary>Notes that it may be the code's way to tell which type a type argument is.</summary>
    public void TieToTypes() =>
        Visit(term =>
            term.Loss = term is { Operator: null, Cases: null, Recurrence: null }
                ? Loss.Widen(term.Loss, Dependence.Types)
                : term.Loss
        );

    /// <summary>Visits the terms that it is computed from.</summary>
    public void Visit(Action<Term> visit, int depth = Limits.TermDepth)
    {
        foreach (Term term in Terms)
        {
            visit(term);
            for (int index = 0; depth > 0 && index < term.Operands.Length; index++)
                term.Operands[index].Visit(visit, depth - 1);
        }
    }

    public bool Equals(Number? other)
    {
        if (other is null || Constant != other.Constant || Terms.Length != other.Terms.Length)
            return false;
        for (int index = 0; index < Terms.Length; index++)
        {
            if (Terms[index] != other.Terms[index] || Factors[index] != other.Factors[index])
                return false;
        }

        return true;
    }

    public override int GetHashCode()
    {
        int hash = (int)Constant;
        foreach (Term term in Terms)
            hash = unchecked((hash * 31) + term.Id);
        return hash;
    }

    public override string ToString()
    {
        IEnumerable<string> parts = Terms.Select(
            (term, index) =>
                Factors[index] switch
                {
                    1 => $"{term}",
                    -1 => $"-{term}",
                    var factor => $"{factor} * {term}",
                }
        );
        return string.Join(" + ", Constant == 0 && Terms.Length > 0 ? parts : parts.Append($"{Constant}"))
            .Replace("+ -", "- ");
    }

    private static Number? Sum(Number? left, Number? right, long times)
    {
        if (
            left is null
            || right is null
            || Math.Abs(left.Constant + ((double)right.Constant * times)) > Limits.Magnitude
        )
            return null;

        long constant = left.Constant + (right.Constant * times);
        if (right.Terms.Length == 0 || times == 0)
            return constant == left.Constant ? left
                : left.Terms.Length == 0 ? Of(constant)
                : new(constant, left.Terms, left.Factors);
        if (left.Terms.Length == 0 && times == 1)
            return constant == right.Constant && right.Unit is null ? right : new(constant, right.Terms, right.Factors);

        // The first pass only counts, so that the arrays are made at their size.
        int count = Merge(left, right, times, null, null);
        if (count is < 0 or > Limits.Terms)
            return null;
        if (count == 0)
            return Of(constant);
        (Term[] terms, long[] factors) = (new Term[count], new long[count]);
        Merge(left, right, times, terms, factors);
        return new(constant, terms, factors);
    }

    /// <summary>
    /// Adds the terms of two numbers, and gives how many are left. Negative if a factor grows too large.
    /// </summary>
    private static int Merge(Number left, Number right, long times, Term[]? terms, long[]? factors)
    {
        int count = 0;
        (int i, int j) = (0, 0);
        while (i < left.Terms.Length || j < right.Terms.Length)
        {
            int order =
                i == left.Terms.Length ? 1
                : j == right.Terms.Length ? -1
                : left.Terms[i].Id - right.Terms[j].Id;
            Term term = order <= 0 ? left.Terms[i] : right.Terms[j];
            double factor =
                (order <= 0 ? left.Factors[i++] : 0) + (order >= 0 ? (double)right.Factors[j++] * times : 0);
            if (Math.Abs(factor * term.Multiple) > Limits.Magnitude)
                return -1;
            if (factor != 0 && terms is not null)
                (terms[count], factors![count]) = (term, (long)factor);
            count += factor == 0 ? 0 : 1;
        }

        return count;
    }

    private static long[] Divided(long[] factors, long divisor) =>
        Array.ConvertAll(factors, factor => factor / divisor);

    private double Extreme(bool isLeast)
    {
        double sum = Constant;
        for (int index = 0; index < Terms.Length; index++)
            sum += Factors[index] * (Factors[index] > 0 == isLeast ? Terms[index].Min : Terms[index].Max);
        return sum;
    }
}
