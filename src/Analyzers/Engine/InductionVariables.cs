using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Models;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Engine;

/// <summary>The variables that a loop changes on each iteration: their terms, their steps and their bounds.</summary>
internal sealed class InductionVariables(Interpreter interpreter, ModelSet models)
{
    private readonly Machine _machine = models.Machine;
    private readonly Sizes _sizes = models.Sizes;
    private readonly Heap _heap = models.Heap;

    /// <summary>The variables that a loop computes from themselves, less those that are declared in it.</summary>
    public List<Variant> CountersOf(Loop loop, State state)
    {
        _machine.State = state;
        var counters = new List<Variant>();
        var bySlot = new Dictionary<AccessPath, Variant>();
        foreach ((IOperation variable, long? step) in loop.Counters)
        {
            Cell? own = interpreter.CellOf(variable);
            if (own is { Symbol: ILocalSymbol, Initial: null } && _machine.Assigned(own) is null)
                continue;

            bool isItself =
                own is not null
                && (!Interpreter.IsRef(variable) || variable.Parent is ISimpleAssignmentOperation { IsRef: true });
            if (
                (isItself ? new AccessPath(own!) : (interpreter.Locate(variable) as View)?.AccessPath)
                is not { } accessPath
            )
                continue;
            if (!bySlot.TryGetValue(accessPath, out Variant? counter))
                counters.Add(bySlot[accessPath] = counter = new(accessPath, _machine.Real(variable.Type), []));
            counter.Steps =
                step is null || counter.Steps is null
                    ? null
                    : [.. counter.Steps.Append(step.Value).Distinct().Take(Limits.Items)];
        }

        return counters;
    }

    /// <summary>Gives a counter any value that it can have.</summary>
    public void Widen(Variant counter, Iteration iteration, bool isClosing)
    {
        Value current = _heap.Peek(counter.AccessPath);
        if (counter.Latest is null)
            counter.Base = current as View;
        counter.Recurrences.Clear();
        if (
            counter.Type.IsWhole()
            && current is not View
            && counter.AccessPath.Cell.Symbol is not ILocalSymbol { IsRef: true }
        )
        {
            Number value = _machine.AsNumber(current);
            Number start = counter.Start ??= value,
                offset = counter.Steps is null || start.Terms.Length >= Limits.Terms ? Number.Zero : start;
            Number? Distance(Value next) => _machine.AsNumber(next) - offset;
            Term term = Vary(
                counter,
                iteration,
                isClosing,
                value,
                Distance,
                NewCounter(counter, iteration, isClosing, start, start - offset)
            );
            _heap.Put(counter.AccessPath, counter.Widened = offset + Number.Of(term) ?? Number.Of(term));
        }
        else
        {
            _heap.Put(
                counter.AccessPath,
                counter.Type is IArrayTypeSymbol
                    ? Regrown(counter, iteration, isClosing, current)
                    : WidenEach(counter, iteration, isClosing, current)
            );
        }
    }

    private Value WidenEach(Variant counter, Iteration iteration, bool isClosing, Value value) =>
        _machine.Each(value, one => Widen(counter, iteration, isClosing, one));

    /// <summary>
    /// An array that the loop replaces is another on each iteration, of which only the length is followed.
    /// </summary>
    private View Regrown(Variant counter, Iteration iteration, bool isClosing, Value value)
    {
        static Number? LengthOf(Value array) => (array as View)?.Count;
        var any = (View)Anything(counter, iteration);
        Term length = Vary(counter, iteration, isClosing, value, array =>
            array is GuardedValues choice ? Select(choice, LengthOf) : LengthOf(array)
        );
        (length.Name, length.Min, length.Measures) = ("Length", 0, any.Region);
        return any with { Count = Number.Of(length) };
    }

