namespace Snugcast.Analyzers.Capacity;

/// <summary>Finds a collection that is sized for a source and then given only a part of it.</summary>
internal static class Fills
{
    /// <summary>From this constant on, a capacity counts as sized for a source of that same length.</summary>
    private const int Large = 1024;

    /// <summary>From this constant on, it counts as sized for any source.</summary>
    private const int Huge = 10_000;

    private const int MaxNesting = 32;

    /// <summary>How one turn of a loop can go on without having added.</summary>
    [Flags]
    private enum Miss
    {
        None = 0,
        FallsThrough = 1,
        SkipsTurn = 2,
        LeavesSwitch = 4,
    }

    /// <summary>The name of the source, if <paramref name="adds"/> put a filtered part of it into room made for all of it.</summary>
    public static string? FilteredSource(Scope scope, IOperation origin, IOperation size, List<Use> adds)
    {
        var bulk = adds.Where(add => add.Effect == Effect.AddMany || add.At.LoopAfter(origin) is not null || add.At.Function() != origin.Function())
            .ToList();
        if (bulk.Count == 0 || bulk.Exists(add => add.At.Function() != origin.Function()))
            return null;

        // Two passes over one source may be the two halves of a partition.
        var names = new List<string>();
        foreach (var pass in bulk.GroupBy(add => add.At.LoopAfter(origin) ?? add.At))
        {
            if (
                Filtered(scope, pass.Key, [.. pass], origin) is not { } source
                || !Terms(scope, size).Any(term => Measures(scope, term, source))
                || names.Contains(source.Name())
            )
                return null;
            names.Add(source.Name());
        }

        return size.Constant() is long constant ? FormattableString.Invariant($"{constant:N0} elements") : $"'{names[0]}'";
    }

    /// <summary>The sequence, or the bound, that a pass reads and takes only a part of.</summary>
    private static IOperation? Filtered(Scope scope, IOperation pass, List<Use> adds, IOperation origin)
    {
        if (pass is not ILoopOperation loop)
            return pass.Operand(0) is { } range && Unfiltered(scope, range) is (var source, true) ? source : null;
        if (loop.LoopAfter(origin) is not null || adds.Exists(add => add.Effect != Effect.Add))
            return null;

        (IOperation? read, bool narrowed) = loop is IForEachLoopOperation each
            ? Unfiltered(scope, each.Collection)
            : (Bound(scope, loop, adds[0].Reference), false);
        return narrowed || Misses(loop.Body, adds, 0) != Miss.None || StopsWhenFull(loop, adds[0].Reference) ? read : null;
    }

    /// <summary>A loop that leaves once the collection has some number of elements takes only the head of its source.</summary>
    private static bool StopsWhenFull(ILoopOperation loop, IOperation collection) =>
        loop.Body is IBlockOperation block
        && block.Operations.Any(statement =>
            statement is IConditionalOperation { Condition: IBinaryOperation { LeftOperand: var count, RightOperand: var limit } } stop
            && count.IsLength()
            && count.Receiver().IsSamePlace(collection)
            && !limit.IsLength()
            && limit.RoleOf() != Role.Capacity
            && (stop.WhenTrue is IBlockOperation arm ? arm.Operations.LastOrDefault() : stop.WhenTrue)
                is IBranchOperation { BranchKind: BranchKind.Break }
        );

    private static (IOperation Source, bool Narrowed) Unfiltered(Scope scope, IOperation sequence)
    {
        bool narrowed = false;
        for (
            int hops = 0;
            hops < MaxNesting
                && scope.Resolve(sequence) is var query
                && query.Receiver() is { } inner
                && query.RoleOf() is var role
                && (role.IsLazyOperator() ? role is not (Role.Flatten or Role.Concat or Role.Doubling) : role is Role.Hold or Role.Read);
            hops++
        )
        {
            narrowed |= Conditions.Narrows(query);
            sequence = inner;
        }

        return (sequence.Bare(), narrowed);
    }

    /// <summary>The length or number that a counting loop runs to, or down from.</summary>
    private static IOperation? Bound(Scope scope, ILoopOperation loop, IOperation collection)
    {
        IBinaryOperation? test = Sizes.Comparisons(Sizes.Condition(loop)).LastOrDefault();
        IOperation? bound = test?.OperatorKind switch
        {
            BinaryOperatorKind.LessThan or BinaryOperatorKind.LessThanOrEqual when !test.LeftOperand.Mentions(collection) => test.RightOperand,
            BinaryOperatorKind.GreaterThanOrEqual when test.LeftOperand is ILocalReferenceOperation counter => scope
                .BodyOf(loop)
                .Values(counter.Local)
                is { Count: 1 } start
                ? (start[0] as IBinaryOperation)?.LeftOperand
                : null,
            _ => null,
        };
        return bound is not null && scope.Resolve(bound) is var length && length.IsLength() ? length.Receiver() : bound?.Bare();
    }

