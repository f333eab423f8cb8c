using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine;

/// <summary>
/// Runs a loop as: its test; an iteration in which each induction variable has any of its values; further iterations
/// while other variables still change; and its test again. Each iteration has unknowns of its own, so the events of one
/// precede those of the next.
/// </summary>
internal sealed class LoopRunner(Interpreter interpreter, ModelSet models)
{
    private readonly Machine _machine = models.Machine;
    private readonly Heap _heap = models.Heap;
    private readonly InductionVariables _inductions = new(interpreter, models);

    public void RunLoop(Loop loop)
    {
        FrameState frame = interpreter.Frame;
        int start = Array.FindIndex(frame.Pending, loop.First, loop.Last - loop.First + 1, waiting =>
            waiting is not null
        );
        if (start < 0)
            return;
        if (interpreter.Nesting >= Limits.Nesting)
        {
            // The code after it is not reached.
            _machine.Trace.MarkIncomplete();
            return;
        }

        (Iteration? outer, int atoms) = (_machine.Iteration, _machine.Logic.AtomCount);
        var loopState = frame.LoopState = new LoopState(loop, frame.LoopState, _machine.Arithmetic.Time)
        {
            Phase = Phase.Later,
        };
        interpreter.Nesting++;
        Begin(loopState, outer);
        State? state = frame.Pending[loop.First];
        if (loop.TestsFirst && state is not null)
        {
            RunTest(loopState, Phase.Opening, state);
            (state, loopState.Phase) = (
                loopState.Entered == PathCondition.Never ? null : state with { Path = loopState.Entered },
                Phase.First
            );
        }

        var counters = new List<Variant>();
        var changed = new HashSet<Cell>();
        if (state is not null)
            counters = _inductions.CountersOf(loop, state);
        for (int iteration = 1; state is not null || iteration == 1; iteration++)
        {
            loopState.Iteration!.Ordinal = iteration - 1;
            state = RunIteration(loopState, state, counters, atoms, changed);
            if (
                state is null
                || loopState.Iteration.IsFinal
                || iteration == Limits.Iterations
                || !interpreter.CanAfford()
            )
                break;
            (loopState.Phase, atoms) = (Phase.Later, _machine.Logic.AtomCount);
            Begin(loopState, outer);
        }

        if (state is not null && loop.LastTest >= loop.First)
            Close(loopState, state, counters);

        (loopState.Iteration!.End, loopState.Iteration.IsLast) = (_machine.Arithmetic.Time, true);

        (frame.LoopState, _machine.Iteration) = (loopState.Outer, outer);
        interpreter.Nesting--;
        for (int index = 0; index < loopState.Exits.Count; index++)
        {
            (int to, State exit) = (loopState.Exits.Keys[index], loopState.Exits.Values[index]);
            if (
                to != loopState.After
                && loopState.Outer is { Loop.TestsFirst: false, Iteration: { } search }
                && !loopState.Outer.Loop.Contains(to)
            )
                search.IsLeftFromInnerLoop = true;
            interpreter.Send(
                loop.Last,
                to,
                to == loopState.After ? exit with { Path = _machine.Logic.Or(exit.Path, loopState.Unreal) } : exit
            );
        }
    }

    private void Begin(LoopState loopState, Iteration? outer)
    {
        loopState.Iteration?.End = _machine.Arithmetic.Time;
        SyntaxNode? CodeIn(int block) =>
            interpreter.Frame.Body.Graph.Blocks[block] is var start
                ? (start.Operations.FirstOrDefault() ?? start.BranchValue)?.Syntax
                : null;
        SyntaxNode code = CodeIn(loopState.Loop.First)
            ?? CodeIn(Math.Min(loopState.Loop.First + 1, loopState.Loop.Last))
            ?? interpreter.Frame.Body.Graph.OriginalOperation.Syntax;
        _machine.Iteration = loopState.Iteration = new Iteration(
            IterationKind.Loop,
            outer,
            _machine.Arithmetic.Tick(),
            code
        )
        {
            Exits = loopState.Endings,
        };
    }

    /// <summary>
    /// Takes a jump that goes round a loop, leaves it or passes its test. False for one that just goes on.
    /// </summary>
    public bool Intercept(LoopState loopState, int from, int to, State state)
    {
        Loop loop = loopState.Loop;
        bool isTest = from <= loop.LastTest,
            isFull = loopState.Phase is Phase.First or Phase.Later;
        if (loop.Contains(to))
        {
            if (isTest && (to > loop.LastTest || to <= from))
                loopState.Entered = _machine.Logic.Or(loopState.Entered, state.Path);
            if (to == loop.First && isFull)
                loopState.Back = _machine.Join(loopState.Back, state);
            return to == loop.First || (!isFull && to > loop.LastTest);
        }

        bool isJump =
            interpreter.Frame.Body.Graph.Blocks[to].EnclosingRegion.Kind
            is not (ControlFlowRegionKind.Catch or ControlFlowRegionKind.Filter);
        if (isJump)
            loopState.Endings.Add(state.Path);
        if (isTest && isJump)
            loopState.After ??= to;
        if (loopState.Phase == Phase.First && isTest && to == loopState.After)
        {
            loopState.Unreal = _machine.Logic.Or(loopState.Unreal, state.Path);
            return true;
        }

        loopState.IsLeftEarly |= from < loop.Last && !(isTest && loop.TestsFirst);
        if (!isTest && to == loopState.After && interpreter.Frame.Body.Graph.Blocks[to].Kind != BasicBlockKind.Exit)
            loopState.Iteration!.Breaks = _machine.Logic.Or(loopState.Iteration.Breaks, state.Path);
        if (loopState.Phase == Phase.Closing && loop.TestsFirst)
            state = state with { Path = _machine.Logic.Before(state.Path, loopState.Subjects) };
        loopState.Exits[to] = _machine.Join(
            loopState.Exits.TryGetValue(to, out State? earlier) ? earlier : null,
            state
        );
        return true;
    }

