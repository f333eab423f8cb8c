using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow;

// A loop is run as: its test; a turn in which each counter has any of its values; further turns while other variables still
// change; and its test again. Each turn has unknowns of its own, so the events of one precede those of the next.
internal sealed partial class Interpreter
{
    private void RunLoop(Loop loop)
    {
        Frame frame = _frame;
        int start = Array.FindIndex(frame.Pending, loop.First, loop.Last - loop.First + 1, waiting => waiting is not null);
        if (start < 0)
            return;
        if (_nesting >= Limits.Nesting)
        {
            // The code after it is not reached.
            _trace.MarkIncomplete();
            return;
        }

        (Turn? outer, int subjects) = (_machine.Turn, Logic.SubjectCount);
        var lap = frame.Lap = new Lap(loop, frame.Lap, Arithmetic.Time) { Phase = Phase.Later };
        _nesting++;
        Begin(lap, outer);
        State? state = frame.Pending[loop.First];
        if (loop.TestsFirst && state is not null)
        {
            RunTest(lap, Phase.Opening, state);
            (state, lap.Phase) = (lap.Entered == Condition.Never ? null : state with { Path = lap.Entered }, Phase.First);
        }

        var counters = new List<Variant>();
        var changed = new HashSet<Cell>();
        if (state is not null)
            counters = CountersOf(loop, state);
        for (int turn = 1; state is not null || turn == 1; turn++)
        {
            lap.Turn!.Ordinal = turn - 1;
            state = RunTurn(lap, state, counters, subjects, changed);
            if (state is null || lap.Turn.IsFinal || turn == Limits.Turns || !CanAfford())
                break;
            (lap.Phase, subjects) = (Phase.Later, Logic.SubjectCount);
            Begin(lap, outer);
        }

        if (state is not null && loop.LastTest >= loop.First)
            Close(lap, state, counters);

        (lap.Turn!.End, lap.Turn.IsLast) = (Arithmetic.Time, true);
        if (!lap.CanEnd)
            _trace.EndlessLoops.Add(lap.Turn.Syntax);
        (frame.Lap, _machine.Turn) = (lap.Outer, outer);
        _nesting--;
        for (int index = 0; index < lap.Exits.Count; index++)
        {
            (int to, State exit) = (lap.Exits.Keys[index], lap.Exits.Values[index]);
            if (to != lap.After && lap.Outer is { Loop.TestsFirst: false, Turn: { } search } && !lap.Outer.Loop.Contains(to))
                search.EndsOnSearch = true;
            Send(loop.Last, to, to == lap.After ? exit with { Path = Logic.Or(exit.Path, lap.Unreal) } : exit);
        }
    }

    private void Begin(Lap lap, Turn? outer)
    {
        lap.Turn?.End = Arithmetic.Time;
        SyntaxNode? CodeIn(int block) =>
            _frame.Routine.Graph.Blocks[block] is var start ? (start.Operations.FirstOrDefault() ?? start.BranchValue)?.Syntax : null;
        SyntaxNode code = CodeIn(lap.Loop.First) ?? CodeIn(Math.Min(lap.Loop.First + 1, lap.Loop.Last)) ?? _frame.Routine.Graph.OriginalOperation.Syntax;
        _machine.Turn = lap.Turn = new Turn(TurnKind.Loop, outer, Arithmetic.Tick(), code);
    }

    /// <summary>Takes a jump that goes round a loop, leaves it or passes its test. False for one that just goes on.</summary>
    private bool Intercept(Lap lap, int from, int to, State state)
    {
        Loop loop = lap.Loop;
        bool isTest = from <= loop.LastTest,
            isFull = lap.Phase is Phase.First or Phase.Later;
        if (loop.Contains(to))
        {
            if (isTest && (to > loop.LastTest || to <= from))
                lap.Entered = Logic.Or(lap.Entered, state.Path);
            if (to == loop.First && isFull)
                lap.Back = _machine.Join(lap.Back, state);
            return to == loop.First || (!isFull && to > loop.LastTest);
        }

        bool isJump = _frame.Routine.Graph.Blocks[to].EnclosingRegion.Kind is not (ControlFlowRegionKind.Catch or ControlFlowRegionKind.Filter);
        lap.CanEnd = lap.CanEnd || (isJump && RunsOn(state.Path));
        if (isTest && isJump)
            lap.After ??= to;
        if (lap.Phase == Phase.First && isTest && to == lap.After)
        {
            lap.Unreal = Logic.Or(lap.Unreal, state.Path);
            return true;
        }

        lap.IsLeftEarly |= from < loop.Last && !(isTest && loop.TestsFirst);
        if (!isTest && to == lap.After && _frame.Routine.Graph.Blocks[to].Kind != BasicBlockKind.Exit)
            lap.Turn!.Breaks = Logic.Or(lap.Turn.Breaks, state.Path);
        if (lap.Phase == Phase.Closing && loop.TestsFirst)
            state = state with { Path = Logic.Before(state.Path, lap.Subjects) };
        lap.Exits[to] = _machine.Join(lap.Exits.TryGetValue(to, out State? earlier) ? earlier : null, state);
        return true;
    }

