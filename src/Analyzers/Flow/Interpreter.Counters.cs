using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Models;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Flow;

// The variables that a loop changes on each turn: their terms, their steps and their bounds.
internal sealed partial class Interpreter
{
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
        Value current = _heap.Peek(counter.Slot);
        if (counter.Latest is null)
            counter.Base = current as View;
        counter.Recurrences.Clear();
        if (counter.Type.IsWhole() && current is not View && counter.Slot.Cell.Symbol is not ILocalSymbol { IsRef: true })
        {
            Number value = _machine.AsNumber(current);
            Number start = counter.Start ??= value,
                offset = counter.Steps is null || start.Terms.Length >= Limits.Terms ? Number.Zero : start;
            Number? Distance(Value next) => _machine.AsNumber(next) - offset;
            Term term = Vary(counter, turn, isClosing, value, Distance, NewCounter(counter, turn, isClosing, start, start - offset));
            _heap.Put(counter.Slot, counter.Widened = offset + Number.Of(term) ?? Number.Of(term));
        }
        else
        {
            _heap.Put(
                counter.Slot,
                counter.Type is IArrayTypeSymbol ? Regrown(counter, turn, isClosing, current) : WidenEach(counter, turn, isClosing, current)
            );
        }
    }

    private Value WidenEach(Variant counter, Turn turn, bool isClosing, Value value) => _machine.Each(value, one => Widen(counter, turn, isClosing, one));

    /// <summary>An array that the loop replaces is another on each turn, of which only the length is followed.</summary>
    private View Regrown(Variant counter, Turn turn, bool isClosing, Value value)
    {
        static Number? LengthOf(Value array) => (array as View)?.Count;
        var any = (View)Anything(counter, turn);
        Term length = Vary(counter, turn, isClosing, value, array => array is Choice choice ? Select(choice, LengthOf) : LengthOf(array));
        (length.Name, length.Min, length.Measures) = ("Length", 0, any.Storage);
        return any with { Count = Number.Of(length) };
    }

    private Value Widen(Variant counter, Turn turn, bool isClosing, Value value)
    {
        Storage? storage = (value as View)?.Storage;
        View? Same(Value next) => next is View view && view.Storage == storage ? view : null;

        // A ref or a pointer moves by bytes, from where it was before the first turn.
        if (value is View { Element: not null, Type: null or IPointerTypeSymbol } cursor)
        {
            bool isFromBase = counter.Base?.Storage == storage;
            View start = isFromBase ? cursor with { Offset = counter.Base!.Offset } : cursor;
            Counter shape = NewCounter(counter, turn, isClosing, Number.Zero, Number.Zero);
            Term distance = Vary(counter, turn, isClosing, cursor, next => Same(next)?.Offset - start.Offset, shape, _sizes.Of(cursor.Element)?.Known ?? 1);
            View moved = _heap.Moved(start, Number.Of(distance), Route.Part);
            counter.Moved = isFromBase ? moved : null;
            return moved with { Room = null, Cursor = _machine.Now(_frame.Routine.Graph.OriginalOperation) };
        }

        if (value is not View { Count: { } count } rest || !rest.Type.IsView())
            return Anything(counter, turn);
        long? size = _sizes.Of(rest.Element)?.Known;
        Number? IndexOf(Value next) => size is not null && Same(next)?.Offset is { } offset ? Arithmetic.Divide(offset, size.Value) : null;
        Term first = Vary(counter, turn, isClosing, rest, IndexOf),
            length = Vary(counter, turn, isClosing, rest, next => Same(next)?.Count);
        (first.Name, length.Name, length.Min, length.Max) = ("start", "Length", 0, count.Max);
        return rest.Via(Route.Part) with
        {
            Offset = _sizes.Bytes(Number.Of(first), rest.Element),
            Count = Number.Of(length),
            Window = null,
        };
    }

    private Value Anything(Variant counter, Turn turn) => _machine.Fresh(counter.Type, Lineage.Unknown, counter.Slot.Cell, turn.Start);

    private static Counter NewCounter(Variant counter, Turn turn, bool isClosing, Number start, Number? origin) =>
        counter.Latest = new Counter(turn, start)
        {
            Origin = origin ?? start,
            IsClosing = isClosing,
            Steps = isClosing ? counter.Latest?.Steps : null,
        };

    /// <summary>A term for one number of a counter. It is replayed from turn to turn, and after the loop it is what the last turn left.</summary>
    /// <param name="counter">The variable.</param>
    /// <param name="turn">The pass that begins, or that has just ended.</param>
    /// <param name="isClosing">Whether the loop is over.</param>
    /// <param name="value">What the variable holds now.</param>
    /// <param name="measure">Gives the term's value from one of the variable's. Null if it cannot.</param>
    /// <param name="shape">What the rules are told of its steps.</param>
    /// <param name="scale">The bytes in a step of one.</param>
    private Term Vary(Variant counter, Turn turn, bool isClosing, Value value, Func<Value, Number?> measure, Counter? shape = null, long scale = 1)
    {
        Number? now = isClosing && !turn.IsExact ? null : measure(value);
        long[]? steps = shape?.Origin == Number.Zero ? counter.Steps : null;
        var term = new Term(Arithmetic.Tick(), counter.Slot.Field?.Name ?? counter.Slot.Cell.Symbol?.Name ?? "step")
        {
            Counter = shape,
            Recurrence = isClosing || now is null ? null : new Recurrence(turn, now),
            Cases = isClosing && now is not null ? [new(Condition.Always, now)] : null,
            Loss = now is null ? Loss.Total : null,
            Min = steps is not null && Array.TrueForAll(steps, step => step >= 0) ? 0 : double.NegativeInfinity,
            Max = steps is not null && Array.TrueForAll(steps, step => step <= 0) ? 0 : double.PositiveInfinity,
            Multiple = Math.Max(1, steps?.Aggregate(0L, (all, step) => Tiling.Divisor(all, Math.Abs(step))) * scale ?? 1),
        };
        if (shape is not null)
            turn.Counters.Add(term);
        if (term.Recurrence is not null)
            counter.Recurrences.Add((term.Recurrence, measure));
        return term;
    }

    /// <summary>Notes what a turn adds to each counter, and the bounds that the loop's test puts on them.</summary>
    private void Measure(Turn turn, List<Variant> counters, Condition entered, int subjects)
    {
        foreach (Variant counter in counters)
        {
            Value last = _heap.Peek(counter.Slot);
            foreach ((Recurrence recurrence, Func<Value, Number?> measure) in counter.Recurrences)
                recurrence.Next = last is Choice choice ? Select(choice, measure) : measure(last);

            Number? StepTo(Value value) =>
                value is View cursor
                    ? (cursor.Storage == counter.Moved?.Storage ? cursor.Offset - counter.Moved.Offset : null)
                    : value as Number - counter.Widened;
            if (
                (counter.Widened is not null || counter.Moved is not null)
                && _machine.Alternatives(last).ConvertAll(one => StepTo(one.Value)) is var steps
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

    private Number? Select(Choice choice, Func<Value, Number?> measure)
    {
        Alternative[] cases = Array.ConvertAll(choice.Alternatives, one => one with { Value = measure(one.Value) ?? Value.Unknown });
        return Array.TrueForAll(cases, one => one.Value is Number) ? Arithmetic.Select(cases) : null;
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

        /// <summary>The terms that stand for it on the current turn, each with the way to read it from the variable.</summary>
        public List<(Recurrence Term, Func<Value, Number?> Measure)> Recurrences { get; } = [];
    }
}
