using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Repairs;

/// <summary>Chooses how a quadratic resize is made linear.</summary>
internal static class Amortising
{
    /// <param name="trace">The run.</param>
    /// <param name="resize">The resize.</param>
    /// <param name="loops">The loops around it that all work on the same collection, innermost first.</param>
    public static Repair?[] Plan(Trace trace, Resize resize, List<Turn> loops)
    {
        if (resize.Cell is not null)
            return [Gathering.Plan(trace, resize, loops)];
        Repair doubling = Doubling(trace, resize, loops);
        return [doubling.Steps is [{ Kind: not RepairKind.TrimAfterLoop }] ? Drop(trace, resize) : null, doubling];
    }

    /// <summary>An add makes its own room. A test that only guards the resize goes with it, and so does a local that only it reads.</summary>
    private static Repair? Drop(Trace trace, Resize resize)
    {
        IOperation site = trace.OwnCode(resize.At)!;
        bool isAdded = trace
            .Of(resize.Collection.Storage, resize.At.Turn!)
            .Exists(each => each is Change add && add.Effect.Grows() && trace.MayPrecede(resize.At, add.At));
        if (!isAdded || !site.Children.All(operand => operand.IsPure()))
            return null;

        IOperation whole = site.Parent!;
        if ((whole.Parent is IBlockOperation { Operations.Length: 1 } block ? block : whole).Parent is IConditionalOperation { WhenFalse: null } guard)
        {
            if (!guard.Condition.IsPure())
                return null;
            whole = guard;
        }

        IEnumerable<SyntaxNode> locals =
            from use in whole.Descendants().OfType<ILocalReferenceOperation>()
            where CodeIndex.Around(use).Mentions(use.Local).All(other => whole.Syntax.Contains(other.Syntax))
            from declared in use.Local.DeclaringSyntaxReferences
            let local = trace.Codebase.Sources.Written(declared.GetSyntax(trace.Cancellation), trace.Cancellation) as IVariableDeclaratorOperation
            where
                local is { Initializer.Value: var value, Syntax.Parent.Parent: LocalDeclarationStatementSyntax }
                && value.Declarator() is not null
                && value.IsPure()
            select local.Syntax.Parent!.Parent!;
        return whole.Syntax.Parent is BlockSyntax ? Repair.Of(RepairKind.DropResize, [whole.Syntax, .. locals.Distinct()]) : null;
    }

    private static Repair Doubling(Trace trace, Resize resize, List<Turn> loops)
    {
        // A capacity that the code goes on to rely on has to stay as it is.
        Storage storage = resize.Collection.Storage;
        bool IsCapacity(Term term) => term.IsCapacity && term.Measures == storage;
        if (
            trace.OwnCode(resize.At) is not { Parent: IExpressionStatementOperation } site
            || (site is IInvocationOperation ? site.Operand(0) : (site.Children.First() as IPropertyReferenceOperation)?.Instance)?.Unconverted()
                is not { } collection
            || loops.Exists(loop => loop.Kind != TurnKind.Loop || loop.Bounds.Exists(bound => IsCapacity(bound.Term)))
            || trace.ReliesOnCapacity
            || (collection.Type.IsIn(Family.ArrayBuilder) && collection is not ILocalReferenceOperation)
        )
        {
            return Repair.None;
        }

        if (resize.IsTrim)
            return
                site.Syntax.OutermostLoop(loops.Count) is { } outermost
                && !site.Syntax.Ancestors().TakeWhile(outermost.Contains).Any(outer => outer is LockStatementSyntax)
                ? Repair.Of(RepairKind.TrimAfterLoop, site.Syntax, outermost)
                : Repair.None;

        RepairOptions options = resize.When.Mentions(IsCapacity) ? RepairOptions.Guarded : RepairOptions.None;
        (IOperation? step, IOperation? total) = site switch
        {
            ICompoundAssignmentOperation add => (add.Value, null),
            ISimpleAssignmentOperation set => Split(set.Value, collection),
            IInvocationOperation call => resize.Name == "EnsureCapacity" ? Split(call.Operand(1)!, collection) : (call.Operand(1), null),
            _ => (null, null),
        };
        return new(
            (step ?? total) is { } amount
                ? RepairStep.Of(step is null ? RepairKind.ReserveTotal : RepairKind.Reserve, options, site.Syntax, collection.Syntax, amount.Syntax)
                : RepairStep.Of(RepairKind.Reserve, options, site.Syntax, collection.Syntax)
        );
    }

    /// <summary>What a new size adds to the collection's own, if it is written as that sum, or else the whole of it.</summary>
    private static (IOperation? Step, IOperation? Total) Split(IOperation size, IOperation collection) =>
        size.Unconverted() is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add, Type.SpecialType: SpecialType.System_Int32 } sum
        && sum.LeftOperand.Unconverted() is IPropertyReferenceOperation { Instance: { } measured } own
        && KnownApis.Of(own.Property)?.Verb is Verb.Length or Verb.Capacity or Verb.Position
        && SyntaxFactory.AreEquivalent(measured.Syntax, collection.Syntax)
            ? (sum.RightOperand, null)
            : (null, size);
}
