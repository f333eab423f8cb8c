namespace Snugcast.Analyzers.Capacity;

/// <summary>Chooses where a collection is shrunk: after its last change, and before it is published where that is possible.</summary>
internal static class Shrinking
{
    private const int MaxValues = 8;

    public static Repair Plan(Scope scope, Stock stock, Trail trail, Escape escape)
    {
        if (escape.Value.Exit is not { } exit || !escape.Value.Views.IsEmpty)
            return Repair.None;

        Use? last = trail
            .Uses.Where(use => (use.Effect.Grows() || use.Effect.Removes()) && use.At.SharesPathWith(escape.At))
            .OrderBy(use => use.At.End())
            .LastOrDefault();
        ILoopOperation? loop = last?.At.Loops().LastOrDefault(outer => !outer.Repeats(stock.Origin));
        bool changesLater = last is not null && (last.At.End() > exit.End() || (loop.Contains(exit) && !exit.RunsOnceIn(loop!)));
        IOperation subject = (changesLater ? last!.Reference : exit).Bare();
        RepairOptions options = MayBeNull(scope, stock, subject) ? RepairOptions.MayBeNull : RepairOptions.None;
        if (!subject.Type.IsIn(Family.Growable))
            return !changesLater && stock.Type.IsIn(Family.List) && trail.LastMention <= exit.End()
                ? new(RepairStep.Of(RepairKind.ShrinkValue, options, exit))
                : Repair.None;

        if (changesLater)
        {
            IOperation changes = Widen(loop ?? last!.At, stock, escape);
            return IsNamedAfter(subject, changes) ? new(RepairStep.Of(RepairKind.ShrinkAfter, options, subject, changes)) : Repair.None;
        }

        return new(
            subject is ILocalReferenceOperation && IsAloneInStatement(exit, last)
                ? RepairStep.Of(RepairKind.ShrinkBefore, options, subject)
                : RepairStep.Of(RepairKind.ShrinkValue, options, subject is ILocalReferenceOperation ? subject : exit)
        );
    }

    /// <summary>The other arms of a branch may change the collection too, so the shrink goes after all of them.</summary>
    private static IOperation Widen(IOperation change, Stock stock, Escape escape) =>
        change
            .Ancestors()
            .TakeWhile(outer =>
                !outer.Contains(stock.Origin)
                && !outer.Contains(escape.At)
                && !outer.Descendants().Any(part => part is IReturnOperation && part.Function() == change.Function())
            )
            .LastOrDefault()
        ?? change;

    private static bool IsNamedAfter(IOperation subject, IOperation changes) =>
        subject switch
        {
            ILocalReferenceOperation { Local: var local } => !local.Locations.Any(declared => changes.Syntax.Span.Contains(declared.SourceSpan)),
            _ => subject.Variable() is not null,
        };

    /// <summary>Whether the statement reads the variable on every path, and after every change to it.</summary>
    private static bool IsAloneInStatement(IOperation exit, Use? last)
    {
        IOperation? statement = exit.Ancestors().FirstOrDefault(ancestor => ancestor.Parent is IBlockOperation or ISwitchCaseOperation);
        return statement is IExpressionStatementOperation or IReturnOperation or IVariableDeclarationGroupOperation
            && (last is null || !statement.Contains(last.At))
            && !statement
                .Descendants()
                .Any(part =>
                    part.Contains(exit)
                        ? part is IConditionalOperation or ISwitchExpressionOperation or ICoalesceOperation
                        : part is IDeclarationExpressionOperation
                );
    }

    private static bool MayBeNull(Scope scope, Stock stock, IOperation subject)
    {
        if (subject.Type?.NullableAnnotation == NullableAnnotation.NotAnnotated)
            return false;
        return stock.MayBeOther
            || (
                subject.Variable() is { } variable
                && scope.BodyOf(subject).Values(variable) is var values
                && (values.Count > MaxValues || values.Any(value => !IsMade(scope, value, stock)))
            );
    }

    public static bool IsMade(Scope scope, IOperation value, Stock stock) =>
        scope.Resolve(value) is var made
        && (made == stock.Origin || (made as IAwaitOperation).Contains(stock.Origin) || Origins.IsOrigin(made, made.RoleOf()));
}
