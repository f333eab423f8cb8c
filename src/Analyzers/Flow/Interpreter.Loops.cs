using Microsoft.CodeAnalysis.FlowAnalysis;
using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Flow;

// A loop is run as: its test; a turn in which each counter has any of its values; further turns while other variables still
// change; and its test again. Each turn has unknowns of its own, so the events of one precede those of the next.
internal sealed partial class Interpreter
{
    /// <summary>How many times over the current code is being run, for the further turns of the loops around it.</summary>
    private int _repeats = 1;

    private void RunLoop(Loop loop)
    {
        Frame frame = _frame;
        int start = Array.FindIndex(frame.Pending, loop.First, loop.Last - loop.First + 1, waiting => waiting is not null);
        _trace.IsCutShort |= start >= 0 && _nesting >= Limits.Nesting;
        if (start < 0 || _nesting >= Limits.Nesting)
            return;

        (Turn? outer, int repeats, int subjects) = (_machine.Turn, _repeats, Logic.SubjectCount);
        var lap = frame.Lap = new Lap(loop, frame.Lap) { Phase = Phase.Later };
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
            state = RunTurn(lap, state, counters, subjects, changed, out bool isStable);
            lap.Turn.IsFinal = isStable;
            if (state is null || isStable || turn == Limits.Turns || repeats * 2 > Limits.NestedTurns || _steps > _maxSteps / 2)
                break;
            (lap.Phase, _repeats, subjects) = (Phase.Later, repeats * 2, Logic.SubjectCount);
            Begin(lap, outer);
        }

        if (state is not null && loop.LastTest >= loop.First)
            Close(lap, state, counters);

