using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Solver;

/// <summary>All that may have gone into some values, through computations and losses alike.</summary>
internal sealed class Influence
{
    private readonly Stack<Value> _waiting = new();

    private Influence() { }

    /// <summary>Terms, loops, regions, losses, and the methods behind those.</summary>
    public HashSet<object> Parts { get; } = [];

    public Dependence Dependence { get; private set; }

    /// <summary>The losses among the parts.</summary>
    public IEnumerable<Loss> Losses => Parts.OfType<Loss>();

    public static Influence Of(Loss loss, Budget budget)
    {
        var influence = new Influence();
        influence.Add(loss);
        return influence.Close(budget);
    }

    public static Influence Of(IEnumerable<Value> values, Budget budget)
    {
        var influence = new Influence();
        foreach (Value value in values)
            influence._waiting.Push(value);
        return influence.Close(budget);
    }

    private Influence Close(Budget budget)
    {
        while (_waiting.Count > 0 && budget.TrySpend())
            Add(_waiting.Pop());
        if (_waiting.Count > 0)
            Dependence = ~Dependence.None;
        return this;
    }

    private void Add(Value value)
    {
        switch (value)
        {
            case Number number:
                foreach (Term term in number.Terms)
                    Add(term);
                break;
            case Truth truth:
                Add(truth.Holds);
                break;
            case GuardedValues choice:
                Add(choice.Alternatives);
                break;
            case Aggregate fields:
                Push(fields.Field);
                Push(fields.Rest);
                break;
            case View view when Parts.Add(view.Region) || view.Count is not null:
                Push(view.Count);
                Push(view.Offset);
                Add(view.Region.Origin?.Loss);

                // An object that this code made may hold any of its values.
                Dependence |= view.Region is { Made: not null, IsBuffer: false, Cells.Count: > 0 }
                    ? Dependence.Values
                    : Dependence.None;
                break;
            case View or TypeValue:
                break;
            default:
                // A lambda sees the variables around it, and nothing is known of an unknown value.
                Dependence |= value is not Constant || value == Value.Unknown ? Dependence.Values : Dependence.None;
                break;
        }
    }

    private void Add(Term term)
    {
        if (!Parts.Add(term))
            return;
        Add(term.Loss);
        if (term.Recurrence is { } recurrence)
        {
            Parts.Add(recurrence.Iteration);
            Push(recurrence.First);
            Push(recurrence.Next);
        }
        else if (term.Cases is { } cases)
        {
            Add(cases);
        }
        else
        {
            foreach (Number operand in term.Operands)
                Push(operand);
        }
    }

    private void Add(PathCondition condition)
    {
        foreach (Atom test in condition.Atoms())
        {
            if (Parts.Add(test))
                Push(test.Form);
        }
    }

    private void Add(Alternative[] cases)
    {
        foreach (Alternative option in cases)
        {
            Add(option.When);
            Push(option.Value);
        }
    }

    private void Add(Loss? loss)
    {
        if (loss is null || !Parts.Add(loss))
            return;
        Dependence |= loss.Dependence;
        if (loss.Callee is not null)
            Parts.Add(loss.Callee);
        foreach (Value source in loss.Sources)
            Push(source);
    }

    private void Push(Value? value)
    {
        if (value is not null)
            _waiting.Push(value);
    }
}
