namespace Snugcast;

/// <summary>Why a reinterpretation was refused, with the numbers. The default value means success.</summary>
public readonly struct ReinterpretError
{
    private readonly string? _detail;

    internal ReinterpretError(ReinterpretReason reason, long required = 0, long actual = 0, int index = 0, string? detail = null) =>
        (Reason, Required, Actual, Index, _detail) = (reason, required, actual, index, detail);

    /// <summary>The kind of failure. Each says what the numbers mean.</summary>
    public ReinterpretReason Reason { get; }

    /// <summary>The size, alignment or limit that had to be met.</summary>
    public long Required { get; }

    /// <summary>What was found instead.</summary>
    public long Actual { get; }

    /// <summary>The first bad target element under <see cref="ReinterpretReason.InvalidValue"/>, and otherwise zero.</summary>
    public int Index { get; }

    /// <summary>The reason and its numbers, in words.</summary>
    public override string ToString() =>
        Reason switch
        {
            ReinterpretReason.None => "None",
            ReinterpretReason.NotEnoughBytes => $"{Reason}: {Required} bytes are needed and there are {Actual}",
            ReinterpretReason.InexactByteCount => $"{Reason}: {Actual} bytes are not the required number of whole {Required}-byte elements",
            ReinterpretReason.TooLong => $"{Reason}: {Actual} elements are more than the {Required} that the result can hold",
            ReinterpretReason.Misaligned => $"{Reason}: the address is {Actual} past a multiple of {Required}",
            ReinterpretReason.InvalidValue => $"{Reason}: the element at index {Index} is not a valid value",
            _ => $"{Reason}: {_detail}",
        };
}
