using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>Something that the code does, with its values. Rules read events, and walk no code.</summary>
internal abstract record Event(ProgramPoint At)
{
    public int Time => At.Time;

    public PathCondition When => At.When;

    public virtual bool Equals(Event? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => At.Time;
}

/// <summary>Memory is taken for another type.</summary>
/// <param name="At">When.</param>
/// <param name="Site">The code, and the types as it writes them.</param>
/// <param name="Types">The real types behind those, from the callers and from the tests that were passed.</param>
/// <param name="Source">The memory.</param>
/// <param name="Cast">Leads to what is done with the result.</param>
internal sealed record CastEvent(ProgramPoint At, Site Site, Substitution Types, View Source, CastInstance Cast)
    : Event(At)
{
    /// <summary>The arguments.</summary>
    public Value[] Operands { get; init; } = [];

    /// <summary>What the source holds, if it is a variable.</summary>
    public Value? Content { get; init; }

    /// <summary>The bytes that are known to follow the source.</summary>
    public Number? BytesLeft { get; init; }

    /// <summary>The sizes of the two types, as the code would ask for them.</summary>
    public (Number? From, Number? To) Sizes { get; init; }

    /// <summary>
    /// What the tests of the source's type and of its being null have to give for it to be an instance of the target.
    /// </summary>
    public PathCondition IsInstance { get; init; } = PathCondition.Never;
}

/// <summary>A collection is changed or measured.</summary>
internal sealed record Change(ProgramPoint At, Effect Effect, View Collection, CollectionOp CollectionOp) : Event(At)
{
    /// <summary>The length, capacity or count that is asked for, or the limit that one is compared with.</summary>
    public Number? Amount { get; init; }

    /// <summary>For a test of a length or a capacity, that number.</summary>
    public Number? Tested { get; init; }

    /// <summary>Whether such a test asks which number is larger.</summary>
    public bool IsOrdering { get; init; }

    /// <summary>The element or key that is removed.</summary>
    public Value? Key { get; init; }

    /// <summary>Where a range that is removed starts.</summary>
    public Number? Start { get; init; }

    /// <summary>The sequence that is added or removed.</summary>
    public View? Items { get; init; }

    /// <summary>The most elements in <see cref="Items"/>.</summary>
    public long? ItemsAtMost { get; init; }

    /// <summary>When a predicate holds for an element.</summary>
    public PathCondition? Test { get; init; }

    /// <summary>When that predicate began to run.</summary>
    public int Since { get; init; }

    /// <summary>The method that a collection is handed to, if it was not inlined.</summary>
    public IMethodSymbol? Callee { get; init; }
}

/// <summary>What one use does to a collection.</summary>
internal enum Effect
{
    Read,
    Add,
    AddMany,
    RemoveOne,
    RemoveMany,
    Clear,

    /// <summary>A stream goes back to its start, and keeps its length.</summary>
    Rewind,
    SetLength,
    Reserve,
    SetCapacity,
    Trim,

    /// <summary>
    /// Its capacity is compared with something, or it is replaced by its own copy: the author watches it.
    /// </summary>
    CheckCapacity,

    /// <summary>Its length is compared with something.</summary>
    CheckLength,

    /// <summary>It is handed to an object pool.</summary>
    Recycle,

    /// <summary>Code that was not inlined may change it.</summary>
    Unknown,
}

internal static class Effects
{
    public static bool Grows(this Effect effect) => effect is Effect.Add or Effect.AddMany;

    public static bool Removes(this Effect effect) =>
        effect is Effect.RemoveOne or Effect.RemoveMany or Effect.Clear or Effect.SetLength;

    /// <summary>Whether it may give capacity back, or shows that the author does.</summary>
    public static bool Tends(this Effect effect) => effect is Effect.Trim or Effect.SetCapacity or Effect.CheckCapacity;
}

/// <summary>A value is put in a field or an element, or is returned, and so lives as long as its owner.</summary>
internal sealed record HeapStore(ProgramPoint At, View Value, MemoryRegion Owner) : Event(At)
{
    /// <summary>The field, or the method of a cache.</summary>
    public ISymbol? Member { get; init; }

    public Cell? Cell { get; init; }

    public bool IsElement { get; init; }

    /// <summary>Whether the owner has only the value's elements, as a copy of it does.</summary>
    public bool TakesElements { get; init; }
}

/// <summary>Some values are tested for equality, or the first of them for holding another.</summary>
/// <param name="At">When.</param>
/// <param name="Holds">The paths on which they match.</param>
/// <param name="Operands">The values.</param>
internal sealed record Match(ProgramPoint At, PathCondition Holds, Value[] Operands) : Event(At)
{
    public bool IsMembership { get; init; }
}

/// <summary>A variable that held a buffer or a collection is given another.</summary>
internal sealed record Replacement(ProgramPoint At, Cell Cell, bool IsRegrowth) : Event(At);

/// <summary>A collection moves to storage of exactly a given size.</summary>
/// <param name="At">When.</param>
/// <param name="Collection">What it was before.</param>
/// <param name="Name">What a message calls the operation.</param>
internal sealed record Resize(ProgramPoint At, View Collection, string Name) : Event(At)
{
    /// <summary>The variable that takes a longer copy of itself.</summary>
    public Cell? Cell { get; init; }

    /// <summary>The new size. Null if some elements are added to the old one.</summary>
    public Number? Total { get; init; }

    /// <summary>Whether it shrinks to fit, which regrows only a collection that is also added to.</summary>
    public bool IsTrim { get; init; }
}
