using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Chooses where a kept collection is shrunk: after its last change, and before it is published where that is possible.</summary>
internal static class Shrinking
{
    /// <summary>Where the waste is there from the start, a later removal is no place for it: that may run for each element.</summary>
    public static Repair Plan(Trace trace, Storage storage, Keep keep, bool isFromStart = false)
    {
        if (keep.Value is not { IsWhole: true, Naming: { } named } || !IsInFile(named, keep))
            return Repair.None;

        Moment exit = named.At;
        List<Change> changes = trace
            .Of<Change>(storage)
            .FindAll(change => (change.Effect.Grows() || (change.Effect.Removes() && !isFromStart)) && trace.Logic.Meet(change.When, keep.When));
        Change? last = changes.LastOrDefault();
        Turn? loop = last?.At.TurnsAfter(storage.Born).LastOrDefault();
        bool changesLater =
            last is not null
            && (
                last.Time > exit.Time
                || (loop is not null && exit.TurnsAfter(storage.Born).Exists(turn => turn.Syntax == loop.Syntax && trace.Logic.Meet(exit.When, turn.Repeats)))
            );
        bool isPrivate = !changesLater && Sharing.IsPrivate(trace, storage, exit.Time);

        IOperation subject = exit.Operation;
        RepairOptions options =
            named.MayBeOther && subject.Type?.NullableAnnotation != NullableAnnotation.NotAnnotated ? RepairOptions.MayBeNull : RepairOptions.None;
        if (!subject.Type.IsIn(Family.Growable))
        {
            return isPrivate && storage.Stock!.Type.IsIn(Family.List) && storage.NamedAt <= exit.Time && subject.Type.ItemType() is not null
                ? new(RepairStep.Of(RepairKind.ShrinkValue, options, subject.Syntax))
                : Repair.None;
        }

        // Other threads may reach a shared collection, so it is resized only where the code changes it, under whatever guards that.
        Repair inPlace = last is not null && (!isPrivate || IsGuarded(last, exit)) ? AfterLastChanges(trace, changes, keep, storage, isPrivate) : Repair.None;
        if (!isPrivate || inPlace != Repair.None)
            return inPlace;

        // Right after a cut that is the last on every path is where a reader looks for it.
        if (
            subject is ILocalReferenceOperation local
            && last?.Collection.Naming?.At is { } cut
            && local.Local.SameAs(cut.Operation.Variable())
            && last.At.Frame == exit.Frame
            && !named.MayBeOther
            && After(trace, last, cut, storage.Born, isPrivate) is { Options: RepairOptions.None } after
            && subject.Syntax.Ancestors().OfType<BlockSyntax>().Any(block => block.Statements.Any(statement => statement.Span == after.Spans[1]))
            && after.Spans[1].End <= subject.Syntax.SpanStart
        )
            return new(after);

        bool isAlone = subject is ILocalReferenceOperation && IsAloneInStatement(subject.Syntax, last?.At.Within(exit.Frame)?.Syntax);
        return new(RepairStep.Of(isAlone ? RepairKind.ShrinkBefore : RepairKind.ShrinkValue, options, subject.Syntax));
    }

    /// <summary>A cap on a clear that the member makes itself. It follows the count, so nothing else may have lowered that.</summary>
    public static Repair CapClear(Trace trace, Change clear)
    {
        if (
            trace.OwnCode(clear.At) is not { } site
            || trace
                .Of<Change>(clear.Collection.Storage)
                .Exists(other => other.Effect.Removes() && other.At.Operation != clear.At.Operation && trace.Logic.Meet(other.When, clear.When))
        )
            return Repair.None;
        IOperation? receiver = ((site as IAssignmentOperation)?.Target ?? site) switch
        {
            IPropertyReferenceOperation length => length.Instance,
            var call => call.Operand(0),
        };
        bool isPlain = clear.Effect == Effect.Clear && clear.Collection.Type.IsIn(Family.Growable) && site.Member()?.IsStatic != true;
        return isPlain && receiver?.IsPure() == true
            ? new(RepairStep.Of(RepairKind.CapClear, StreamOptions(trace, receiver), site.Syntax, receiver.Syntax))
            : Repair.None;
    }

