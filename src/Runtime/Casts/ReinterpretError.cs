using Snugcast.Verdicts;

namespace Snugcast;

/// <summary>Why a reinterpretation was refused, with the numbers. The default value means success.</summary>
public readonly struct ReinterpretError
{
    private readonly IDetail? _detail;
    private readonly ulong _bits;

    internal ReinterpretError(
        ReinterpretReason reason,
        long required = 0,
        long actual = 0,
        int index = 0,
        IDetail? detail = null,
        ulong bits = 0
    ) => (Reason, Required, Actual, Index, _detail, _bits) = (reason, required, actual, index, detail, bits);

    /// <summary>The kind of failure. Each says what the numbers mean.</summary>
    public ReinterpretReason Reason { get; }

    /// <summary>The size, alignment or limit that had to be met.</summary>
    public long Required { get; }

    /// <summary>What was found instead.</summary>
    public long Actual { get; }

    /// <summary>
    /// The first bad target element under <see cref="ReinterpretReason.InvalidValue"/>, and otherwise zero.
    /// </summary>
    public int Index { get; }

    /// <summary>The reason and its numbers in words, and what to do instead.</summary>
    public override string ToString() =>
        Reason switch
        {
            ReinterpretReason.None => "None",
            ReinterpretReason.NotEnoughBytes =>
                $"{Reason}: it takes {Wording.Bytes(Required)}, and the buffer has {Actual}. "
                    + "Test the length first, or use a Try form",
            ReinterpretReason.InexactByteCount when Actual % Required == 0 =>
                $"{Reason}: the source has {Wording.Bytes(Actual)}, and the guard asks for one element of "
                    + $"{Required}. Slice the source, or pass another LengthGuard",
            ReinterpretReason.InexactByteCount =>
                $"{Reason}: the source has {Wording.Bytes(Actual)}, which is no multiple of {Required}. "
                    + "Slice the source, or pass LengthGuard.Permissive to ignore the rest",
            ReinterpretReason.TooLong =>
                $"{Reason}: {Actual} elements are more than the {Required} that the result can hold. "
                    + "Take the source in slices",
            ReinterpretReason.Misaligned => $"{Reason}: the address is {Actual} past a multiple of {Required}. "
                + "Take a copy with Read or ToArray, or pass Assumptions.Alignment",
            ReinterpretReason.InvalidValue =>
                $"{Reason}: at index {Index}, {_detail?.Describe(_bits) ?? "the value is not valid"}. "
                    + "Correct the data, or pass Assumptions.Validity to accept it",
            _ => $"{Reason}: {_detail?.Describe(_bits)}",
        };
}
