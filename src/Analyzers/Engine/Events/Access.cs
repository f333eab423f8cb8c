using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>Some bytes are used at a place that the compiler has not checked.</summary>
/// <param name="At">When.</param>
/// <param name="View">Where. It has bounds.</param>
/// <param name="Length">How many.</param>
/// <param name="Kind">Whether they are read, written, or only claimed by a span.</param>
internal sealed record Access(ProgramPoint At, View View, Number Length, UseKind Kind) : Event(At)
{
    /// <summary>Whether the call throws where another would overrun.</summary>
    public bool IsGuarded { get; init; }

    /// <summary>Whether an argument gives the length, and not a type.</summary>
    public bool IsBlock { get; init; }
}

/// <summary>A number says how much of some memory is meant, or where in it.</summary>
/// <param name="At">When.</param>
/// <param name="Number">The number.</param>
/// <param name="Memory">The memory, before the number is applied.</param>
/// <param name="Element">What the number is taken to count. Null for bytes.</param>
internal sealed record SizeUse(ProgramPoint At, Number Number, View Memory, ITypeSymbol? Element) : Event(At)
{
    /// <summary>Whether it is a length, and not an offset.</summary>
    public bool IsCount { get; init; }

    /// <summary>Whether it is an index or a length of an array or a span, which the runtime checks.</summary>
    public bool IsChecked { get; init; }

    /// <summary>For a block operation, the parameter that takes it.</summary>
    public int? Ordinal { get; init; }

    /// <summary>For the count of a copy, its other side.</summary>
    public View? Other { get; init; }

    /// <summary>For the count of a copy, the bytes that the call is told its target has.</summary>
    public Number? Room { get; init; }
}

/// <summary>A raw pointer that was made of a ref is followed, handed to other code, returned or stored.</summary>
internal sealed record PointerUse(ProgramPoint At, View View) : Event(At)
{
    /// <summary>Whether it leaves the method.</summary>
    public bool Escapes { get; init; }

    /// <summary>The variable that it is stored in.</summary>
    public Cell? Cell { get; init; }
}

/// <summary>The code tests or asserts something about a number.</summary>
internal sealed record Guard(ProgramPoint At, PathCondition Holds) : Event(At);

/// <summary>An index, a slice or a call that the runtime checks. It throws if the room to spare is negative.</summary>
internal sealed record RangeCheck(ProgramPoint At, Number Spare) : Event(At);

/// <summary>The paths may end here, or take another way, for a reason that the engine did not see.</summary>
internal sealed record LostTest(ProgramPoint At, Loss Loss) : Event(At)
{
    /// <summary>
    /// A number that rules that out while it is not negative, as the result of unsigned arithmetic does.
    /// </summary>
    public Number? Unless { get; init; }
}

/// <summary>An unsigned number such as <c>length - 8</c> is compared, and is huge if the length is short.</summary>
internal sealed record UnsignedLimit(ProgramPoint At, Number Limit) : Event(At);