    /// <summary>A shrink of a field's collection, right after a change of it and the loops around that.</summary>
    public static Repair After(Trace trace, Change change) =>
        change.At is { Frame.IsOwn: true, Operation: var call }
        && call.Operand(0) is IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation, IsImplicit: false } field
        && After(trace, change, new Moment(change.Time, change.When, change.At.Frame, change.At.Turn, field), since: 0, isPrivate: false) is { } step
            ? new(step)
            : Repair.None;

    /// <summary>The one length that a cap reads of an emptied collection, in its test or in the local that the test reads.</summary>
    public static Repair TestCapacity(Trace trace, Change test, Change clear)
    {
        IEnumerable<IOperation> Sources(IOperation? code) => code?.DescendantsAndSelf() ?? [];
        IOperation? written = trace.Codebase.Sources.Written(test.At.Outermost.Syntax, trace.Cancellation);
        IEnumerable<IOperation> initializers = Sources(written)
            .OfType<ILocalReferenceOperation>()
            .Where(use => use.Type.IsWhole() && CodeIndex.Around(use).Mentions(use.Local).Count == 1)
            .SelectMany(use => use.Local.DeclaringSyntaxReferences)
            .SelectMany(declared => Sources(trace.Codebase.Sources.Written(declared.GetSyntax(trace.Cancellation), trace.Cancellation)));
        List<IOperation> lengths =
        [
            .. Sources(written)
                .Concat(initializers)
                .Where(part =>
                    part is IPropertyReferenceOperation read
                    && KnownApis.Of(read.Property)?.Verb == Verb.Length
                    && read.Instance?.Type.SameAs(clear.Collection.Type) == true
                ),
        ];
        return lengths is [var only] ? Repair.Of(RepairKind.TestCapacity, only.Syntax) : Repair.None;
    }

    /// <summary>A shrink after the last change, and after each cut on a path that does not come to that.</summary>
    private static Repair AfterLastChanges(Trace trace, List<Change> changes, Keep keep, Storage storage, bool isPrivate)
    {
        Change last = changes[changes.Count - 1];
        Condition ending = last.At.TurnsAfter(storage.Born).LastOrDefault()?.Entry ?? last.When;
        List<RepairStep?> steps =
        [
            .. from change in changes
            where change == last || (change.Effect.Removes() && !trace.Logic.Implies(change.When, ending))
            select change.Collection.Naming is { } naming && IsInFile(naming, keep) ? After(trace, change, naming.At, storage.Born, isPrivate) : null,
        ];
        return steps.Contains(null) ? Repair.None : new([.. steps.OfType<RepairStep>().GroupBy(step => step.Spans[1]).Select(same => same.Last())]);
    }

    /// <summary>Whether a change is in a <c>lock</c> that the store is not in. A reader expects the shrink there, needed or not.</summary>
    private static bool IsGuarded(Change change, Moment store) =>
        change.At.Operation.Syntax.Ancestors().Any(outer => outer is LockStatementSyntax && !outer.Contains(store.Operation.Syntax));

    /// <summary>A shrink after the statement of a change, or after the loops that repeat it. Null if it may not go there.</summary>
    /// <param name="trace">The run.</param>
    /// <param name="change">The change.</param>
    /// <param name="named">Where the code that makes the change, or calls for it, names the collection.</param>
    /// <param name="since">Loops that began before this time work on another collection each turn.</param>
    /// <param name="isPrivate">Whether no other code can reach the collection.</param>
    private static RepairStep? After(Trace trace, Change change, Moment named, int since, bool isPrivate)
    {
        IOperation? Written(IOperation? code) => code is null ? null : trace.Codebase.Sources.Written(code.Syntax, trace.Cancellation);
        if (Written(named.Operation) is not { } name || !name.Type.IsIn(Family.Growable) || Written(change.At.Within(named.Frame)) is not { } cut)
            return null;

        // A lambda that other code holds may run for each element, unless it cuts many at once.
        List<Turn> turns = change.At.TurnsAfter(since);
        List<Turn> loops = [.. turns.TakeWhile(turn => turn.Kind == TurnKind.Loop).Where(turn => turn.Start > named.Frame.Start)];
        if (turns.Count(turn => turn.Kind != TurnKind.Deferred || change.Effect is not (Effect.RemoveMany or Effect.Clear)) > loops.Count)
            return null;

        int own = loops.Count(turn => IsAround(turn, cut));
        IOperation? last =
            own > 0
                ? cut.OutermostLoop(own)
                : Motion.Between(cut, null).FirstOrDefault(outer => outer.Parent is IBlockOperation || outer is IExpressionStatementOperation);
        if (last is null or IReturnOperation || !Motion.CanSink(cut, last, name, isPrivate, leavesFilters: true))
            return null;

        bool mayBeNull =
            Motion.Between(cut, last).Any(outer => outer is IConditionalAccessOperation)
            || (loops.Count > 0 && !Sharing.ExistsBefore(trace, change.Collection, name, loops[loops.Count - 1]));
        return mayBeNull && name.Variable() is null && name is not IPropertyReferenceOperation { Instance: null or IInstanceReferenceOperation }
            ? null
            : RepairStep.Of(RepairKind.ShrinkAfter, StreamOptions(trace, name) | (mayBeNull ? RepairOptions.MayBeNull : 0), name.Syntax, last.Syntax);
    }

    private static bool IsAround(Turn turn, IOperation code) => turn.Syntax.AncestorsAndSelf().FirstOrDefault(Operations.IsLoop)?.Contains(code.Syntax) == true;

    private static RepairOptions StreamOptions(Trace trace, IOperation collection) =>
        collection.Type.IsIn(Family.MemoryStream) && !Origins.OwnsItsBuffer(trace, collection) ? RepairOptions.MayWrapArray : RepairOptions.None;

    private static bool IsInFile(Naming naming, Keep keep) =>
        naming.At.Operation is { IsImplicit: false, Syntax.SyntaxTree: var file } && file == keep.At.Outermost.Syntax.SyntaxTree;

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
