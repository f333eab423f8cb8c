using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// Chooses how a local array that a loop regrows is built in linear time: in a list, or with room to spare.
/// </summary>
internal static class Gathering
{
    public static FixPlan? Plan(Trace trace, Resize resize, List<Iteration> loops)
    {
        if (
            resize.Cell?.Symbol is not ILocalSymbol local
            || loops.Exists(iteration => iteration.Kind != IterationKind.Loop)
            || trace.OwnCode(resize.At)?.OutermostLoop(loops.Count) is not { Parent: not ILabeledOperation } loop
            || !Motion.CanDeferStores(local, loop)
        )
            return null;

        var appends = new Appends(local, loop);
        IOperation array = appends.Mentions.First();
        bool startsNew = StartsNew(trace, local, loop);
        return CanGather(appends, loop, startsNew)
                ? FixPlan.Of(FixKind.Gather, loop.Syntax, array.Syntax).With(startsNew ? 0 : FixOptions.StartsShared)
            : startsNew && appends.Mentions.All(use => Appends.IsReturned(use) || IgnoresSpareRoom(use))
                ? FixPlan.Of(FixKind.DoubleArray, loop.Syntax, array.Syntax)
            : null;
    }

    private static bool CanGather(Appends appends, IOperation loop, bool startsNew) =>
        appends.All.Count > 0
        && appends.Others.All(use =>
            startsNew && (Appends.IsLength(use) || Appends.IsReturned(use) || IsElementRead(use))
        )
        && appends.All.TrueForAll(append =>
            !appends.Mentions.Any(use => append.Pieces.Exists(piece => piece.Value.Syntax.Contains(use.Syntax)))
            // Each piece is now added before the next is evaluated.
            && append.Pieces.Skip(1).All(piece => piece.Value.IsPure())
            && (IsAllOrNothing(append) || !Motion.Between(append.Statement, loop).Any(outer => outer is ITryOperation))
        );

    /// <summary>
    /// A list gives a copy of an element where an array gives its place, which only a struct's own members can tell.
    /// </summary>
    private static bool IsElementRead(IOperation use) =>
        use.Parent is IArrayElementReferenceOperation { Type: { } type } element
        && element.IsOnlyLoaded()
        && (type.IsReferenceType || type.IsScalar());

    /// <summary>
    /// A handler in the loop goes on with whatever a failed append has left, which has to be what it was.
    /// </summary>
    private static bool IsAllOrNothing(Append append) =>
        append is { Resize: null, Pieces: [var piece] }
        && (
            !piece.IsMany
            || piece.Value.AsWritten().Type is var type
                && (type is IArrayTypeSymbol || type.IsView() || type.IsIn(Family.List | Family.Immutable))
        );

    /// <summary>
    /// Whether the array is not null when the loop begins, and no other code holds it. A loop may run no iteration.
    /// </summary>
    private static bool StartsNew(Trace trace, ILocalSymbol local, IOperation loop)
    {
        IOperation repeated = Motion
            .Between(loop, null)
            .TakeWhile(outer => !outer.Syntax.Span.Contains(local.Locations[0].SourceSpan))
            .LastOrDefault(outer => outer is ILoopOperation)
            ?? loop;
        return local.DeclaringSyntaxReferences is [var declared]
            && trace.Cache.Sources.Written(declared.GetSyntax(trace.Cancellation), trace.Cancellation)
                is IVariableDeclaratorOperation { Initializer.Value: var start }
            && AssignedValues.IsNew(start)
            && CodeIndex
                .Around(loop)
                .Mentions(local)
                .Where(use => use.Syntax.SpanStart < repeated.Syntax.Span.End && !loop.Syntax.Contains(use.Syntax))
                .All(use =>
                    use.Parent is ISimpleAssignmentOperation store && store.Target == use
                        ? AssignedValues.IsNew(store.Value)
                        : IgnoresSpareRoom(use)
                );
    }

    /// <summary>
    /// Whether a use of an array does the same if the array is longer, once its <c>Length</c> is replaced, and keeps no
    /// hold of it.
    /// </summary>
    private static bool IgnoresSpareRoom(IOperation use)
    {
        if (Appends.IsLength(use) || Appends.Resize(use) is not null)
            return true;
        if (use.Parent is IArrayElementReferenceOperation { Indices: [{ Type: var index }] })
            return index.IsWhole();
        if (
            use.User()
                is not IArgumentOperation
                {
                    Parameter: { } parameter,
                    Parent: IInvocationOperation { TargetMethod: var method } call
                }
            || !method.IsFramework()
        )
            return false;

        int numbersAfter = method.Parameters.Skip(parameter.Ordinal + 1).Count(other => other.Type.IsWhole());
        return KnownApis.Of(method)?.MemoryOp switch
        {
            MemoryOp.CopyBlock => numbersAfter > 0,
            _ when method.CopiesReceiver() => parameter.Ordinal == (call.Instance is null ? 1 : 0),
            MemoryOp.Source => numbersAfter == 2,

            // A span with no length runs to the array's end, which only the target of a copy does not mind.
            MemoryOp.Slice => call.User()
                is IArgumentOperation { Parent: IInvocationOperation { TargetMethod: var taker } } argument
                && numbersAfter == method.Parameters.Length - 1
                && KnownApis.Of(taker)?.MemoryOp switch
                {
                    _ when taker.IsFramework() && taker.CopiesReceiver() => argument.Parameter!.Ordinal
                        == taker.Parameters.Length - 1,
                    MemoryOp.Source => numbersAfter == 2,
                    _ => false,
                },
            _ => false,
        };
    }
}
