namespace Snugcast.Analyzers.Engine.Values;

/// <summary>One of the values that a variable may have, and the paths on which it has it.</summary>
internal sealed record Alternative(PathCondition When, Value Value);

/// <summary>A value that depends on the path. No alternative is a choice itself.</summary>
internal sealed record GuardedValues(Alternative[] Alternatives) : Value
{
    public override string ToString() => string.Join(" | ", Alternatives.Select(one => $"{one.Value} if {one.When}"));
}

/// <summary>A <c>bool</c>, as the condition under which it is true.</summary>
internal sealed record Truth(PathCondition Holds) : Value
{
    public static readonly Truth True = new(PathCondition.Always),
        False = new(PathCondition.Never);

    public static Truth Of(bool value) => value ? True : False;

    public override string ToString() => Holds.ToString();
}
