namespace Snugcast;

/// <summary>Why a reinterpretation was refused.</summary>
public enum ReinterpretReason
{
    /// <summary>It was not.</summary>
    None = 0,

    /// <summary>There are fewer bytes (<c>Actual</c>) than are needed (<c>Required</c>).</summary>
    NotEnoughBytes = 1,

    /// <summary>
    /// The number of bytes (<c>Actual</c>) does not fit the element size (<c>Required</c>) as the guard demands.
    /// </summary>
    InexactByteCount = 2,

    /// <summary>The result would have more elements (<c>Actual</c>) than it can hold (<c>Required</c>).</summary>
    TooLong = 3,

    /// <summary>
    /// The start lies <c>Actual</c> bytes past a multiple of the target's alignment (<c>Required</c>).
    /// </summary>
    Misaligned = 4,

    /// <summary>The target element at <c>Index</c> is not a valid value.</summary>
    InvalidValue = 5,

    /// <summary>A type's layout cannot be established on this runtime.</summary>
    UnknownLayout = 6,

    /// <summary>A type holds a reference.</summary>
    References = 7,

    /// <summary>The source's size (<c>Actual</c>) does not suit the target's (<c>Required</c>).</summary>
    SizeMismatch = 8,

    /// <summary>The runtime is free to reorder a type's fields.</summary>
    FreeFieldOrder = 9,

    /// <summary>One type's padding would become the other's data.</summary>
    Padding = 10,

    /// <summary>A write through the view could leave an invalid value in the source.</summary>
    InvalidStore = 11,

    /// <summary>A type has invalid values that no check can find.</summary>
    NoValidator = 12,

    /// <summary>
    /// A type that would be written has private fields, and neither <see cref="PlainAttribute"/> nor
    /// <see cref="IValidated"/>.
    /// </summary>
    PrivateFields = 13,
}
