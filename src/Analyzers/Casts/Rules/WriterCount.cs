using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>
/// SNUG1015: a writer of bytes is asked for, or advanced by, the number of wider elements that it is given.
/// </summary>
internal sealed class WriterCount() : Rule<WriterUse>(WrongUnit.Descriptor)
{
    protected override Finding? Check(WriterUse use, Trace trace)
    {
        if (use is not { Bytes.Known: null, Buffer.Type.SpecialType: SpecialType.System_Byte })
            return null;
        bool IsWider(MemoryUse copy) =>
            copy.Destination?.Region == use.Buffer
            && trace.LayoutOf(copy.View.Region.Type)?.Size is > 1 and long size
            && copy.Length == use.Bytes * size;
        return trace.Transfers.Find(IsWider) is { View.Region.Type: { } element } wide
            ? new Finding(
                Reports,
                $"This count is in bytes, but is given the number of '{element.Display()}' elements that are "
                    + $"copied{Finding.Where}. Multiply it by their size"
            )
            {
                At = use.At,
            }.Because(wide.At.Location())
            : null;
    }
}
