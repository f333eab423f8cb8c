using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// Chooses where a kept collection is shrunk: after its last change, and before it is published where that is possible.
/// </summary>
internal static class Shrinking
{
    /// <summary>
    /// Where the waste is there from the start, a later removal is no place for it: that may run for each element.
    /// </summary>
    public static FixPlan Plan(Trace trace, MemoryRegion region, EscapePath escape, bool isFromStart = false)
    {
        if (escape.Value is not { IsWhole: true, Mention: { } named } || !IsInFile(named, escape))
            return FixPlan.None;

        ProgramPoint exit = named.At;
        List<Change> changes = trace
            .Of<Change>(region)
            .FindAll(change =>
                (change.Effect.Grows() || (change.Effect.Removes() && !isFromStart))
                && trace.Logic.Meet(change.When, escape.When)
            );
        Change? last = changes.LastOrDefault();
        Iteration? loop = last?.At.IterationsAfter(region.Born).LastOrDefault();
        bool changesLater =
            last is not null
            && (
                last.Time > exit.Time
                || (
                    loop is not null
                    && exit.IterationsAfter(region.Born)
                        .Exists(iteration =>
                            iteration.Syntax == loop.Syntax && trace.Logic.Meet(exit.When, iteration.Repeats)
                        )
                )
            );
        bool isPrivate = !changesLater && Sharing.IsPrivate(trace, region, exit.Time);

        IOperation subject = exit.Operation;
        FixOptions options =
            named.MayBeOther && subject.Type?.NullableAnnotation != NullableAnnotation.NotAnnotated
                ? FixOptions.MayBeNull
                : FixOptions.None;
        if (!subject.Type.IsIn(Family.Growable))
        {
            return
                isPrivate
                && region.Allocation!.Type.IsIn(Family.List)
                && region.NamedAt <= exit.Time
                && subject.Type.ItemType() is not null
                ? new(FixStep.Of(FixKind.ShrinkValue, options, subject.Syntax))
                : FixPlan.None;
        }

        // Other threads may reach a shared collection, so it is resized only where the code changes it, under whatever
        // guards that.
        FixPlan inPlace =
            last is not null && (!isPrivate || IsGuarded(last, exit))
                ? AfterLastChanges(trace, changes, escape, region, isPrivate)
                : FixPlan.None;
        if (!isPrivate || inPlace != FixPlan.None)
            return inPlace;

        // Right after a cut that is the last on every path is where a reader looks for it.
        if (
            subject is ILocalReferenceOperation local
            && last?.Collection.Mention?.At is { } cut
            && local.Local.SameAs(cut.Operation.Variable())
            && last.At.Frame == exit.Frame
            && !named.MayBeOther
            && After(trace, last, cut, region.Born, isPrivate) is { Options: FixOptions.None } after
            && subject
                .Syntax.Ancestors()
                .OfType<BlockSyntax>()
                .Any(block => block.Statements.Any(statement => statement.Span == after.Spans[1]))
            && after.Spans[1].End <= subject.Syntax.SpanStart
        )
            return new(after);

        bool isAlone =
            subject is ILocalReferenceOperation
            && IsAloneInStatement(subject.Syntax, last?.At.Within(exit.Frame)?.Syntax);
        return new(FixStep.Of(isAlone ? FixKind.ShrinkBefore : FixKind.ShrinkValue, options, subject.Syntax));
    }

    /// <summary>
    /// A cap on a clear that the member makes itself. It follows the count, so nothing else may have lowered that.
    /// </summary>
    public static FixPlan CapClear(Trace trace, Change clear)
    {
        if (
            trace.OwnCode(clear.At) is not { } site
            || trace
                .Of<Change>(clear.Collection.Region)
                .Exists(other =>
                    other.Effect.Removes()
                    && other.At.Operation != clear.At.Operation
                    && trace.Logic.Meet(other.When, clear.When)
                )
        )
            return FixPlan.None;
        IOperation? receiver = ((site as IAssignmentOperation)?.Target ?? site) switch
        {
            IPropertyReferenceOperation length => length.Instance,
            var call => call.Operand(0),
        };
        bool isPlain =
            clear.Effect == Effect.Clear
            && clear.Collection.Type.IsIn(Family.Growable)
            && site.Member()?.IsStatic != true;
        return isPlain && receiver?.IsPure() == true
            ? new(FixStep.Of(FixKind.CapClear, StreamOptions(trace, receiver), site.Syntax, receiver.Syntax))
            : FixPlan.None;
    }

