using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>
/// Tells whether the code itself lists all the values of a number: it is computed from constants, from inputs that a
/// test or a mask keeps between two constants, and by loops that such numbers end. No unstated contract can then
/// rule out an example of it.
/// </summary>
internal sealed class ClosedNumbers(Trace trace, PathCondition path)
{
    /// <summary>A range of more values than this only keeps a number within its type, or within reason.</summary>
    private const int MostValues = 255;

    /// <summary>
    /// A term or a loop that is being looked at counts as closed, since a counter is computed from itself.
    /// </summary>
    private readonly Dictionary<object, bool> _answers = [];
    private int _depth;

    public bool Has(Number? number) => number is not null && Array.TrueForAll(number.Terms, Has);

    private static bool IsNarrow((double Min, double Max) range) => range.Max - range.Min < MostValues;

    private bool Has(Term term) => Remember(term, () => IsClosed(term));

    private bool Has(Value? value) =>
        value switch
        {
            Number number => Has(number),
            GuardedValues choice => Array.TrueForAll(choice.Alternatives, one => Has(one.Value)),
            Aggregate fields => Has(fields.Field) && (fields.Rest is null || Has(fields.Rest)),
            // What a variable holds is listed beside it.
            View view => view.Region.Space == MemorySpace.Variable,
            _ => value is Truth || value == Value.Null,
        };

    private bool IsClosed(Term term) =>
        term switch
        {
            // A method that is given closed numbers may give one. The gate has it read before anything is reported.
            { Loss: { IsInput: false } loss } => loss.Callee is not null
                && Array.TrueForAll(loss.Sources, source =>
                    Has(source) || (source is View && term.Origin is { IsStale: true })
                ),
            { Cases: { } cases } => Array.TrueForAll(cases, one => Has(one.Value)),
            { Recurrence: { } recurrence } => Has(recurrence.First)
                && Has(recurrence.Next)
                && Remember(recurrence.Iteration, () => Ends(recurrence.Iteration)),
            { Operator: Arithmetic.Masked or Arithmetic.Remainder or Arithmetic.Least or Arithmetic.Greatest }
                when IsNarrow((term.Min, term.Max)) => true,
            { Operator: not null } => Array.TrueForAll(term.Operands, Has),
            // A branch for short buffers does not say how short one may be.
            _ => term is { SizeOf: null, Measures: null } && IsTestedOnBothSides(term),
        };

    private bool IsTestedOnBothSides(Term input) =>
        trace.Logic.AtomOf(input) is { } test
        && trace.Logic.Range(path, test) is var range
        && range.Max < input.Max
        && IsNarrow(range);

    /// <summary>Whether a loop goes on only while a test of closed numbers holds, one of which it changes.</summary>
    private bool Ends(Iteration loop) =>
        Has(loop.Elements)
        || loop.Completes.Atoms()
            .Exists(test =>
                test.Form.Mentions(term => term.Recurrence?.Iteration == loop)
                && trace.Logic.Range(loop.Completes, test) != (test.Form.Min, test.Form.Max)
                && Has(test.Form)
            )
        || loop.Enters.Atoms() is [_, ..] tests
            && tests.TrueForAll(test =>
                test.Form.Mentions(term => term.Recurrence?.Iteration == loop) && Has(test.Form)
            );

    private bool Remember(object part, Func<bool> isClosed)
    {
        if (_answers.TryGetValue(part, out bool known))
            return known;
        _answers[part] = true;
        known = ++_depth <= Limits.Nesting && trace.Budget.TrySpend() && isClosed();
        _depth--;
        return _answers[part] = known;
    }
}
