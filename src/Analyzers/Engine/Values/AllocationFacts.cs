using Snugcast.Analyzers.Apis;

namespace Snugcast.Analyzers.Engine.Values;

/// <summary>What a collection or a buffer was made with.</summary>
/// <param name="Type">Its own type.</param>
/// <param name="CollectionOp">What made it.</param>
internal sealed record AllocationFacts(ITypeSymbol? Type, CollectionOp CollectionOp = CollectionOp.None)
{
    /// <summary>Up to this many elements or iterations, no unused capacity is worth a diagnostic.</summary>
    public const int FewElements = 256;

    /// <summary>From this many bytes on, a source is worth a diagnostic when a small view keeps it alive.</summary>
    public const int LargeSource = 4096;

    /// <summary>Whether it holds all of a source that no small constant bounds.</summary>
    public bool IsFull { get; init; }

    /// <summary>The number of elements, when constants give it.</summary>
    public long? Length { get; init; }

    /// <summary>The capacity that was asked for.</summary>
    public Number? Size { get; init; }

    /// <summary>What grew it by doubling, if anything did, as a message names it.</summary>
    public string? Doubler { get; init; }

    /// <summary>The sequences that were copied into it. Null stands for a single element.</summary>
    public View?[] Pieces { get; init; } = [];

    public bool IsGrowable => Type.IsIn(Family.Growable);
}

/// <summary>How a sequence presents itself to a collect.</summary>
internal enum Shape
{
    /// <summary>It may be any of the others.</summary>
    Unknown,

    /// <summary>A collection: every collect knows its size.</summary>
    Sized,

    /// <summary>A query that knows its count, and tells LINQ alone.</summary>
    Counted,

    /// <summary>A query whose own <c>ToList</c> is exact.</summary>
    Buffered,

    /// <summary>Every collect reads it one element at a time, and doubles.</summary>
    Streamed,
}

/// <summary>The lazy operators between a region and the sequence that is read from it.</summary>
/// <param name="CollectionOp">The last of them.</param>
/// <param name="Shape">How the sequence presents itself.</param>
internal sealed record Query(CollectionOp CollectionOp, Shape Shape)
{
    /// <summary>What the first of them reads.</summary>
    public View? Source { get; init; }

    /// <summary>The most elements that it gives, if constants bound them.</summary>
    public long? Ceiling { get; init; }

    /// <summary>Whether it may drop most of what it reads.</summary>
    public bool Narrows { get; init; }

    /// <summary>Whether it may give more than it reads.</summary>
    public bool Widens { get; init; }

    /// <summary>Each element, if the query makes its own. None exists until the query is read.</summary>
    public Value? Element { get; init; }

    /// <summary>The sequences that it joins, as in <see cref="AllocationFacts.Pieces"/>.</summary>
    public View?[]? Pieces { get; init; }
}

/// <summary>The slices, lazy operators and matches that show a part of a region and keep all of it alive.</summary>
/// <param name="First">The first of them.</param>
/// <param name="Last">The last of them.</param>
/// <param name="IsNarrow">Whether the part may be small.</param>
internal sealed record RetainingView(ProgramPoint First, ProgramPoint Last, bool IsNarrow)
{
    /// <summary>Whether a lambda may give another answer when the query runs again.</summary>
    public bool ReadsMutableState { get; init; }

    /// <summary>
    /// Whether it is such a filter over a copy that was made for it, to be filtered afresh each time.
    /// </summary>
    public bool IsSnapshot { get; init; }

    public bool PicksGroup { get; init; }
}
