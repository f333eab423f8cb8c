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
    public static CapacityRepair Plan(Trace trace, Storage storage, Keep keep)
    {
        if (keep.Value is not { IsWhole: true, Naming: { } named } || !IsInFile(named, keep))
            return CapacityRepair.None;

        Moment exit = named.At;
        Change? last = trace
            .Of<Change>(storage)
            .FindLast(change => (change.Effect.Grows() || change.Effect.Removes()) && trace.Logic.Meet(change.When, keep.When));
        Turn? loop = last?.At.TurnsAfter(storage.Born).LastOrDefault();
        bool changesLater =
            last is not null
            && (
                last.Time > exit.Time
                || (loop is not null && exit.TurnsAfter(storage.Born).Exists(turn => turn.Syntax == loop.Syntax && trace.Logic.Meet(exit.When, turn.Repeats)))
            );
        if ((changesLater ? last!.Collection.Naming : named) is not { } naming || !IsInFile(naming, keep))
            return CapacityRepair.None;

        IOperation subject = naming.At.Operation;
        RepairOptions options =
            naming.MayBeOther && subject.Type?.NullableAnnotation != NullableAnnotation.NotAnnotated ? RepairOptions.MayBeNull : RepairOptions.None;
        if (!subject.Type.IsIn(Family.Growable))
        {
            return !changesLater && storage.Stock!.Type.IsIn(Family.List) && storage.NamedAt <= exit.Time && subject.Type.ItemType() is not null
                ? new(RepairStep.Of(RepairKind.ShrinkValue, options, subject.Syntax))
                : CapacityRepair.None;
        }

        SyntaxNode? change = last?.At.Within(naming.At.Frame)?.Syntax;
        if (changesLater)
        {
            SyntaxNode? changes = change is null ? null : Widen(change, loop is not null, storage, keep, naming.At.Frame);
            return changes is not null && IsNamedAfter(subject, changes)
                ? new(RepairStep.Of(RepairKind.ShrinkAfter, options, subject.Syntax, changes))
                : CapacityRepair.None;
        }

        bool isAlone = subject is ILocalReferenceOperation && IsAloneInStatement(subject.Syntax, change);
        return new(RepairStep.Of(isAlone ? RepairKind.ShrinkBefore : RepairKind.ShrinkValue, options, subject.Syntax));
    }

    /// <summary>The exact twin of the collect that made a collection, if it has one.</summary>
    public static CapacityRepair? ExactCollect(Trace trace, Storage storage)
    {
        Stock stock = storage.Stock!;
        if (
            stock.Verb == Verb.CollectAsync
            || !storage.Made!.Frame.IsOwn
            || storage.Made.Operation is { IsImplicit: true }
            || trace.Codebase.Sources.Written(storage.Made.Operation.Syntax, trace.Cancellation) is not { } collect
        )
            return null;

        IOperation? source =
            collect.Kind != NewerRoslyn.CollectionExpression ? collect.Argument(0)
            : collect.Children.ToList() is [var spread] ? spread.Children.FirstOrDefault()
            : null;
        RepairKind? kind = stock.Verb switch
        {
            Verb.ToTable
                when stock.Type.IsIn(Family.Dictionary)
                    && collect.Argument(1)?.Type?.TypeKind != TypeKind.Delegate
                    && source?.Type.ItemType()?.IsTupleType == true => null,
            Verb.ToList or Verb.ToTable => RepairKind.SnugCollect,
            _ => collect is not IInvocationOperation && stock.Type.IsIn(Family.List) ? RepairKind.CollectSource : null,
        };
        return kind is null || source is null
            ? null
            : new(
                RepairStep.Of(
                    kind.Value,
                    stock.Type.IsIn(Family.List) && IsFoldable(source) ? RepairOptions.FoldFilter : RepairOptions.None,
                    collect.Syntax,
                    source.Syntax
                )
            );
    }

    /// <summary>A copy of a kept view. It would miss a later write to the source, or to what a query reads.</summary>
    public static CapacityRepair Copy(Trace trace, Storage storage, Keep keep, SyntaxNode view)
    {
        Window window = keep.Value.Window!;
        bool isAtHand = window.Last.Frame.IsOwn || window.Last.Outermost.Type.SameAs(keep.Value.Type);
        return
            isAtHand
            && !window.ReadsMutableState
            && storage.NamedAt < window.Last.Time
            && !trace.Of<Change>(storage).Exists(change => change.Time > window.Last.Time && change.Effect != Effect.Read)
            ? CapacityRepair.Of(RepairKind.CopyView, view)
            : CapacityRepair.None;
    }

    /// <summary>A cap on a clear that the member makes itself.</summary>
    public static CapacityRepair CapClear(Change clear)
    {
        IOperation site = clear.At.Operation;
        SyntaxNode? receiver = ((site as IAssignmentOperation)?.Target ?? site) switch
        {
            IPropertyReferenceOperation length => length.Instance?.Syntax,
            var call => call.Operand(0)?.Syntax,
        };
        bool isPlain = clear.Effect == Effect.Clear && clear.Collection.Type.IsIn(Family.Growable) && site.Member()?.IsStatic != true;
        return isPlain && clear.At.Frame.IsOwn && receiver is not null ? CapacityRepair.Of(RepairKind.CapClear, site.Syntax, receiver) : CapacityRepair.None;
    }

    /// <summary>A shrink of a field's collection, right after a change of it and the loops around that.</summary>
    public static CapacityRepair After(Change change)
    {
        SyntaxNode code = change.At.Operation.Syntax;
        int loops = change.At.TurnsAfter(0).Count(turn => turn.Kind == TurnKind.Loop);
        return
            change.At.Frame.IsOwn
            && change.At.Operation.Operand(0) is IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation, IsImplicit: false } field
            && field.Type.IsIn(Family.Growable)
            ? CapacityRepair.Of(RepairKind.ShrinkAfter, field.Syntax, code.Ancestors().Where(Operations.IsLoop).Take(loops).LastOrDefault() ?? code)
            : CapacityRepair.None;
    }

    /// <summary>A plain <c>Where</c> of LINQ to objects. A query provider's filter must stay with its provider.</summary>
    private static bool IsFoldable(IOperation source) =>
        source is IInvocationOperation { IsImplicit: false, TargetMethod: { Parameters: [_, { Type: INamedTypeSymbol { Arity: 2 } }] } method }
        && KnownApis.Of(method)?.Verb == Verb.Filter
        && method.ContainingType.IsIn(Family.Enumerable);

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
