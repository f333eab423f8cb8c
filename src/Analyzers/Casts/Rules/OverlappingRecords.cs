using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1015: a loop marshals pointers or structs at a stride that is less than their size.</summary>
internal sealed class OverlappingRecords() : Rule<MarshalledUse>(WrongUnit.Descriptor)
{
    // Plain numbers are left out: a search for a signature reads one at each byte.
    protected override Finding? Check(MarshalledUse use, Trace trace) =>
        (use.Type.IsNativeAddress() || !use.Type.IsScalar())
        && Counterexample.Stride(use.Position)?.Known is > 0 and long stride
        && stride < use.Length.Min
        && use.At.Iteration!.MaxTrips > 1
            ? new(
                Reports,
                $"The loop moves on by {Wording.Bytes(stride)}, but each '{use.Type.Display()}' takes "
                    + $"{use.Length.Min}, so they overlap. Multiply the index by their size"
            )
            {
                At = use.At,
                AssumesManyIterations = true,
            }
            : null;
}
