namespace Snugcast.Analyzers.Repairs;

/// <summary>A rewrite that the analyzer has found sound for a site. The diagnostic lists them by name, best first.</summary>
internal enum CastRepair
{
    /// <summary><c>Reinterpret.Extend</c> of the variable that is read.</summary>
    Extend,

    /// <summary><c>Reinterpret.Value</c> of the variable that is read.</summary>
    Value,

    /// <summary><c>Reinterpret.Value</c> of the value that is stored, assigned to the variable.</summary>
    StoreValue,
    Ref,

    /// <summary><c>Reinterpret.Span</c> or <c>Memory</c>, which refuses a tail.</summary>
    Span,

    /// <summary>The same with <c>LengthGuard.Permissive</c>.</summary>
    SpanWithTail,

    /// <summary><c>Reinterpret.Read</c> from the buffer.</summary>
    Read,
    TryRead,

    /// <summary><c>Reinterpret.CopyBytes</c> of the stored value into the buffer.</summary>
    Write,

    /// <summary>A span over <c>Reinterpret.CopyBytes</c> of the source span.</summary>
    CopyBytes,

    /// <summary>A span over <c>Reinterpret.CopyBytes</c> of one variable.</summary>
    CopyValueBytes,

    /// <summary>A span over <c>Reinterpret.ToArray</c>.</summary>
    AlignedCopy,

    /// <summary><c>Reinterpret.ToArray</c>, <c>ToList</c> or <c>ToQueue</c>.</summary>
    CopyCollection,

    /// <summary><c>Reinterpret.Span</c> with <c>Assumptions.Alignment</c>. Never the default.</summary>
    AssumeAlignment,

    /// <summary>A numeric conversion that fills with zeros. This one and those below need no runtime.</summary>
    Widen,

    /// <summary>A comparison with zero.</summary>
    NotZero,

    /// <summary><c>BinaryPrimitives</c>, little-endian.</summary>
    LittleEndian,

    /// <summary><c>BitConverter</c> on an array, or <c>MemoryMarshal.Read</c> on a span.</summary>
    FrameworkRead,

    /// <summary><c>Unsafe.ReadUnaligned</c> or <c>WriteUnaligned</c>.</summary>
    Unaligned,
}
