using Snugcast.Analyzers.Engine.Graphs;
using Snugcast.Analyzers.Layouts;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.FixPlans;

/// <summary>Finds the padding that can be declared as fields, with no byte moved.</summary>
internal static class PaddingHoles
{
    /// <summary>
    /// A step for each struct that has some: the type itself, and those inside it. Null if any would be left.
    /// </summary>
    public static FixPlan? Declare(CompilationCache cache, ITypeSymbol type)
    {
        var owners = new List<ITypeSymbol>();
        return
            cache.Layouts(Width.Bits64).Of(type) is { Padding.Count: > 0, HasReferences: false, FreeOrder: null } layout
            && cache
                .Layouts(Width.Bits32)
                .Of(type)
                ?.Padding.Select(gap => (gap.Offset, gap.Size))
                .SequenceEqual(layout.Padding.Select(gap => (gap.Offset, gap.Size))) == true
            && Collect(cache, layout, owners)
            ? new([
                .. owners
                    .Distinct(SymbolEqualityComparer.Default)
                    .SelectMany(owner => FixPlan.Of(FixKind.DeclarePadding, (ITypeSymbol)owner!).Steps),
            ])
            : null;
    }

    /// <summary>The gaps between a struct's own fields, each with the field before it.</summary>
    public static IEnumerable<(Field After, long Offset, long Size)> Of(Layout layout) =>
        layout
            .Fields.Select(
                (field, index) =>
                    (
                        After: field,
                        Offset: field.Offset + field.Size,
                        End: index + 1 < layout.Fields.Count ? layout.Fields[index + 1].Offset : layout.Size
                    )
            )
            .Where(gap => gap.End > gap.Offset)
            .Select(gap => (gap.After, gap.Offset, gap.End - gap.Offset));

    private static bool Collect(CompilationCache cache, Layout layout, List<ITypeSymbol> owners)
    {
        if (layout.Padding.Count == 0)
            return true;

        // The marshaller sizes a bool or a char otherwise, so new fields would move those of a native copy.
        if (
            layout.Type is not INamedTypeSymbol { IsGenericType: false, DeclaringSyntaxReferences.Length: 1 } type
            || !cache.Sources.Declares(type)
            || DeclaredStruct.IsExplicit(type)
            || layout.IsBlock
            || layout.Scalars.Any(part => part.Layout.FrameworkName is "System.Boolean" or "System.Char")
        )
            return false;
        if (Of(layout).Any())
            owners.Add(type);
        return layout.Fields.All(field => Collect(cache, field.Layout, owners));
    }
}
