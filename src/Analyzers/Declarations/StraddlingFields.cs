using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Declarations;

/// <summary>
/// SNUG1017: one number starts inside another and ends outside it, so neither is a view of the other.
/// </summary>
internal sealed class StraddlingFields : Contradiction
{
    protected override Finding? Check(INamedTypeSymbol type, Trace trace)
    {
        // The earlier numbers that reach as far as the current one, each range once.
        var open = new List<DeclaredField>();
        foreach (
            DeclaredField field in Claims(type, trace).Where(field => field.IsScalar).OrderBy(field => field.Offset)
        )
        {
            open.RemoveAll(other => !other.Overlaps(field) || (other.Offset, other.End) == (field.Offset, field.End));
            if (open.Find(other => !other.Contains(field) && !field.Contains(other)) is { } first)
                return At(
                    field,
                    $"{field} starts inside {first} and ends outside it, so each changes a part of the other. "
                        + "Correct the offset",
                    first
                );
            open.Add(field);
        }

        return null;
    }
}
