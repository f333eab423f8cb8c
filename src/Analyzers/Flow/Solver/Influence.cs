using Snugcast.Analyzers.Flow.Code;
using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Solver;

/// <summary>All that may have gone into some values, through computations and losses alike.</summary>
internal sealed class Influence
{
    private readonly Stack<Value> _waiting = new();

    private Influence() { }

    /// <summary>Terms, loops, storages, losses, and the methods behind those.</summary>
    public HashSet<object> Parts { get; } = [];

    public Reach Reach { get; private set; }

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
            Reach = ~Reach.None;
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
            case Choice choice:
                Add(choice.Alternatives);
                break;
            case Aggregate fields:
                Push(fields.Field);
                Push(fields.Rest);
                break;
            case View view when Parts.Add(view.Storage) || view.Count is not null:
                Push(view.Count);
                Push(view.Offset);
                Add(view.Storage.Lineage?.Loss);

                // An object that this code made may hold any of its values.
                Reach |= view.Storage is { Made: not null, IsBuffer: false, Cells.Count: > 0 } ? Reach.Values : Reach.None;
                break;
            case View or TypeValue:
                break;
            default:
                // A lambda sees the variables around it, and nothing is known of an unknown value.
                Reach |= value is not Constant || value == Value.Unknown ? Reach.Values : Reach.None;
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
            Parts.Add(recurrence.Turn);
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

    private void Add(Condition condition)
    {
        foreach (Subject test in condition.Subjects())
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
        Reach |= loss.Reach;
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
