using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Apis;

/// <summary>
/// What a known member does. A row of <see cref="KnownApis"/> gives one of the three operations or some traits, and a
/// member may have a row for each.
/// </summary>
/// <param name="Names">The members, separated by spaces.</param>
internal sealed record Api(string Names)
{
    public Api(string owner, string names, MemoryOp op)
        : this(names) => (Owner, MemoryOp) = (owner, op);

    public Api(Family families, string names, CollectionOp op)
        : this(names) => (Families, CollectionOp) = (families, op);

    public Api(string owner, string names, ApiTrait traits)
        : this(names) => (Owner, Traits) = (owner, traits);

    public Api(Family families, string names, ApiTrait traits)
        : this(names) => (Families, Traits) = (families, traits);

    public Api(string owner, string names, QueryOp answer)
        : this(names) => (Owner, QueryOp) = (owner, answer);

    /// <summary>
    /// The full name of the declaring type or a base of it. A namespace ends in a dot. Null if <see cref="Families"/>
    /// names them.
    /// </summary>
    public string? Owner { get; }

    public Family Families { get; }

    /// <summary>Picks among overloads.</summary>
    public Func<IMethodSymbol, bool>? When { get; init; }

    public MemoryOp MemoryOp { get; }

    public CollectionOp CollectionOp { get; init; }

    public QueryOp QueryOp { get; init; }

    public ApiTrait Traits { get; init; }

    /// <summary>How it compares its first two operands, or its one operand with zero.</summary>
    public BinaryOperatorKind Comparison { get; init; }

    /// <summary>For an allocator, the parameters whose product is the size in bytes.</summary>
    public int[] Sizes { get; init; } = [];

    /// <summary>The types that it takes. It throws for any other.</summary>
    public TypeDemand Demand { get; init; }

    /// <summary>It stays inside a span, and throws for a type that holds references.</summary>
    public bool IsGuarded { get; init; }

    /// <summary>It works at any address.</summary>
    public bool IsUnaligned { get; init; }

    /// <summary>It answers a short buffer with false.</summary>
    public bool IsTry { get; init; }

    /// <summary>For a call to the runtime, how it uses its types when its source is writable.</summary>
    public Use? Checked { get; init; }

    /// <summary>It makes its one type argument out of bytes.</summary>
    public bool Parses { get; init; }

    /// <summary>For <see cref="MemoryOp.Sink"/>, what happens to the bytes, as a message says it.</summary>
    public string SinkText { get; init; } = "";

    /// <summary>For a site, the parameter that takes its source. The receiver is -1.</summary>
    public int Subject { get; init; }

    /// <summary>For a block operation, the ranges that it works on.</summary>
    public Extent[] Extents { get; init; } = [];

    /// <summary>The parameter that states the room in the destination. The call throws for a larger count.</summary>
    public int? Room { get; init; }

    /// <summary>Whether the numbers of <see cref="Extents"/> are bytes, and not elements of an array.</summary>
    public bool CountsBytes { get; init; }

    /// <summary>Whether it only runs between arrays of one type, and so is no cast at all.</summary>
    public bool IsTypeSafe { get; init; }

    public bool IsSite => MemoryOp is > MemoryOp.None and <= MemoryOp.CheckedCopy;

    /// <summary>Whether it changes no type, but takes a size or an address on trust.</summary>
    public bool IsRaw =>
        MemoryOp
            is MemoryOp.CopyBlock
                or MemoryOp.FillBlock
                or MemoryOp.AsPointer
                or MemoryOp.PinnedAddress
                or MemoryOp.Commit
        && !IsTypeSafe;

    /// <summary>
    /// Whether it moves a ref or uses a range of memory, which only a known bound can show to be wrong.
    /// </summary>
    public bool IsStep =>
        MemoryOp
            is >= MemoryOp.AddElements
                and <= MemoryOp.SubtractBytes
                or MemoryOp.LoadVector
                or MemoryOp.StoreVector
                or MemoryOp.UseRange;

    public bool Has(ApiTrait any) => (Traits & any) != 0;
}

/// <summary>A range of memory, by the ordinals of the parameters that give it.</summary>
/// <param name="Buffer">The array, ref or pointer.</param>
/// <param name="Start">Null if it starts there.</param>
/// <param name="Count">Null for one value: of the type argument, the result or the value that is written.</param>
internal sealed record Extent(int Buffer, int? Start, int? Count)
{
    /// <summary>For <see cref="MemoryOp.UseRange"/>, whether the range is written.</summary>
    public bool IsWritten { get; init; }

    /// <summary>What its count counts, where no pointer type says so.</summary>
    public SpecialType Element { get; init; }
}
