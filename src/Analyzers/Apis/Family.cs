namespace Snugcast.Analyzers.Apis;

/// <summary>The groups of framework types that <see cref="KnownApis"/> has rows for.</summary>
[Flags]
internal enum Family
{
    None = 0,
    List = 1 << 0,
    HashSet = 1 << 1,
    Dictionary = 1 << 2,
    Queue = 1 << 3,
    Stack = 1 << 4,
    ArrayBuilder = 1 << 5,
    StringBuilder = 1 << 6,
    MemoryStream = 1 << 7,

    /// <summary>Any other mutable collection, a collection interface, or the extensions of one.</summary>
    Collection = 1 << 8,
    Immutable = 1 << 9,
    Stream = 1 << 10,
    Enumerable = 1 << 11,
    Queryable = 1 << 12,
    Snug = 1 << 13,
    Task = 1 << 14,
    Memory = 1 << 15,
    Array = 1 << 16,
    Cache = 1 << 17,
    Atomic = 1 << 18,

    /// <summary>A small object that holds what it was made from.</summary>
    Holder = 1 << 19,
    Loader = 1 << 20,
    Regex = 1 << 21,
    Pool = 1 << 22,
    Lookup = 1 << 23,
    Parallel = 1 << 24,

    /// <summary>A buffer that keeps its capacity, and that only the rules for reuse and growth know.</summary>
    Buffer = 1 << 25,
    TextWriter = 1 << 26,
    ArrayPool = 1 << 27,
    AsyncLinq = 1 << 28,

    /// <summary>A buffer that is also a hash table.</summary>
    OrderedTable = 1 << 29,

    Hashed = HashSet | Dictionary,
    Text = StringBuilder | MemoryStream,

    /// <summary>The collections whose capacity the rules judge.</summary>
    Growable = List | Hashed | Queue | Stack | ArrayBuilder | Text,
    Reusable = Growable | Buffer,
    Mutable = Reusable | Collection | Stream,
    Linq = Enumerable | Queryable,
}
