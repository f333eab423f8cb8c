namespace Snugcast;

/// <summary>Thrown when <see cref="Reinterpret"/> refuses a pair of types, a length, an address or a value.</summary>
public sealed class ReinterpretException : InvalidOperationException
{
    internal ReinterpretException(Type from, Type to, ReinterpretError error)
        : base($"Cannot reinterpret '{TypeNames.Of(from)}' as '{TypeNames.Of(to)}'. {error}.") =>
        (From, To, Error) = (from, to, error);

    /// <summary>The source type.</summary>
    public Type From { get; }

    /// <summary>The target type.</summary>
    public Type To { get; }

    /// <summary>The reason and its numbers.</summary>
    public ReinterpretError Error { get; }
}
