using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Declarations;

/// <summary>
/// SNUG1017: a reference is misaligned, or shares bytes with plain data, so the runtime refuses the type.
/// </summary>
internal sealed class UnloadableReference : Contradiction
{
    private const string Throws = "so using the type throws TypeLoadException";

    public override bool MaySuitOneWidth => false;

    protected override Finding? Check(INamedTypeSymbol type, Trace trace)
    {
        List<DeclaredField> fields = DeclaredField.Of(type, trace);
        foreach (DeclaredField holder in fields.Where(field => field.Layout.HasReferences))
        {
            if (holder.Offset % (int)trace.Width != 0)
                return At(
                    holder,
                    $"'{holder.Name}' holds a reference at offset {holder.Offset}, {Throws}. "
                        + $"Use a multiple of {(int)trace.Width}"
                );

            long[] slots = [.. ReferenceOffsets(holder)];
            bool HasDataAt(DeclaredField other, long slot) =>
                slot < other.End && other.Offset < slot + (int)trace.Width && !ReferenceOffsets(other).Contains(slot);
            if (fields.Find(other => other != holder && slots.Any(slot => HasDataAt(other, slot))) is { } plain)
                return At(
                    holder,
                    $"A reference in {holder} shares bytes with {plain}, {Throws}. Move one of them",
                    plain
                );
        }

        return null;
    }

    private static IEnumerable<long> ReferenceOffsets(DeclaredField field) =>
        from part in field.Layout.Scalars
        where part.Layout.HasReferences
        from index in Enumerable.Range(0, (int)part.Count)
        select field.Offset + part.Offset + (index * part.Layout.Size);
}
