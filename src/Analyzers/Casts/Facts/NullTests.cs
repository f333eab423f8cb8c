namespace Snugcast.Analyzers.Casts;

/// <summary>A reference may be read as a number to see whether it is null: the collector never moves an object to or from zero.</summary>
internal static class NullTests
{
    /// <summary>Whether the result is only ever compared with zero or searched for it, a whole reference at a time.</summary>
    public static bool AreTheOnlyUse(Reinterpretation cast) =>
        cast.Touches.Any(touch => touch.Act != Act.Measure)
        && cast.Touches.All(touch =>
            touch.Act == Act.Measure
            || (
                cast.Frame.SizeOf(touch.IsVariable ? touch.Operand.Type : touch.Operand.Type.Element()) == (int)cast.Frame.Width
                && (touch.IsVariable ? IsComparedWithZero(touch.Operand) : IsSearchedForZero(touch.Operand))
            )
        );

    private static bool IsComparedWithZero(IOperation value) =>
        value.Parent switch
        {
            IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test => IsZero(test.LeftOperand)
                || IsZero(test.RightOperand),
            IIsPatternOperation { Pattern: var pattern } => ((pattern as INegatedPatternOperation)?.Pattern ?? pattern)
                is IConstantPatternOperation constant
                && IsZero(constant.Value),
            _ => false,
        };

    private static bool IsSearchedForZero(IOperation span) =>
        span.Parent is IArgumentOperation { Parent: IInvocationOperation { Arguments.Length: 2, TargetMethod: var search } call }
        && search.Name is "IndexOf" or "LastIndexOf" or "Contains" or "Count" or "IndexOfAnyExcept" or "LastIndexOfAnyExcept" or "ContainsAnyExcept"
        && search.ContainingType.Is("System.MemoryExtensions")
        && call.Argument(1) is { } sought
        && IsZero(sought);

    private static bool IsZero(IOperation value) =>
        value.Unconverted() switch
        {
            IDefaultValueOperation or { ConstantValue.Value: 0 or 0u or 0L or 0UL } => true,
            IFieldReferenceOperation { Field: { Name: nameof(IntPtr.Zero), ContainingType.SpecialType: var owner } } => owner
                is SpecialType.System_IntPtr
                    or SpecialType.System_UIntPtr,
            _ => false,
        };
}
