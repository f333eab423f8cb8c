namespace Snugcast.Analyzers.FixPlans;

/// <summary>
/// A rewrite that the analyzer has found sound. One that names no span is made at the diagnostic's cast.
/// </summary>
internal enum FixKind
{
    /// <summary><c>Reinterpret.Extend</c> of the variable that is read.</summary>
    Extend,

    /// <summary><c>Reinterpret.Value</c> of the variable that is read.</summary>
    Value,

    /// <summary><c>Reinterpret.Value</c> of the value that is stored, assigned to the variable.</summary>
    StoreValue,
    Ref,

    /// <summary><c>Reinterpret.Span</c>, <c>Bytes</c> or <c>Memory</c>.</summary>
    View,

    /// <summary><c>Reinterpret.Read</c> from the buffer.</summary>
    Read,
    TryRead,

    /// <summary><c>Reinterpret.CopyBytes</c> of the stored value into the buffer.</summary>
    StoreBytes,

    /// <summary>
    /// <c>Reinterpret.Write</c> or <c>CopyBytes</c> in place of the call that takes the bytes to a stream, a writer or
    /// a span.
    /// </summary>
    Send,

    /// <summary><c>Reinterpret.CopyBytes</c> of one value into a stack buffer.</summary>
    StackBytes,

    /// <summary>The array of <c>Reinterpret.CopyBytes</c>.</summary>
    HeapBytes,

    /// <summary>The array of <c>Reinterpret.ToArray</c>, for a view.</summary>
    CopyElements,

    /// <summary><c>Reinterpret.Span</c> over an array or a list.</summary>
    ViewCollection,

    /// <summary><c>Reinterpret.ToArray</c>, <c>ToList</c>, <c>ToQueue</c> or <c>ToStack</c>.</summary>
    CopyCollection,

    /// <summary>
    /// A numeric conversion. This one and those below need no runtime, or have a form that needs none.
    /// </summary>
    Convert,

    /// <summary>A comparison with zero, of one byte or of each that a view gives.</summary>
    NotZero,

    /// <summary>
    /// A new value from the fields. The words are the way to make it, and then a target's and a source's name for each.
    /// </summary>
    Construct,

    /// <summary><c>BinaryPrimitives</c>, little-endian.</summary>
    LittleEndian,

    /// <summary><c>BitConverter</c> on an array, or <c>MemoryMarshal.Read</c> on a span.</summary>
    FrameworkRead,

    /// <summary><c>Unsafe.ReadUnaligned</c> or <c>WriteUnaligned</c>.</summary>
    Unaligned,

    /// <summary>An array of the one variable, in place of a span over it.</summary>
    CopyVariable,

    /// <summary>Copy the literal that the local at the span starts as.</summary>
    CopyLiteral,

    /// <summary>Multiply the number at the span by the size of the type that the word names.</summary>
    Scale,

    /// <summary>Divide it by that size.</summary>
    Unscale,

    /// <summary>Multiply it as <see cref="Scale"/> does, where it is the size of an allocation.</summary>
    GrowAllocation,

    /// <summary>Use <c>Unsafe.SizeOf</c> for each <c>Marshal.SizeOf</c> of the type that the word names.</summary>
    ManagedSize,

    /// <summary>Drop the <c>&amp;</c> of the pointer variable at the span.</summary>
    PassPointer,

    /// <summary>Copy the bytes of a <c>Buffer.BlockCopy</c> as spans.</summary>
    CopySpans,

    /// <summary>
    /// Pin the variable of the <c>AsPointer</c> at the first span, from its statement to the one at the second.
    /// </summary>
    Pin,

    /// <summary>Declare the padding of the struct that the word names as fields.</summary>
    DeclarePadding,

    /// <summary>Shrink the variable at the span, before the statement that holds it.</summary>
    ShrinkBefore,

    /// <summary>Shrink the variable at the first span, after the statement that holds the second.</summary>
    ShrinkAfter,

    /// <summary>Shrink the expression at the span.</summary>
    ShrinkValue,

    /// <summary>Use the snug twin of the collect at the first span, whose source is at the second.</summary>
    SnugCollect,

    /// <summary>Replace the creation at the first span with a snug collect of the source at the second.</summary>
    CollectSource,

    /// <summary>
    /// Collect the source at the second span through the opposite of the <c>RemoveAll</c> at the third, in place of the
    /// collect at the first.
    /// </summary>
    FoldCut,

    /// <summary>Copy the view at the span.</summary>
    CopyView,

    /// <summary>Remove the statements at the spans.</summary>
    DropResize,

    /// <summary>
    /// Replace the resize at the first span, of the collection at the second, with room for the count at the third.
    /// </summary>
    Reserve,

    /// <summary>The same, where the third span is the whole size that is wanted.</summary>
    ReserveTotal,

    /// <summary>Gather in a list what the loop at the first span appends to the local at the second.</summary>
    Gather,

    /// <summary>Grow that local by doubling, keep its length apart, and cut it to that after the loop.</summary>
    DoubleArray,

    /// <summary>Move the trim at the first span after the loop at the second.</summary>
    TrimAfterLoop,

    /// <summary>Run the trim at the first span only when the collection at the second is less than half full.</summary>
    TrimWhenSparse,

    /// <summary>Cap the clear at the first span, of the collection at the second.</summary>
    CapClear,

    /// <summary>Read the capacity in place of the length at the span.</summary>
    TestCapacity,
}

[Flags]
internal enum FixOptions
{
    None = 0,

    /// <summary>
    /// This flag and the next two are the <c>Assumptions</c> that a checked call needs, to check no more than its rule
    /// names.
    /// </summary>
    AssumeAlignment = 1,
    AssumeSafety = 2,
    AssumeValidity = 4,

    /// <summary>A tail is dropped, as it was.</summary>
    Permissive = 8,

    /// <summary>Only a person can tell that it is right, so Fix All leaves it out.</summary>
    OptIn = 16,

    /// <summary>It is made in the callee that the first additional location shows.</summary>
    InCallee = 32,

    /// <summary>Nothing is written through the view, and the types allow no writable one.</summary>
    ReadOnly = 64,
    MayBeNull = 128,

    /// <summary>The resize runs only when the capacity is short.</summary>
    Guarded = 256,

    /// <summary>The source is a <c>Where</c> whose predicate the collect can take.</summary>
    FoldFilter = 512,

    /// <summary>The stream may be over an array, and then throws when its capacity is set.</summary>
    MayWrapArray = 1024,

    /// <summary>The source has the bytes that are used, or the old call threw without them too.</summary>
    HasRoom = 2048,

    /// <summary>
    /// The array may start as null, or as one that other code holds, so it is copied only once an iteration adds to it.
    /// </summary>
    StartsShared = 4096,
}
