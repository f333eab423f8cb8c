using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>
/// Plays a loop one iteration at a time: up to a chosen one if the event lies in it, and else to its last.
/// </summary>
internal sealed class LoopReplay
{
    private readonly Assignment _inputs;
    private readonly Replay _outer;
    private readonly Iteration _loop;
    private readonly List<Term> _variables;

    /// <summary>The iteration that has been reached, and how many came before it.</summary>
    private Replay _iteration;
    private long _index;

    public LoopReplay(Assignment inputs, Replay outer, Iteration loop, bool isAroundEvent)
    {
        (_inputs, _outer, _loop) = (inputs, outer, loop);
        _variables = inputs.Dependencies.Terms.FindAll(term => term.Recurrence?.Iteration == loop);
        _iteration = IterationWith(term => outer[term.Recurrence!.First]);
        Outcome =
            isAroundEvent ? (inputs[loop] is long chosen ? PlayTo(chosen) : Outcome.Open)
            : loop.IsLast ? PlayToEnd()
            : Outcome.Yes;
    }

    public Iteration Loop => _loop;

    /// <summary>Whether the loop gets to that iteration.</summary>
    public Outcome Outcome { get; }

    public double? this[Term variable] =>
        Outcome == Outcome.Yes ? _iteration[variable]
        : Outcome == Outcome.Open ? null
        : double.NaN;

    private Outcome PlayTo(long chosen)
    {
        // The next pass stands for the later iterations, if there is one.
        if (chosen > 0 && !_loop.IsExact)
            return _loop.IsLast ? Outcome.Lost : Outcome.No;
        if (_loop.Ordinal > 0 && HasMore(ElementsLeft() + 1) is not Outcome.Yes and var exists)
            return exists;
        while (_index < chosen)
        {
            if (GoesOn() is not Outcome.Yes and var outcome)
                return outcome;
            Step(chosen - _index);
        }

        return Outcome.Yes;
    }

    private Outcome PlayToEnd()
    {
        while (true)
        {
            Outcome goesOn = GoesOn();
            if (goesOn != Outcome.Yes)
                return goesOn == Outcome.No ? Ended() : goesOn;
            if (!_loop.IsExact)
                return Outcome.Lost;

            // The code after a loop sees the last iteration that passed its test.
            (Replay last, long index) = (_iteration, _index);
            Step(int.MaxValue);
            Outcome enters = _iteration.Passes(_loop.Enters);
            if (enters == Outcome.No)
                (_iteration, _index) = (last, index);
            if (enters != Outcome.Yes)
                return enters == Outcome.No ? Ended() : enters;
        }
    }

    private Outcome Ended() => _index > 0 && _loop.AssignsSometimes ? Outcome.Lost : Outcome.Yes;

    private Outcome GoesOn()
    {
        if (!_inputs.TryStep() || _index > int.MaxValue)
            return Outcome.Lost;
        Outcome completes = _iteration.Passes(_loop.Completes);
        return completes == Outcome.Yes ? HasMore(ElementsLeft()) : completes;
    }

    private static Outcome HasMore(double? left) =>
        left switch
        {
            null => Outcome.Open,
            double.NaN => Outcome.Lost,
            _ => left > 0 ? Outcome.Yes : Outcome.No,
        };

    private double? ElementsLeft() =>
        _loop.Elements is null ? int.MaxValue : _outer[_loop.Elements] - (_loop.Ordinal + _index + 1);

    /// <summary>Goes on by one iteration, or by as many as are sure to take the same way through the body.</summary>
    private void Step(long most)
    {
        Replay current = _iteration,
            next = IterationWith(term => term.Recurrence!.Next is { } value ? current[value] : double.NaN);
        double leap = most > 1 ? Math.Min(Math.Min(most, ElementsLeft()!.Value), AlikeIterations(current, next)) : 1;
        _iteration = leap > 1 ? IterationWith(term => current[term] + (leap * (next[term] - current[term]))) : next;
        _index += Math.Max(1, (long)leap);
    }

    /// <summary>
    /// How many iterations follow with each test giving the same answer. Zero unless all moves in straight lines.
    /// </summary>
    private double AlikeIterations(Replay current, Replay next)
    {
        bool IsFixed(Term term) => term.Born <= _loop.Start;
        if (
            !_variables.TrueForAll(term =>
                term.Recurrence!.Next - Number.Of(term) is { } step && Array.TrueForAll(step.Terms, IsFixed)
            )
        )
            return 0;

        double iterations = int.MaxValue;
        foreach (PathCondition test in _loop.Completes.Nodes())
        {
            Number form = test.Atom.Form;
            if (!_inputs.Dependencies.Tests.Contains(test.Atom) || Array.TrueForAll(form.Terms, IsFixed))
                continue;
            if (!Array.TrueForAll(form.Terms, term => IsFixed(term) || term.Recurrence?.Iteration == _loop))
                return 0;
            if (current[form] is not double value || next[form] - value is not double slope || double.IsNaN(slope))
                return 0;
            if (value <= test.Bound ? slope > 0 : slope < 0)
                iterations = Math.Min(
                    iterations,
                    Math.Floor(((slope > 0 ? test.Bound : test.Bound + 1) - value) / slope)
                );
        }

        return iterations;
    }

    private Replay IterationWith(Func<Term, double?> valueOf)
    {
        var iteration = new Replay(_inputs, _outer, _loop);
        foreach (Term variable in _variables)
            iteration[variable] =
                valueOf(variable) is var value && (value < variable.Min || value > variable.Max) ? double.NaN : value;
        return iteration;
    }
}
