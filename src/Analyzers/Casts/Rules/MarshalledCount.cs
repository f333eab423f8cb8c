using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>
/// SNUG1016: <c>Marshal.SizeOf</c> gives a count or an offset of bytes, in managed memory that holds its type.
/// </summary>
internal sealed class MarshalledCount() : Rule<SizeUse>(MarshalledSize.Descriptor)
{
    protected override Finding? Check(SizeUse size, Trace trace) =>
        size is { Element: null, Number: var number, Memory: var memory }
        && (MarshalledSize.Measured(number, memory.Element) ?? MarshalledSize.Measured(number, memory.Region.Type))
            is { } type
        && MarshalledSize.Found(trace, type, onlyIfSmaller: false) is { } finding
            ? finding with
            {
                At = size.At,
                Memory = memory.Region,
            }
            : null;
}