    public Value Widen(Variant counter, Iteration iteration, bool isClosing, Value value)
    {
        MemoryRegion? region = (value as View)?.Region;
        View? Same(Value next) => next is View view && view.Region == region ? view : null;

        // A ref or a pointer moves by bytes, from where it was before the first iteration.
        if (value is View { Element: not null, Type: null or IPointerTypeSymbol } cursor)
        {
            bool isFromBase = counter.Base?.Region == region;
            View start = isFromBase ? cursor with { Offset = counter.Base!.Offset } : cursor;
            InductionVariable shape = NewCounter(counter, iteration, isClosing, Number.Zero, Number.Zero);
            Term distance = Vary(
                counter,
                iteration,
                isClosing,
                cursor,
                next => Same(next)?.Offset - start.Offset,
                shape,
                _sizes.Of(cursor.Element)?.Known ?? 1
            );
            View moved = _heap.Moved(start, Number.Of(distance), Route.Part);
            counter.Moved = isFromBase ? moved : null;
            return moved with
            {
                BytesLeft = null,
                Cursor = _machine.Now(interpreter.Frame.Body.Graph.OriginalOperation),
            };
        }

        if (value is not View { Count: { } count } rest || !rest.Type.IsView())
            return Anything(counter, iteration);
        long? size = _sizes.Of(rest.Element)?.Known;
        Number? IndexOf(Value next) =>
            size is not null && Same(next)?.Offset is { } offset
                ? _machine.Arithmetic.Divide(offset, size.Value)
                : null;
        Term first = Vary(counter, iteration, isClosing, rest, IndexOf),
            length = Vary(counter, iteration, isClosing, rest, next => Same(next)?.Count);
        (first.Name, length.Name, length.Min, length.Max) = ("start", "Length", 0, count.Max);
        return rest.Via(Route.Part) with
        {
            Offset = _sizes.Bytes(Number.Of(first), rest.Element),
            Count = Number.Of(length),
            Retainer = null,
        };
    }

    private Value Anything(Variant counter, Iteration iteration) =>
        _machine.Fresh(counter.Type, ValueOrigin.Unknown, counter.AccessPath.Cell, iteration.Start);

    private static InductionVariable NewCounter(
        Variant counter,
        Iteration iteration,
        bool isClosing,
        Number start,
        Number? origin
    ) =>
        counter.Latest = new InductionVariable(iteration, start)
        {
            Initial = origin ?? start,
            IsClosing = isClosing,
            Steps = isClosing ? counter.Latest?.Steps : null,
        };

    /// <summary>
    /// A term for one number of an induction variable. It is replayed from one iteration to the next, and after the
    /// loop it is what the last one left.
    /// </summary>
    /// <param name="counter">The variable.</param>
    /// <param name="iteration">The pass that begins, or that has just ended.</param>
    /// <param name="isClosing">Whether the loop is over.</param>
    /// <param name="value">What the variable holds now.</param>
    /// <param name="measure">Gives the term's value from one of the variable's. Null if it cannot.</param>
    /// <param name="shape">What the rules are told of its steps.</param>
    /// <param name="scale">The bytes in a step of one.</param>
    private Term Vary(
        Variant counter,
        Iteration iteration,
        bool isClosing,
        Value value,
        Func<Value, Number?> measure,
        InductionVariable? shape = null,
        long scale = 1
    )
    {
        Number? now = isClosing && !iteration.IsExact ? null : measure(value);
        long[]? steps = shape?.Initial == Number.Zero ? counter.Steps : null;
        var term = new Term(
            _machine.Arithmetic.Tick(),
            counter.AccessPath.Field?.Name ?? counter.AccessPath.Cell.Symbol?.Name ?? "step"
        )
        {
            Induction = shape,
            Recurrence = isClosing || now is null ? null : new Recurrence(iteration, now),
            Cases = isClosing && now is not null ? [new(PathCondition.Always, now)] : null,
            Loss = now is null ? Loss.Total : null,
            Min = steps is not null && Array.TrueForAll(steps, step => step >= 0) ? 0 : double.NegativeInfinity,
            Max = steps is not null && Array.TrueForAll(steps, step => step <= 0) ? 0 : double.PositiveInfinity,
            Multiple = Math.Max(
                1,
                steps?.Aggregate(0L, (all, step) => Tiling.Divisor(all, Math.Abs(step))) * scale ?? 1
            ),
        };
        if (shape is not null)
            iteration.Counters.Add(term);
        if (term.Recurrence is not null)
            counter.Recurrences.Add((term.Recurrence, measure));
        return term;
    }

