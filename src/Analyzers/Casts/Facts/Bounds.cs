namespace Snugcast.Analyzers.Casts;

/// <summary>Bounds an integer expression, to see that a byte is made to be 0 or 1.</summary>
internal static class Bounds
{
    /// <summary>The largest value of an expression that cannot be negative, or null. The site's own use of a variable is no write to it.</summary>
    public static long? Max(IOperation value, Reinterpretation cast) =>
        cast.Frame.Effort.Enter() ? cast.Frame.Effort.Leave(Compute(value, cast) ?? OfType(value.Type)) : null;

    private static long? OfType(ITypeSymbol? type) =>
        type?.SpecialType switch
        {
            SpecialType.System_Byte => byte.MaxValue,
            SpecialType.System_UInt16 or SpecialType.System_Char => ushort.MaxValue,
            SpecialType.System_UInt32 => uint.MaxValue,
            _ => null,
        };

    private static long? Compute(IOperation value, Reinterpretation cast)
    {
        if (value.ConstantValue.HasValue || value is IDefaultValueOperation)
            return value is IDefaultValueOperation ? 0
                : new Evaluator(cast.Frame).Number(value) is >= 0 and long constant ? constant
                : null;

        // A bool that is read as a number.
        if (
            Site.Recognise(value.AsAccess() is (var pointer, null) ? pointer : value, cast.Frame.Context.Compilation) is
            { From.SpecialType: SpecialType.System_Boolean, Role: Role.RefCast or Role.ValueCast }
        )
            return cast.Frame.SizeOf(value.Type) == 1 ? 1 : null;

        return value switch
        {
            IConversionOperation { OperatorMethod: null, Type.SpecialType: not SpecialType.System_SByte } conversion => Max(conversion.Operand, cast)
                is <= 0xD7FF
                    and long small
                ? small
                : null,
            IConditionalOperation { WhenFalse: { } other } choice => Largest([choice.WhenTrue, other], cast),
            ISwitchExpressionOperation choice => Largest(choice.Arms.Select(arm => arm.Value), cast),
            IThrowOperation => 0,
            IBinaryOperation { OperatorMethod: null } binary => Binary(binary, cast),
            ILocalReferenceOperation { Local: { IsRef: false } local } when cast.Frame.Body.IsDeclared(local) => Largest(
                cast.Frame.Body.Writes(local)
                    .Where(write => write.At != cast.Site.Source && write.At.Parent != cast.Site.Source.Unconverted())
                    .Select(write => write.Value),
                cast
            ),
            IInvocationOperation
            {
                TargetMethod.Name: nameof(Convert.ToByte) or nameof(Convert.ToInt32),
                Arguments: [{ Value.Type.SpecialType: SpecialType.System_Boolean }]
            } call when call.TargetMethod.ContainingType.Is("System.Convert") => 1,
            IInvocationOperation { TargetMethod.Name: nameof(Math.Min), Arguments: [var left, var right] } call
                when call.TargetMethod.ContainingType.Is("System.Math") => (Max(left.Value, cast), Max(right.Value, cast))
                is (long first, long second)
                ? Math.Min(first, second)
                : null,
            _ => null,
        };
    }

    private static long? Largest(IEnumerable<IOperation?> values, Reinterpretation cast) =>
        values.Aggregate((long?)0, (largest, value) =>
            largest is long soFar && value is not null && Max(value, cast) is long next ? Math.Max(soFar, next) : null
        );

    private static long? Binary(IBinaryOperation binary, Reinterpretation cast)
    {
        (long? left, long? right) = (Max(binary.LeftOperand, cast), Max(binary.RightOperand, cast));
        long? constant = binary.RightOperand.ConstantValue.HasValue ? right : null;
        return binary.OperatorKind switch
        {
            BinaryOperatorKind.And => left is null || right < left ? right : left,
            BinaryOperatorKind.Or or BinaryOperatorKind.ExclusiveOr => left <= 1 && right <= 1 ? 1 : null,
            BinaryOperatorKind.Remainder when left is not null || binary.Type?.SpecialType == SpecialType.System_UInt64 => constant - 1,
            BinaryOperatorKind.RightShift when constant == 63 && binary.Type?.SpecialType == SpecialType.System_UInt64 => 1,
            BinaryOperatorKind.RightShift when constant < 32 => left >> (int)constant,
            _ => null,
        };
    }
}
