using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>What is done with some memory.</summary>
internal enum UseKind
{
    /// <summary>Only its address or length is used.</summary>
    Measure,
    Read,
    Write,

    /// <summary>All of it is cleared or filled.</summary>
    Wipe,

    /// <summary>It is copied into <see cref="MemoryUse.Destination"/>.</summary>
    CopyOut,

    /// <summary>It is hashed, compared or sent.</summary>
    Sink,

    /// <summary>It is filled from outside or at random.</summary>
    Source,

    /// <summary>Code that was not inlined gets it to read.</summary>
    PassReadOnly,

    /// <summary>Such code gets it, and may write to it.</summary>
    PassWritable,

    /// <summary>It is returned, or stored where it outlives the method.</summary>
    Escape,
}

/// <summary>One use of some memory.</summary>
/// <param name="At">When.</param>
/// <param name="Kind">What is done.</param>
/// <param name="View">What it is done through.</param>
/// <param name="IsVariable">Whether it is done to one variable or element, and not to a buffer or a pointer.</param>
internal sealed record MemoryUse(ProgramPoint At, UseKind Kind, View View, bool IsVariable) : Event(At)
{
    /// <summary>
    /// What the view passed through: since the region in its history, and since the site among a site's uses.
    /// </summary>
    public Route Route { get; init; } = View.Route;

    /// <summary>The use as the region's history has it.</summary>
    public MemoryUse Original
    {
        get => field ?? this;
        init;
    }

    /// <summary>How many bytes are used.</summary>
    public Number? Length { get; init; }

    /// <summary>What is written.</summary>
    public Value? Value { get; init; }

    public View? Destination { get; init; }

    /// <summary>For <see cref="UseKind.Wipe"/>, whether every byte is set, padding too.</summary>
    public bool SetsBytes { get; init; }

    /// <summary>What the known method that does it is.</summary>
    public MemoryOp MemoryOp { get; init; }

    /// <summary>For <see cref="UseKind.Sink"/>, as a message says it.</summary>
    public string SinkText { get; init; } = "";

    /// <summary>The method that gets it, if that was not inlined.</summary>
    public IMethodSymbol? Callee { get; init; }

    /// <summary>For <see cref="UseKind.Escape"/>, the variable that it is stored in. Null if it is returned.</summary>
    public Cell? Cell { get; init; }

    /// <summary>For <see cref="UseKind.Escape"/>, whether it is a field of the struct that escapes.</summary>
    public bool IsInside { get; init; }

    /// <summary>
    /// Whether the contents go on to decide something: in a condition, a loop over them, or a call that can only throw
    /// or answer.
    /// </summary>
    public bool Decides { get; set; }

    /// <summary>Whether the contents are only compared with zero, or searched for it.</summary>
    public bool TestsForZero { get; init; }

    /// <summary>Whether the original memory changes, or may.</summary>
    public bool MayWrite =>
        !Passed(Route.Copy) && Kind is UseKind.Write or UseKind.Wipe or UseKind.Source or UseKind.PassWritable;

    public bool Passed(Route steps) => (Route & steps) != 0;
}
