namespace Snugcast.Analyzers.Capacity;

/// <summary>Which changes can add or take away any number of elements.</summary>
internal static class Cuts
{
    /// <param name="scope">The look that this is part of.</param>
    /// <param name="use">The use.</param>
    /// <param name="origin">Where the collection is made, or null for a parameter.</param>
    public static bool IsUnbounded(Scope scope, Use use, IOperation? origin) =>
        use.Effect switch
        {
            Effect.Clear => true,
            Effect.SetLength => Effects.Amount(use.At) is { } length
                && scope.Resolve(length) is var amount
                && (amount.RoleOf() == Role.Min || !amount.Mentions(use.Reference)),
            Effect.RemoveMany => use.At.RoleOf() switch
            {
                Role.RemoveWhere => !Conditions.IsRoutine(use.At.Operand(0)) && Conditions.Usual(use.At.Operand(0)) != false,
                Role.RemoveAllOf => !Sizes.IsSmall(scope, use.At.Operand(0)),
                Role.RemoveRange => IsLongRange(scope, use),
                _ => true,
            },
            Effect.RemoveOne => IsRepeated(scope, use, origin),
            _ => false,
        };

    public static bool IsBulkAdd(Scope scope, Use use, IOperation? origin) =>
        use.Effect.Grows()
        && (
            (
                use.Effect == Effect.AddMany
                && (use.At.RoleOf() != Role.AddMany || use.At.Name() == "AppendFormat" || !Sizes.IsSmall(scope, use.At.Operand(0)))
            ) || IsRepeated(scope, use, origin)
        );

    /// <summary>Whether a loop adds up to some number and the cut goes down to that same number: the two halves of a resize.</summary>
    public static bool StopsWhereFillDoes(Scope scope, Use cut, Use fill) =>
        fill.Effect == Effect.Add
        && fill.At.Loops().FirstOrDefault() is { } loop
        && Floor(cut) is { } floor
        && Sizes.Comparisons(Sizes.Condition(loop)).Any(test => Ordered(test) is var (_, limit) && limit.IsSamePlace(floor))
        && floor.Variable() is { } number
        && scope.BodyOf(loop).References(number, loop.End()).TakeWhile(use => use.End() < floor.End()).All(use => !use.IsWritten());

    /// <summary>The number of elements that a cut leaves.</summary>
    private static IOperation? Floor(Use cut) =>
        cut.Effect == Effect.SetLength ? Effects.Amount(cut.At)
        : cut.At.RoleOf() == Role.RemoveRange ? cut.At.Operand(0)
        : cut.Effect == Effect.RemoveOne && cut.At.Loops().FirstOrDefault() is { } loop
            ? Sizes
                .Comparisons(Sizes.Condition(loop))
                .Select(Ordered)
                .FirstOrDefault(test => test is var (_, count) && count.IsLength() && count.Receiver().IsSamePlace(cut.Reference))
                ?.Less
        : null;

    private static (IOperation Less, IOperation More)? Ordered(IBinaryOperation test) =>
        test.OperatorKind switch
        {
            BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual => (test.LeftOperand.Bare(), test.RightOperand.Bare()),
            BinaryOperatorKind.GreaterThan or BinaryOperatorKind.GreaterThanOrEqual => (test.RightOperand.Bare(), test.LeftOperand.Bare()),
            _ => null,
        };

    /// <summary>Whether a loop of unknown length repeats the use on one collection.</summary>
    private static bool IsRepeated(Scope scope, Use use, IOperation? origin) =>
        use
            .At.Loops()
            .Any(loop =>
                (origin is null || !loop.Repeats(origin))
                && Sizes.MaxTurns(scope, loop) is null or > Sizes.Small
                && !use.At.RunsOnceIn(loop)
                && (use.Effect.Grows() || !use.At.Guards(loop).Any(guard => TestsForNull(guard, use)))
            );

    private static bool TestsForNull(IOperation guard, Use use) =>
        (
            Conditions.IsRoutine(guard)
            || (guard.Parent is IConditionalOperation branch && Conditions.Usual(guard) == !branch.WhenTrue.Contains(use.At))
        )
        && use.At.Guards(use.At.Loops().First()).Count() == 1;

    // Text loses a separator or a prefix far more often than its bulk, so there the count must come from its own length.
    private static bool IsLongRange(Scope scope, Use use) =>
        use.At.Operand(1) is { } given
            ? scope.Resolve(given) is var count
                && count.Constant() is null or > Sizes.Small
                && (!use.Reference.Type.IsIn(Family.StringBuilder) || count.Mentions(use.Reference))
            : !Sizes.IsSmall(scope, use.At.Operand(0));
}
