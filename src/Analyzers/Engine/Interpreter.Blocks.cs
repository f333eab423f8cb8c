using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

// Blocks run in the order of the graph, so all the paths into one have met before it runs.
internal sealed partial class Interpreter
{
    /// <summary>The calls in one <c>try</c> block that are taken to throw.</summary>
    private const int MostThrows = 6;

    /// <summary>
    /// Runs the blocks that have a state waiting. Gives the block after the last, which an inner loop may have passed.
    /// </summary>
    public int RunBlocks(int first, int last, Loop? inside)
    {
        FrameState frame = Frame;
        int index = first;
        for (; index <= last; index++)
        {
            if ((inside?.First == index ? inside.Twin : frame.Body.Loops[index]) is { } loop)
            {
                _loops.RunLoop(loop);
                index = loop.Last;
            }
            else if (frame.Pending[index] is { } state)
            {
                frame.Pending[index] = null;
                _machine.State = state;
                RunBlock(frame.Body.Graph.Blocks[index]);
            }
        }

        return index;
    }

    private void RunBlock(BasicBlock block)
    {
        Budget.Spend();

        Frame.Block = block;
        if (_trace.Log is not null)
            Print(block);
        foreach (IOperation statement in block.Operations)
        {
            if (_machine.IsDead)
                return;
            Evaluate(statement);
        }

        if (block.Kind == BasicBlockKind.Exit)
        {
            Leave(null);
        }
        else if (block.ConditionalSuccessor is { } jump)
        {
            PathCondition holds = Test(block.BranchValue),
                taken = block.ConditionKind == ControlFlowConditionKind.WhenTrue ? holds : Logic.Not(holds);
            State before = _machine.State;
            _machine.Assume(taken, block.BranchValue!);
            Take(jump, null);
            _machine.State = before;
            _machine.Assume(Logic.Not(taken));
            Take(block.FallThroughSuccessor, null);
        }
        else
        {
            Take(block.FallThroughSuccessor, block.BranchValue);
        }
    }

    private PathCondition Test(IOperation? test)
    {
        PathCondition holds = _machine.AsCondition(Evaluate(test));
        if (holds.Depth == 1)
            _recorder.Decides(holds.Atom.Form);
        return holds;
    }

    private void Take(ControlFlowBranch? branch, IOperation? operand)
    {
        if (branch is null || _machine.IsDead)
            return;

        bool byRef =
            Frame.StackFrame.Member is IMethodSymbol { RefKind: not RefKind.None }
            && branch.Semantics == ControlFlowBranchSemantics.Return;
        _isResult = operand;
        Value value =
            operand is null ? Value.Unknown
            : byRef ? Locate(operand)
            : Evaluate(operand);
        switch (branch.Semantics)
        {
            case ControlFlowBranchSemantics.Throw or ControlFlowBranchSemantics.Rethrow:
                Throw(operand?.Unconverted() is IObjectCreationOperation thrown ? _machine.Real(thrown.Type) : null);
                return;
            case ControlFlowBranchSemantics.StructuredExceptionHandling:
                Frame.AfterFinally = _machine.Join(Frame.AfterFinally, _machine.State);
                return;
        }

        foreach (ControlFlowRegion region in branch.FinallyRegions)
            RunFinally(region);
        if (branch.Semantics == ControlFlowBranchSemantics.Return && operand is not null)
        {
            Give(value, operand, byRef);
            Leave(branch);
        }
        else if (branch.Destination is { } next)
        {
            Send(branch.Source.Ordinal, next.Ordinal, _machine.State);
        }
    }

    /// <summary>A value is returned or yielded.</summary>
    private void Give(Value value, IOperation at, bool byRef)
    {
        if (_machine.IsDead)
            return;
        if (Frame.StackFrame.IsOwn)
            _recorder.Escape(value, at, isRef: byRef);
        if (!Frame.IsEntry)
        {
            Frame.Results.Add(new(_machine.Path, value));
            return;
        }

        _recorder.RecordStore(value, _result, at);
        Defer(value);
    }

    private void Leave(ControlFlowBranch? early)
    {
        if (
            early is not null
            && Frame.LoopState is { Outer: { Iteration: { } search } outer }
            && !outer.Loop.TestsFirst
        )
            search.IsLeftFromInnerLoop = true;
        for (LoopState? loopState = Frame.LoopState; loopState is not null; loopState = loopState.Outer)
        {
            loopState.Endings.Add(_machine.Path);
            loopState.IsLeftEarly |= !Frame.IsEntry;
        }
        if (!Frame.IsEntry)
            Frame.Exit = _machine.Join(Frame.Exit, _machine.State);
    }

    public void Send(int from, int to, State state)
    {
        if (
            state.Path != PathCondition.Never
            && (Frame.LoopState is not { } loopState || !_loops.Intercept(loopState, from, to, state))
            && to > from
        )
            Frame.Pending[to] = _machine.Join(Frame.Pending[to], state);
    }