    private static IEnumerable<IOperation> Terms(Scope scope, IOperation size)
    {
        for (
            int terms = 0;
            terms < MaxNesting && scope.Resolve(size) is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add } sum;
            terms++, size = sum.LeftOperand
        )
            yield return sum.RightOperand;
        yield return size;
    }

    private static bool Measures(Scope scope, IOperation term, IOperation source) =>
        scope.Resolve(term) switch
        {
            var known when known.Constant() is long constant => constant >= Large
                && ((scope.Resolve(source).Constant() ?? Sizes.Exact(scope, source)) is long length ? length == constant : constant >= Huge),
            var length when length.IsLength() && length.Arguments().Length <= 1 => length.Receiver().IsSamePlace(source)
                && !Sizes.IsSmall(scope, source),
            var number => number.RoleOf() != Role.Min && term.IsSamePlace(source),
        };

    private static Miss Misses(IOperation? statement, List<Use> adds, int depth)
    {
        bool Adds(IOperation? part) => adds.Exists(add => part.Contains(add.At));
        switch (statement)
        {
            case not null when depth > MaxNesting:
            case IThrowOperation or IReturnOperation { Kind: not OperationKind.YieldReturn } or IBranchOperation { BranchKind: BranchKind.GoTo }:
                return Miss.None;
            case IBranchOperation jump:
                return
                    jump.BranchKind == BranchKind.Break
                    && jump.Ancestors().FirstOrDefault(outer => outer is ILoopOperation or ISwitchOperation) is ISwitchOperation
                    ? Miss.LeavesSwitch
                    : Miss.SkipsTurn;
            case IBlockOperation block:
                return Misses(block.Operations, adds, depth);
            case ITryOperation guarded:
                return Misses(guarded.Body, adds, depth + 1);
            case IUsingOperation or ILockOperation:
                return Misses(statement.Children.Last(), adds, depth + 1);
            case IConditionalOperation branch when !Adds(branch.Condition):
                (Miss whenTrue, Miss whenFalse) = (Misses(branch.WhenTrue, adds, depth + 1), Misses(branch.WhenFalse, adds, depth + 1));
                if (!Conditions.IsRoutine(branch.Condition, adds[0].Reference) && !IsLastResort(branch, adds))
                    return Conditions.Usual(branch.Condition, adds[0].Reference) is not bool usual ? whenTrue | whenFalse
                        : usual ? whenTrue
                        : whenFalse;

                // Only the arm that nearly every element takes counts.
                return Adds(branch.WhenTrue) || (!Adds(branch.WhenFalse) && whenTrue == Miss.FallsThrough) ? whenTrue : whenFalse;
            case ISwitchOperation choice when !Adds(choice.Value):
                Miss all = choice.Cases.Aggregate(Miss.None, (sum, section) => sum | Misses(section.Body, adds, depth));
                bool isPartial =
                    choice.Cases.Count(Adds) < 2
                    && !choice.Cases.Any(section => section.Clauses.Any(clause => clause is IDefaultCaseClauseOperation));
                return (all & Miss.SkipsTurn) | (isPartial || (all & ~Miss.SkipsTurn) != 0 ? Miss.FallsThrough : 0);
            default:
                return Adds(statement) ? Miss.None : Miss.FallsThrough;
        }
    }

    /// <summary>The last test of an else-if chain whose arms all add may well be exhaustive.</summary>
    private static bool IsLastResort(IConditionalOperation branch, List<Use> adds) =>
        branch is { WhenFalse: null, Parent: IConditionalOperation outer }
        && outer.WhenFalse == branch
        && adds.Exists(add => outer.WhenTrue.Contains(add.At))
        && adds.Exists(add => branch.WhenTrue.Contains(add.At));

    private static Miss Misses(IEnumerable<IOperation> statements, List<Use> adds, int depth)
    {
        Miss jumps = Miss.None;
        int adding = 0;
        foreach (IOperation statement in statements)
        {
            Miss miss = Misses(statement, adds, depth + 1);
            jumps |= miss & ~Miss.FallsThrough;

            // Two tests in a row that each add may cover every element between them.
            if ((miss & Miss.FallsThrough) == 0 || (adds.Exists(add => statement.Contains(add.At)) && ++adding > 1))
                return jumps;
        }

        return jumps | Miss.FallsThrough;
    }
}
