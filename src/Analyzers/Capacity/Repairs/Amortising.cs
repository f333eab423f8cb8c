namespace Snugcast.Analyzers.Capacity;

/// <summary>Chooses how a quadratic resize is made linear.</summary>
internal static class Amortising
{
    public static Repair Plan(Scope scope, Resize resize, ILoopOperation loop)
    {
        // An array's length is part of its value, and so is a capacity that the code goes on to rely on.
        if (
            !resize.Collection.Type.IsIn(Family.Growable)
            || resize.At is ISimpleAssignmentOperation { Target: var target } && target == resize.Collection
            || resize.At.Parent is not IExpressionStatementOperation
            || ReliesOnCapacity(scope, resize, loop)
        )
        {
            return Repair.None;
        }

        if (resize.IsTrim)
            return Repair.Of(
                RepairKind.TrimAfterLoop,
                resize.At,
                resize.At.Loops().Last(outer => new Increments(scope, resize.Collection, outer).IsInvariant(resize.Collection) || outer == loop)
            );

        RepairOptions options = resize.At.Guards(loop).Any(guard => ReadsCapacity(guard, resize)) ? RepairOptions.Guarded : RepairOptions.None;
        IOperation? step =
            resize.Total?.Bare() is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add, Type.SpecialType: SpecialType.System_Int32 } sum
            && new Increments(scope, resize.Collection, loop).IsOwnSize(sum.LeftOperand)
                ? sum.RightOperand
                : resize.Step;
        return new(
            (step, resize.Total) switch
            {
                (not null, _) => RepairStep.Of(RepairKind.Reserve, options, resize.At, resize.Collection, step),
                (_, { } total) => RepairStep.Of(RepairKind.ReserveTotal, options, resize.At, resize.Collection, total),
                _ => RepairStep.Of(RepairKind.Reserve, options, resize.At, resize.Collection),
            }
        );
    }

    private static bool ReliesOnCapacity(Scope scope, Resize resize, ILoopOperation loop) =>
        resize.At.Loops().Any(outer => Sizes.Condition(outer) is { } condition && ReadsCapacity(condition, resize))
        || scope.Remember("relies on capacity", scope.BodyOf(loop), 0, own =>
            own.BodyOf(loop).Calls.Exists(call => call.RoleOf() is Role.DemandFull or Role.ExposeBuffer)
        )
        || (resize.Collection.Type.IsIn(Family.ArrayBuilder) && resize.Collection is not ILocalReferenceOperation);

    private static bool ReadsCapacity(IOperation condition, Resize resize) =>
        condition.Descendants().Any(part => part.RoleOf() == Role.Capacity && part.Receiver().IsSamePlace(resize.Collection));
}
