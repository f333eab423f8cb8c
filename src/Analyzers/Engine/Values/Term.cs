namespace Snugcast.Analyzers.Engine.Values;

/// <summary>Where an unknown value comes from. What is read from the value comes from there too.</summary>
/// <param name="Loss">Null for an input: a parameter, a field that no call has changed, or outside data.</param>
/// <param name="Unread">
/// The method or field of this compilation that gave it, and that would tell more if it were read.
/// </param>
internal sealed record ValueOrigin(Loss? Loss, ISymbol? Unread = null)
{
    public static readonly ValueOrigin Input = new(Loss: null),
        Unknown = new(Loss.Total);

    /// <summary>The object that it tells something of.</summary>
    public MemoryRegion? About { get; init; }

    /// <summary>
    /// Whether it is that of a field that <see cref="Unread"/> may have assigned, or may have left as it was.
    /// </summary>
    public bool IsStale { get; init; }

    public bool IsInput => Loss is null or { IsInput: true };

    /// <summary>Whether a method of this compilation computed it.</summary>
    public bool IsOwn { get; init; }

    /// <summary>
    /// Whether reading <see cref="Unread"/> is likely to tell more. It is asked only of the values that turn out to be
    /// needed.
    /// </summary>
    public Func<bool>? IsPromising { get; init; }
}

/// <summary>What an unknown <c>bool</c> asks.</summary>
internal enum TestKind
{
    Other,
    IsNull,
    IsEmptyText,
    Throws,

    /// <summary>Whether the program has been told to stop, as by a cancellation.</summary>
    IsStopped,
}

/// <summary>
/// An unknown number: an input, computed from other terms, or lost. An unknown <c>bool</c> is 0 or 1.
/// </summary>
internal sealed class Term(int id, string name)
{
    /// <summary>Orders the terms of a number.</summary>
    public int Id { get; } = id;

    /// <summary>
    /// The time from which it has had its value. That of a parameter is zero, whenever it is first read.
    /// </summary>
    public int Born { get; init; } = id;

    public double Min { get; set; } = double.NegativeInfinity;

    public double Max { get; set; } = double.PositiveInfinity;

    /// <summary>What it is known to be a multiple of.</summary>
    public long Multiple { get; init; } = 1;

    /// <summary>The operator or method that computed it from <see cref="Operands"/>.</summary>
    public string? Operator { get; init; }

    public Number[] Operands { get; set; } = [];

    /// <summary>For a number that stands for a choice, its value on each path.</summary>
    public Alternative[]? Cases { get; init; }

    /// <summary>For a number that a loop changes, how one iteration computes it from the iteration before.</summary>
    public Recurrence? Recurrence { get; init; }

    public ValueOrigin? Origin { get; init; }

    /// <summary>Null for an input and for a computed number.</summary>
    public Loss? Loss { get; set; }

    /// <summary>The variable, field or element that it was found in.</summary>
    public Cell? Home { get; init; }

    /// <summary>The parameter that it is the value of.</summary>
    public IParameterSymbol? Parameter => Born == 0 ? Home?.Symbol as IParameterSymbol : null;

    /// <summary>The buffer or collection that it is the length, position or capacity of.</summary>
    public MemoryRegion? Measures { get; set; }

    public bool IsCapacity { get; init; }

    /// <summary>
    /// Whether it is the length of a collection that has been emptied, on some path, and not added to since.
    /// </summary>
    public bool FollowsClear { get; init; }

    /// <summary>The field or property that it is the value of.</summary>
    public ISymbol? Field => Home is { Owner: not null, IsElement: false } ? Home.Symbol : null;

    /// <summary>The memory that it was read from, or that a call computed it from.</summary>
    public MemoryRegion? ReadFrom { get; set; }

    /// <summary>The type of unknown layout that it is the size of.</summary>
    public ITypeSymbol? SizeOf { get; init; }

    /// <summary>The type that it is the marshaller's size of, or is computed from that of.</summary>
    public ITypeSymbol? Marshals { get; init; }

    /// <summary>Whether it is the size of <c>Vector&lt;T&gt;</c>, in units of 16 bytes.</summary>
    public bool IsVectorWidth { get; init; }

    /// <summary>Whether it stands for which type a type parameter is.</summary>
    public bool IsTypeCode { get; init; }

    public InductionVariable? Induction { get; init; }

    /// <summary>For a flag, what it asks.</summary>
    public TestKind Test { get; init; }

    /// <summary>For a test that a key is present, the table.</summary>
    public MemoryRegion? Table { get; init; }

    /// <summary>The number that is this term and no more, once it has been made.</summary>
    public Number? Alone { get; set; }

    /// <summary>The variable that it was first seen in, or what computed it.</summary>
    public string Name { get; set; } = name;

    public override string ToString() => Measures?.Holder is { } holder ? $"{holder.Name}.{Name}" : Name;
}

/// <summary>The values that a term takes from one iteration of a loop to the next.</summary>
/// <param name="iteration">The pass through the loop's body that the term belongs to.</param>
/// <param name="first">Its value on the first iteration that the pass stands for.</param>
internal sealed class Recurrence(Iteration iteration, Number first)
{
    public Iteration Iteration => iteration;

    public Number First => first;

    /// <summary>Its next value, in terms of this iteration's. Null if that is not known.</summary>
    public Number? Next { get; set; }
}

/// <summary>How far a loop has moved a variable from its start, on an iteration that stands for all.</summary>
internal sealed class InductionVariable(Iteration iteration, Number start)
{
    public Iteration Iteration => iteration;

    public Number Start => start;

    /// <summary>
    /// The term's own value on the first iteration: zero if it is a distance, or else <see cref="Start"/>.
    /// </summary>
    public Number Initial { get; init; } = Number.Zero;

    /// <summary>Whether it is the value after the loop's last iteration.</summary>
    public bool IsClosing { get; init; }

    /// <summary>What the code takes it to count.</summary>
    public Unit? Unit { get; set; }

    /// <summary>
    /// What the iteration adds, on each of its paths. Null until the iteration has ended, and for a sum that is not
    /// linear.
    /// </summary>
    public Number[]? Steps { get; set; }
}
