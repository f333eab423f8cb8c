using Snugcast.Analyzers.Apis;
using Snugcast.Analyzers.Flow.Events;
using Snugcast.Analyzers.Flow.Values;
using Snugcast.Analyzers.Reports;

namespace Snugcast.Analyzers.Casts.Rules;

/// <summary>SNUG1013: a store whose root is a string or <c>u8</c> literal.</summary>
internal static class LiteralStore
{
    public static readonly DiagnosticDescriptor Rule = Descriptor.Create(
        "SNUG1013",
        "A literal is written to",
        Descriptor.Casts,
        DiagnosticSeverity.Warning,
        "A u8 literal lies in read-only memory, and a string literal is shared by the whole process."
    );

    // Of a chain of casts, the last one is reported.
    public static Fault? Check(Reinterpretation cast) =>
        cast.Place.Root == Root.Literal
        && (cast.Role == Role.Store || cast.Touches.Any(touch => touch.MayWrite && touch.Act != Act.Lend && !touch.Passed(Route.Site | Route.Recast)))
            ? new(
                Rule,
                cast.Place.Type?.SpecialType == SpecialType.System_Char
                    ? "This writes into a string literal, which changes it for the whole process"
                    : "This writes into a u8 literal, which lies in read-only memory"
            )
            : null;
}
