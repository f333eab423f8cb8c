using Snugcast.Analyzers.Engine.Events;
using Snugcast.Analyzers.Layouts;
using Snugcast.Analyzers.Reporting;
using Snugcast.Layouts;

namespace Snugcast.Analyzers.Declarations;

/// <summary>SNUG1017, as a suggestion: a pointer lies where a C compiler puts it on 32-bit only.</summary>
internal sealed class MisplacedPointer : Contradiction
{
    protected override Finding? Check(INamedTypeSymbol type, Trace trace) =>
        DeclaredField.Of(type, trace).Find(field => field.Offset % 8 == 4 && HoldsWidePointer(field.Layout))
            is { } field
        && DeclaredStruct.Read(type) is { Directive.Pack: 0 }
            ? At(
                    field,
                    $"'{field.Name}' holds a pointer and lies at offset {field.Offset}, where C would put it at "
                        + $"{field.Offset + 4}. Use a sequential struct around the union, or state Pack"
                )
                .SuggestedIf(true)
            : null;

    private static bool HoldsWidePointer(Layout layout) =>
        layout.Alignment == 8 && layout.Scalars.Any(part => part.Layout is { Scalar: Scalar.Native, Size: 8 });
}
