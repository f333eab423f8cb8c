namespace Snugcast.Analyzers.Capacity;

/// <summary>What is known of a collection or buffer where it first appears in a method.</summary>
/// <param name="Origin">The creation, the collect, or the call of the helper that made it.</param>
/// <param name="Type">Its own type.</param>
internal sealed record Stock(IOperation Origin, ITypeSymbol? Type)
{
    /// <summary>What it is inside at the origin.</summary>
    public Wrapping Wrapping { get; init; }

    /// <summary>Whether it holds all of a source that no small constant bounds.</summary>
    public bool IsFull { get; init; }

    /// <summary>The number of elements, when constants give it.</summary>
    public long? Length { get; init; }

    /// <summary>The capacity that was asked for.</summary>
    public IOperation? Size { get; init; }

    /// <summary>Why it grew by doubling, if it did.</summary>
    public string? Doubling { get; init; }

    /// <summary>The fault that it left a helper with.</summary>
    public Waste? Inherited { get; init; }

    /// <summary>Whether the helper may return something else, such as null.</summary>
    public bool MayBeOther { get; init; }

    public bool IsGrowable => Type.IsIn(Family.Growable);
}

/// <summary>Memory that a value wastes if it is kept.</summary>
/// <param name="Rule">The rule that found it.</param>
/// <param name="At">Where it is reported.</param>
/// <param name="Type">The type of what is kept.</param>
/// <param name="Reason">The middle of the message.</param>
/// <param name="Repair">How to fix it.</param>
internal sealed record Waste(DiagnosticDescriptor Rule, IOperation At, ITypeSymbol? Type, string Reason, Repair Repair)
{
    public DiagnosticSeverity Severity { get; init; } = Rule.DefaultSeverity;
}
