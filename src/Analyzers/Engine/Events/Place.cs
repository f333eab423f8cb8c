using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>Where a view points, in bytes on one platform. A number is null when it is no constant.</summary>
/// <param name="Space">The kind of its region. That of a field whose neighbours may be meant too is unknown.</param>
/// <param name="Type">What that region holds.</param>
/// <param name="Holder">The outermost variable that is or holds it.</param>
internal sealed record Place(MemorySpace Space, ITypeSymbol? Type, ISymbol? Holder)
{
    /// <summary>The size of the whole region, if that is an exact bound.</summary>
    public long? Extent { get; init; }

    public long? Offset { get; init; }

    /// <summary>A span's length, or how much is known to follow a ref.</summary>
    public long? Length { get; init; }

    /// <summary>What <see cref="Offset"/> is known to be a multiple of. Zero while the offset is zero.</summary>
    public long Pitch { get; init; }

    /// <summary>What the region's address is known to be a multiple of.</summary>
    public int Alignment { get; init; }

    /// <summary>As a message names it.</summary>
    public string Name =>
        (Space, Holder) switch
        {
            (MemorySpace.Variable, IParameterSymbol) => $"the parameter '{Holder.Name}'",
            (MemorySpace.Variable, not null) => $"the local '{Holder.Name}'",
            (MemorySpace.ObjectField or MemorySpace.StaticField, not null) => $"the field '{Holder.Name}'",
            (MemorySpace.Unknown, IParameterSymbol { RefKind: not RefKind.None }) => $"the parameter '{Holder.Name}'",
            (MemorySpace.Literal, _) => "the literal",
            (MemorySpace.StackAlloc, _) => Holder is null ? "the stack buffer" : $"the stack buffer '{Holder.Name}'",
            _ => Holder is null ? "the buffer" : $"the buffer '{Holder.Name}'",
        };

    /// <summary>How a message names a region.</summary>
    public static string NameOf(MemoryRegion region) => new Place(region.Space, region.Type, region.Holder).Name;
}