    /// <summary>
    /// Notes what an iteration adds to each counter, and the bounds that the loop's test puts on them.
    /// </summary>
    public void Measure(Iteration iteration, List<Variant> counters, PathCondition entered, int atoms)
    {
        foreach (Variant counter in counters)
        {
            Value last = _heap.Peek(counter.AccessPath);
            foreach ((Recurrence recurrence, Func<Value, Number?> measure) in counter.Recurrences)
                recurrence.Next = last is GuardedValues choice ? Select(choice, measure) : measure(last);

            Number? StepTo(Value value) =>
                value is View cursor
                    ? (cursor.Region == counter.Moved?.Region ? cursor.Offset - counter.Moved.Offset : null)
                    : value as Number - counter.Widened;
            if (
                (counter.Widened is not null || counter.Moved is not null)
                && _machine.Alternatives(last).ConvertAll(one => StepTo(one.Value)) is var steps
                && !steps.Contains(null)
            )
                counter.Latest!.Steps = [.. steps!];
        }

        foreach (Atom atom in entered.Atoms())
        {
            Term? moving = Array.Find(atom.Form.Terms, term => term.Induction?.Iteration == iteration)
                ?? Array.Find(atom.Form.Terms, term => term.Measures is not null && term.Born > iteration.Start);
            if (atom.Order < atoms || moving is null || atom.Form.FactorOf(moving) is not ((1 or -1) and var sign))
                continue;

            (double min, double max) = _machine.Logic.Range(
                _machine.Logic.And(entered, moving.Measures?.Made?.When ?? PathCondition.Always),
                atom
            );
            Number rest = (atom.Form - (Number.Of(moving) * sign))!;
            if (max < atom.Form.Max && (Number.Of((long)max) - rest) * sign is { } high)
                Limit(iteration, new LoopBound(moving, high, IsUpper: sign > 0));
            if (min > atom.Form.Min && (Number.Of((long)min) - rest) * sign is { } low)
                Limit(iteration, new LoopBound(moving, low, IsUpper: sign < 0));
        }
    }

    private Number? Select(GuardedValues choice, Func<Value, Number?> measure)
    {
        Alternative[] cases = Array.ConvertAll(choice.Alternatives, one =>
            one with
            {
                Value = measure(one.Value) ?? Value.Unknown,
            }
        );
        return Array.TrueForAll(cases, one => one.Value is Number) ? _machine.Arithmetic.Select(cases) : null;
    }

    private void Limit(Iteration iteration, LoopBound bound)
    {
        iteration.LoopBounds.Add(bound);
        if (
            bound.Term.Induction?.Steps is not [{ Known: long step }]
            || step == 0
            || step > 0 != bound.IsUpper
            || (step > 0 ? bound.Term.Min : bound.Term.Max) != 0
        )
            return;

        iteration.Trips = _machine.Arithmetic.Divide((bound.Limit * Math.Sign(step))!, Math.Abs(step)) + Number.One;
        double most = iteration.Trips is { Terms: [{ Measures.Ceiling: long ceiling }], Factors: [1] }
            ? ceiling + iteration.Trips.Constant
            : iteration.Trips?.Max ?? double.PositiveInfinity;
        iteration.MaxTrips = Math.Min(iteration.MaxTrips, most);
    }
}

/// <summary>A variable that has another value on each iteration.</summary>
internal sealed class Variant(AccessPath accessPath, ITypeSymbol? type, long[]? steps)
{
    public AccessPath AccessPath => accessPath;

    public ITypeSymbol? Type => type;

    /// <summary>The constants that the loop adds to it. Null if it does anything else.</summary>
    public long[]? Steps { get; set; } = steps;

    public Number? Start { get; set; }

    /// <summary>Its value at the start of the current iteration.</summary>
    public Number? Widened { get; set; }

    /// <summary>For a ref or a pointer, its value before the loop, and at the start of the current iteration.</summary>
    public View? Base { get; set; }

    public View? Moved { get; set; }

    public InductionVariable? Latest { get; set; }

    /// <summary>
    /// The terms that stand for it on the current iteration, each with the way to read it from the variable.
    /// </summary>
    public List<(Recurrence Term, Func<Value, Number?> Measure)> Recurrences { get; } = [];
}
