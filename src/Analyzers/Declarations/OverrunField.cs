using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Declarations;

/// <summary>SNUG1017: the offsets rise as those of a record do, yet one field runs into the next.</summary>
internal sealed class OverrunField : Contradiction
{
    protected override Finding? Check(INamedTypeSymbol type, Trace trace)
    {
        List<DeclaredField> fields = Claims(type, trace);
        var neighbours = Neighbours(fields);

        // An offset that stays or goes back starts another view of a union.
        if (neighbours.Exists(pair => pair.Next.Offset <= pair.Field.Offset))
            return null;

        bool IsRawView(DeclaredField field) => field.Offset == 0 && fields.TrueForAll(field.Contains);
        return
            neighbours.Find(pair => pair.Field.Overlaps(pair.Next) && !IsRawView(pair.Field)) is ({ } field, { } next)
            ? At(
                next,
                $"{field} runs into '{next.Name}' at offset {next.Offset}, so each changes the other. Correct "
                    + $"the offset, or the size of '{field.Name}'",
                field
            )
            : null;
    }
}
