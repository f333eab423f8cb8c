namespace Snugcast.Analyzers.Engine.Values;

/// <summary>What something that was lost may bear on, besides its sources.</summary>
[Flags]
internal enum Dependence
{
    None = 0,

    /// <summary>The type arguments, as <c>Traits&lt;T&gt;.IsWide</c> does.</summary>
    Types = 1,

    /// <summary>The machine, as <c>Sse2.X64.IsSupported</c> does.</summary>
    Machine = 2,

    /// <summary>A constant that a caller has passed.</summary>
    Arguments = 4,

    /// <summary>Any value, since its sources are not known.</summary>
    Values = 8,

    /// <summary>The static fields, which any method of the program can read.</summary>
    Statics = 16,
}

/// <summary>
/// Something that the engine did not understand: a call that it did not read, an operation that it has no model of,
/// or a value past a cap. A term, a region or a path carries it. It is never evidence of a fault.
/// </summary>
/// <param name="sources">The values that went into it. It may be any function of them.</param>
/// <param name="dependence">What else it may bear on.</param>
internal sealed class Loss(Value[] sources, Dependence dependence = Dependence.None)
{
    /// <summary>Nothing is known of where the value comes from.</summary>
    public static readonly Loss Total = new([], Dependence.Values);

    /// <summary>The value is not known, and no value of this run went into it.</summary>
    public static readonly Loss Opaque = new([]);

    private static readonly Loss[] Inputs =
    [
        new([], Dependence.Types) { IsInput = true },
        new([], Dependence.Machine) { IsInput = true },
        new([], Dependence.Types | Dependence.Machine) { IsInput = true },
    ];

    public Value[] Sources => sources;

    public Dependence Dependence => dependence;

    /// <summary>The method that would explain it, if it were inlined.</summary>
    public ISymbol? Callee { get; init; }

    /// <summary>
    /// Whether the value is an input all the same, and only its tie to the types or the machine is lost.
    /// </summary>
    public bool IsInput { get; private init; }

    /// <summary>A loss, or that of an input if it is null, that may also depend on the types or the machine.</summary>
    public static Loss? Widen(Loss? loss, Dependence more) =>
        (more & ~(loss?.Dependence ?? Dependence.None)) == 0 ? loss
        : loss is { IsInput: false } ? new(loss.Sources, loss.Dependence | more) { Callee = loss.Callee }
        : Inputs[(int)(more | (loss?.Dependence ?? Dependence.None)) - 1];
}
