using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1016: <c>Marshal.SizeOf</c> gives a count or an offset of bytes, in managed memory that holds its type.</summary>
internal sealed class MarshalledCount() : Rule<Quantity>(MarshalledSize.Descriptor)
{
    protected override Fault? Check(Quantity quantity, Trace trace) =>
        quantity is { Element: null, Number: var number, Memory: var memory }
        && (MarshalledSize.Measured(number, memory.Element) ?? MarshalledSize.Measured(number, memory.Storage.Type)) is { } type
        && MarshalledSize.Found(trace, type, onlyIfSmaller: false) is { } fault
            ? fault with
            {
                At = quantity.At,
                Memory = memory.Storage,
            }
            : null;
}
