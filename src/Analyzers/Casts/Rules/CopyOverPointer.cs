using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1001: a block of any size is copied over a variable that holds an address, and not over the memory at that address.</summary>
internal sealed class CopyOverPointer() : Rule<BoundedAccess>(Overrun.Descriptor)
{
    public static bool IsAddressVariable(Trace trace, Access access) =>
        access is { IsBlock: true, Act: not Act.Measure, View.Storage: { Cell: not null } storage }
        && trace.LayoutOf(storage.Type) is { Scalars: [{ Layout.Scalar: Scalar.Native, Count: 1 }] } handle
        && handle.Size == (int)trace.Width;

    protected override Fault? Check(BoundedAccess use, Trace trace)
    {
        if (use is not { Breach: null, Access: { Length.Known: null } access, Region.Length: var length } || !IsAddressVariable(trace, access))
            return null;

        bool isUnbounded =
            length.Max > Limits.Magnitude
            && !length.Mentions(term => term.SizeOf is not null || term.Marshals is not null)
            && use.Floors.Of(length * -1 ?? length, Number.Zero) is null;
        if (!isUnbounded)
            return null;

        Storage variable = access.View.Storage;
        return new Fault(
            Reports,
            $"This is given the address of {Place.NameOf(variable)}, which only holds a pointer, so a larger count overwrites its neighbours. Pass the pointer itself"
        )
        {
            At = access.At,
            Memory = variable,
            Demand = trace.Logic.AtLeast(length, (int)trace.Width + 1),
        }.Also(Sites.OfSize(variable));
    }
}
