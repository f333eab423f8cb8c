using Snugcast.Analyzers.Compiler;
using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;

namespace Snugcast.Analyzers.Declarations;

/// <summary>SNUG1017: the fields end beyond the stated <c>Size</c>, which the runtime takes as a minimum.</summary>
internal sealed class OutgrownSize : Contradiction
{
    protected override Finding? Check(INamedTypeSymbol type, Trace trace)
    {
        if (
            !DeclaredStruct.StatesLayout(type)
            || DeclaredStruct.Read(type) is not { Directive.Size: > 0 and var stated }
        )
            return null;
        if (
            Ends(type, trace).OrderByDescending(field => field.End).FirstOrDefault() is not ({ } last, long end)
            || end <= stated
        )
            return null;

        // The Size may be that of the marshalled copy, in which a char has one byte.
        if (trace.Cache.Layouts(trace.Width).Marshalled.SizeOf(trace.LayoutOf(type)) <= stated)
            return null;
        return new Finding(
            Descriptor,
            $"'{type.Display()}' states Size = {stated}, but its fields take {end} bytes, up to '{last.Shown()}'. "
                + "The runtime makes it larger. Correct the Size or the fields"
        ).Also(last.SourceLocation());
    }

    /// <summary>A sequential struct with a reference is reordered, and its Size is only for the marshaller.</summary>
    private static IEnumerable<(ISymbol? Field, long End)> Ends(INamedTypeSymbol type, Trace trace) =>
        DeclaredStruct.IsExplicit(type)
            ? DeclaredField
                .Of(type, trace)
                .Where(field => !field.Layout.HasReferences)
                .Select(field => ((ISymbol?)field.Symbol, field.End))
        : trace.LayoutOf(type) is { IsAuto: false } layout
            ? layout.Fields.Select(field => (field.Member as ISymbol, field.Offset + field.Size))
        : [];
}