    private void RunFinally(ControlFlowRegion region)
    {
        FrameState frame = Frame;
        BasicBlock start = frame.Body.Graph.Blocks[region.FirstBlockOrdinal];
        IOperation? first = start.Operations.FirstOrDefault() ?? start.BranchValue;
        if (_machine.IsDead)
            return;

        // That of a using, a lock or a foreach holds none of the user's code, but it may dispose an object of the
        // user's.
        if (first?.Syntax.FirstAncestorOrSelf<FinallyClauseSyntax>() is null)
        {
            if (
                first is not null
                && first.Descendants().Any(part => part.Type is { } type && Cache.Sources.Declares(type))
            )
                _machine.LastUnknownCall = Arithmetic.Tick();
            return;
        }

        // It is run for each way out of its try, which doubles the work at each level of nesting.
        if (Nesting >= Limits.Nesting || !(frame.Finished.Add(region) || Budget.Allows()))
        {
            GiveUp(first);
            return;
        }

        (BasicBlock? block, State? outer, LoopState? loopState) = (frame.Block, frame.AfterFinally, frame.LoopState);
        (frame.Pending[region.FirstBlockOrdinal], frame.AfterFinally, frame.LoopState) = (_machine.State, null, null);
        Nesting++;
        RunBlocks(region.FirstBlockOrdinal, region.LastBlockOrdinal, null);
        Nesting--;
        _machine.State = frame.AfterFinally ?? new(PathCondition.Never, _machine.Cells);
        (frame.Block, frame.AfterFinally, frame.LoopState) = (block, outer, loopState);
    }

    /// <summary>
    /// The nearest <c>try</c> with a <c>catch</c> around the current block, in this frame or a caller.
    /// </summary>
    private (FrameState Frame, ControlFlowRegion Try)? Catcher(ITypeSymbol? exception = null)
    {
        for (FrameState? frame = Frame; frame is not null; frame = frame.Caller)
        {
            for (
                ControlFlowRegion? region = frame.Block?.EnclosingRegion;
                region is { Kind: not ControlFlowRegionKind.Root };
                region = region.EnclosingRegion
            )
            {
                if (
                    region.Kind == ControlFlowRegionKind.Try
                    && region.EnclosingRegion is { Kind: ControlFlowRegionKind.TryAndCatch } both
                    && (exception is null || IsCaught(both, exception))
                )
                    return (frame, region);
            }
        }

        return null;
    }

    /// <summary>
    /// What follows may throw, for reasons outside the program or for lost ones, so a path leaves here for the
    /// handlers.
    /// </summary>
    public void MayThrow(Loss? loss = null)
    {
        if (
            Catcher() is not var (frame, region)
            || _machine.IsDead
            || (frame.Throws.TryGetValue(region, out int count) && count >= MostThrows)
        )
            return;

        frame.Throws[region] = count + 1;
        State before = _machine.State;
        PathCondition throws = _machine.Either("throws", loss, TestKind.Throws);
        _machine.Assume(throws);
        Throw();
        _machine.State = before;
        _machine.Assume(Logic.Not(throws));
    }

    private static bool IsCaught(ControlFlowRegion statement, ITypeSymbol exception) =>
        statement.NestedRegions.Skip(1).Any(handler => Catches(handler, exception));

    private static bool Catches(ControlFlowRegion handler, ITypeSymbol exception) =>
        handler.ExceptionType is null or { TypeKind: TypeKind.TypeParameter or TypeKind.Error }
        || exception.AndBases().Any(handler.ExceptionType.SameAs);

    /// <summary>
    /// Sends the current paths through each <c>finally</c> to the nearest handlers that may take the exception.
    /// </summary>
    public void Throw(ITypeSymbol? exception = null)
    {
        FrameState thrower = Frame;
        if (Catcher(exception) is var (catcher, guarded))
        {
            for (FrameState frame = thrower; ; frame = frame.Caller!)
            {
                Switch(frame);
                for (
                    ControlFlowRegion? region = frame.Block?.EnclosingRegion;
                    region is { Kind: not ControlFlowRegionKind.Root } && !(frame == catcher && region == guarded);
                    region = region.EnclosingRegion
                )
                {
                    if (
                        region is
                        {
                            Kind: ControlFlowRegionKind.Try,
                            EnclosingRegion: { Kind: ControlFlowRegionKind.TryAndFinally } both
                        }
                    )
                        RunFinally(both.NestedRegions[1]);
                }

                if (frame == catcher)
                    break;
            }

            ImmutableArray<ControlFlowRegion> handlers = guarded.EnclosingRegion!.NestedRegions;
            for (int index = 1; index < handlers.Length; index++)
            {
                PathCondition isThis =
                    exception is not null ? Truth.Of(Catches(handlers[index], exception)).Holds
                    : index == handlers.Length - 1 ? PathCondition.Always
                    : _machine.Either("is caught", loss: null);
                Send(
                    catcher.Block!.Ordinal,
                    handlers[index].FirstBlockOrdinal,
                    new(Logic.And(isThis, _machine.Path), _machine.Cells)
                );
                _machine.Assume(Logic.Not(isThis));
            }
        }

        Switch(thrower);
        _machine.Path = PathCondition.Never;
    }
}
