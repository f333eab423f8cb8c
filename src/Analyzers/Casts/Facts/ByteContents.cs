using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Engine.Values;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Casts.Facts;

/// <summary>A run of padding in some memory, which may repeat.</summary>
/// <param name="Start">Where the first struct lies.</param>
/// <param name="Gap">The run, in that struct.</param>
/// <param name="Stride">The distance to the next struct. Null if there is only one.</param>
internal sealed record PaddingRange(View Start, Gap Gap, long? Stride);

/// <summary>
/// Tells whether some padding is defined or undefined. That is worked out from the writes to its region, and only when
/// a rule asks, so a run pays nothing for it.
/// </summary>
internal static class ByteContents
{
    /// <summary>Whether some path comes to a program point with the padding undefined.</summary>
    /// <param name="cast">The cast that exposes it.</param>
    /// <param name="padding">The bytes.</param>
    /// <param name="at">The program point.</param>
    /// <param name="since">When they were last known to be undefined.</param>
    public static bool MayBeUndefined(Reinterpretation cast, PaddingRange padding, ProgramPoint at, int since = 0)
    {
        PathLogic logic = cast.Trace.Logic;
        PathCondition open = at.When;
        foreach (MemoryUse use in cast.Trace.Before(padding.Start.Region, at).TakeWhile(use => use.Time > since))
        {
            if (Defines(cast, use, padding.Start) is not bool defines || !Overlaps(cast, use, padding))
                continue;
            if (!defines && logic.Meet(open, use.When))
                return true;

            // A loop that sets each byte may run no turn, but then there is no byte to expose.
            if (defines)
                open = use.At.Iteration is null ? logic.And(open, logic.Not(use.When)) : PathCondition.Never;
            if (open == PathCondition.Never)
                return false;
        }
        return true;
    }

    /// <summary>False only if a use is known to miss the padding.</summary>
    public static bool Overlaps(Reinterpretation cast, MemoryUse use, PaddingRange padding)
    {
        (View start, Gap gap, long? stride) = padding;

        // A copy counts as holding every byte. An offset of n whole structs, for an unknown n, hits the same gap in
        // another element.
        Number? distance = use.View.Region == start.Region ? use.View.Offset - start.Offset : null;
        long? inStruct = distance?.Stride % stride == 0 && distance!.Constant >= 0 ? distance.Constant : null;
        if ((cast.Known(distance) ?? inStruct) is not long from)
            return true;
        long first = gap.Offset;
        if (stride is long step && from >= first + gap.Size)
            first += (((from - first - gap.Size) / step) + 1) * step;
        return from < first + gap.Size && (cast.Known(use.Length) is not long length || first < from + length);
    }

    /// <summary>
    /// True if a use gives every byte under it a value, false if it stores a struct with that struct's own padding, and
    /// null if it leaves padding as it was.
    /// </summary>
    private static bool? Defines(Reinterpretation cast, MemoryUse use, View start)
    {
        bool storesField = use.IsVariable && use.View.FieldType.SameAs(use.View.Element);
        if (!use.MayWrite || storesField || use.Value == Value.Null)
            return null;
        if (use.SetsBytes || use.Kind == UseKind.Source)
            return true;
        if (!cast.LayoutOf(use.View.Element).IsRaw())
            return false;

        // Data that is put at an unknown place, as in `buffer[at++] = checksum`, lies beside the struct.
        bool isPlaced = cast.Known(use.View.Offset - start.Offset) is not null;
        return use.Kind switch
        {
            UseKind.Write => use.Value is Number { Known: not null } || isPlaced ? true : null,
            UseKind.PassWritable => use.Passed(Route.Retyped) ? true : null,
            _ => true,
        };
    }
}
