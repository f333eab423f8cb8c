namespace Snugcast.Analyzers.Apis;

/// <summary>What a known member demands of a type when it runs, beyond what its signature says.</summary>
internal enum TypeDemand
{
    None,

    /// <summary>A type that the marshaller can lay out, and that is not generic.</summary>
    Marshallable,

    /// <summary>An object that the marshaller can lay out.</summary>
    MarshallableValue,

    /// <summary>An array of primitives.</summary>
    PrimitiveArray,

    /// <summary>An object that holds no references, if it is to be pinned.</summary>
    Pinnable,

    /// <summary>An integer, floating-point or enum type.</summary>
    Number,
}
