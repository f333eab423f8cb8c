using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>The memory that an access has to stay in, and where in it the access lies.</summary>
/// <param name="Position">From the start of the memory.</param>
/// <param name="Length">Of the access.</param>
/// <param name="Size">Of the memory.</param>
internal sealed record AccessRange(Number Position, Number Length, Number Size)
{
    /// <summary>The type of unknown size that the numbers count. Null if they are bytes.</summary>
    public ITypeSymbol? Unit { get; init; }

    /// <summary>Null if nothing proves where the memory ends.</summary>
    public static AccessRange? Of(Trace trace, Access access)
    {
        (View view, MemoryRegion region) = (access.View, access.View.Region);
        bool isOwnEnd = access.IsGuarded || view.Bounds!.IsDeclared;
        if (region.Count?.Known == 0 || (!isOwnEnd && RegionBounds.IsMinimum(trace, region)))
            return null;

        // A slice of memory that this code made may be overrun as far as that memory goes.
        Number? whole = isOwnEnd
            ? null
            : region.Count
                * (
                    region.Type is null or { SpecialType: SpecialType.System_Void }
                        ? 1
                        : trace.LayoutOf(region.Type)?.Size ?? 0
                );
        (Number? position, Number size) = whole is { Known: not 0 }
            ? (view.Offset, whole)
            : (view.Offset - view.Bounds!.Start, view.Bounds.Size);
        if (position is null)
            return null;

        return
            access.Length.Term is { SizeOf: { } open } unit
            && InElements(position, unit) is { } index
            && InElements(size, unit) is { } count
            ? new(index, Number.One, count) { Unit = open }
            : new(position, access.Length, size);
    }

    /// <summary>Whether a helper uses a variable of its caller's.</summary>
    public static bool IsCallersVariable(ProgramPoint at, View source) =>
        source.Region.Cell is { } variable && !at.Frame.IsOwn && variable.Frame != at.Frame;

    /// <summary>
    /// A number of bytes as a number of elements, if each of its terms is a multiple of their unknown size.
    /// </summary>
    private static Number? InElements(Number bytes, Term size)
    {
        Number? count = bytes.Constant == 0 ? Number.Zero : null;
        foreach (Term term in bytes.Terms)
        {
            Number? times =
                term == size ? Number.One
                : term is { Operator: Arithmetic.Product, Operands: [var left, var right] }
                    ? (
                        left.Term == size ? right
                        : right.Term == size ? left
                        : null
                    )
                : null;
            count += times * bytes.FactorOf(term);
        }

        return count;
    }
}
