namespace Snugcast.Analyzers.Apis;

/// <summary>
/// What a known method does with memory. Unless it says otherwise, that memory is its receiver or first argument.
/// </summary>
internal enum MemoryOp
{
    None,

    /// <summary>Gives a ref or a pointer to the same place under another type.</summary>
    RefCast,

    /// <summary>Gives the same object under another type.</summary>
    ObjectCast,

    /// <summary>Gives the bits of a value as another type.</summary>
    ValueCast,

    /// <summary>Gives the same span or memory with another element type.</summary>
    SpanCast,

    /// <summary>Reads one value of its type argument.</summary>
    Load,

    /// <summary>Writes its second argument.</summary>
    Store,

    /// <summary>Makes a span from a ref or pointer and a count.</summary>
    MakeSpan,

    /// <summary>Drops <c>readonly</c>, and with it any limit on lifetime.</summary>
    Unlock,

    /// <summary>Gives a ref to the value in a box.</summary>
    Unbox,

    /// <summary>Sends the bytes of a struct, or of an array of them.</summary>
    Send,

    /// <summary>Fills a struct, or an array of them, with bytes from outside.</summary>
    Receive,

    /// <summary>A copying call to the runtime. This operation and those above it are casts.</summary>
    CheckedCopy,

    /// <summary>Gives all or part of a buffer, from an optional start and length, or a range.</summary>
    Slice,

    /// <summary>Gives a ref to a buffer's first element.</summary>
    First,
    AddElements,
    SubtractElements,
    AddBytes,
    SubtractBytes,

    /// <summary>Turns a ref into a pointer without pinning.</summary>
    AsPointer,

    /// <summary>Gives native memory of as many bytes as the product of its sizes.</summary>
    Allocate,

    /// <summary>Uses only addresses or lengths.</summary>
    Measure,

    /// <summary>Gives the bytes from one ref to another.</summary>
    Distance,

    /// <summary>Overwrites all of a buffer with one value.</summary>
    Wipe,

    /// <summary>Copies a buffer into the next argument.</summary>
    CopyTo,

    /// <summary>Copies the first of its <see cref="Api.Extents"/> into the second.</summary>
    CopyBlock,

    /// <summary>Overwrites its one extent with one value.</summary>
    FillBlock,

    /// <summary>Reads a vector through a ref or a pointer, at an optional index, with no check.</summary>
    LoadVector,
    StoreVector,

    /// <summary>Reads each of its <see cref="Api.Extents"/>, or writes one that says so.</summary>
    UseRange,

    /// <summary>Gives the address of what a handle pins.</summary>
    PinnedAddress,

    /// <summary>Lets the object of a handle move again.</summary>
    Unpin,

    /// <summary>Gives the same address as a pointer or as a number.</summary>
    SameAddress,

    /// <summary>Says how much of the buffer that was last requested has been filled.</summary>
    Commit,

    /// <summary>Keeps the collector from moving an object.</summary>
    Pin,

    /// <summary>Gives a new array with the bytes of one value.</summary>
    Encode,

    /// <summary>Gives a buffer of at least as many elements as its argument.</summary>
    Request,

    /// <summary>Gives a copy of a buffer, in some form.</summary>
    Duplicate,

    /// <summary>Hashes, compares or sends the buffers that it reads.</summary>
    Sink,

    /// <summary>Fills a buffer argument, or gives a new one, from outside or at random.</summary>
    Source,

    /// <summary>Looks in a buffer for the next argument.</summary>
    Search,
}
