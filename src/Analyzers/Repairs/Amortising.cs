using Microsoft.CodeAnalysis.CSharp;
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
    public static CapacityRepair Plan(Trace trace, Resize resize, List<Turn> loops)
    {
        // An array's length is part of its value, and so is a capacity that the code goes on to rely on.
        Storage storage = resize.Collection.Storage;
        bool IsCapacity(Term term) => term.IsCapacity && term.Measures == storage;
        if (
            resize.Cell is not null
            || !resize.At.Frame.IsOwn
            || trace.Codebase.Sources.Written(resize.At.Operation.Syntax, trace.Cancellation) is not { Parent: IExpressionStatementOperation } site
            || (site is IInvocationOperation ? site.Operand(0) : (site.Children.First() as IPropertyReferenceOperation)?.Instance)?.Unconverted()
                is not { } collection
            || loops.Exists(loop => loop.Kind != TurnKind.Loop || loop.Bounds.Exists(bound => IsCapacity(bound.Term)))
            || trace.ReliesOnCapacity
            || (collection.Type.IsIn(Family.ArrayBuilder) && collection is not ILocalReferenceOperation)
        )
        {
            return CapacityRepair.None;
        }

        if (resize.IsTrim)
            return site.Syntax.Ancestors().Where(Operations.IsLoop).Take(loops.Count).LastOrDefault() is { } outermost
                ? CapacityRepair.Of(RepairKind.TrimAfterLoop, site.Syntax, outermost)
                : CapacityRepair.None;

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
