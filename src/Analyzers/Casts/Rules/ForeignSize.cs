using Snugcast.Analyzers.Casts.Facts;
using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;
using Snugcast.Verdicts;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1015: values of one type are copied or filled with the size of an unrelated one.</summary>
internal sealed class ForeignSize() : Rule<SizeUse>(WrongUnit.Descriptor)
{
    protected override Finding? Check(SizeUse size, Trace trace)
    {
        if (
            size is not { IsCount: true, Ordinal: not null, Element: null }
            || size.Number is not { Unit: { IsBytes: true, Type: { } named } } bytes
            || size.Memory is not { Element: { } held, Offset.Known: 0 } memory
            || trace.LayoutOf(named) is not { Size: > 1 } wrong
            || trace.LayoutOf(held) is not { Size: > 1 } right
            || wrong.Size == right.Size
        )
            return null;

        // The count has to be for as many values as there are: one variable, or each element of a buffer.
        Number? count = memory.Region.Cell is not null
            ? Number.One
            : (memory.Count is null ? memory.Bounds?.Buffer : memory)?.Count;
        bool isOneNumber = count?.Known is not null && wrong.Scalar != Scalar.None;
        if (
            isOneNumber
            || count * wrong.Size != bytes
            || named.SameAs(size.Other?.Element)
            || named.SameAs(size.Other?.Region.Type)
            || Holds(right, wrong)
            || Holds(wrong, right)
        )
            return null;
        return new Finding(
            Reports,
            $"This count is made with the size of '{named.Display()}', {wrong.Size}, but the memory holds "
                + $"'{held.Display()}', "
                + $"which has {Wording.Bytes(right.Size)}. Use the size of that type"
        )
        {
            At = size.At,
            Memory = memory.Region,
        }.Also(EvidenceLocations.OfSize(memory.Region));
    }

    /// <summary>A struct's first part may be copied by itself.</summary>
    private static bool Holds(Layout whole, Layout part) => whole.Parts(inner => inner == part).Count > 0;
}
