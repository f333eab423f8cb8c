using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Engine.Events;

/// <summary>Tells where a variable's memory ends. Only an exact bound can be overrun.</summary>
internal static class RegionBounds
{
    /// <summary>
    /// Whether the size of a region is only a minimum, because it may be the first of several values that lie side by
    /// side. That is so of <c>this</c>, of a ref to a number, and of a ref that the code steps along.
    /// </summary>
    public static bool IsMinimum(Trace trace, MemoryRegion region) =>
        region.Cell switch
        {
            null => false,
            { Symbol: IFieldSymbol field, Owner: { } owner } when region.Space == MemorySpace.ObjectField =>
                owner.IsRetyped
                    || trace.Cache.Views.MayHaveNeighbours(field, owner.Root == ExternalRoot.This, trace.Cancellation),
            _ when region.IsRefParameter => region.IsStepped
                || region.Type is not { TypeKind: TypeKind.Enum or TypeKind.Struct, SpecialType: SpecialType.None },
            _ => region.Space == MemorySpace.Unknown,
        };
}
