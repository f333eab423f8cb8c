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
                Role.RemoveWhere => !Conditions.IsRoutine(use.At.Operand(0)),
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

    private static bool TestsForNull(IOperation guard, Use use) => Conditions.IsRoutine(guard) && use.At.Guards(use.At.Loops().First()).Count() == 1;

    // Text loses a separator or a prefix far more often than its bulk, so there the count must come from its own length.
    private static bool IsLongRange(Scope scope, Use use) =>
        use.At.Operand(1) is { } given
            ? scope.Resolve(given) is var count
                && count.Constant() is null or > Sizes.Small
                && (!use.Reference.Type.IsIn(Family.StringBuilder) || count.Mentions(use.Reference))
            : !Sizes.IsSmall(scope, use.At.Operand(0));
}
