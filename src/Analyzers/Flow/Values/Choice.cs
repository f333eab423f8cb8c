namespace Snugcast.Analyzers.Flow.Values;

/// <summary>One of the values that a variable may have, and the paths on which it has it.</summary>
internal sealed record Alternative(Condition When, Value Value);

/// <summary>A value that depends on the path. No alternative is a choice itself.</summary>
internal sealed record Choice(Alternative[] Alternatives) : Value
{
    public override string ToString() => string.Join(" | ", Alternatives.Select(one => $"{one.Value} if {one.When}"));
}

/// <summary>A <c>bool</c>, as the condition under which it is true.</summary>
internal sealed record Truth(Condition Holds) : Value
{
    public static readonly Truth True = new(Condition.Always),
        False = new(Condition.Never);

    public static Truth Of(bool value) => value ? True : False;

    public override string ToString() => Holds.ToString();
}
