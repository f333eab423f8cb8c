using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts;

/// <summary>The kind of storage behind a site.</summary>
internal enum Root
{
    /// <summary>The caller's: <c>this</c>, a ref parameter, a buffer that was handed in.</summary>
    Unknown,

    /// <summary>A local or a by-value parameter.</summary>
    Variable,

    /// <summary>A field of an object.</summary>
    ObjectField,
    StaticField,
    StackAlloc,

    /// <summary>An array, a collection expression or native memory that this code made.</summary>
    Allocation,

    /// <summary>A string or <c>u8</c> literal.</summary>
    Literal,
}

/// <summary>Where an expression points: a root, and a position in it. Sizes are in bytes, and null when unknown.</summary>
internal sealed record Place(Root Root, ITypeSymbol? Type)
{
    /// <summary>The outermost variable that is or holds the root. Two places with one holder share their storage.</summary>
    public ISymbol? Holder { get; init; }

    /// <summary>What allocated the root, if it is a buffer that this code made.</summary>
    public IOperation? Creation { get; init; }

    /// <summary>The type of the struct field whose address this is, or of a fixed buffer's elements.</summary>
    public ITypeSymbol? FieldType { get; init; }

    /// <summary>The size of the whole root.</summary>
    public long? Extent { get; init; }

    public long? Offset { get; init; } = 0;

    /// <summary>A span's length, or how much is known to follow a ref.</summary>
    public long? Length { get; init; }

    /// <summary>What <see cref="Offset"/> is known to be a multiple of. Zero while the offset is zero.</summary>
    public long Pitch { get; init; }

    /// <summary>What <see cref="Length"/> is known to be a multiple of.</summary>
    public long Stride { get; init; } = 1;

    /// <summary>What the root's address is known to be a multiple of.</summary>
    public int Alignment { get; init; } = 1;

    /// <summary>The root is the result of a read from outside.</summary>
    public bool HasArrived { get; init; }

    /// <summary>The address was a raw pointer on the way, with nothing to pin the root.</summary>
    public bool WasUnpinned { get; init; }

    /// <summary>As a message names it.</summary>
    public string Name =>
        (Root, Holder) switch
        {
            (Root.Variable, IParameterSymbol) => $"the parameter '{Holder.Name}'",
            (Root.Variable, not null) => $"the local '{Holder.Name}'",
            (Root.ObjectField or Root.StaticField, not null) => $"the field '{Holder.Name}'",
            (Root.Literal, _) => "the literal",
            (Root.StackAlloc, _) => Holder is null ? "the stack buffer" : $"the stack buffer '{Holder.Name}'",
            _ => Holder is null ? "the buffer" : $"the buffer '{Holder.Name}'",
        };

    /// <summary>The place some bytes further on. If their number is unknown, it is a multiple of <paramref name="step"/>.</summary>
    public Place Moved(long? bytes, long step = 1) =>
        this with
        {
            Offset = Offset + bytes,
            FieldType = bytes == 0 ? FieldType : null,
            Length = bytes >= 0 && Length >= bytes ? Length - bytes : null,
            Pitch = Tiling.Divisor(Pitch, Math.Abs(bytes ?? step)),
            Stride = Tiling.Divisor(Stride, Math.Abs(bytes ?? step)),
        };
}
