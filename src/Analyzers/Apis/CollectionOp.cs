namespace Snugcast.Analyzers.Apis;

/// <summary>What a known member does, as far as capacity and lifetime go.</summary>
internal enum CollectionOp
{
    None,

    // Members that make, change or measure a collection.
    Create,
    Add,
    AddMany,
    RemoveOne,
    RemoveWhere,
    RemoveAllOf,
    RemoveRange,
    Clear,
    SetLength,
    Trim,
    Reserve,
    ReserveExact,
    Capacity,
    Length,
    Position,
    Seek,
    Contains,
    Fetch,
    CopyTo,
    Resize,
    Read,
    ExposeBuffer,
    DemandFull,

    /// <summary>Gives a view of what a writer has been given.</summary>
    Written,

    /// <summary>Gives the buffer inside a writer.</summary>
    Inner,

    // Collects.
    ToList,
    ToTable,
    ToArray,
    ToExact,
    FindAll,
    Copy,
    Load,
    Allocate,
    Rent,
    CollectAsync,

    // Lazy operators, from Filter to Doubling.
    Filter,
    Flatten,
    Select,
    Take,
    Skip,
    Concat,
    Sort,
    Distinct,
    Group,
    Cast,
    AsEnumerable,
    Narrow,
    Doubling,
    Generate,
    Stream,
    PickOne,

    // Members that a value passes through.
    Store,
    Exchange,
    Hold,
    ToTask,
    WhenAll,
    SameTask,
    Result,
    Slice,
    Match,
    Recycle,

    /// <summary>Runs the delegates that it is given before it returns.</summary>
    Each,
}
