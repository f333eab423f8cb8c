using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>
/// SNUG1001: a block of any size is copied over a variable that holds an address, and not over the memory at that
/// address.
/// </summary>
internal sealed class CopyOverPointer() : Rule<BoundedAccess>(OversizedCast.Descriptor)
{
    public static bool IsAddressVariable(Trace trace, Access access) =>
        access is { IsBlock: true, Kind: not UseKind.Measure }
        && access.View.Region is { Cell: not null, IsRefParameter: false } region
        && trace.LayoutOf(region.Type) is { Scalars: [{ Layout.Scalar: Scalar.Native, Count: 1 }] } handle
        && handle.Size == (int)trace.Width;

    protected override Finding? Check(BoundedAccess use, Trace trace)
    {
        if (
            use is not { Counterexample: null, Access: { Length.Known: null } access, Range.Length: var length }
            || !IsAddressVariable(trace, access)
        )
            return null;

        bool isUnbounded =
            length.Max > Limits.Magnitude
            && !length.Mentions(term => term.SizeOf is not null || term.Marshals is not null)
            && use.Solver.Of(length * -1 ?? length, Number.Zero) is null;
        if (!isUnbounded)
            return null;

        MemoryRegion variable = access.View.Region;
        return new Finding(
            Reports,
            $"This is given the address of {Place.NameOf(variable)}, which only holds a pointer, "
                + "so a larger count overwrites its neighbours. Pass the pointer itself"
        )
        {
            At = access.At,
            Memory = variable,
            Demand = trace.Logic.AtLeast(length, (int)trace.Width + 1),
        }.Also(EvidenceLocations.OfSize(variable));
    }
}
