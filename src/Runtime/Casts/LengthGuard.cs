namespace Snugcast;

/// <summary>Which source lengths a reinterpretation accepts.</summary>
public enum LengthGuard
{
    /// <summary>Any whole number of target elements, zero included.</summary>
    AllOrNothing = 0,

    /// <summary>Exactly one target element.</summary>
    SingleValue = 1,

    /// <summary>One or more target elements. Extra bytes are ignored.</summary>
    SingleMany = 2,

    /// <summary>One or more target elements, and no extra bytes.</summary>
    Pedantic = 3,

    /// <summary>Any length. Extra bytes are ignored.</summary>
    Permissive = 4,
}
