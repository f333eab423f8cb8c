using Snugcast.Analyzers.Flow.Values;

namespace Snugcast.Analyzers.Flow.Events;

/// <summary>Where a view points, in bytes on one platform. A number is null when it is no constant.</summary>
/// <param name="Root">The kind of its storage.</param>
/// <param name="Type">What that storage holds.</param>
/// <param name="Holder">The outermost variable that is or holds it.</param>
internal sealed record Place(Root Root, ITypeSymbol? Type, ISymbol? Holder)
{
    /// <summary>The size of the whole storage.</summary>
    public long? Extent { get; init; }

    public long? Offset { get; init; }

    /// <summary>A span's length, or how much is known to follow a ref.</summary>
    public long? Length { get; init; }

    /// <summary>What <see cref="Offset"/> is known to be a multiple of. Zero while the offset is zero.</summary>
    public long Pitch { get; init; }

    /// <summary>What the storage's address is known to be a multiple of.</summary>
    public int Alignment { get; init; }

    /// <summary>As a message names it.</summary>
    public string Name =>
        (Root, Holder) switch
        {
            (Root.Variable, IParameterSymbol) => $"the parameter '{Holder.Name}'",
            (Root.Variable, not null) => $"the local '{Holder.Name}'",
            (Root.ObjectField or Root.StaticField, not null) => $"the field '{Holder.Name}'",
            (Root.Unknown, IParameterSymbol { RefKind: not RefKind.None }) => $"the parameter '{Holder.Name}'",
            (Root.Literal, _) => "the literal",
            (Root.StackAlloc, _) => Holder is null ? "the stack buffer" : $"the stack buffer '{Holder.Name}'",
            _ => Holder is null ? "the buffer" : $"the buffer '{Holder.Name}'",
        };

    /// <summary>The kind of a storage, which is unknown for a field whose neighbours may be meant too.</summary>
    public static Root RootOf(Trace trace, Storage storage) =>
        storage is { Root: Root.ObjectField, Cell: { Symbol: IFieldSymbol field, Owner: { } owner } }
        && (owner.IsRecast || trace.Codebase.Views.MayHaveNeighbours(field, owner.Anchor == Anchor.This, trace.Cancellation))
            ? Root.Unknown
            : storage.Root;

    /// <summary>How a message names a storage.</summary>
    public static string NameOf(Storage storage) => new Place(storage.Root, storage.Type, storage.Holder).Name;
}
