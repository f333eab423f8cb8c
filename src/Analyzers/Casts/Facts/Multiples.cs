using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>Finds a number that divides an index or a count whose value is unknown, such as 4 in <c>i * 4</c> or <c>n &amp; ~3</c>.</summary>
internal static class Multiples
{
    private const long Largest = 1 << 20;

    /// <summary>One if nothing is known, and zero if the value is zero.</summary>
    public static long Of(IOperation? number, Frame frame) =>
        number is not null && frame.Effort.Enter() && frame.Effort.Leave(Compute(number, frame)) is var factor and >= 0 and <= Largest ? factor : 1;

    private static long Compute(IOperation number, Frame frame) =>
        number switch
        {
            IConversionOperation conversion when conversion.Type.Is("System.Index") || frame.SizeOf(conversion.Type) >= 4 => Of(
                conversion.Operand,
                frame
            ),
            ILocalReferenceOperation local when frame.Body.Definition(local.Local) is { } value => Of(value, frame),
            IBinaryOperation { OperatorMethod: null, ConstantValue.HasValue: false, LeftOperand: var left, RightOperand: var right } binary =>
                binary.OperatorKind switch
                {
                    BinaryOperatorKind.Multiply => Of(left, frame) * Of(right, frame),
                    BinaryOperatorKind.LeftShift when new Evaluator(frame).Number(right) is >= 0 and < 20 and long bits => Of(left, frame)
                        << (int)bits,
                    BinaryOperatorKind.And when new Evaluator(frame).Number(right) is long mask => mask & -mask,

                    // n - n % k
                    BinaryOperatorKind.Subtract
                        when right.Unconverted() is IBinaryOperation { OperatorKind: BinaryOperatorKind.Remainder } rest
                            && IsSame(left, rest.LeftOperand) => Of(rest.RightOperand, frame),
                    BinaryOperatorKind.Add or BinaryOperatorKind.Subtract => Tiling.Divisor(Of(left, frame), Of(right, frame)),
                    _ => 1,
                },
            _ => Math.Abs(new Evaluator(frame).Number(number) ?? 1),
        };

    private static bool IsSame(IOperation? first, IOperation? second) =>
        (first?.Variable() is { } variable && variable.SameAs(second.Variable()))
        || (
            first is IPropertyReferenceOperation { Arguments.IsEmpty: true } left
            && second is IPropertyReferenceOperation right
            && left.Property.SameAs(right.Property)
            && IsSame(left.Instance, right.Instance)
        );
}
