using System.Runtime.CompilerServices;
using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Values;

/// <summary>What the engine knows of an expression. Values are immutable, and are shared between states.</summary>
internal abstract record Value
{
    /// <summary>A value that nothing is known of, not even that it equals itself.</summary>
    public static readonly Value Unknown = new Constant("?");

    /// <summary><c>null</c>, or the default of a struct.</summary>
    public static readonly Value Null = new Constant("null");
}

/// <summary>A constant that the engine does not compute with.</summary>
internal sealed record Constant(object Is) : Value
{
    public override string ToString() => Is.ToString();
}

/// <summary>The result of <c>typeof</c>.</summary>
internal sealed record TypeValue(ITypeSymbol Type) : Value
{
    public override string ToString() => $"typeof({Type.Display()})";
}

/// <summary>A value that only holds others: a struct, a tuple, a task, a range.</summary>
/// <param name="Name">The field that was set last.</param>
/// <param name="Field">Its value.</param>
/// <param name="Rest">The other fields: another aggregate, or the unknown struct that this one began as.</param>
internal sealed record Aggregate(string Name, Value Field, Value? Rest = null) : Value
{
    public const string Result = "Result",
        Start = "Start",
        End = "End",
        FromEnd = "^";

    public Value? this[string name] => Name == name ? Field : (Rest as Aggregate)?[name];

    /// <summary>What holds the fields that were never set.</summary>
    public Value? Base => Rest is Aggregate inner ? inner.Base : Rest;

    /// <summary>A struct of very many fields forgets those that were set first.</summary>
    public static Aggregate With(Value? whole, string name, Value field) =>
        new(name, field, Without(whole, name, Limits.Items));

    public bool Equals(Aggregate? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    public override string ToString() =>
        Rest is Aggregate ? $"{{{Name} = {Field}, {Rest.ToString().Substring(1)}" : $"{{{Name} = {Field}}}";

    private static Value? Without(Value? whole, string name, int room) =>
        whole is not Aggregate first ? whole
        : first.Name == name ? first.Rest
        : room == 0 ? Unknown
        : Without(first.Rest, name, room - 1) is var rest && ReferenceEquals(rest, first.Rest) ? first
        : first with { Rest = rest };
}