    private void RunTest(LoopState loopState, Phase phase, State state)
    {
        (loopState.Phase, loopState.Entered, interpreter.Frame.Pending[loopState.Loop.First]) = (
            phase,
            PathCondition.Never,
            state
        );
        interpreter.RunBlocks(loopState.Loop.First, loopState.Loop.LastTest, loopState.Loop);
    }

    private void Close(LoopState loopState, State state, List<Variant> counters)
    {
        _machine.State = state;
        foreach (Variant counter in counters)
            _inductions.Widen(counter, loopState.Iteration!, isClosing: true);
        foreach (Cell cell in loopState.Unsettled)
            _machine.Set(cell, _machine.Fresh(cell.Type));
        (loopState.Subjects, bool rereads) = (_machine.Logic.AtomCount, _heap.Rereads);
        _heap.Rereads = true;
        RunTest(loopState, Phase.Closing, _machine.State);
        _heap.Rereads = rereads;
        loopState.Iteration!.Repeats = _machine.Logic.Before(loopState.Entered, loopState.Subjects);
    }

    /// <summary>Gives the state for the next iteration, or null if there is none.</summary>
    private State? RunIteration(
        LoopState loopState,
        State? state,
        List<Variant> counters,
        int atoms,
        HashSet<Cell> changed
    )
    {
        (Loop loop, Iteration iteration) = (loopState.Loop, loopState.Iteration!);
        if (state is not null)
        {
            _machine.State = state;
            foreach (Variant counter in counters)
                _inductions.Widen(counter, iteration, isClosing: false);
            (state, iteration.Entry) = (_machine.State, state.Path);
        }

        (interpreter.Frame.Pending[loop.First], loopState.Back, loopState.Entered) = (state, null, PathCondition.Never);
        interpreter.RunBlocks(loop.First, loop.Last, loop);
        (iteration.IsFinal, iteration.Enters) = (
            true,
            loop.LastTest >= loop.First ? loopState.Entered : PathCondition.Always
        );
        if (loopState.Back is not { } back)
            return null;

        _machine.State = back;
        iteration.Repeats = iteration.Completes = back.Path;
        _inductions.Measure(iteration, counters, loop.LastTest >= loop.First ? loopState.Entered : back.Path, atoms);
        if (state is null)
        {
            // A jump into the middle has reached the start.
            counters.AddRange(_inductions.CountersOf(loop, back));
            iteration.IsFinal = false;
            return back;
        }

        iteration.IsExact = true;
        loopState.Unsettled.Clear();
        CellMap next = state.Cells.Merge(back.Cells, (index, before, after) =>
        {
            Cell cell = _machine.AllCells[index];
            if (before is null && cell is { Owner: null, Initial: null })
                return null;
            if (cell.Born < iteration.Start && !IsCounter(cell, counters))
                NoteChange(loopState, cell, before ?? cell.Initial, after, counters, changed);
            return after;
        });
        return back with { Cells = next };
    }

    private static bool IsCounter(Cell cell, List<Variant> counters) =>
        counters.Exists(counter => counter.AccessPath.Cell == cell);

    /// <summary>
    /// Notes a variable whose value at the end of an iteration is not covered by its value at the start. One that keeps
    /// changing becomes an induction variable.
    /// </summary>
    private void NoteChange(
        LoopState loopState,
        Cell cell,
        Value? before,
        Value? after,
        List<Variant> counters,
        HashSet<Cell> changed
    )
    {
        static bool IsKnown(Value? value) =>
            value
                is not (
                    View { Region: { Made: null, Space: MemorySpace.Unknown }, CastChain: null }
                    or Truth { Holds.Depth: > 0 }
                );

        Iteration iteration = loopState.Iteration!;
        // A break in the middle of an iteration sees the value that the iteration before has left, just as a read does.
        if (cell.ReadAt < iteration.Start && !loopState.IsLeftEarly)
        {
            iteration.AssignsSometimes |= Machine.IsJoin(after) && cell.Symbol is not null;
            return;
        }

        // A number that only some paths change becomes a counter, whatever their values.
        if (!(cell.Type.IsWhole() && Machine.IsUnread(after)))
        {
            (before, after) = (_machine.Resolve(before), _machine.Resolve(after));
            if (after is null || after.Equals(before) || !(IsKnown(before) || IsKnown(after)))
                return;
        }

        bool isFirst = changed.Add(cell),
            counts =
                (cell.Type.IsWhole() && !(isFirst && after is Number { Known: not null }))
                || _machine.Trace.Of(cell).Exists(each => each is Replacement { IsRegrowth: true });
        (iteration.IsExact, iteration.IsFinal) = (false, iteration.IsFinal && !counts && !isFirst);
        if (counts)
            counters.Add(new(new AccessPath(cell), cell.Type, null));
        // A new object on each iteration stands for the last one too. A flag, or one of the objects from before the
        // loop, may end as any other.
        else if (after is Number or Truth || (after is View { Region.Born: var born } && born < loopState.Start))
            loopState.Unsettled.Add(cell);
    }
}