    /// <summary>Whether some of these paths have not been told to stop.</summary>
    private bool RunsOn(Condition paths) =>
        (_focus.Watch & Watch.Collections) == 0
        || paths.Subjects().Aggregate(paths, (rest, test) => test.Form.Term is { IsStop: true } stop ? Logic.And(rest, Logic.Not(Logic.IsSet(stop))) : rest)
            != Condition.Never;

    private void RunTest(Lap lap, Phase phase, State state)
    {
        (lap.Phase, lap.Entered, _frame.Pending[lap.Loop.First]) = (phase, Condition.Never, state);
        RunBlocks(lap.Loop.First, lap.Loop.LastTest, lap.Loop);
    }

    private void Close(Lap lap, State state, List<Variant> counters)
    {
        _machine.State = state;
        foreach (Variant counter in counters)
            Widen(counter, lap.Turn!, isClosing: true);
        foreach (Cell cell in lap.Unsettled)
            _machine.Set(cell, _machine.Fresh(cell.Type));
        (lap.Subjects, bool rereads) = (Logic.SubjectCount, _heap.Rereads);
        _heap.Rereads = true;
        RunTest(lap, Phase.Closing, _machine.State);
        _heap.Rereads = rereads;
        lap.Turn!.Repeats = Logic.Before(lap.Entered, lap.Subjects);
    }

    /// <summary>Gives the state for the next turn, or null if there is none.</summary>
    private State? RunTurn(Lap lap, State? state, List<Variant> counters, int subjects, HashSet<Cell> changed)
    {
        (Loop loop, Turn turn) = (lap.Loop, lap.Turn!);
        if (state is not null)
        {
            _machine.State = state;
            foreach (Variant counter in counters)
                Widen(counter, turn, isClosing: false);
            (state, turn.Entry) = (_machine.State, state.Path);
        }

        (_frame.Pending[loop.First], lap.Back, lap.Entered) = (state, null, Condition.Never);
        RunBlocks(loop.First, loop.Last, loop);
        (turn.IsFinal, turn.Enters) = (true, loop.LastTest >= loop.First ? lap.Entered : Condition.Always);
        if (lap.Back is not { } back)
            return null;

        _machine.State = back;
        turn.Repeats = turn.Completes = back.Path;
        Measure(turn, counters, loop.LastTest >= loop.First ? lap.Entered : back.Path, subjects);
        if (state is null)
        {
            // A jump into the middle has reached the start.
            counters.AddRange(CountersOf(loop, back));
            turn.IsFinal = false;
            return back;
        }

        turn.IsExact = true;
        lap.Unsettled.Clear();
        CellMap next = state.Cells.Merge(back.Cells, (index, before, after) =>
        {
            Cell cell = _machine.AllCells[index];
            if (before is null && cell is { Owner: null, Initial: null })
                return null;
            if (cell.Born < turn.Start && !IsCounter(cell, counters))
                NoteChange(lap, cell, before ?? cell.Initial, after, counters, changed);
            return after;
        });
        return back with { Cells = next };
    }

    private static bool IsCounter(Cell cell, List<Variant> counters) => counters.Exists(counter => counter.Slot.Cell == cell);

    /// <summary>A turn may have left a variable with a value that it did not stand for. One that keeps changing becomes a counter.</summary>
    private void NoteChange(Lap lap, Cell cell, Value? before, Value? after, List<Variant> counters, HashSet<Cell> changed)
    {
        static bool IsKnown(Value? value) => value is not (View { Storage: { Made: null, Root: Root.Unknown }, Passage: null } or Truth { Holds.Depth: > 0 });

        Turn turn = lap.Turn!;
        // A way out of the middle of a turn sees what the turn before has left, as a read does.
        if (cell.ReadAt < turn.Start && !lap.IsLeftEarly)
        {
            turn.AssignsSometimes |= Machine.IsJoin(after) && cell.Symbol is not null;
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
                || _trace.Of(cell).Exists(each => each is Replacement { IsRegrowth: true });
        (turn.IsExact, turn.IsFinal) = (false, turn.IsFinal && !counts && !isFirst);
        if (counts)
            counters.Add(new(new Slot(cell), cell.Type, null));

        // A new object on each turn is as good as the last. A flag, or one of the objects from before, may be any other in the end.
        else if (after is Number or Truth || (after is View { Storage.Born: var born } && born < lap.Start))
            lap.Unsettled.Add(cell);
    }
}
