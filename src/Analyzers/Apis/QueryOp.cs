namespace Snugcast.Analyzers.Apis;

/// <summary>What a known member tells, or insists on.</summary>
internal enum QueryOp
{
    None,
    SizeOf,
    MarshalledSize,

    /// <summary>The bytes in an array.</summary>
    ByteLength,

    /// <summary>Compares two refs, as <see cref="Api.Comparison"/> says.</summary>
    CompareAddresses,
    PointerSize,
    Is64Bit,

    /// <summary>The number of elements in a vector.</summary>
    Lanes,
    HoldsReferences,
    CanReinterpret,

    /// <summary>The type of an object.</summary>
    TypeOf,

    // What reflection tells of a type.
    IsValueType,
    IsEnum,
    IsPrimitive,
    TypeCode,
    UnderlyingType,

    /// <summary>The members of an enum or a type, which the program text bounds.</summary>
    Members,
    Length,
    IsEmpty,
    Empty,
    Equal,
    Zero,
    Min,
    Max,
    Clamp,
    Abs,

    /// <summary>Reads a number from bytes, which may be any.</summary>
    Decode,

    /// <summary>One for true and zero for false.</summary>
    Bit,
    HasValue,

    /// <summary>The value of a nullable, or of a variable.</summary>
    Unwrap,

    IsEmptyText,

    /// <summary>True only once the program is told to stop.</summary>
    IsStopped,

    /// <summary>Waits for more work, or gives a sequence of it, until the program is told to stop.</summary>
    Waits,

    /// <summary>Depends on its operands alone, so the same call twice gives the same result.</summary>
    Pure,
    IsLittleEndian,

    /// <summary>Stops the program unless its first argument is true.</summary>
    Assert,

    /// <summary>Throws if its arguments compare as <see cref="Api.Comparison"/> says.</summary>
    ThrowIf,
    ThrowIfNull,
}
