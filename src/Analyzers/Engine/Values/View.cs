using Snugcast.Analyzers.Compiler;

namespace Snugcast.Analyzers.Engine.Values;

/// <summary>What a view has passed through.</summary>
[Flags]
internal enum Route
{
    Direct = 0,
    Local = 1,

    /// <summary>A slice, an index or an offset.</summary>
    Part = 2,
    Field = 4,

    /// <summary>A site, such as <c>CreateSpan</c>.</summary>
    Site = 8,

    /// <summary>A site that changes the element type.</summary>
    Retyped = 16,

    /// <summary>A copy, such as <c>ToArray</c> or a value that was read.</summary>
    Copy = 32,

    /// <summary>A site that hides from the compiler how long its result may live.</summary>
    NewLifetime = 64,

    /// <summary>A step of a ref or a pointer that nothing checks.</summary>
    Step = 128,
}

/// <summary>One run of a cast. What is done with the views that come from it is noted on it.</summary>
/// <param name="step">What passing it adds to a route.</param>
/// <param name="source">The type that it reads as another.</param>
/// <param name="isSensitive">Whether it matters where the bytes go or come from.</param>
internal sealed class CastInstance(Route step, ITypeSymbol source, bool isSensitive)
{
    public Route Step => step;

    public ITypeSymbol Source => source;

    public bool IsSensitive => isSensitive;
}

/// <summary>The sites that a view came through, latest first, each with the route from it to the next.</summary>
internal sealed record CastChain(CastInstance Cast, Route Route, CastChain? Earlier, int Count);

/// <summary>
/// A way to a region: an object reference, an array, a span, a memory, a pointer, a ref or a lazy query.
/// </summary>
internal sealed record View(MemoryRegion Region) : Value
{
    /// <summary>The narrowest type that the reference is known to have. Null for a ref.</summary>
    public ITypeSymbol? Type { get; init; }

    /// <summary>What the memory is taken to hold. Null for an object that is no buffer.</summary>
    public ITypeSymbol? Element { get; init; }

    /// <summary>Bytes from the start of the region.</summary>
    public Number? Offset { get; init; } = Number.Zero;

    /// <summary>The number of elements of a span or a query.</summary>
    public Number? Count { get; init; }

    /// <summary>For a ref or a pointer, the bytes that are known to follow.</summary>
    public Number? BytesLeft { get; init; }

    /// <summary>The variable, while a ref or a pointer leads to just that.</summary>
    public AccessPath? AccessPath { get; init; }

    /// <summary>The type of the struct field whose address this is, or of a fixed buffer's elements.</summary>
    public ITypeSymbol? FieldType { get; init; }

    /// <summary>For a ref or a pointer, the buffer or variable that it was taken from.</summary>
    public MemoryBounds? Bounds { get; init; }

    /// <summary>
    /// The last step or cast that has moved or widened it with no check. Null while it is surely inside its bounds.
    /// </summary>
    public ProgramPoint? Cursor { get; init; }

    /// <summary>For a raw pointer, how it was made of a ref.</summary>
    public Address? Address { get; init; }

    /// <summary>All that it has passed through since the region.</summary>
    public Route Route { get; init; }

    public CastChain? CastChain { get; init; }

    /// <summary>The slice that gave it a length of its own.</summary>
    public SyntaxNode? SlicedAt { get; init; }

    public Query? Query { get; init; }

    public RetainingView? Retainer { get; init; }

    /// <summary>The last expression that was this very collection. A fix goes there.</summary>
    public Mention? Mention { get; init; }

    /// <summary>Whether it is the collection itself, and no slice or query of it.</summary>
    public bool IsWhole => Query is null && Retainer is null;

    public View Via(Route step) =>
        (Route & step) == step && (CastChain is null || (CastChain.Route & step) == step)
            ? this
            : this with
            {
                Route = Route | step,
                CastChain = CastChain is null ? null : CastChain with { Route = CastChain.Route | step },
            };

    public View Through(CastInstance cast) =>
        this with
        {
            Route = Route | cast.Step,
            CastChain = CastChain is { Count: < Limits.Layers }
                ? new(cast, Route.Direct, CastChain, CastChain.Count + 1)
                : new(cast, Route.Direct, null, 1),
        };

    public bool Equals(View? other) =>
        Region == other?.Region
        && Offset == other.Offset
        && Count == other.Count
        && CastChain?.Cast == other.CastChain?.Cast
        && ReferenceEquals(Query, other.Query)
        && ReferenceEquals(Retainer, other.Retainer)
        && AccessPath == other.AccessPath;

    public override int GetHashCode() => Region.GetHashCode();

    public override string ToString() =>
        Element is null
            ? $"{Region}"
            : $"{Region}{(Offset == Number.Zero ? "" : $" at {Offset?.ToString() ?? "?"}")} as "
                + $"{Element.Display()}{(Count is null ? "" : $"[{Count}]")}";
}

/// <summary>An expression that names or gives a collection.</summary>
/// <param name="At">The expression.</param>
/// <param name="MayBeOther">Whether it may also be null, or something that nothing is known of.</param>
internal sealed record Mention(ProgramPoint At, bool MayBeOther);

/// <summary>The memory that a ref or a pointer is meant to stay in.</summary>
/// <param name="Size">In bytes.</param>
/// <param name="Buffer">The array or span. Null for a variable or native memory, which start at offset zero.</param>
internal sealed record MemoryBounds(Number Size, View? Buffer = null)
{
    public Number? Start => Buffer is null ? Number.Zero : Buffer.Offset;

    /// <summary>
    /// Whether a declaration sets them, as that of a fixed-size buffer does, wherever its struct lies.
    /// </summary>
    public bool IsDeclared { get; init; }
}

/// <summary>Where a ref became a pointer, which the collector does not update.</summary>
/// <param name="At">The call or the <c>fixed</c> statement's initializer.</param>
/// <param name="IsFixed">Whether the region is pinned until that statement ends.</param>
internal sealed record Address(ProgramPoint At, bool IsFixed)
{
    /// <summary>Whether a handle gave it, and so pins the region until it is freed.</summary>
    public bool IsFromHandle { get; init; }
}
