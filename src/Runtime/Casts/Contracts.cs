namespace Snugcast;

/// <summary>
/// Declares plain data: no padding, no references, a fixed field order, and every bit pattern valid. The analyzer
/// checks a struct at its declaration and a type parameter at each use. <see cref="Reinterpret"/> may write the private
/// fields of a plain struct.
/// </summary>
[AttributeUsage(AttributeTargets.Struct | AttributeTargets.GenericParameter, Inherited = false)]
public sealed class PlainAttribute : Attribute;

/// <summary>
/// Declares that a struct has the size and the flattened fields of another. The analyzer checks it at the declaration.
/// </summary>
/// <param name="other">The struct to match.</param>
[AttributeUsage(AttributeTargets.Struct, AllowMultiple = true, Inherited = false)]
public sealed class SameLayoutAsAttribute(Type other) : Attribute
{
    /// <summary>The struct to match.</summary>
    public Type Other { get; } = other;
}

/// <summary>
/// Declares that only the members of an enum are its values or, with <see cref="FlagsAttribute"/>, any mix of their
/// bits. <see cref="Reinterpret"/> then makes no other. An enum without it may hold any number.
/// </summary>
[AttributeUsage(AttributeTargets.Enum, Inherited = false)]
public sealed class ValidatedAttribute : Attribute;

/// <summary>
/// Lets a struct say which of its bit patterns are values. <see cref="Reinterpret"/> asks it about every value that it
/// makes of that struct, also as a field of another, and may then write its private fields.
/// </summary>
public interface IValidated
{
    /// <summary>Whether this is a legal value. Its own fields have already passed their checks.</summary>
    bool IsValid { get; }
}