        lap.Turn!.End = Arithmetic.Time;
        if (!lap.CanEnd)
            _trace.EndlessLoops.Add(lap.Turn.Syntax);
        (frame.Lap, _machine.Turn, _repeats) = (lap.Outer, outer, repeats);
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
        counters.ForEach(counter => Widen(counter, lap.Turn!, isClosing: true));
        (lap.Subjects, bool rereads) = (Logic.SubjectCount, _heap.Rereads);
        _heap.Rereads = true;
        RunTest(lap, Phase.Closing, _machine.State);
        _heap.Rereads = rereads;
        lap.Turn!.Repeats = Logic.Before(lap.Entered, lap.Subjects);
    }

    /// <summary>Gives the state for the next turn, or null if there is none.</summary>
    private State? RunTurn(Lap lap, State? state, List<Variant> counters, int subjects, HashSet<Cell> changed, out bool isStable)
    {
        (Loop loop, Turn turn) = (lap.Loop, lap.Turn!);
        if (state is not null)
        {
            _machine.State = state;
            counters.ForEach(counter => Widen(counter, turn, isClosing: false));
            state = _machine.State;
        }

        (_frame.Pending[loop.First], lap.Back, lap.Entered) = (state, null, Condition.Never);
        RunBlocks(loop.First, loop.Last, loop);
        isStable = true;
        if (lap.Back is not { } back)
            return null;

        _machine.State = back;
        turn.Repeats = back.Path;
        Measure(turn, counters, loop.LastTest >= loop.First ? lap.Entered : back.Path, subjects);
        if (state is null)
        {
            // A jump into the middle has reached the start.
            counters.AddRange(CountersOf(loop, back));
            isStable = false;
            return back;
        }

        bool goesOn = false;
        CellMap next = state.Cells.Merge(back.Cells, (index, before, after) =>
        {
            Cell cell = _machine.AllCells[index];
            if (before is null && cell is { Owner: null, Initial: null })
                return null;
            goesOn |=
                cell.ReadAt >= turn.Start
                && cell.Born < turn.Start
                && !counters.Exists(counter => counter.Slot.Cell == cell)
                && NeedsAnotherTurn(cell, before ?? cell.Initial, after, counters, changed);
            return after;
        });
        isStable = !goesOn;
        return back with { Cells = next };
    }

    /// <summary>Whether a turn has left a variable with a value that it did not stand for. One that keeps changing becomes a counter.</summary>
    private bool NeedsAnotherTurn(Cell cell, Value? before, Value? after, List<Variant> counters, HashSet<Cell> changed)
    {
        static bool IsKnown(Value? value) => value is not (View { Storage: { Made: null, Root: Root.Unknown }, Passage: null } or Truth { Holds.Depth: > 0 });
        // A number that only some paths change becomes a counter, whatever their values.
        if (!(cell.Type.IsWhole() && Machine.IsUnread(after)))
        {
            (before, after) = (_machine.Resolve(before), _machine.Resolve(after));
            if (after is null || after.Equals(before) || !(IsKnown(before) || IsKnown(after)))
                return false;
        }

        bool isFirst = changed.Add(cell);
        if (
            (cell.Type.IsWhole() && !(isFirst && after is Number { Known: not null }))
            || _trace.Of(cell).Exists(each => each is Replacement { IsRegrowth: true })
        )
        {
            counters.Add(new(new Slot(cell), cell.Type, null));
            return true;
        }

        return isFirst;
    }

    /// <summary>The variables that a loop computes from themselves, less those that are declared in it.</summary>
    private List<Variant> CountersOf(Loop loop, State state)
    {
        _machine.State = state;
        var counters = new List<Variant>();
        var bySlot = new Dictionary<Slot, Variant>();
        foreach ((IOperation variable, long? step) in loop.Counters)
        {
            Cell? own = CellOf(variable);
            if (own is { Symbol: ILocalSymbol, Initial: null } && _machine.Assigned(own) is null)
                continue;

            bool isItself = own is not null && (!IsRef(variable) || variable.Parent is ISimpleAssignmentOperation { IsRef: true });
            if ((isItself ? new Slot(own!) : (Locate(variable) as View)?.Slot) is not { } slot)
                continue;
            if (!bySlot.TryGetValue(slot, out Variant? counter))
                counters.Add(bySlot[slot] = counter = new(slot, _machine.Real(variable.Type), []));
            counter.Steps = step is null || counter.Steps is null ? null : [.. counter.Steps.Append(step.Value).Distinct().Take(Limits.Items)];
        }

        return counters;
    }

    /// <summary>Gives a counter any value that it can have.</summary>
    private void Widen(Variant counter, Turn turn, bool isClosing)
    {
        Number[]? measured = isClosing ? counter.Latest?.Steps : null;
        Number Distance(Number start, Number origin, long scale)
        {
            var term = new Term(Arithmetic.Tick(), counter.Slot.Field?.Name ?? counter.Slot.Cell.Symbol?.Name ?? "step")
            {
                Counter = counter.Latest =
                    new Counter(turn, start)
                    {
                        Origin = origin,
                        IsClosing = isClosing,
                        Steps = measured,
                    },
                Min = counter.Steps?.All(step => step >= 0) == true ? 0 : double.NegativeInfinity,
                Max = counter.Steps?.All(step => step <= 0) == true ? 0 : double.PositiveInfinity,
                Multiple = Math.Max(1, counter.Steps?.Aggregate(0L, (all, step) => Tiling.Divisor(all, Math.Abs(step))) * scale ?? 1),
            };
            turn.Counters.Add(term);
            return Number.Of(term);
        }

        // A ref or a pointer moves by bytes, from where it was before the first turn.
        View Move(View cursor)
        {
            bool isFromBase = counter.Base?.Storage == cursor.Storage;
            Number distance = Distance(Number.Zero, Number.Zero, _sizes.Of(cursor.Element)?.Known ?? 1);
            View moved = _heap.Moved(isFromBase ? cursor with { Offset = counter.Base!.Offset } : cursor, distance, Route.Part);
            counter.Moved = isFromBase ? moved : null;
            return moved with { Room = null, Cursor = _machine.Now(_frame.Routine.Graph.OriginalOperation) };
        }

        Value Any(Value value) =>
            value switch
            {
                View { Element: not null, Type: null or IPointerTypeSymbol } cursor => Move(cursor),
                View { Count: { } count } rest when rest.Type.IsView() => rest.Via(Route.Part) with
                {
                    Offset = _sizes.Bytes(Arithmetic.Any("start"), rest.Element),
                    Count = Number.Of(new Term(Arithmetic.Tick(), "Length") { Min = 0, Max = count.Max }),
                    Window = null,
                },
                _ => _machine.Fresh(counter.Type, null, counter.Slot.Cell, turn.Start),
            };

        Value current = _heap.Peek(counter.Slot);
        if (counter.Latest is null)
            counter.Base = current as View;
        if (counter.Type.IsWhole() && current is not View && counter.Slot.Cell.Symbol is not ILocalSymbol { IsRef: true })
        {
            counter.Start ??= _machine.AsNumber(current);
            Number distance = Distance(counter.Start, counter.Steps is null ? counter.Start : Number.Zero, 1);
            counter.Widened = (counter.Steps is null ? null : counter.Start + distance) ?? distance;
        }

        _heap.Put(counter.Slot, counter.Widened ?? (counter.Type is IArrayTypeSymbol ? Any(Value.Unknown) : _machine.Each(current, Any)));
    }

    /// <summary>Notes what a turn adds to each counter, and the bounds that the loop's test puts on them.</summary>
    private void Measure(Turn turn, List<Variant> counters, Condition entered, int subjects)
    {
        foreach (Variant counter in counters)
        {
            Number? StepTo(Value value) =>
                value is View cursor
                    ? (cursor.Storage == counter.Moved?.Storage ? cursor.Offset - counter.Moved.Offset : null)
                    : value as Number - counter.Widened;
            if (
                (counter.Widened is not null || counter.Moved is not null)
                && _machine.Alternatives(_heap.Peek(counter.Slot)).ConvertAll(one => StepTo(one.Value)) is var steps
                && !steps.Contains(null)
            )
                counter.Latest!.Steps = [.. steps!];
        }

        foreach (Subject subject in entered.Subjects())
        {
            Term? moving = Array.Find(subject.Form.Terms, term => term.Counter?.Turn == turn)
                ?? Array.Find(subject.Form.Terms, term => term.Measures is not null && term.Born > turn.Start);
            if (subject.Order < subjects || moving is null || subject.Form.FactorOf(moving) is not ((1 or -1) and var sign))
                continue;

            (double min, double max) = Logic.Range(Logic.And(entered, moving.Measures?.Made?.When ?? Condition.Always), subject);
            Number rest = (subject.Form - (Number.Of(moving) * sign))!;
            if (max < subject.Form.Max && (Number.Of((long)max) - rest) * sign is { } high)
                Limit(turn, new Bound(moving, high, IsUpper: sign > 0));
            if (min > subject.Form.Min && (Number.Of((long)min) - rest) * sign is { } low)
                Limit(turn, new Bound(moving, low, IsUpper: sign < 0));
        }
    }

    private void Limit(Turn turn, Bound bound)
    {
        turn.Bounds.Add(bound);
        if (
            bound.Term.Counter?.Steps is not [{ Known: long step }]
            || step == 0
            || step > 0 != bound.IsUpper
            || (step > 0 ? bound.Term.Min : bound.Term.Max) != 0
        )
            return;

        turn.Trips = Arithmetic.Divide((bound.Limit * Math.Sign(step))!, Math.Abs(step)) + Number.One;
        double most = turn.Trips is { Terms: [{ Measures.Ceiling: long ceiling }], Factors: [1] }
            ? ceiling + turn.Trips.Constant
            : turn.Trips?.Max ?? double.PositiveInfinity;
        turn.MaxTrips = Math.Min(turn.MaxTrips, most);
    }

    /// <summary>A variable that has another value on each turn.</summary>
    private sealed class Variant(Slot slot, ITypeSymbol? type, long[]? steps)
    {
        public Slot Slot => slot;

        public ITypeSymbol? Type => type;

        /// <summary>The constants that the loop adds to it. Null if it does anything else.</summary>
        public long[]? Steps { get; set; } = steps;

        public Number? Start { get; set; }

        /// <summary>Its value at the start of the current turn.</summary>
        public Number? Widened { get; set; }

        /// <summary>For a ref or a pointer, its value before the loop, and at the start of the current turn.</summary>
        public View? Base { get; set; }

        public View? Moved { get; set; }

        public Counter? Latest { get; set; }
    }
}
