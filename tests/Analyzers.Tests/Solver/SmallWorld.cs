using Microsoft.CodeAnalysis.Operations;
using Snugcast.Analyzers.Engine.Values;
using static Microsoft.CodeAnalysis.Operations.BinaryOperatorKind;

namespace Snugcast.Analyzers.Tests.Solver;

/// <summary>Three inputs with so few values that all can be tried, and random numbers and conditions over them.</summary>
internal sealed class SmallWorld
{
    private const int Largest = 6;

    private readonly Random _random;

    public SmallWorld(int seed)
    {
        _random = new Random(seed);
        Inputs = [.. "xyz".Select(name => new Term(Arithmetic.Tick(), $"{name}") { Min = 0, Max = Largest })];
    }

    /// <summary>Every choice of values for the inputs.</summary>
    public static long[][] Points { get; } =
    [
        .. from x in Enumerable.Range(0, Largest + 1)
           from y in Enumerable.Range(0, Largest + 1)
           from z in Enumerable.Range(0, Largest + 1)
           select new long[] { x, y, z },
    ];

    public PathLogic Logic { get; } = new();

    public Arithmetic Arithmetic { get; } = new();

    public Term[] Inputs { get; }

    /// <summary>Follows the diagram, as one run of the program would.</summary>
    public bool Holds(PathCondition condition, long[] point) =>
        condition.Depth == 0 ? condition == PathCondition.Always : Holds(ValueOf(condition.Atom.Form, point) <= condition.Bound ? condition.AtMost : condition.Above, point);

    public long ValueOf(Number number, long[] point) => number.Constant + Inputs.Select((input, index) => number.FactorOf(input) * point[index]).Sum();

    /// <summary>A sum of one or two multiples of inputs, and a constant.</summary>
    public Number Sum() => Multiple() + (_random.Next(2) == 0 ? Number.Zero : Multiple()) + Number.Of(_random.Next(-4, 5));

    /// <summary>A condition as the engine builds it, and the same in plain C#.</summary>
    public (PathCondition Condition, Func<long[], bool> Holds) Formula(int depth)
    {
        if (depth == 0)
        {
            (Number number, int bound) = (Sum(), _random.Next(-4, 9));
            return _random.Next(5) switch
            {
                0 => (Logic.Is(number, bound), point => ValueOf(number, point) == bound),
                1 or 2 => (Logic.AtLeast(number, bound), point => ValueOf(number, point) >= bound),
                _ => (Logic.AtMost(number, bound), point => ValueOf(number, point) <= bound),
            };
        }

        var (left, right) = (Formula(depth - 1), Formula(_random.Next(depth)));
        return _random.Next(5) switch
        {
            0 => (Logic.Not(left.Condition), point => !left.Holds(point)),
            1 or 2 => (Logic.And(left.Condition, right.Condition), point => left.Holds(point) && right.Holds(point)),
            _ => (Logic.Or(left.Condition, right.Condition), point => left.Holds(point) || right.Holds(point)),
        };
    }

    /// <summary>A number as the engine computes it, and the same in plain C#.</summary>
    public (Number Number, Func<long[], long> Value) Expression(int depth)
    {
        if (depth == 0)
        {
            Number sum = Sum();
            return (sum, point => ValueOf(sum, point));
        }

        var (left, right) = (Expression(depth - 1), Expression(_random.Next(depth)));
        int by = _random.Next(1, 9);
        Number With(BinaryOperatorKind kind, Number other) => Arithmetic.Apply(kind, left.Number, other, null);
        return _random.Next(11) switch
        {
            0 => (With(Add, right.Number), point => left.Value(point) + right.Value(point)),
            1 => (With(Subtract, right.Number), point => left.Value(point) - right.Value(point)),
            2 => (With(Multiply, right.Number), point => left.Value(point) * right.Value(point)),
            3 => (With(Divide, Number.Of(by)), point => left.Value(point) / by),
            4 => (With(Remainder, Number.Of(by)), point => left.Value(point) % by),
            5 => (With(And, Number.Of(by)), point => left.Value(point) & by),
            6 => (With(And, Number.Of(-by)), point => left.Value(point) & -by),
            7 => (With(RightShift, Number.Of(by % 3)), point => left.Value(point) >> (by % 3)),
            8 => (Arithmetic.Extreme(left.Number, right.Number, isLeast: true), point => Math.Min(left.Value(point), right.Value(point))),
            9 => (Arithmetic.Extreme(left.Number, right.Number, isLeast: false), point => Math.Max(left.Value(point), right.Value(point))),
            _ => (Arithmetic.Absolute(left.Number), point => Math.Abs(left.Value(point))),
        };
    }

    private Number Multiple() => Number.Of(Inputs[_random.Next(Inputs.Length)]) * _random.GetItems([-2, -1, 1, 1, 2, 3], 1)[0];
}
