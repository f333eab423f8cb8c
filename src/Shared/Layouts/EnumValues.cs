namespace Snugcast.Layouts;

/// <summary>The values that a <c>[Validated]</c> enum allows.</summary>
/// <param name="Declared">The bits of its members, with no sign extension, in rising order.</param>
/// <param name="IsFlags">Whether any mix of those bits is a value too.</param>
internal sealed record EnumValues(ulong[] Declared, bool IsFlags)
{
    /// <summary>Whether the bytes lie in the reverse of the machine's order.</summary>
    public bool IsReversed { get; init; }

    public ulong AllBits { get; } = Declared.Aggregate(0UL, (bits, member) => bits | member);

    /// <summary>Takes the boxed integers of the members of an enum of some size.</summary>
    public static EnumValues Of(IEnumerable<object?> members, long size, bool isFlags) =>
        new(
            [
                .. members
                    .Select(member => Bits(member) & (ulong.MaxValue >> (64 - (8 * (int)size))))
                    .Distinct()
                    .OrderBy(bits => bits),
            ],
            isFlags
        );

    public bool Allows(ulong bits) => IsFlags ? (bits & ~AllBits) == 0 : Array.BinarySearch(Declared, bits) >= 0;

    private static ulong Bits(object? member) => member as ulong? ?? unchecked((ulong)Convert.ToInt64(member, null));
}