    /// <summary>A shrink of a field's collection, right after a change of it and the loops around that.</summary>
    public static FixPlan After(Trace trace, Change change) =>
        change.At is { Frame.IsOwn: true, Operation: var call }
        && call.Operand(0)
            is IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation, IsImplicit: false } field
        && After(
            trace,
            change,
            new ProgramPoint(change.Time, change.When, change.At.Frame, change.At.Iteration, field),
            since: 0,
            isPrivate: false
        )
            is { } step
            ? new(step)
            : FixPlan.None;

    /// <summary>
    /// The one length that a cap reads of an emptied collection, in its test or in the local that the test reads.
    /// </summary>
    public static FixPlan TestCapacity(Trace trace, Change test, Change clear)
    {
        IEnumerable<IOperation> Sources(IOperation? code) => code?.DescendantsAndSelf() ?? [];
        IOperation? written = trace.Cache.Sources.Written(test.At.Outermost.Syntax, trace.Cancellation);
        IEnumerable<IOperation> initializers = Sources(written)
            .OfType<ILocalReferenceOperation>()
            .Where(use => use.Type.IsWhole() && CodeIndex.Around(use).Mentions(use.Local).Count == 1)
            .SelectMany(use => use.Local.DeclaringSyntaxReferences)
            .SelectMany(declared =>
                Sources(trace.Cache.Sources.Written(declared.GetSyntax(trace.Cancellation), trace.Cancellation))
            );
        List<IOperation> lengths =
        [
            .. Sources(written)
                .Concat(initializers)
                .Where(part =>
                    part is IPropertyReferenceOperation read
                    && KnownApis.Of(read.Property)?.CollectionOp == CollectionOp.Length
                    && read.Instance?.Type.SameAs(clear.Collection.Type) == true
                ),
        ];
        return lengths is [var only] ? FixPlan.Of(FixKind.TestCapacity, only.Syntax) : FixPlan.None;
    }

    /// <summary>A shrink after the last change, and after each cut on a path that does not come to that.</summary>
    private static FixPlan AfterLastChanges(
        Trace trace,
        List<Change> changes,
        EscapePath escape,
        MemoryRegion region,
        bool isPrivate
    )
    {
        Change last = changes[changes.Count - 1];
        PathCondition ending = last.At.IterationsAfter(region.Born).LastOrDefault()?.Entry ?? last.When;
        List<FixStep?> steps =
        [
            .. from change in changes
            where change == last || (change.Effect.Removes() && !trace.Logic.Implies(change.When, ending))
            select change.Collection.Mention is { } mention && IsInFile(mention, escape)
                ? After(trace, change, mention.At, region.Born, isPrivate)
                : null,
        ];
        return steps.Contains(null)
            ? FixPlan.None
            : new([.. steps.OfType<FixStep>().GroupBy(step => step.Spans[1]).Select(same => same.Last())]);
    }

    /// <summary>
    /// Whether a change is in a <c>lock</c> that the store is not in. A reader expects the shrink there, needed or not.
    /// </summary>
    private static bool IsGuarded(Change change, ProgramPoint store) =>
        change
            .At.Operation.Syntax.Ancestors()
            .Any(outer => outer is LockStatementSyntax && !outer.Contains(store.Operation.Syntax));

    /// <summary>
    /// A shrink after the statement of a change, or after the loops that repeat it. Null if it may not go there.
    /// </summary>
    /// <param name="trace">The run.</param>
    /// <param name="change">The change.</param>
    /// <param name="named">Where the code that makes the change, or calls for it, names the collection.</param>
    /// <param name="since">Loops that began before this time work on another collection each iteration.</param>
    /// <param name="isPrivate">Whether no other code can reach the collection.</param>
    private static FixStep? After(Trace trace, Change change, ProgramPoint named, int since, bool isPrivate)
    {
        IOperation? Written(IOperation? code) =>
            code is null ? null : trace.Cache.Sources.Written(code.Syntax, trace.Cancellation);
        if (
            Written(named.Operation) is not { } name
            || !name.Type.IsIn(Family.Growable)
            || Written(change.At.Within(named.Frame)) is not { } cut
        )
            return null;

        // A lambda that other code holds may run for each element, unless it cuts many at once.
        List<Iteration> iterations = change.At.IterationsAfter(since);
        List<Iteration> loops =
        [
            .. iterations
                .TakeWhile(iteration => iteration.Kind == IterationKind.Loop)
                .Where(iteration => iteration.Start > named.Frame.Start),
        ];
        if (
            iterations.Count(iteration =>
                iteration.Kind != IterationKind.Deferred || change.Effect is not (Effect.RemoveMany or Effect.Clear)
            ) > loops.Count
        )
            return null;

        int own = loops.Count(iteration => IsAround(iteration, cut));
        IOperation? last =
            own > 0
                ? cut.OutermostLoop(own)
                : Motion
                    .Between(cut, null)
                    .FirstOrDefault(outer => outer.Parent is IBlockOperation || outer is IExpressionStatementOperation);
        if (last is null or IReturnOperation || !Motion.CanSink(cut, last, name, isPrivate, leavesFilters: true))
            return null;

        bool mayBeNull =
            Motion.Between(cut, last).Any(outer => outer is IConditionalAccessOperation)
            || (loops.Count > 0 && !Sharing.ExistsBefore(trace, change.Collection, name, loops[loops.Count - 1]));
        return
            mayBeNull
            && name.Variable() is null
            && name is not IPropertyReferenceOperation { Instance: null or IInstanceReferenceOperation }
            ? null
            : FixStep.Of(
                FixKind.ShrinkAfter,
                StreamOptions(trace, name) | (mayBeNull ? FixOptions.MayBeNull : 0),
                name.Syntax,
                last.Syntax
            );
    }

    private static bool IsAround(Iteration iteration, IOperation code) =>
        iteration.Syntax.AncestorsAndSelf().FirstOrDefault(Operations.IsLoop)?.Contains(code.Syntax) == true;

    private static FixOptions StreamOptions(Trace trace, IOperation collection) =>
        collection.Type.IsIn(Family.MemoryStream) && !AssignedValues.OwnsItsBuffer(trace, collection)
            ? FixOptions.MayWrapArray
            : FixOptions.None;

    private static bool IsInFile(Mention mention, EscapePath escape) =>
        mention.At.Operation is { IsImplicit: false, Syntax.SyntaxTree: var file }
        && file == escape.At.Outermost.Syntax.SyntaxTree;

    /// <summary>Whether the statement reads the variable on every path, and after every change to it.</summary>
    private static bool IsAloneInStatement(SyntaxNode exit, SyntaxNode? change) =>
        exit.FirstAncestorOrSelf<StatementSyntax>()
            is (ExpressionStatementSyntax or ReturnStatementSyntax or LocalDeclarationStatementSyntax)
                and { Parent: BlockSyntax or SwitchSectionSyntax } statement
        && !statement.Contains(change)
        && !statement
            .DescendantNodes()
            .Any(part =>
                part.Contains(exit)
                    ? part is ConditionalExpressionSyntax or SwitchExpressionSyntax or AnonymousFunctionExpressionSyntax
                        || part.IsKind(SyntaxKind.CoalesceExpression)
                    : part is DeclarationExpressionSyntax
            );
}
