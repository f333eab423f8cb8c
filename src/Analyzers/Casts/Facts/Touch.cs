namespace Snugcast.Analyzers.Casts;

/// <summary>What is finally done with some memory.</summary>
internal enum Act
{
    /// <summary>Only its address or length is used.</summary>
    Measure,
    Read,
    Write,

    /// <summary>All of it is cleared or filled.</summary>
    Wipe,

    /// <summary>It is copied into <see cref="Touch.Other"/>.</summary>
    CopyOut,

    /// <summary>It is hashed, compared or sent.</summary>
    Leave,

    /// <summary>It is filled from outside or at random.</summary>
    Arrive,

    /// <summary>Other code gets it to read.</summary>
    Show,

    /// <summary>Other code gets it, and may write to it.</summary>
    Lend,

    /// <summary>It is returned, or stored where it outlives the method.</summary>
    Escape,
}

/// <summary>One use of some memory, at the end of a chain of locals, slices and casts.</summary>
/// <param name="Act">What is done.</param>
/// <param name="Operand">The expression at the end of the chain.</param>
/// <param name="IsVariable">Whether <paramref name="Operand"/> is the memory itself, and not a buffer or pointer.</param>
/// <param name="Route">What the chain passed through.</param>
internal sealed record Touch(Act Act, IOperation Operand, bool IsVariable, Route Route)
{
    /// <summary>The value that is written, the buffer that is copied to, or the known method that is called.</summary>
    public IOperation? Other { get; init; }

    /// <summary>For <see cref="Act.Leave"/>, as a message says it.</summary>
    public string Fate { get; init; } = "";

    public int Position => Operand.Syntax.SpanStart;

    /// <summary>Whether the original memory changes, or may.</summary>
    public bool MayWrite => !Passed(Route.Copy) && Act is Act.Write or Act.Wipe or Act.Arrive or Act.Lend;

    public bool Passed(Route steps) => (Route & steps) != 0;
}

[Flags]
internal enum Route
{
    Direct = 0,
    Local = 1,

    /// <summary>A slice, an index or an offset.</summary>
    Part = 2,
    Field = 4,

    /// <summary>Another site that keeps the element type, such as <c>CreateSpan</c>.</summary>
    Site = 8,

    /// <summary>Another site that changes the element type.</summary>
    Recast = 16,

    /// <summary>A copy, such as <c>ToArray</c> or a value that was read.</summary>
    Copy = 32,

    /// <summary>Another site that hides from the compiler how long its result may live.</summary>
    NewLifetime = 64,
}
