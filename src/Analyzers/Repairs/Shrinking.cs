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
        Change? last = trace
            .Of<Change>(storage)
            .FindLast(change => (change.Effect.Grows() || (change.Effect.Removes() && !isFromStart)) && trace.Logic.Meet(change.When, keep.When));
        Turn? loop = last?.At.TurnsAfter(storage.Born).LastOrDefault();
        bool changesLater =
            last is not null
            && (
                last.Time > exit.Time
                || (loop is not null && exit.TurnsAfter(storage.Born).Exists(turn => turn.Syntax == loop.Syntax && trace.Logic.Meet(exit.When, turn.Repeats)))
            );
        if ((changesLater ? last!.Collection.Naming : named) is not { } naming || !IsInFile(naming, keep))
            return Repair.None;

        IOperation subject = naming.At.Operation;
        RepairOptions options =
            naming.MayBeOther && subject.Type?.NullableAnnotation != NullableAnnotation.NotAnnotated ? RepairOptions.MayBeNull : RepairOptions.None;
        if (!subject.Type.IsIn(Family.Growable))
        {
            return !changesLater && storage.Stock!.Type.IsIn(Family.List) && storage.NamedAt <= exit.Time && subject.Type.ItemType() is not null
                ? new(RepairStep.Of(RepairKind.ShrinkValue, options, subject.Syntax))
                : Repair.None;
        }

        SyntaxNode? change = last?.At.Within(naming.At.Frame)?.Syntax;
        SyntaxNode? changes = change is null ? null : Widen(change, loop is not null, storage, keep, naming.At.Frame);

        // A list that other threads can reach is resized only under the lock that its change holds.
        bool isGuarded = change?.Ancestors().FirstOrDefault(MayHoldLock) is { } guard && !guard.Contains(storage.Origin!.Within(naming.At.Frame)?.Syntax);
        if (changesLater || (isGuarded && storage.Fetched is not null))
        {
            return
                changes is not null
                && IsNamedAfter(subject, changes)
                && !LeavesLock(change!, changes)
                && (last!.At.Frame == naming.At.Frame || !IsLocked(last.At))
                ? new(RepairStep.Of(RepairKind.ShrinkAfter, options, subject.Syntax, changes))
                : Repair.None;
        }

        // Right after a cut that is the last on every path is where a reader looks for it.
        if (
            subject is ILocalReferenceOperation local
            && local.Local.SameAs(last?.Collection.Naming?.At.Operation.Variable())
            && last!.At.Frame == naming.At.Frame
            && changes?.FirstAncestorOrSelf<StatementSyntax>() is { Parent: BlockSyntax block } statement
            && block.Contains(subject.Syntax)
            && statement.Span.End <= subject.Syntax.SpanStart
            && options == RepairOptions.None
        )
            return new(RepairStep.Of(RepairKind.ShrinkAfter, options, subject.Syntax, changes));

        bool isAlone = subject is ILocalReferenceOperation && IsAloneInStatement(subject.Syntax, change);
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
        SyntaxNode? receiver = ((site as IAssignmentOperation)?.Target ?? site) switch
        {
            IPropertyReferenceOperation length => length.Instance?.Syntax,
            var call => call.Operand(0)?.Syntax,
        };
        bool isPlain = clear.Effect == Effect.Clear && clear.Collection.Type.IsIn(Family.Growable) && site.Member()?.IsStatic != true;
        return isPlain && receiver is not null ? Repair.Of(RepairKind.CapClear, site.Syntax, receiver) : Repair.None;
    }

    /// <summary>A shrink of a field's collection, right after a change of it and the loops around that.</summary>
    public static Repair After(Change change)
    {
        SyntaxNode code = change.At.Operation.Syntax;
        int loops = change.At.TurnsAfter(0).Count(turn => turn.Kind == TurnKind.Loop);
        SyntaxNode last = code.OutermostLoop(loops) ?? code;
        return
            change.At.Frame.IsOwn
            && !LeavesLock(code, last)
            && change.At.Operation.Operand(0) is IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation, IsImplicit: false } field
            && field.Type.IsIn(Family.Growable)
            ? Repair.Of(RepairKind.ShrinkAfter, field.Syntax, last)
            : Repair.None;
    }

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

    /// <summary>A <c>finally</c>, a disposal or a call such as <c>Release</c> may end a lock as well.</summary>
    private static bool MayHoldLock(SyntaxNode code) =>
        code is LockStatementSyntax or UsingStatementSyntax or TryStatementSyntax { Finally: not null }
        || (
            code is BlockSyntax block
            && block.Statements.Any(statement =>
                statement
                    is LocalDeclarationStatementSyntax { UsingKeyword.RawKind: not 0 }
                        or ExpressionStatementSyntax
                    {
                        Expression: InvocationExpressionSyntax
                        {
                            Expression: MemberAccessExpressionSyntax
                            {
                                Name.Identifier.ValueText: "Release" or "ReleaseMutex" or "ReleaseWriterLock" or "Exit" or "ExitWriteLock"
                            }
                        }
                    }
            )
        );

    private static bool LeavesLock(SyntaxNode change, SyntaxNode last) => change.Ancestors().TakeWhile(outer => last.Contains(outer)).Any(MayHoldLock);

    private static bool IsLocked(Moment change) => change.Operation.Syntax.Ancestors().Any(MayHoldLock);

    private static bool IsInFile(Naming naming, Keep keep) =>
        naming.At.Operation is { IsImplicit: false, Syntax.SyntaxTree: var file } && file == keep.At.Outermost.Syntax.SyntaxTree;

    /// <summary>The other arms of a branch may change the collection too, so the shrink goes after all of them, and after their loop.</summary>
    private static SyntaxNode Widen(SyntaxNode change, bool isInLoop, Storage storage, Keep keep, Activation frame)
    {
        (SyntaxNode? origin, SyntaxNode? store) = (storage.Origin!.Within(frame)?.Syntax, keep.At.Within(frame)?.Syntax);
        var around = change
            .Ancestors()
            .TakeWhile(outer => !outer.Contains(origin) && outer is not (MemberDeclarationSyntax or LocalFunctionStatementSyntax))
            .ToList();
        SyntaxNode start = (isInLoop ? around.FindLast(Operations.IsLoop) : null) ?? change;
        return start
            .Ancestors()
            .TakeWhile(outer =>
                around.Contains(outer)
                && !MayHoldLock(outer)
                && !outer.Contains(store)
                && !outer.DescendantNodes(inner => inner is not AnonymousFunctionExpressionSyntax).Any(part => part is ReturnStatementSyntax)
            )
            .LastOrDefault()
            ?? start;
    }

    private static bool IsNamedAfter(IOperation subject, SyntaxNode changes) =>
        subject switch
        {
            ILocalReferenceOperation { Local: var local } => !local.DeclaringSyntaxReferences.Any(declared => changes.Contains(declared.GetSyntax())),
            _ => subject is IParameterReferenceOperation or IFieldReferenceOperation or IPropertyReferenceOperation { Arguments.IsEmpty: true },
        };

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
